// From the project file to a floorplan: everything that `build`, `run` and the floorplan view start from.
import { describeRegion } from '#engines/device'
import {
  pblockConstraints,
  planPartitions,
  regionsOfTasks,
  scoreOf,
  type Brief,
  type ModuleDemand,
} from '#engines/floorplan'
import type { Plan } from '#shared/api/project.ts'
import {
  modulesOf,
  residentsOf,
  type Floorplan,
  type Partition,
  type ScheduledTask,
} from '#shared/floorplan.ts'
import { regionsOverlap, sameRegion } from '#shared/geometry.ts'
import type { Job } from '#shared/job.ts'
import { warningAt } from '#shared/problems.ts'
import { sumResources } from '#shared/resources.ts'
import { CODE_VERSION, cached } from './files/cache.ts'
import type { Folder } from './files/folder.ts'
import { readFloorplanSettings } from './floorplan-settings.ts'
import { partitionsFor, placesOnLine, staysOf } from './on-line.ts'
import type { Project } from './project-file.ts'
import { sizeModules, type SizedModule } from './sizing/size-modules.ts'
import { slotFloorplan, warnOfSmallReserve } from './slot-floorplan.ts'
import { slotResources } from './slot-resources.ts'
import {
  readVivadoInputs,
  warnOfStalePartials,
  type PartialFile,
  type VivadoInputs,
} from './vivado-inputs.ts'

export interface Design extends VivadoInputs {
  project: Project
  modules: SizedModule[]
  schedule: ScheduledTask[]
  /** What the floorplan was made from. */
  brief: Brief
  floorplan: Floorplan
}

const MOST_WARNINGS = 50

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

function demandOf(project: Project, { name, resources }: SizedModule, partials: PartialFile[]): ModuleDemand {
  const regions = partials.filter(({ module }) => module === name).map(({ region }) => region)
  if (regions.length > 0 || !resources) return { regions }
  // Block RAMs and DSPs are counted exactly and can all be used. Logic needs slack to pack and route.
  const spare = (count: number): number => Math.ceil(count * project.spec.floorplan.headroom - 1e-9)
  const headroom = { lut: spare(resources.lut), lutram: spare(resources.lutram), ff: spare(resources.ff) }
  return { need: sumResources([resources, headroom, slotResources(project)]) }
}

function warnOfRejections({ project, schedule, floorplan: { rejected, reasons } }: Design, job: Job): void {
  // With priorities, such a task waits or preempts at run time.
  if (project.spec.schedule?.some(({ priority }) => priority !== undefined)) return
  rejected.slice(0, MOST_WARNINGS).forEach((index, place) => {
    const { module, start, end } = schedule[index]!
    const at = project.spec.schedule ? project.at('schedule', index) : project.atKey('modules', module)
    job.warn(warningAt(at, `${module} is rejected from ${start} to ${end}: ${reasons[place]}.`))
  })
  if (rejected.length > MOST_WARNINGS)
    job.warn(warningAt(project.atKey('schedule'), `${rejected.length} tasks are rejected in all.`))
}

function floorplanOf(project: Project, brief: Brief, job: Job): Promise<Floorplan> {
  const slots = project.spec.runtime?.slots
  // A task's name and its inputs have no bearing on the floorplan.
  const tasks: (ScheduledTask & { priority?: number })[] = [...brief.schedule]
  const schedule = tasks.map(({ module, start, end, priority }) => [module, start, end, priority])
  const key = [CODE_VERSION, slots, { ...brief, die: brief.die.part, demands: [...brief.demands], schedule }]
  return cached('floorplans', key, () => {
    job.progress('Floorplanning')
    return slots ? slotFloorplan(project, brief) : planPartitions(brief)
  })
}

export async function planDesign(folder: Folder, project: Project, job: Job): Promise<Design> {
  const inputs = await readVivadoInputs(folder, project, job)
  const builtRegions = inputs.partials.map(({ region }) => region)
  const settings = await readFloorplanSettings(folder, project, builtRegions, job)
  const modules = await sizeModules(folder, project, job)
  await warnOfStalePartials(folder, inputs.partials, modules, job)
  const schedule = project.spec.schedule ?? defaultSchedule(modules, inputs.partials)

  const demands = new Map(modules.map((module) => [module.name, demandOf(project, module, inputs.partials)]))
  const brief = { ...settings, demands, schedule }
  const floorplan = await floorplanOf(project, brief, job)
  const design = { project, modules, schedule, brief, floorplan, ...inputs }

  warnOfRejections(design, job)
  if (project.spec.runtime?.slots) warnOfSmallReserve(project, brief, floorplan, job)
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
  const scheduled = new Set(schedule.map(({ module }) => module))
  for (const { name } of modules.filter((module) => !scheduled.has(module.name))) {
    job.warn(
      warningAt(project.atKey('modules', name), `${name} is not in the schedule, so it is never loaded.`),
    )
  }
  return design
}

/** The modules that are built for a partition. Where tasks are placed on line, that is all that could start in it. */
export function modulesIn({ project, schedule, brief }: Design, partition: Partition): string[] {
  const roaming = placesOnLine(project) ? [...new Set(schedule.map(({ module }) => module))] : []
  const guests = roaming.filter((name) => partitionsFor(brief, [partition], name).length > 0)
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
export function planOf(design: Design): Plan {
  const { project, modules, schedule, brief, floorplan } = design
  const stays = staysOf(project, brief, floorplan)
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
    score: { ...scoreOf(brief, regions), implementations: hosted.flat().length },
    needs: [...brief.demands].flatMap(([module, demand]) => ('need' in demand ? { module, ...demand } : [])),
    keepOuts: brief.keepOuts,
    slotted: project.spec.runtime?.slots !== undefined,
    links: [...brief.links],
  }
}

export const constraintsOf = (design: Design): string =>
  pblockConstraints(design.project.device, design.floorplan.partitions, (each) => modulesIn(design, each))
