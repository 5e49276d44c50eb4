// The user's files that Vivado reads: what kind each is, and which further files they include or load.
import { posix } from 'node:path'
import type { Folder } from '#io/folder.ts'
import { InputError, rethrowAt } from '#shared/problems.ts'
import { isVhdl, type ListedSource } from '../synthesis/verilog-sources.ts'
import { needVhdl2008 } from './vhdl-2008.ts'

export type FileKind =
  | 'verilog'
  | 'systemverilog'
  | 'vhdl'
  | 'vhdl2008'
  | 'ip'
  | 'checkpoint'
  | 'edif'
  | 'constraints'
  | 'memory'
  | 'data'

export interface VivadoSource {
  /** Relative to the output folder if it is generated, and otherwise as the project names it. */
  path: string
  isGenerated: boolean
  /** Every other file sees the macros of a global header, without including it. */
  kind: FileKind | 'global header'
}

/** Any other file is taken for Verilog. */
const KINDS: [extension: RegExp, kind: FileKind][] = [
  [/\.svh?$/i, 'systemverilog'],
  [/\.xcix?$/i, 'ip'],
  [/\.dcp$/i, 'checkpoint'],
  [/\.(edf|edif|edn)$/i, 'edif'],
  [/\.xdc$/i, 'constraints'],
  [/\.mem$/i, 'memory'],
  [/\.(hex|coe|mif|dat|txt|bin)$/i, 'data'],
]

export const kindByName = (path: string): FileKind =>
  isVhdl(path) ? 'vhdl' : (KINDS.find(([extension]) => extension.test(path))?.[1] ?? 'verilog')

export const isHeaderName = (path: string): boolean => /\.s?vh$/i.test(path)
const isVerilog = (path: string): boolean => ['verilog', 'systemverilog'].includes(kindByName(path))

const VERILOG_COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"/g
const withoutComments = (text: string): string =>
  text.replace(VERILOG_COMMENT_OR_STRING, (found) => (found.startsWith('"') ? found : ''))

/** A simulation writes the file that such a task names, which says nothing of the design. */
const OUTPUT_TASK = /\$(dumpfile|fopen|writemem[hb])\s*\(\s*"[^"]*"/g
/** A string that could name a file. An older .xci file is XML, and has such a name between tags. */
const FILE_NAME = /"([^"\n]{1,250}\.\w{1,8})"|>([^<>\n]{1,250}\.coe)</g

function namesIn(path: string, text: string): string[] {
  const code = isVhdl(path) ? text.replace(/--.*/g, '') : withoutComments(text).replace(OUTPUT_TASK, '')
  return [...code.matchAll(FILE_NAME)].map(([, quoted, tagged]) => (quoted ?? tagged!).replaceAll('\\', '/'))
}

function holdsOnlyMacros(text: string): boolean {
  const lines = withoutComments(text)
    .replace(/\\\r?\n/g, ' ')
    .split('\n')
  return text.includes('`define') && lines.every((line) => /^\s*(`|$)/.test(line))
}

/** Reads each file once, however many modules use it. */
export class SourceFiles {
  /** Every file that was listed, or that one of those names, by its path from the project's folder. */
  readonly contents = new Map<string, Buffer>()
  readonly #folder: Folder

  constructor(folder: Folder) {
    this.#folder = folder
  }

  async #read(path: string): Promise<void> {
    if (this.contents.has(path)) return
    const content = Buffer.from(await this.#folder.readStored(path))
    this.contents.set(path, content)
    if (isVerilog(path) || isVhdl(path) || /\.xci$/i.test(path))
      await this.addNamedIn(path, content.toString())
  }

  /** As Vivado does, it looks beside `path` and in the project's folder. Most strings name no file at all. */
  async addNamedIn(path: string, text: string): Promise<void> {
    for (const name of new Set(namesIn(path, text))) {
      for (const candidate of [posix.join(posix.dirname(path), name), posix.normalize(name)]) {
        await this.#read(candidate).catch((error: unknown) => {
          if (!(error instanceof InputError)) throw error
        })
      }
    }
  }

  /** `listed` are synthesised together. */
  async add(listed: ListedSource[]): Promise<VivadoSource[]> {
    const paths = [...new Set(listed.map(({ path }) => posix.normalize(path)))]
    for (const { path, at } of listed)
      await this.#read(posix.normalize(path)).catch((error: unknown) => rethrowAt(error, at))
    const textOf = (path: string): string => this.contents.get(path)!.toString()

    const vhdl = paths.filter(isVhdl)
    const is2008 = needVhdl2008(vhdl.map(textOf))
    const verilog = [...this.contents.keys()].filter(isVerilog)
    const isIncluded = (header: string): boolean =>
      verilog.some((path) =>
        namesIn(path, textOf(path)).some((name) => posix.basename(name) === posix.basename(header)),
      )

    function kindOf(path: string): VivadoSource['kind'] {
      if (isVhdl(path)) return is2008[vhdl.indexOf(path)] ? 'vhdl2008' : 'vhdl'
      // A header of parameters or functions belongs inside the module that includes it, and would not compile alone.
      const isGlobal =
        isVerilog(path) && (holdsOnlyMacros(textOf(path)) || (isHeaderName(path) && !isIncluded(path)))
      return isGlobal ? 'global header' : kindByName(path)
    }
    return paths.map((path) => ({ path, isGenerated: false, kind: kindOf(path) }))
  }
}
