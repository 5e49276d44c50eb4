// The JTAG side of a 7-series device (UG470, chapter 10). Checked against openFPGALoader's xilinx.cpp and
// OpenOCD's xc7.cfg, and against the SVF files that Vivado writes.

export const XC7_IR_LENGTH = 6

export const Instruction = {
  CFG_OUT: 0x04,
  CFG_IN: 0x05,
  USERCODE: 0x08,
  IDCODE: 0x09,
  JPROGRAM: 0x0b,
  JSTART: 0x0c,
  ISC_NOOP: 0x14,
  USER3: 0x22,
  USER4: 0x23,
} as const

export const USER_INSTRUCTIONS = [0x02, 0x03, Instruction.USER3, Instruction.USER4]

/** What the instruction register captures, above its fixed 01. */
export const Captured = { ISC_DONE: 1 << 2, INIT: 1 << 4, DONE: 1 << 5 } as const

/** The debug port of a Zynq's processor. It comes first after TDI. */
export const ARM_PORT = { idcode: 0x4ba00477, irLength: 4, idcodeInstruction: 0xe } as const

/** Xilinx's code, and the family's. */
export const isXc7 = (idcode: number): boolean => (idcode & 0x0fe00fff) === 0x03600093

/** A virtual board gives this revision in its IDCODE, and this USERCODE ("RFAB"). Reading them harms no device. */
export const VIRTUAL_REVISION = 0xf
export const VIRTUAL_USERCODE = 0x52464142
/** The instruction of a virtual board's mailbox. It is sent only to a board that has given those two. */
export const VIRTUAL_MAILBOX = 0x3e
/** While a design's BSCAN is selected, a virtual board's clock runs at this multiple of TCK, as 100 MHz is of 25. */
export const VIRTUAL_CYCLES_PER_TCK = 4

/**
 * The 32-bit register of resources/clock-gate, behind USER4. It captures SIGNATURE, with STOPPED once the clock has
 * stopped. It ignores all that is shifted in but KEY, or KEY with STOPPED.
 */
export const ClockGate = { SIGNATURE: 0xc10c6a7e, KEY: 0x5e7c10c4, STOPPED: 1 } as const
