// A module's top as its sources declare it, which takes no synthesis.
import type { Core } from '#engines/adapters'
import { didYouMean, listOf } from '#engines/base/text'
import type { Job } from '#shared/job.ts'
import { InputError, errorAt, type Position } from '#shared/problems.ts'
import type { Folder } from '#io/folder.ts'
import type { DeclaredCore, Parameters } from './hdl-text.ts'
import { literally } from './source-places.ts'
import { blankedVerilog, readModules } from './verilog-module.ts'
import { isVhdl, type ListedSource } from './verilog-sources.ts'
import { blankedVhdl, instantiatedInVhdl, readEntities } from './vhdl-entity.ts'

export interface SourceText {
  path: string
  text: string
}

export type FoundCore = DeclaredCore & { source: SourceText }

const MAX_LISTED_PARAMETERS = 12

export const isVerilog = (path: string): boolean => /\.s?vh?$/i.test(path)

/** The one named `top`, or without it the only one that nothing instantiates. */
export function findCore(
  sources: SourceText[],
  top?: string,
  parameters?: Parameters,
): FoundCore | undefined {
  const vhdl = sources.filter(({ path }) => isVhdl(path))
  const modules = sources.flatMap((source) =>
    isVhdl(source.path) ? [] : readModules(source.text, parameters).map((each) => ({ ...each, source })),
  )
  const entities = vhdl.flatMap((source) =>
    readEntities(source.text, parameters).map((each) => ({ ...each, source })),
  )
  const usedInVhdl = new Set(vhdl.flatMap(({ text }) => instantiatedInVhdl(text)))
  const isFree = ({ name }: Core): boolean =>
    !usedInVhdl.has(name.toLowerCase()) &&
    !modules.some((other) => other.name !== name && other.uses.has(name))
  const usedInVerilog = new Set(modules.flatMap(({ uses }) => [...uses].map((word) => word.toLowerCase())))
  const [found, rival] = top
    ? [
        ...modules.filter(({ name }) => name === top),
        ...entities.filter(({ name }) => name === top.toLowerCase()),
      ]
    : [...modules, ...entities.filter(({ name }) => !usedInVerilog.has(name))].filter(isFree)
  return rival ? undefined : found
}

/** The line on which each of `ports` is declared, where that can be found. */
export function placePorts(
  { source: { path, text }, start }: FoundCore,
  ports: string[],
): Map<string, Position> {
  const code = (isVhdl(path) ? blankedVhdl(text) : blankedVerilog(text)).slice(start)
  // A header of the old style names a port before the line that declares it.
  const first = Math.max(code.search(isVhdl(path) ? /\bport\b/ : /\b(input|output|inout)\b/), 0)
  const declarations = code.slice(first).split(/\bend(?:module)?\b/)[0]!
  const places = new Map<string, Position>()
  for (const port of ports) {
    const name = literally(isVhdl(path) ? port.toLowerCase() : port)
    const offset = declarations.search(new RegExp(`(?<![\\w$])${name}(?![\\w$])`))
    if (offset >= 0)
      places.set(port, { file: path, line: text.slice(0, start + first + offset).split('\n').length })
  }
  return places
}

function whyNotParameter(core: FoundCore, name: string, value: Parameters[string]): string | undefined {
  const isEntity = isVhdl(core.source.path)
  const names = core.parameters?.map((parameter) => parameter.name)
  if (names && !names.includes(isEntity ? name.toLowerCase() : name)) {
    const all = names.length <= MAX_LISTED_PARAMETERS ? ` It has ${listOf(names) || 'none'}.` : ''
    return `${core.name} has no ${isEntity ? 'generic' : 'parameter'} ${name}.${didYouMean(name, names) || all}`
  }
  if (isEntity || typeof value !== 'string' || !/^(-?\d+|0x[\da-f]+)$/i.test(value)) return undefined
  return `${name} is the text "${value}", which Verilog would take for the codes of its characters. Remove the quotes.`
}

export function checkParameters(core: FoundCore, given: Parameters, atKey: (name: string) => Position): void {
  const problems = Object.entries(given).flatMap(([name, value]) => {
    const obstacle = whyNotParameter(core, name, value)
    return obstacle ? errorAt(atKey(name), obstacle) : []
  })
  if (problems.length > 0) throw new InputError(problems)
}

/** The Verilog and VHDL among `listed`. One that cannot be read is left out, with a warning. */
export async function readSourceTexts(
  folder: Folder,
  listed: ListedSource[],
  warn: Job['warn'],
): Promise<SourceText[]> {
  const sources = []
  for (const { path, at } of listed) {
    if (!(await folder.exists(path))) throw new InputError(`${path} does not exist.`, at)
    try {
      if (isVhdl(path) || isVerilog(path)) sources.push({ path, text: await folder.readText(path) })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      for (const problem of error.problems) warn({ ...problem, severity: 'warning' })
    }
  }
  return sources
}
