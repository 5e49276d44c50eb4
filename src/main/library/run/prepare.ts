// From a project to an open board and the plan of a run on it.
import { parseAddress } from '#board/link/address.ts'
import type { Board } from '#runtime/manager.ts'
import type { PlannedTask, RunPlan } from '#runtime/plan.ts'
import { planDesign, type Design } from '#flow/plan/design.ts'
import { placesOnline } from '#flow/plan/online.ts'
import { readProject } from '#project/project-file.ts'
import type { TaskSpec } from '#project/schema/schedule.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import { warnOfOwnFaults } from '../board/load-files.ts'
import { attachBoard } from '../board/attach.ts'
import { planTransfers } from './transfers.ts'
import { rememberStatic } from '../board/static-design.ts'
import type { JobContext } from '#io/job-context.ts'
import { withCircalTerms } from './circal-tasks.ts'
import { refuseIncompatible } from './incompatible-partials.ts'
import { checkBoardLimits } from './board-limits.ts'
import { prepareImplementation, type PreparedImplementation } from './implementation.ts'

const USUAL_CYCLES_PER_UNIT = 100
/** A long schedule gets fewer cycles for each unit, unless the project says otherwise. */
const USUAL_MAX_CYCLES = 20_000
const MAX_CYCLES = 100_000_000

export interface PreparedRun {
  design: Design
  board: Board
  plan: RunPlan
  simulatedModules: PreparedImplementation['simulatedModules']
}

export const lastEnd = (tasks: { end: number }[]): number =>
  tasks.reduce((last, { end }) => Math.max(last, end), 0)

function labelsOf({ project }: Design, schedule: TaskSpec[]): string[] {
  const stems = schedule.map(({ name, module }) => name ?? module)
  const seen = new Map<string, number>()
  return stems.map((stem, index) => {
    seen.set(stem, (seen.get(stem) ?? 0) + 1)
    if (seen.get(stem) === 1 && !stems.includes(stem, index + 1)) return stem
    if (!schedule[index]!.name) return `${stem} #${seen.get(stem)}`
    throw new InputError(`${stem} is the name of another task too.`, project.at('schedule', index, 'name'))
  })
}

function cyclesPerUnitOf({ project, schedule }: Design): number {
  const given = project.spec.runtime?.cyclesPerUnit
  const end = lastEnd(schedule)
  if (given === undefined) return Math.min(USUAL_CYCLES_PER_UNIT, USUAL_MAX_CYCLES / end)
  if (given * end <= MAX_CYCLES) return given
  throw new InputError(
    `the schedule would take ${given * end} cycles, but the limit is ${MAX_CYCLES}. Use fewer for each unit.`,
    project.at('runtime', 'cyclesPerUnit'),
  )
}

/** Makes the images that the tasks may need, so that a module which cannot be simulated is named before the run. */
function checkSimulations(
  { project }: Design,
  prepared: PreparedImplementation,
  tasks: PlannedTask[],
  job: JobContext,
): void {
  const { implementation, simulatedModules } = prepared
  for (const { module, candidates } of simulatedModules.size > 0 ? tasks : [])
    for (const partition of candidates) implementation.imageFor(module, partition)
  for (const [name, simulated] of simulatedModules) {
    if (typeof simulated !== 'string') continue
    const message = `${name} cannot be simulated, because ${simulated}. It takes its turn, but nothing is loaded.`
    job.warn(warningAt(project.atKey('modules', name), message))
  }
  const faults = [...simulatedModules.values()].flatMap((each) =>
    typeof each === 'string' ? [] : each.inputFaults(),
  )
  if (faults.length > 0) throw new InputError(faults)
}

async function planRun(
  design: Design,
  { port, model }: Board,
  context: JobContext,
): Promise<Omit<PreparedRun, 'design' | 'board'>> {
  const { project, floorplan } = design
  const schedule: TaskSpec[] = design.schedule
  // Otherwise the floorplan has given each task a partition that is free for as long as it runs.
  const online = placesOnline(project)
  const planned = new Map(
    floorplan.partitions.flatMap(({ tasks, name }) => tasks.map((task) => [task, name])),
  )
  const labels = labelsOf(design, schedule)
  const cyclesPerUnit = cyclesPerUnitOf(design)
  const modules = schedule.flatMap(({ module }, index) => (online || planned.has(index) ? module : []))
  const managed = online || schedule.some(({ transfers }) => transfers?.length)
  const prepared = await prepareImplementation(design, { modules, isVirtual: port.virtual, managed }, context)
  const { implementation, simulatedModules } = prepared
  const placesNamed = (wanted: string | undefined): number[] =>
    implementation.partitions.flatMap(({ name }, index) => (name === wanted ? index : []))
  const tasks = schedule.map((task, index): PlannedTask => ({
    ...task,
    label: labels[index]!,
    transfers: planTransfers(design, implementation, index),
    priority: task.priority ?? 0,
    candidates: online ? implementation.choicesOf(task.module) : placesNamed(planned.get(index)),
  }))
  checkSimulations(design, prepared, tasks, context)
  const unchecked = tasks.find(
    ({ transfers, module, candidates }) =>
      transfers && !candidates.some((each) => implementation.imageFor(module, each)),
  )
  if (unchecked)
    throw new InputError(
      `${unchecked.label} has transfers, but ${unchecked.candidates.length > 0 ? 'no bitstream or simulation image to play them on' : 'no partition'}.`,
      unchecked.transfers![0]!.at,
    )
  const drivesPorts = !!model && implementation.simulated
  const overBus = !!implementation.system?.isCurrent && !drivesPorts && project.spec.bus.dataWidth <= 32
  const plan: RunPlan = {
    ...implementation,
    tasks: await withCircalTerms(project, tasks, { cyclesPerUnit, overBus }, context),
    runtimeAt: project.at('runtime'),
    cyclesPerUnit,
    secondsPerUnit: project.spec.runtime?.secondsPerUnit,
  }
  return { plan, simulatedModules }
}

/** The caller closes the board's port. `force` loads a board that lasts with partials that are in doubt. `output` is the build's folder. */
export async function prepareRun(
  address: string,
  context: JobContext,
  force = false,
  output?: string,
): Promise<PreparedRun> {
  const project = await readProject(context.folder)
  const design = await planDesign(context.folder, project, context, { output })
  const [orphan] = design.staticDesign ? [] : design.partials
  if (orphan) {
    throw new InputError(
      `${orphan.file} needs its static design on the board first. Name that full bitstream as static.`,
      orphan.at,
    )
  }
  const parsed = parseAddress(address)
  if (parsed.kind !== 'virtual' && !force) refuseIncompatible(design)
  if (design.staticDesign) warnOfOwnFaults(design.staticDesign, context)
  const board = await attachBoard(parsed, project.device, context)
  const { port, model } = board
  try {
    const planned = await planRun(design, board, context)
    checkBoardLimits(design, planned.plan, board, context)
    if (!model && design.staticDesign && planned.plan.staticDesign === design.staticDesign)
      await rememberStatic(design.staticDesign, context)
    return { design, board, ...planned }
  } catch (error) {
    await port.close()
    throw error
  }
}
