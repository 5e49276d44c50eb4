import { didYouMean, listOf } from '#engines/base/text'
import { errorAt, type Position, type Problem } from '#shared/problems.ts'
import { slowInitialLoops } from './memory-fills.ts'
import { literally, onlyPlaceOf } from './source-places.ts'
import { readModules } from './verilog-module.ts'
import type { SourceFile } from './verilog-sources.ts'

/** Yosys gives these errors no place, but they name what to look for. */
function soughtFor(cause: string): RegExp | undefined {
  const [, included] = /^Can't open include file (.*)!/.exec(cause) ?? []
  if (included) return new RegExp(`\`include\\s*"${literally(included)}"`, 'g')
  const [, module, cell] = /^Module (\S+) referenced in module \S+ in cell (\S+)/.exec(cause) ?? []
  if (!module || !cell) return undefined
  // In a generate block, the cell's name starts with the block's.
  const instance = literally(cell.split('.').at(-1)!)
  return new RegExp(`\\b${literally(module)}\\s*(?:#[^;]*?\\)\\s*|\\s)${instance}\\s*\\(`, 'g')
}

/** An error in an always block has no place, but the line of the log before it names the block by its own. */
const PLACED_ERROR =
  /^(source_\d+\.s?v):(\d+)[\d.-]*: ERROR: |\$proc\$(source_\d+\.s?v):(\d+)\$\d+'\.\nERROR: /m

function placeIn(log: string, cause: string, sources: SourceFile[]): Position | undefined {
  const [name, line] = PLACED_ERROR.exec(log)?.slice(1).filter(Boolean) ?? []
  const source = sources.find((each) => each.name === name)
  if (source) {
    // Yosys puts an early end of the file on its first line.
    const last = cause.includes('unexpected end of file') && source.text.trimEnd().split('\n').length
    return { file: source.path, line: last || Math.max(Number(line), 1) }
  }
  const sought = soughtFor(cause)
  return sought && onlyPlaceOf(sought, sources)
}

export const LEAVE_TO_VIVADO = 'give the module a report or resources, and only Vivado will synthesise it.'
const SYSTEM_VERILOG = /\b(?:logic|always_ff|always_comb|typedef)\b/

function remedyFor(cause: string, sources: SourceFile[], at: Position = {}): string {
  const [, top] = /^Module (\S+) not found/.exec(cause) ?? []
  if (top) {
    const names = sources.flatMap(({ text }) => readModules(text).map(({ name }) => name))
    return didYouMean(top, names) || (names.length > 0 ? ` The sources have ${listOf(names)}.` : '')
  }
  if (cause.includes('is not part of the design'))
    return ` Add its file to sources. If it is a vendor's, ${LEAVE_TO_VIVADO}`
  if (cause.startsWith('no valid mapping found for memory'))
    return ` Its ports fit no RAM that Yosys knows. Give them one clock, or ${LEAVE_TO_VIVADO}`
  if (!cause.startsWith('syntax error')) return ''
  const source = sources.find(({ path }) => path === at.file)
  const line = source?.text.split('\n')[at.line! - 1] ?? ''
  if (source?.name.endsWith('.v') && SYSTEM_VERILOG.test(line))
    return ' If this is SystemVerilog, end the name of the file in .sv.'
  return /\bimport\b/.test(line) ? ` Yosys has no import. Write PACKAGE::NAME, or ${LEAVE_TO_VIVADO}` : ''
}

/** `log` is all that Yosys has said. */
export function failureIn(log: string, sources: SourceFile[]): Problem {
  const message = /^(?:.+?:\d[\d.-]*: )?ERROR: (.*)/m.exec(log)?.[1] ?? log.trim().split('\n').at(-1)!
  const cause = message
    .replace(/`(?:\$abstract)?\\?([^']*)'/g, '$1')
    .replace(/source_\d+\.s?v/g, (name) => sources.find((each) => each.name === name)?.path ?? name)
  const at = placeIn(log, cause, sources)
  const remedy = remedyFor(cause, sources, at)
  const stop = remedy && !/[.!]$/.test(cause) ? '.' : ''
  return errorAt(at ?? {}, `Yosys: ${cause}${stop}${remedy}`)
}

/** For a run that was stopped after `seconds`, or without them one that ran out of memory. */
export function exhaustionIn(
  stage: 'elaboration' | 'mapping',
  seconds: number | undefined,
  sources: SourceFile[],
): Problem {
  const fault = seconds
    ? `Yosys did not finish ${stage} in ${seconds} s.`
    : `Yosys ran out of memory or crashed in ${stage}.`
  if (stage === 'mapping')
    return errorAt({}, `${fault} Look for a large memory that cannot be a block RAM, or ${LEAVE_TO_VIVADO}`)
  const [loop] = slowInitialLoops(sources)
  const remedy = loop
    ? 'The likely cause is this loop, which it unrolls. Fill a large memory with $readmemh'
    : 'Look for a loop or a recursion that is very long or has no end'
  return errorAt(loop ?? {}, `${fault} ${remedy}, or ${LEAVE_TO_VIVADO}`)
}
