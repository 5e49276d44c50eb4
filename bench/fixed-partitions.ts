// Every way to cut an area of slots into fixed partitions, and the least work that any of them rejects.
import { planPositions } from '#engines/scheduler'
import type { SlotArea } from '#engines/xc7/slots'
import type { Interval } from '#shared/geometry.ts'

export interface SizedTask extends Interval {
  /** An index into the modules. */
  module: number
  /** Those of its module's smallest template. */
  slots: number
}

/** For each partition, a bit for each module that it can hold. Those that hold the fewest come first. */
export type Partitioning = number[]

/** How many partitionings go on from the greedy assignment to the planner. */
const SHORTLIST = 8

export const workOf = (tasks: SizedTask[]): number =>
  tasks.reduce((sum, { slots, start, end }) => sum + slots * (end - start), 0)

const bitsOf = (numbers: number[]): number => numbers.reduce((bits, number) => bits | (1 << number), 0)
const countOf = (bits: number): number => bits.toString(2).replaceAll('0', '').length
const isWithin = (part: number, whole: number): boolean => (part & ~whole) === 0

/** Each rectangle of slots, as a bit for each of its slots. */
function listRectangles({ slots }: SlotArea): number[] {
  return slots.flatMap((low) =>
    slots.flatMap((high) => {
      const inside = [...slots.keys()].filter((slot) => {
        const { x, y } = slots[slot]!
        return low.x <= x && x <= high.x && low.y <= y && y <= high.y
      })
      const isWhole = inside.length === ((high.x - low.x) / 2 + 1) * (high.y - low.y + 1)
      return inside.length > 0 && isWhole ? bitsOf(inside) : []
    }),
  )
}

/**
 * `positions` gives, by module, the slots of every position of every one of its shapes. A partition holds a module if
 * it contains one of them. Partitionings that hold the same modules are listed once, and a partition is left out if a
 * part of it holds as much.
 */
export function listPartitionings(area: SlotArea, positions: number[][][]): Partitioning[] {
  if (area.slots.length > 31) throw new Error('Sets of slots are kept in one word, so 31 is the limit.')
  const places = positions.map((own) => own.map(bitsOf))
  const rectangles = listRectangles(area).map((slots) => ({
    slots,
    holds: bitsOf([...places.keys()].filter((module) => places[module]!.some((own) => isWithin(own, slots)))),
  }))
  const useful = rectangles.filter(
    ({ slots, holds }) =>
      holds !== 0 &&
      !rectangles.some((part) => part.slots !== slots && isWithin(part.slots, slots) && part.holds === holds),
  )

  const known = new Map<number, Partitioning[]>([[0, [[]]]])
  function cut(free: number): Partitioning[] {
    if (known.has(free)) return known.get(free)!
    const first = free & -free
    const starting = useful.filter(({ slots }) => (slots & first) !== 0 && isWithin(slots, free))
    const found = starting.flatMap(({ slots, holds }) =>
      cut(free & ~slots).map((rest) => [...rest, holds].sort((a, b) => countOf(a) - countOf(b) || a - b)),
    )
    // A slot that could be a partition by itself is never better left unused.
    const unused = starting.some(({ slots }) => slots === first) ? [] : cut(free & ~first)
    const distinct = [...new Map([...found, ...unused].map((each) => [each.join(), each])).values()]
    known.set(free, distinct)
    return distinct
  }
  return cut(bitsOf([...area.slots.keys()]))
}

/** As they arrive, tasks take the free partition that holds the fewest modules. `tasks` are in order of arrival. */
export function leastRejectedOnline(partitionings: Partitioning[], tasks: SizedTask[]): number {
  let least = Infinity
  for (const partitions of partitionings) {
    const freeFrom = partitions.map(() => 0)
    let rejected = 0
    for (const { module, slots, start, end } of tasks) {
      const partition = partitions.findIndex(
        (holds, index) => (holds >> module) & 1 && freeFrom[index]! <= start,
      )
      if (partition >= 0) freeFrom[partition] = end
      else rejected += slots * (end - start)
      if (rejected >= least) break
    }
    least = Math.min(least, rejected)
  }
  return least
}

/** Each task in turn takes the first partition that is free for all its life. Gives up at `limit`. */
function rejectedGreedily(partitions: Partitioning, tasks: SizedTask[], limit: number): number {
  const assigned = partitions.map((): SizedTask[] => [])
  let rejected = 0
  for (const task of tasks) {
    const { module, slots, start, end } = task
    const partition = partitions.findIndex(
      (holds, index) =>
        (holds >> module) & 1 && assigned[index]!.every((other) => other.end <= start || end <= other.start),
    )
    if (partition >= 0) assigned[partition]!.push(task)
    else rejected += slots * (end - start)
    if (rejected >= limit) break
  }
  return rejected
}

/** The planner weighs a task by its region, so each partition gets a row, with a region in it of each task's own size. */
function rejectedByPlanner(partitions: Partitioning, tasks: SizedTask[]): number {
  const sizes = [...new Set(tasks.map(({ slots }) => slots))]
  const regions = partitions.flatMap((_, y) => sizes.map((width) => [{ x: 0, y, width, height: 1 }]))
  const planned = tasks.map((task) => ({
    ...task,
    module: `${task.module}`,
    candidates: partitions.flatMap((holds, partition) =>
      (holds >> task.module) & 1 ? partition * sizes.length + sizes.indexOf(task.slots) : [],
    ),
  }))
  const plan = planPositions({ regions, tasks: planned, links: [] }, 1)
  return workOf(tasks.filter((_, task) => plan[task] === undefined))
}

/** Every partitioning is given its tasks greedily, the largest first, and the best few are then planned in full. */
export function leastRejectedOffline(partitionings: Partitioning[], tasks: SizedTask[]): number {
  const largestFirst = tasks.toSorted((a, b) => workOf([b]) - workOf([a]))
  let shortlist: { partitions: Partitioning; rejected: number }[] = []
  for (const partitions of partitionings) {
    const limit = shortlist[SHORTLIST - 1]?.rejected ?? Infinity
    const rejected = rejectedGreedily(partitions, largestFirst, limit)
    if (rejected >= limit) continue
    shortlist = [...shortlist, { partitions, rejected }]
      .sort((a, b) => a.rejected - b.rejected)
      .slice(0, SHORTLIST)
  }
  return Math.min(
    ...shortlist.map(({ partitions, rejected }) => Math.min(rejected, rejectedByPlanner(partitions, tasks))),
  )
}
