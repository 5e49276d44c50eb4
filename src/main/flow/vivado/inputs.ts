// The bitstreams that a project names, checked against its part and against each other.
import { posix } from 'node:path'
import { differentialNote } from '#engines/xc7/bitstream'
import { describeRegion, writtenRegion } from '#engines/xc7/device'
import { regionsOverlap, sameRegion, type Region } from '#shared/geometry.ts'
import type { Job } from '#shared/job.ts'
import { InputError, rethrowAt, warningAt, type Position } from '#shared/problems.ts'
import { judgePartial, verdictMessages } from '#io/bitstream-audit.ts'
import { readBitstream, type BitstreamFile } from '#io/bitstream-file.ts'
import type { Folder } from '#io/folder.ts'
import type { Project } from '#project/project-file.ts'
import type { SizedModule } from '../synthesis/size-modules.ts'
import { RECORD_FILE, VIVADO_FOLDER } from './run-record.ts'

export interface PartialFile extends BitstreamFile {
  module: string
  region: Region
  /** Where the project names it, or its module if it was picked up. */
  at: Position
  /** The partial was built for another static design than the project's. */
  isIncompatible: boolean
  isDifferential: boolean
  /** The .ll file that names its registers, if it was picked up with one. */
  locations?: string
}

export interface StaticDesignFile extends BitstreamFile {
  /** dfx.tcl built it from the project as it now is, so it holds the static design that the build generates. */
  pickedUp?: boolean
}

export interface VivadoInputs {
  staticDesign?: StaticDesignFile
  partials: PartialFile[]
}

async function readForPart(
  folder: Folder,
  { device }: Project,
  file: string,
  at: Position,
): Promise<BitstreamFile> {
  const read = await readBitstream(folder, file, { part: device }).catch((error: unknown) =>
    rethrowAt(error, at),
  )
  const { part } = read.bitstream.device
  if (part === device.part) return read
  throw new InputError(
    `${file} is for ${part}, but the project's device is ${device.part}. Rebuild it for this part.`,
    at,
  )
}

function checkApart({ device }: Project, partial: PartialFile, earlier: PartialFile[]): void {
  for (const other of earlier.filter(({ region }) => regionsOverlap(region, partial.region))) {
    const [here, there] = [describeRegion(device, partial.region), describeRegion(device, other.region)]
    if (!sameRegion(partial.region, other.region)) {
      throw new InputError(
        `${partial.file} writes ${here}, which partly overlaps ${there} of ${other.file}. ` +
          'Partials of one static design cover the same region or separate ones.',
        partial.at,
      )
    }
    if (other.module === partial.module) {
      throw new InputError(
        `${partial.file} and ${other.file} are both for ${here}. List one file for each region.`,
        partial.at,
      )
    }
  }
}

export async function readStaticDesign(
  folder: Folder,
  project: Project,
  file: string,
  at: Position,
): Promise<BitstreamFile> {
  const read = await readForPart(folder, project, file, at)
  if (read.bitstream.kind === 'full') return read
  throw new InputError(`${file} is a partial bitstream, but static needs a full one.`, at)
}

/** It warns if the partial does not belong to `staticDesign`. */
export async function readPartial(
  folder: Folder,
  project: Project,
  { module, file, at }: Pick<PartialFile, 'module' | 'file' | 'at'>,
  staticDesign: BitstreamFile | undefined,
  job: Job,
): Promise<PartialFile> {
  const { bitstream } = await readForPart(folder, project, file, at)
  if (bitstream.kind === 'full')
    throw new InputError(`${file} is a full bitstream, but a module needs a partial one.`, at)
  const region = writtenRegion(bitstream.view)
  if (region.length === 0) throw new InputError(`${file} writes no frames.`, at)
  const verdict = staticDesign && judgePartial(bitstream, staticDesign.bitstream)
  const note = differentialNote(bitstream)
  for (const reason of [...(verdict ? verdictMessages(verdict) : []), note])
    if (reason) job.warn(warningAt(at, `${file} ${reason}`))
  const isIncompatible = !!verdict?.findings.length
  return { file, bitstream, module, at, region, isIncompatible, isDifferential: !!note }
}

export const namesBitstreams = ({ spec }: Project): boolean =>
  !!spec.static || Object.values(spec.modules).some(({ bitstream }) => bitstream)

export async function readVivadoInputs(folder: Folder, project: Project, job: Job): Promise<VivadoInputs> {
  const { spec } = project
  const staticDesign = spec.static
    ? await readStaticDesign(folder, project, spec.static, project.at('static'))
    : undefined
  const partials: PartialFile[] = []
  for (const [module, { bitstream: files = [] }] of Object.entries(spec.modules)) {
    for (const [index, file] of files.entries()) {
      const at = project.at('modules', module, 'bitstream', index)
      const partial = await readPartial(folder, project, { module, file, at }, staticDesign, job)
      checkApart(project, partial, partials)
      partials.push(partial)
    }
  }
  return { staticDesign, partials }
}

/** A project that names bitstreams has chosen its static design, and partials of another would not fit that. */
export async function hasResultsToPickUp(folder: Folder, project: Project, output: string): Promise<boolean> {
  if (project.spec.flow !== 'vivado' || namesBitstreams(project)) return false
  // A folder that cannot be reached has none. If it is to be written, the build says what is wrong with it.
  const has = (path: string): Promise<boolean> => folder.exists(posix.join(output, path)).catch(() => false)
  return (await has(RECORD_FILE)) || has(`${VIVADO_FOLDER}/static.bit`)
}

/** A checkout or a copy writes its files within moments of each other, in any order. */
const SAME_TIME_MS = 30_000

/** Only Vivado can bring a change of a module's sources into its partials. */
export async function warnOfStalePartials(
  folder: Folder,
  partials: PartialFile[],
  modules: SizedModule[],
  job: Job,
): Promise<void> {
  for (const { file, module, at } of partials) {
    const built = await folder.changed(file)
    for (const path of modules.find(({ name }) => name === module)!.paths ?? []) {
      if ((await folder.changed(path)) <= built + SAME_TIME_MS) continue
      job.warn(
        warningAt(
          at,
          `${file} is older than ${path}, so it may lack that change. Let Vivado build it again.`,
        ),
      )
      break
    }
  }
}
