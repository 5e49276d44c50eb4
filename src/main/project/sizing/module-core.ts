// The name and ports of a module that Refab does not synthesise, so that its wrapper can still connect it.
import type { Core } from '#engines/bus'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'
import type { Folder } from '../files/folder.ts'
import { readOutline } from './synthesis.ts'
import { gatherSources, isVhdl, type ListedSource, type SourceFile } from './verilog-sources.ts'
import { readEntity } from './vhdl-entity.ts'

const isVerilog = (path: string): boolean => /\.s?vh?$/i.test(path)

async function readHdl(
  folder: Folder,
  listed: ListedSource[],
): Promise<[vhdl: string[], verilog: SourceFile[]]> {
  const vhdl: string[] = []
  for (const { path } of listed) if (isVhdl(path)) vhdl.push(await folder.readText(path))
  return [
    vhdl,
    await gatherSources(
      folder,
      listed.filter(({ path }) => isVerilog(path)),
    ),
  ]
}

/** Only Vivado has to make sense of these sources. `paths` are all the files, included ones too. */
export async function readCore(
  folder: Folder,
  listed: ListedSource[],
  top: string | undefined,
  name: string,
  job: Job,
): Promise<{ core?: Core; paths: string[] }> {
  for (const { path, at } of listed)
    if (!(await folder.exists(path))) throw new InputError(`${path} does not exist.`, at)
  const [vhdl, verilog] = await readHdl(folder, listed).catch((error: unknown): [[], []] => {
    if (!(error instanceof InputError)) throw error
    for (const problem of error.problems) job.warn({ ...problem, severity: 'warning' })
    return [[], []]
  })
  const paths = [...listed, ...verilog].map(({ path }) => path)
  // Where the languages are mixed, either may hold the top.
  if (!top && verilog.length > 0 && vhdl.length > 0) return { paths }
  const found =
    readEntity(vhdl, top) ?? (verilog.length > 0 ? await readOutline(verilog, top, name, job) : null)
  return { core: found ?? (top ? { name: top } : undefined), paths }
}
