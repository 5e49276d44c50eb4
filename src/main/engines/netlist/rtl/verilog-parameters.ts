// The values of parameters, as Verilog writes them.
import { verilogName } from '#engines/netlist/core'
import type { ParameterValue } from './module.ts'

const BASED_NUMBER = /^\d*'s?(b[01][01_]*|o[0-7][0-7_]*|d\d[\d_]*|h[\da-f][\da-f_]*)$/i
const INTEGER_LIMIT = 2 ** 31

/** Text such as `8'hff` is a number. Any other is a string. */
export function verilogValue(value: ParameterValue): string {
  if (typeof value === 'boolean') return value ? "1'b1" : "1'b0"
  if (typeof value === 'string')
    return BASED_NUMBER.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`
  if (!Number.isSafeInteger(value) || Math.abs(value) < INTEGER_LIMIT) return `${value}`
  // A number with no size has 32 bits and a sign.
  if (value < 0) return `-64'sd${-value}`
  return `${value < 2 * INTEGER_LIMIT ? 32 : 64}'d${value}`
}

/** What follows the module's name in an instance, with a space before it, or nothing. */
export function verilogOverrides(parameters: Record<string, ParameterValue> = {}): string {
  const overrides = Object.entries(parameters).map(
    ([name, value]) => `.${verilogName(name)}(${verilogValue(value)})`,
  )
  return overrides.length > 0 ? ` #(${overrides.join(', ')})` : ''
}
