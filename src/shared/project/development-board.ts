// A development board: its part, its oscillator, and what its pins are wired to.

/** The supply that each single-ended I/O standard needs of its bank (UG471). */
export const STANDARD_VOLTS = {
  LVCMOS33: 3.3,
  LVCMOS25: 2.5,
  LVCMOS18: 1.8,
  LVCMOS15: 1.5,
  LVCMOS12: 1.2,
  LVTTL: 3.3,
}

export type IoStandard = keyof typeof STANDARD_VOLTS
export const IO_STANDARDS = Object.keys(STANDARD_VOLTS) as IoStandard[]

export interface BoardPin {
  /** The board's name for it, such as led0. A pin that the board does not list is named after its package pin. */
  name: string
  /** Other names, such as btnc for btn0. */
  aliases?: string[]
  /** The package pin, in upper case. */
  pin: string
  standard: IoStandard
  /** What the board's wiring allows the FPGA. Driving a switch or a button can harm the board. */
  use: 'input' | 'output' | 'either'
  /** What it carries when no module drives it. */
  idle: 0 | 1 | 'z'
}

export interface DevelopmentBoard {
  /** One of Refab's boards, or the path of the user's file. */
  name: string
  /** With its package and speed grade. */
  part: string
  /** The oscillator, whose pin is named clk. It is not among `pins`. */
  clock: BoardPin & { MHz: number }
  pins: BoardPin[]
  /** The standard of the pins that are not listed, if all banks have one supply. */
  otherPins?: IoStandard
  /** The supply of the configuration bank, in volts. */
  configVoltage?: number
}
