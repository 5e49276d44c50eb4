// Picks up what dfx.tcl left in the output folder, if it was built from the inputs that the project has now.
import { posix } from 'node:path'
import { listOf } from '#engines/base/text'
import { describeRegion } from '#engines/xc7/device'
import { MEBIBYTE, type Folder } from '#io/folder.ts'
import { regionsOverlap } from '#shared/geometry.ts'
import type { Job } from '#shared/job.ts'
import { InputError, formatProblem, warningAt } from '#shared/problems.ts'
import { busStage } from '../build/bus.ts'
import { listReconfigurableModules } from '../build/stage.ts'
import type { Design } from '../plan/design.ts'
import { checksumOf, planDfx } from './dfx-plan.ts'
import { readPartial, readStaticDesign, type PartialFile, type VivadoInputs } from './inputs.ts'
import { RECORD_FILE, VIVADO_FOLDER, parseRunRecord, type DfxInput, type RunRecord } from './run-record.ts'

const MAX_NAMED = 4

const listSome = (names: string[]): string =>
  listOf(
    names.length > MAX_NAMED
      ? [...names.slice(0, MAX_NAMED - 1), `${names.length - MAX_NAMED + 1} more files`]
      : names,
  )

/** The script's arguments as they are now. One outside the project may be on another machine, and then stands. */
async function readArguments(folder: Folder, { inputs }: RunRecord): Promise<DfxInput[]> {
  const current: DfxInput[] = []
  for (const input of inputs.filter(({ origin }) => origin === 'argument')) {
    try {
      current.push({ ...input, checksum: checksumOf(await folder.readStored(input.name)) })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      if (/^([a-z]:)?\//i.test(input.name)) current.push(input)
    }
  }
  return current
}

/** The user's own files are named if any differ, since the generated ones follow from them. */
function describeChange(recorded: DfxInput[], current: DfxInput[]): string | undefined {
  const keyOf = ({ origin, name }: DfxInput): string => `${origin} ${name}`
  const before = new Map(recorded.map((input) => [keyOf(input), input.checksum]))
  const now = new Map(current.map((input) => [keyOf(input), input.checksum]))
  const differing = [...current, ...recorded].filter(
    (input) => before.get(keyOf(input)) !== now.get(keyOf(input)),
  )
  if (differing.length === 0) return undefined

  const namesOf = (inputs: DfxInput[]): string[] => [...new Set(inputs.map(({ name }) => name))]
  const own = differing.filter(({ origin }) => origin === 'source' || origin === 'argument')
  const changes: [names: string[], verb: string][] = [
    [namesOf(own.filter((input) => before.has(keyOf(input)) && now.has(keyOf(input)))), 'changed'],
    [namesOf(own.filter((input) => !before.has(keyOf(input)))), 'been added'],
    [namesOf(own.filter((input) => !now.has(keyOf(input)))), 'been removed'],
  ]
  const clauses = changes
    .filter(([names]) => names.length > 0)
    .map(([names, verb]) => `${listSome(names)} ${names.length > 1 ? 'have' : 'has'} ${verb}`)
  if (clauses.length > 0) return listOf(clauses)
  const generated = namesOf(differing.filter(({ origin }) => origin === 'generated'))
  return generated.length > 0
    ? `a change to refab.yaml, to a file that it names or to Refab has altered ${listSome(generated)}`
    : 'the part, the parameters or the lists of sources in refab.yaml have changed'
}

async function readResults(
  folder: Folder,
  design: Design,
  results: string,
  record: RunRecord,
  job: Job,
): Promise<VivadoInputs> {
  const { project, floorplan } = design
  const staticDesign = await readStaticDesign(folder, project, posix.join(results, 'static.bit'), {})
  const partials: PartialFile[] = []
  for (const { id, module, partition } of listReconfigurableModules(design)) {
    const file = posix.join(results, `${id}.bit`)
    const place = { module: module.name, file, at: project.atKey('modules', module.name) }
    const partial = await readPartial(folder, project, place, staticDesign, job)
    const touched = floorplan.partitions.filter(({ region }) => regionsOverlap(region, partial.region))
    if (touched.length !== 1 || touched[0] !== partition) {
      const sites = describeRegion(project.device, partial.region)
      throw new InputError(`${file} writes ${sites}, but ${partition.name} is ${partition.sites}.`)
    }
    const locations = posix.join(results, `${record.locations.get(id) ?? id}.ll`)
    partials.push({ ...partial, ...((await folder.exists(locations)) && { locations }) })
  }
  return { staticDesign: { ...staticDesign, pickedUp: true }, partials }
}

/**
 * `design` is planned without the results, so they cannot hold its floorplan or alter what they are compared with.
 * They are taken all or not at all, since a partial works only with the static design of its own run.
 */
export async function pickUpResults(
  folder: Folder,
  design: Design,
  output: string,
  job: Job,
): Promise<VivadoInputs | undefined> {
  const results = posix.join(output, VIVADO_FOLDER)
  const file = posix.join(output, RECORD_FILE)
  const refuse = (reason: string): undefined => {
    job.warn(
      warningAt(
        {},
        `Vivado's results in ${results} are not used${reason} Let Vivado build the design again.`,
      ),
    )
  }
  if (!(await folder.exists(file)))
    return refuse(`, since there is no ${posix.basename(file)}, which dfx.tcl writes as it finishes.`)

  const { inputs } = await planDfx(folder, design, busStage(design))
  try {
    const record = parseRunRecord(await folder.readText(file, 16 * MEBIBYTE))
    const change = describeChange(record.inputs, [...inputs, ...(await readArguments(folder, record))])
    if (change) return refuse(`, since they are stale: ${change}.`)
    job.progress(`Reading Vivado's results in ${results}`)
    const found = await readResults(folder, design, results, record, job)
    if (record.missedTiming)
      job.warn(
        warningAt({}, `Vivado's results in ${results} miss their timing, so they may not work on a board.`),
      )
    return found
  } catch (error) {
    // The user must still be able to build, which is the first step in replacing them.
    if (!(error instanceof InputError)) throw error
    const [problem] = error.problems
    return refuse(`: ${problem!.file?.startsWith(results) ? formatProblem(problem!) : problem!.message}`)
  }
}
