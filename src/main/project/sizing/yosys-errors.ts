import { errorAt, type Position, type Problem } from '#shared/problems.ts'
import type { SourceFile } from './verilog-sources.ts'

const literally = (text: string): string => text.replace(/[^\w]/g, '\\$&')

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

/** Nothing if it is in several places, since a wrong line is worse than none. */
function onlyPlaceOf(sought: RegExp, sources: SourceFile[]): Position | undefined {
  const places = sources.flatMap(({ path, text }) =>
    [...text.matchAll(sought)].map(({ index }) => ({
      file: path,
      line: text.slice(0, index).split('\n').length,
    })),
  )
  return places.length === 1 ? places[0] : undefined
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

/** `log` is all that Yosys has said. */
export function failureIn(log: string, sources: SourceFile[]): Problem {
  const message = /^(?:.+?:\d[\d.-]*: )?ERROR: (.*)/m.exec(log)?.[1] ?? log.trim().split('\n').at(-1)!
  const cause = message
    .replace(/`(?:\$abstract)?\\?([^']*)'/g, '$1')
    .replace(/source_\d+\.s?v/g, (name) => sources.find((each) => each.name === name)?.path ?? name)
  return errorAt(placeIn(log, cause, sources) ?? {}, `Yosys: ${cause}`)
}
