import { centreOf, type Point } from '#shared/floorplan/placement.ts'
import type { ModuleLink } from '#shared/floorplan/types.ts'
import { intervalsOverlap, type Interval, type Region } from '#shared/geometry.ts'
import { PositionTable, hasBit } from '../position-table.ts'
import { inTiles, linkEnds } from '../wiring.ts'

export interface PlanSetup {
  regions: readonly Region[]
  /** By region: a key that is equal for the positions of one template. Without it, templates are not counted. */
  templates?: readonly (string | number)[]
  /** Each runs during just its interval, in one of its candidates, or not at all. */
  tasks: readonly (Interval & { module: string; candidates: readonly number[] })[]
  links: readonly ModuleLink[]
}

export const REJECTED = -1

/** A task's link to another task that lives at the same time, or to a point. */
interface Wire {
  end: number | Point
  weight: number
}

function contemporariesOf(tasks: readonly Interval[]): number[][] {
  const contemporaries = tasks.map((): number[] => [])
  const byStart = [...tasks.keys()].sort((a, b) => tasks[a]!.start - tasks[b]!.start)
  byStart.forEach((task, rank) => {
    for (let later = rank + 1; later < byStart.length; later++) {
      const other = byStart[later]!
      if (tasks[other]!.start >= tasks[task]!.end) break
      if (!intervalsOverlap(tasks[task]!, tasks[other]!)) continue
      contemporaries[task]!.push(other)
      contemporaries[other]!.push(task)
    }
  })
  return contemporaries
}

/** A plan that is being worked on. It starts with every task rejected, and trusts its callers to use free positions. */
export class PositionPlan {
  readonly tasks: PlanSetup['tasks']
  readonly table: PositionTable
  readonly positions: Int32Array
  /** By task: those that live at the same time. */
  readonly contemporaries: number[][]
  /** By task: the area of its smallest candidate. */
  readonly areas: number[]
  /** By task: that area times its duration, which is the penalty for rejecting it. */
  readonly volumes: number[]
  /** A count of elementary steps, by which searches are bounded. */
  steps = 0
  readonly #centres: Point[]
  readonly #wires: Wire[][]
  /** By task, and then by position: a number for each pair of a module and a template. */
  readonly #implementations: Int32Array[]
  /** By implementation: how many tasks use it. */
  readonly #uses: number[] = []
  readonly #taken: Int32Array

  constructor({ regions, templates, tasks, links }: PlanSetup) {
    this.tasks = tasks
    this.table = new PositionTable(regions)
    this.positions = new Int32Array(tasks.length).fill(REJECTED)
    this.contemporaries = contemporariesOf(tasks)
    this.areas = tasks.map(({ candidates }) =>
      candidates.length > 0 ? Math.min(...candidates.map((position) => this.table.areas[position]!)) : 0,
    )
    this.volumes = tasks.map(({ start, end }, task) => this.areas[task]! * (end - start))
    this.#centres = regions.map((region) => centreOf(inTiles(region)))
    this.#wires = tasks.map(({ module }, task) =>
      linkEnds(links, module).flatMap(({ end, weight }): Wire[] => {
        if (typeof end !== 'string') return [{ end, weight }]
        const partners = this.contemporaries[task]!.filter((other) => tasks[other]!.module === end)
        return partners.map((partner) => ({ end: partner, weight }))
      }),
    )
    const byModule = new Map<string, Int32Array>()
    for (const { module } of tasks)
      if (!byModule.has(module)) byModule.set(module, this.#numberImplementations(regions.length, templates))
    this.#implementations = tasks.map(({ module }) => byModule.get(module)!)
    this.#taken = new Int32Array(Math.ceil(regions.length / 32))
  }

  /** Gives a task a position, or `REJECTED`. */
  assign(task: number, position: number): void {
    const before = this.positions[task]!
    if (before !== REJECTED) this.#uses[this.implementationAt(task, before)]!--
    if (position !== REJECTED) this.#uses[this.implementationAt(task, position)]!++
    this.positions[task] = position
  }

  /** The candidates that no other task overlaps for as long as this one lives. */
  freeCandidates(task: number): number[] {
    const taken = this.#taken.fill(0)
    const others = this.contemporaries[task]!
    for (const other of others) {
      const position = this.positions[other]!
      if (position === REJECTED) continue
      const bits = this.table.overlapBits[position]!
      for (let word = 0; word < taken.length; word++) taken[word]! |= bits[word]!
    }
    const { candidates } = this.tasks[task]!
    this.steps += others.length * taken.length + candidates.length
    return candidates.filter((position) => !hasBit(taken, position))
  }

  /** The tasks that keep this one from a position. */
  inTheWay(task: number, position: number): number[] {
    this.steps += this.contemporaries[task]!.length
    return this.contemporaries[task]!.filter(
      (other) => this.positions[other] !== REJECTED && this.table.overlap(position, this.positions[other]!),
    )
  }

  /** The weighted Manhattan length of the task's wires to points and to placed tasks, were it at this position. */
  wireCost(task: number, position: number): number {
    const [x, y] = this.#centres[position]!
    let cost = 0
    for (const { end, weight } of this.#wires[task]!) {
      if (typeof end === 'number' && this.positions[end] === REJECTED) continue
      const far = typeof end === 'number' ? this.#centres[this.positions[end]!]! : end
      cost += weight * (Math.abs(far[0] - x) + Math.abs(far[1] - y))
    }
    this.steps += this.#wires[task]!.length
    return cost
  }

  implementationAt(task: number, position: number): number {
    return this.#implementations[task]![position]!
  }

  /** How many tasks use the implementation that this one would need at a position. */
  usesAt(task: number, position: number): number {
    return this.#uses[this.implementationAt(task, position)]!
  }

  #numberImplementations(positions: number, templates: PlanSetup['templates']): Int32Array {
    const numbers = new Map<string | number | undefined, number>()
    return Int32Array.from({ length: positions }, (_, position) => {
      const template = templates?.[position]
      if (!numbers.has(template)) numbers.set(template, this.#uses.push(0) - 1)
      return numbers.get(template)!
    })
  }
}
