// What reading ports from Verilog and from VHDL have in common. Neither is elaborated, which could take hours.
import type { Core, CorePort } from '#engines/adapters'
import type { ParameterValue } from '#engines/netlist/rtl'

export type Parameters = Record<string, ParameterValue>

/** A module or an entity, as its text declares it. */
export interface DeclaredCore extends Core {
  /** Absent where some may be declared out of sight. */
  parameters?: { name: string; type?: string }[]
  /** Where in the text it starts. */
  start: number
}

const MAX_DEPTH = 32

/** The items of a list that starts at the beginning of `text`, and ends at one of `ends` or a bracket that it did not open. */
export function listItems(text: string, separator: string, ends = ''): string[] {
  const items = ['']
  let depth = 0
  for (const letter of text) {
    depth += Number('([{'.includes(letter)) - Number(')]}'.includes(letter))
    if (depth < 0 || (depth === 0 && ends.includes(letter))) break
    if (depth === 0 && letter === separator) items.push('')
    else items[items.length - 1] += letter
  }
  return items.map((item) => item.trim().replace(/\s+/g, ' '))
}

/** Gives the text of a parameter's value. */
export type Defaults = (name: string) => string | undefined

/** Whole numbers and parameters, with + - * / and brackets. Anything else gives NaN. */
function evaluate(text: string, defaults: Defaults, known: Map<string, number>, depth: number): number {
  const tokens = text.match(/\w+|\S/g) ?? []
  let at = 0
  function factor(level: number): number {
    const token = tokens[at++] ?? ''
    if (level > MAX_DEPTH) return NaN
    if (token === '(') {
      const inner = sum(level + 1)
      return tokens[at++] === ')' ? inner : NaN
    }
    if (/^\d+$/.test(token)) return Number(token)
    if (!/^[a-z_]/i.test(token)) return NaN
    if (!known.has(token)) {
      // A parameter that is defined by itself stays unknown.
      known.set(token, NaN).set(token, evaluate(defaults(token) ?? '', defaults, known, level + 1))
    }
    return known.get(token)!
  }
  function product(level: number): number {
    let value = factor(level)
    while (tokens[at] === '*' || tokens[at] === '/')
      value = tokens[at++] === '*' ? value * factor(level) : Math.trunc(value / factor(level))
    return value
  }
  function sum(level: number): number {
    let value = product(level)
    while (tokens[at] === '+' || tokens[at] === '-') value += (tokens[at++] === '+' ? 1 : -1) * product(level)
    return value
  }
  const value = sum(depth)
  return at === tokens.length ? value : NaN
}

const MAX_BITS = 65_536

/** Of the range from `left` to `right`. It has no width if either takes more than simple arithmetic. */
export function rangeOf(left: string, right: string, defaults: Defaults): Pick<CorePort, 'width' | 'offset'> {
  const known = new Map<string, number>()
  const ends = [left, right].map((end) => evaluate(end, defaults, known, 0))
  const offset = Math.min(...ends)
  const width = Math.max(...ends) - offset + 1
  if (!(width <= MAX_BITS)) return { width: undefined }
  return offset > 0 ? { width, offset } : { width }
}
