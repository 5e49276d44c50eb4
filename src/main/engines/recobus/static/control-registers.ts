// The registers of refab_control, and the addresses that its masters use. docs/static-design.md describes them.
import type { Bus } from '../parameters.ts'

/** Of the JTAG bridge and the processor's port. */
export const REQUEST_ADDRESS_BITS = 30

/** The registers take the last 256 bytes, which are in no module's window. */
export const CONTROL_OFFSET_BITS = 8
export const CONTROL_BASE = 2 ** REQUEST_ADDRESS_BITS - 2 ** CONTROL_OFFSET_BITS

/** Each register's number. Its address is four times that, above the base. */
export const CONTROL_REGISTERS = {
  signature: 0,
  interfaceDigest: 1,
  buildDigest: 2,
  clock: 3,
  step: 4,
  keep: 5,
  timedOut: 6,
  interrupts: 7,
} as const

export const controlAddress = (name: keyof typeof CONTROL_REGISTERS): number =>
  CONTROL_BASE + 4 * CONTROL_REGISTERS[name]

/** "RFB1" in ASCII. The digit is the version of these registers. */
export const CONTROL_SIGNATURE = 0x52464231

/** The bits of the register `clock`. */
export const CLOCK_BITS = { running: 0, gateOpen: 1 } as const

/** A transfer that a module has not acknowledged in this many cycles fails. */
export const TRANSFER_LIMIT_BITS = 16

/** The address bits below the select value that a request has. A bus of more than 30 address bits has more. */
export const requestOffsetBits = (bus: Bus): number =>
  Math.min(bus.addressWidth, REQUEST_ADDRESS_BITS) - bus.selectBits

/** The address of a request for the first byte of the window with this select value. */
export const requestAddress = (bus: Bus, select: number): number => select * 2 ** requestOffsetBits(bus)
