// What holds for transfers on the bus, by whichever link they go.
import { hex } from '#engines/base/text'
import { InputError } from '#shared/problems.ts'
import type { BusTransfer } from './port.ts'

export const BUS_BYTES = 2 ** 30

/** What a failed link leaves. */
export const IN_DOUBT = 'The last transfers may or may not have been made.'

const describe = (value: number): string => (isWithin(value, 0, 2 ** 32) ? hex(value) : `${value}`)
const isWithin = (value: number, from: number, to: number): boolean =>
  Number.isInteger(value) && value >= from && value < to

/** A link would cut such numbers short, and so write another word than was meant. A negative value is two's complement. */
export function checkTransfers(transfers: BusTransfer[]): void {
  for (const { address, value } of transfers) {
    if (!isWithin(address, 0, BUS_BYTES))
      throw new InputError(
        `${describe(address)} is not a bus address. They run from 0 to ${hex(BUS_BYTES - 1)}.`,
      )
    if (value !== undefined && !isWithin(value, -(2 ** 31), 2 ** 32))
      throw new InputError(`${value} cannot be written to ${hex(address)}. A word of the bus has 32 bits.`)
  }
}
