// The modules of Verilog or SystemVerilog text, with their ports.
import type { CorePort } from '#engines/adapters'
import { listItems, rangeOf, type DeclaredCore, type Defaults, type Parameters } from './hdl-text.ts'

const IGNORED = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:\\.|[^"\n])*"|\(\*(?!\s*\))[\s\S]*?(?:\*\)|$)/g
const MODULE = /\bmodule\s+(?:automatic\s+)?([\w$]+)([\s\S]*?)(?:\bendmodule\b|$)/g
/** These have inputs and outputs of their own. */
const INNER = /\b(function|task|clocking)\b[\s\S]*?(?:\bend\1\b|$)/g
const DIRECTION = /\b(input|output|inout)\b/
const FIRST_ITEM =
  /^(?:(?:wire|reg|logic|var|bit|tri|signed|unsigned)\b ?)*(?:\[([^\]:]*):([^\]:]*)\] ?)?(.*)$/
const NAME = /^([a-z_][\w$]*)(?: ?=.*)?$/i

/** Comments, strings and attributes become blanks, which keeps every offset. */
export const blankedVerilog = (text: string): string =>
  text.replace(IGNORED, (found) => ' '.repeat(found.length))

/** Undefined if a declaration cannot be read, or depends on a macro. */
function portsIn(body: string, given: Parameters): CorePort[] | undefined {
  const defaults: Defaults = (name) => {
    if (Object.hasOwn(given, name))
      return typeof given[name] === 'string' ? undefined : `${Number(given[name])}`
    const found = new RegExp(`\\b${name}\\s*=(?!=)`).exec(body)
    return found ? listItems(body.slice(found.index + found[0].length), ',', ',;')[0] : undefined
  }
  const [, ...pieces] = body.replace(INNER, ' ').split(DIRECTION)
  const ports: CorePort[] = []
  for (let at = 0; at < pieces.length; at += 2) {
    const [first = '', ...others] = listItems(pieces[at + 1]!, ',', ';').filter(Boolean)
    const [, left, right, firstName] = FIRST_ITEM.exec(first)!
    const range = left === undefined ? { width: 1 } : rangeOf(left, right!, defaults)
    for (const item of [firstName!, ...others]) {
      const name = NAME.exec(item)?.[1]
      if (!name) return undefined
      ports.push({ name, direction: pieces[at] as CorePort['direction'], ...range })
    }
  }
  return ports
}

function parametersIn(body: string): DeclaredCore['parameters'] {
  if (body.includes('`include')) return undefined
  // In a header, the keyword may be left out.
  const starts = [...body.matchAll(/^\s*#\s*\(|\bparameter\b/g)]
  const items = starts.flatMap((start) => {
    const list = listItems(body.slice(start.index + start[0].length), ',', ';')
    const local = list.findIndex((item) => item.startsWith('localparam'))
    return local < 0 ? list : list.slice(0, local)
  })
  const names = items.flatMap((item) => /([\w$]+) ?(?:\[[^\]]*\] ?)*(?:=|$)/.exec(item)?.[1] ?? [])
  return [...new Set(names)].map((name) => ({ name }))
}

/** `uses` are the words of a module's text, among which are the modules that it instantiates. */
export function readModules(text: string, given: Parameters = {}): (DeclaredCore & { uses: Set<string> })[] {
  return [...blankedVerilog(text).matchAll(MODULE)].map(({ 1: name, 2: body, index }) => ({
    name: name!,
    start: index,
    ports: portsIn(body!, given),
    parameters: parametersIn(body!),
    uses: new Set(body!.match(/[\w$]+/g)),
  }))
}
