// Tasks that get their partitions as they arrive: which ones suit them, and what a run would decide.
import { areAlike } from '#engines/bitstream'
import type { Device } from '#engines/device'
import type { Brief } from '#engines/floorplan'
import { rehearse } from '#engines/scheduler'
import type { Floorplan, Partition, Stay } from '#shared/floorplan.ts'
import { regionsOverlap } from '#shared/geometry.ts'
import { shortages } from '#shared/resources.ts'
import type { Project } from './project-file.ts'

/** The partitions that a module can be started in. One that is pinned goes only where it is pinned. */
export function partitionsFor({ demands, drawn }: Brief, partitions: Partition[], module: string): number[] {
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
export const placesOnLine = ({ spec: { runtime, schedule = [] } }: Project): boolean =>
  !!runtime?.slots || !!runtime?.compatible?.length || schedule.some(({ priority }) => priority !== undefined)

/** The decisions of an on-line run. With `moves`, a task that Vivado has not built resumes in any slot like its own. */
export function rehearseOn(
  device: Device,
  brief: Brief,
  partitions: Partition[],
  { moves }: { moves: boolean },
): ReturnType<typeof rehearse> {
  const tasks = brief.schedule.map((task) => ({
    priority: 0,
    ...task,
    slots: partitionsFor(brief, partitions, task.module),
  }))
  const slots = partitions.map(({ region }) => region)
  const canMove = (_: number, from: number, to: number): boolean =>
    moves && !partitions[from]!.fixed && areAlike(device, slots[from]!, slots[to]!)
  return rehearse({ die: device, slots, tasks, links: brief.links, canMove })
}

/** Where each task runs: as the floorplan says, or for one that may wait or be preempted, as a rehearsal goes. */
export function staysOf(project: Project, brief: Brief, { partitions, rejected }: Floorplan): Stay[] {
  const scheduled = (task: number, partition?: number): Stay => {
    const { start, end } = brief.schedule[task]!
    return { task, partition, start, end }
  }
  if (!placesOnLine(project)) {
    const placed = partitions.flatMap(({ tasks }, partition) =>
      tasks.map((task) => scheduled(task, partition)),
    )
    return [...placed, ...rejected.map((task) => scheduled(task))]
  }
  const entered = new Map<number, number>()
  return rehearseOn(project.device, brief, partitions, { moves: true }).flatMap((decision) => {
    const { kind, task, time } = decision
    if (kind === 'start' || kind === 'resume') entered.set(task, time)
    if (kind === 'finish' || kind === 'preempt')
      return { task, partition: decision.slot, start: entered.get(task)!, end: time }
    return kind === 'reject' ? scheduled(task) : []
  })
}
