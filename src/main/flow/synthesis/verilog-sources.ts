// Gathers the text that synthesis will see. Yosys runs on files in memory, and so can reach nothing else. Its file
// system does not follow `..`, so every file gets a flat name, and references to it are rewritten to match.
import { posix } from 'node:path'
import { InputError, rethrowAt, type Position } from '#shared/problems.ts'
import type { Folder } from '#io/folder.ts'

export interface SourceFile {
  /** What Yosys calls it. */
  name: string
  /** What the user calls it. */
  path: string
  text: string
  /** False for a file that is only included or read by another. */
  compiled: boolean
}

export interface ListedSource {
  path: string
  /** Where the project names it. */
  at: Position
}

export const isVhdl = (path: string): boolean => /\.vhdl?$/i.test(path)
/** Such a file is listed for the others to use. */
export const isMemoryFile = (path: string): boolean => /\.(hex|mem)$/i.test(path)

const MAX_FILES = 2000
const COMMENT_OR_REFERENCE =
  /\/\/.*|\/\*[\s\S]*?\*\/|(?:`include|\$readmem[hb]\s*\()\s*"([^"\n]+)"|"([^"\n]+\.(?:hex|mem))"/g

export async function gatherSources(folder: Folder, sources: ListedSource[]): Promise<SourceFile[]> {
  const files = new Map<string, SourceFile>()

  async function add(path: string): Promise<SourceFile> {
    if (files.has(path)) return files.get(path)!
    if (files.size >= MAX_FILES) throw new InputError(`a module may use at most ${MAX_FILES} files.`)
    const name = `source_${files.size}${/\.svh?$/i.test(path) ? '.sv' : '.v'}`
    const file = { name, path, text: await folder.readText(path), compiled: false }
    files.set(path, file)

    const renamed = new Map<string, string>()
    for (const [whole, included, data] of file.text.matchAll(COMMENT_OR_REFERENCE)) {
      const reference = included ?? data
      if (reference === undefined) continue
      // One that is nowhere may be under an `ifdef that is off. If it is needed, Yosys says so.
      for (const candidate of [posix.join(posix.dirname(path), reference), posix.normalize(reference)]) {
        if (renamed.has(whole) || !(await folder.exists(candidate))) continue
        renamed.set(whole, whole.replace(`"${reference}"`, `"${(await add(candidate)).name}"`))
      }
    }
    file.text = file.text.replace(COMMENT_OR_REFERENCE, (whole) => renamed.get(whole) ?? whole)
    return file
  }

  for (const { path, at } of sources) {
    if (isVhdl(path)) {
      throw new InputError(
        `${path} is VHDL, which only a project's modules may be. Make Verilog of it with: ghdl --synth --out=verilog`,
        at,
      )
    }
    const file = await add(posix.normalize(path)).catch((error: unknown) => rethrowAt(error, at))
    file.compiled = !isMemoryFile(path)
  }
  return [...files.values()]
}
