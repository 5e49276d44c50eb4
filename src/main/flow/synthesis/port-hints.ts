// What the text of a Verilog top shows about its inputs. It stands in for a netlist where there is none.
import type { CorePort } from '#engines/adapters'
import type { FoundCore } from './module-core.ts'
import { literally } from './source-places.ts'
import { blankedVerilog } from './verilog-module.ts'

const DECLARATION = /\b(?:input|output|inout)\b[^;]*;/g
/** `[7:2]`, `[2]` or `[2 +: 4]`, with the lowest bit in the first or second group. */
const SELECT = /^\s*\[(?:[^\]:]*[^\]:+-]:\s*(\d+)|\s*(\d+)\s*(?:\+:[^\]]*)?)\s*\]/
const MAX_SELECT_LENGTH = 200

/** Undefined if some use takes the whole port, or has a bound that is not a number. */
function lowestSelected(body: string, name: RegExp): number | undefined {
  const lows = [...body.matchAll(name)].map(({ 0: found, index }) => {
    const [, low, only] = SELECT.exec(body.slice(index + found.length, index + MAX_SELECT_LENGTH)) ?? []
    return Number(low ?? only)
  })
  const lowest = lows.reduce((least, low) => Math.min(least, low), Infinity)
  return Number.isFinite(lowest) ? lowest : undefined
}

export function withHints(ports: CorePort[], { source, start }: FoundCore): CorePort[] {
  const module = blankedVerilog(source.text)
    .slice(start)
    .split(/\bendmodule\b/)[0]!
  const body = module.slice(module.indexOf(';')).replace(DECLARATION, ' ')
  return ports.map((port) => {
    if (port.direction !== 'input') return port
    const name = `(?<![\\w$.])${literally(port.name)}(?![\\w$])`
    return {
      ...port,
      lowestSelected: lowestSelected(body, new RegExp(name, 'g')),
      hasFallingEdge: new RegExp(`\\bnegedge\\s+${name}`).test(body),
    }
  })
}
