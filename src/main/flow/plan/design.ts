// From the project file to a floorplan: everything that `build`, `run` and the floorplan view start from.
import type { Adapter } from '#engines/adapters'
import { describeRegion } from '#engines/xc7/device'
import {
  partitionCell,
  pblockConstraints,
  planPartitions,
  regionsOfTasks,
  scoreFloorplan,
  type FloorplanProblem,
  type ModuleDemand,
} from '#engines/floorplan/die'
import type { Plan } from '#shared/api/project.ts'
import {
  modulesOf,
  residentsOf,
  type Floorplan,
  type Partition,
  type ScheduledTask,
} from '#shared/floorplan/types.ts'
import { regionsOverlap, sameRegion } from '#shared/geometry.ts'
import type { Job } from '#shared/job.ts'
import { warningAt } from '#shared/problems.ts'
import { sumResources } from '#shared/device/resources.ts'
import { CODE_VERSION, cached } from '#io/cache.ts'
import type { Folder } from '#io/folder.ts'
import { readFloorplanSettings } from '#project/floorplan-settings.ts'
import { partitionsFor, placesOnline, planResidencies } from './online.ts'
import type { Project } from '#project/project-file.ts'
import { sizeModules, type SizedModule } from '../synthesis/size-modules.ts'
import { planSharedPartitions, warnOfSmallReserve } from './shared-partitions.ts'
import type { NativeDesign } from '../native/native-design.ts'
import { adapterResources, adaptersFor, finalAdapters } from '../system/adapt.ts'
import { divisorFor, planSystem, type SystemPlan } from '../system/system-plan.ts'
import { slotResources } from './slot-resources.ts'
import {
  hasResultsToPickUp,
  readVivadoInputs,
  warnOfStalePartials,
  type PartialFile,
  type VivadoInputs,
} from '../vivado/inputs.ts'

export interface Design extends VivadoInputs {
  project: Project
  modules: SizedModule[]
  schedule: ScheduledTask[]
  /** What the floorplan was made from. */
  problem: FloorplanProblem
  floorplan: Floorplan
  system: SystemPlan
  /** With `flow: native`. The floorplan's partitions are then the positions that the schedule uses. */
  native?: NativeDesign
}

export const DEFAULT_OUTPUT = 'out'
const MAX_WARNINGS = 50

/** One task for each module, all at once, except that modules built for the same region take turns. */
function defaultSchedule(modules: SizedModule[], partials: PartialFile[]): ScheduledTask[] {
  const starts = new Map<string, number>()
  for (const { name } of modules) {
    const own = partials.filter(({ module }) => module === name)
    const rivals = partials.filter((other) => own.some(({ region }) => regionsOverlap(region, other.region)))
    starts.set(name, Math.max(-1, ...rivals.map(({ module }) => starts.get(module) ?? -1)) + 1)
  }
  const last = Math.max(...starts.values())
  const isBuilt = (name: string): boolean => partials.some(({ module }) => module === name)
  return [...starts].map(([module, start]) => ({ module, start, end: (isBuilt(module) ? start : last) + 1 }))
}

function demandOf(
  project: Project,
  { name, resources }: SizedModule,
  partials: PartialFile[],
  adapter?: Adapter,
): ModuleDemand {
  const regions = partials.filter(({ module }) => module === name).map(({ region }) => region)
  if (regions.length > 0 || !resources) return { regions }
  // Block RAMs and DSPs are counted exactly and can all be used. Logic needs slack to pack and route.
  const spare = (count: number): number => Math.ceil(count * project.spec.floorplan.headroom - 1e-9)
  const headroom = { lut: spare(resources.lut), lutram: spare(resources.lutram), ff: spare(resources.ff) }
  return {
    need: sumResources([
      resources,
      headroom,
      slotResources(project),
      adapter ? adapterResources(adapter) : {},
    ]),
  }
}

function warnOfRejections({ project, schedule, floorplan: { rejected, reasons } }: Design, job: Job): void {
  // With priorities, such a task waits or preempts at run time.
  if (project.spec.schedule?.some(({ priority }) => priority !== undefined)) return
  rejected.slice(0, MAX_WARNINGS).forEach((index, place) => {
    const { module, start, end } = schedule[index]!
    const at = project.spec.schedule ? project.at('schedule', index) : project.atKey('modules', module)
    job.warn(warningAt(at, `${module} is rejected from ${start} to ${end}: ${reasons[place]}.`))
  })
  if (rejected.length > MAX_WARNINGS)
    job.warn(warningAt(project.atKey('schedule'), `${rejected.length} tasks are rejected in all.`))
}

function planFloorplan(project: Project, problem: FloorplanProblem, job: Job): Promise<Floorplan> {
  const slots = project.spec.runtime?.slots
  // A task's name and its inputs have no bearing on the floorplan.
  const tasks: (ScheduledTask & { priority?: number })[] = [...problem.schedule]
  const schedule = tasks.map(({ module, start, end, priority }) => [module, start, end, priority])
  const key = [
    CODE_VERSION,
    slots,
    { ...problem, die: problem.die.part, demands: [...problem.demands], schedule },
  ]
  return cached('floorplans', key, () => {
    job.progress('Floorplanning')
    return slots ? planSharedPartitions(project, problem) : planPartitions(problem)
  })
}

async function planPartitionedDesign(folder: Folder, project: Project, job: Job): Promise<Design> {
  const inputs = await readVivadoInputs(folder, project, job)
  const builtRegions = inputs.partials.map(({ region }) => region)
  const settings = await readFloorplanSettings(folder, project, builtRegions, job)
  const modules = await sizeModules(folder, project, job)
  await warnOfStalePartials(folder, inputs.partials, modules, job)
  const schedule = project.spec.schedule ?? defaultSchedule(modules, inputs.partials)

  const estimated = adaptersFor(project, modules)
  const demands = new Map(
    modules.map((module) => [
      module.name,
      demandOf(project, module, inputs.partials, estimated.get(module.name)),
    ]),
  )
  const problem = { ...settings, demands, schedule }
  const floorplan = await planFloorplan(project, problem, job)
  const sockets = floorplan.partitions.map((partition) => ({
    cell: partitionCell(partition),
    region: partition.region,
  }))
  const adapters = finalAdapters(project, modules, estimated, sockets.length)
  const divisor = divisorFor(project, project.spec.bus.clockMHz)
  const system = await planSystem(folder, project, { adapters, sockets, divisor }, job)

  if (project.spec.runtime?.slots) warnOfSmallReserve(project, problem, floorplan, job)
  for (const { name, region } of settings.drawn) {
    const built = inputs.partials.find((partial) => regionsOverlap(partial.region, region))
    if (!built || sameRegion(built.region, region)) continue
    const sites = describeRegion(project.device, built.region)
    job.warn(
      warningAt(
        built.at,
        `${built.file} writes ${sites}, so that is used in place of ${name} as it is drawn.`,
      ),
    )
  }
  return { project, modules, schedule, problem, floorplan, system, ...inputs }
}

export interface PlanOptions {
  /** False leaves a native project unrouted, for a plan that is only to be looked at. */
  routes?: boolean
  /** The folder in which Vivado may have left its results. */
  output?: string
}

export async function planDesign(
  folder: Folder,
  project: Project,
  job: Job,
  { routes = true, output = DEFAULT_OUTPUT }: PlanOptions = {},
): Promise<Design> {
  // Place and route is much code, which the other flow does not load.
  const design =
    project.spec.flow === 'native'
      ? await (await import('../native/native-design.ts')).planNativeDesign(folder, project, routes, job)
      : await planPartitionedDesign(folder, project, job)
  const { modules, schedule } = design
  warnOfRejections(design, job)
  const scheduled = new Set(schedule.map(({ module }) => module))
  for (const { name } of modules.filter((module) => !scheduled.has(module.name))) {
    job.warn(
      warningAt(project.atKey('modules', name), `${name} is not in the schedule, so it is never loaded.`),
    )
  }
  if (design.native || !(await hasResultsToPickUp(folder, project, output))) return design
  // Judging them takes much of the build, which a plan otherwise does not load.
  const { pickUpResults } = await import('../vivado/results.ts')
  return { ...design, ...(await pickUpResults(folder, design, output.replaceAll('\\', '/'), job)) }
}

/** The modules that are built for a partition. Where tasks are placed on line, that is all that could start in it. */
export function modulesIn({ project, schedule, problem, native }: Design, partition: Partition): string[] {
  const roaming = placesOnline(project) && !native ? [...new Set(schedule.map(({ module }) => module))] : []
  const guests = roaming.filter((name) => partitionsFor(problem, [partition], name).length > 0)
  return [...new Set([...modulesOf(partition, schedule), ...guests])]
}

export function partialFor(
  { partials }: Design,
  module: string,
  partition: Partition,
): PartialFile | undefined {
  return partials.find(
    (partial) => partial.module === module && regionsOverlap(partial.region, partition.region),
  )
}

/** The plain data of a design. */
export function summarisePlan(design: Design): Plan {
  const { project, modules, schedule, problem, floorplan } = design
  const stays = design.native?.stays ?? planResidencies(project, problem, floorplan)
  const hosted = floorplan.partitions.map((partition, index) => [
    ...new Set([...residentsOf({ schedule, stays }, index), ...modulesIn(design, partition)]),
  ])
  const regions = regionsOfTasks(floorplan, schedule.length)
  // A task that the floorplan has no room for may still run, by waiting or preempting.
  for (const { task, partition } of stays)
    if (partition !== undefined && regions[task]!.length === 0)
      regions[task] = floorplan.partitions[partition]!.region
  return {
    modules: modules.map(({ name, sizedBy, resources }) => ({ name, sizedBy, resources })),
    schedule,
    floorplan,
    stays,
    hosted,
    score: { ...scoreFloorplan(problem, regions), implementations: hosted.flat().length },
    needs: [...problem.demands].flatMap(([module, demand]) =>
      'need' in demand ? { module, ...demand } : [],
    ),
    keepOuts: problem.keepOuts,
    slotted: project.spec.runtime?.slots !== undefined,
    ...(project.spec.flow === 'native' && { native: true }),
    links: [...problem.links],
  }
}

export const writeConstraints = (design: Design): string =>
  pblockConstraints(
    design.project.device,
    design.floorplan.partitions,
    (each) => modulesIn(design, each),
    design.system.cellPrefix,
  )
