// Tasks that get their partitions as they arrive: which ones suit them, and what a run would decide.
import { areAlike } from '#engines/xc7/bitstream'
import type { Device } from '#engines/xc7/device'
import type { FloorplanProblem } from '#engines/floorplan/die'
import { simulateSchedule } from '#engines/scheduler'
import type { Floorplan, Partition, Residency, ScheduledTask } from '#shared/floorplan/types.ts'
import { regionsOverlap } from '#shared/geometry.ts'
import { shortages } from '#shared/device/resources.ts'
import type { Project } from '#project/project-file.ts'

/** The partitions that a module can be started in. One that is pinned goes only where it is pinned. */
export function partitionsFor(
  { demands, drawn }: FloorplanProblem,
  partitions: Partition[],
  module: string,
): number[] {
  const demand = demands.get(module)!
  const pins = drawn.filter(({ modules }) => modules.includes(module))
  const suits = ({ region, resources, fixed }: Partition): boolean =>
    'regions' in demand
      ? demand.regions.some((own) => regionsOverlap(own, region))
      : !fixed &&
        shortages(demand.need, resources).length === 0 &&
        (pins.length === 0 || pins.some((pin) => regionsOverlap(pin.region, region)))
  return [...partitions.keys()].filter((index) => suits(partitions[index]!))
}

/** Tasks get their partitions as they arrive, and not from the floorplan. */
export const placesOnline = ({ spec: { runtime, schedule = [] } }: Project): boolean =>
  !!runtime?.slots || !!runtime?.compatible?.length || schedule.some(({ priority }) => priority !== undefined)

/** The decisions of an online run. With `moves`, a task that Vivado has not built resumes in any partition like its own. */
export function simulateOnlineSchedule(
  device: Device,
  problem: FloorplanProblem,
  partitions: Partition[],
  { moves }: { moves: boolean },
): ReturnType<typeof simulateSchedule> {
  const tasks = problem.schedule.map((task) => ({
    priority: 0,
    ...task,
    candidates: partitionsFor(problem, partitions, task.module),
  }))
  const regions = partitions.map(({ region }) => region)
  const canMove = (_: number, from: number, to: number): boolean =>
    moves && !partitions[from]!.fixed && areAlike(device, regions[from]!, regions[to]!)
  return simulateSchedule({ die: device, regions, tasks, links: problem.links, canMove })
}

/** Where each task runs: as the floorplan says, or for one that may wait or be preempted, as a rehearsal goes. */
export function planResidencies(
  project: Project,
  problem: FloorplanProblem,
  { partitions, rejected }: Floorplan,
): Residency[] {
  const scheduled = (task: number, partition?: number): Residency => {
    const { start, end } = problem.schedule[task]!
    return { task, partition, start, end }
  }
  if (!placesOnline(project)) {
    const placed = partitions.flatMap(({ tasks }, partition) =>
      tasks.map((task) => scheduled(task, partition)),
    )
    return [...placed, ...rejected.map((task) => scheduled(task))]
  }
  return residenciesOf(
    problem.schedule,
    simulateOnlineSchedule(project.device, problem, partitions, { moves: true }),
  )
}

/** Where and when each task runs, by the decisions of an online run. */
export function residenciesOf(
  schedule: readonly ScheduledTask[],
  decisions: ReturnType<typeof simulateSchedule>,
): Residency[] {
  const entered = new Map<number, number>()
  return decisions.flatMap((decision): Residency | [] => {
    const { kind, task, time } = decision
    if (kind === 'start' || kind === 'resume') entered.set(task, time)
    if (kind === 'finish' || kind === 'preempt' || kind === 'lift')
      return { task, partition: decision.partitionIndex, start: entered.get(task)!, end: time }
    const { start, end } = schedule[task]!
    return kind === 'reject' ? { task, partition: undefined, start, end } : []
  })
}
