// Ruin and recreate over listed positions. A move forces one task into a position, lifts what is in its way and a few
// others of its time, and then puts back whatever fits, the larger first.
import type { Random } from '#engines/base/random'
import { sortByRank } from '../ranking.ts'
import { REJECTED, type PositionPlan } from './position-plan.ts'

const POSITIONS_TRIED = 4
const MAX_BYSTANDERS = 6
const ORDER_NOISE = 2
const PACKING_NOISE = 2
/** The shares of refining moves that force a task in and that lift a whole implementation, and of random choices. */
const FORCED_SHARE = 0.5
const IMPLEMENTATION_SHARE = 0.1
const RANDOM_SHARE = 0.25
/** In mean task volumes. */
const INITIAL_TEMPERATURE = 0.3
const FINAL_TEMPERATURE = 0.03
/** Work besides the steps that the plan counts. */
const STEPS_PER_LIFT = 100
const STEPS_PER_RANKING = 20
/** Smaller changes of a goal are rounding. */
const TOLERANCE = 1e-9

/** A search ends when either is spent. */
export interface Budget {
  moves: number
  steps: number
}

export class PlanSearch {
  readonly #plan: PositionPlan
  readonly #random: Random
  readonly #placeable: number[]
  /** For the present move: where each task that it has touched was before. */
  readonly #before = new Map<number, number>()
  /** What the present move has added to each goal. */
  #change = { penalty: 0, wires: 0, implementations: 0, spread: 0, area: 0 }

  constructor(plan: PositionPlan, random: Random) {
    this.#plan = plan
    this.#random = random
    this.#placeable = [...plan.tasks.keys()].filter((task) => plan.tasks[task]!.candidates.length > 0)
  }

  /** Anneals the rejected work alone, and leaves the best plan seen. */
  reduceRejections(budget: Budget): void {
    const { positions, volumes } = this.#plan
    const meanVolume = this.#placeable.reduce((sum, task) => sum + volumes[task]!, 0) / this.#placeable.length
    let best = positions.slice()
    /** The present penalty less the best one. */
    let excess = 0
    let rejected = this.#rejected()
    for (const spent of this.#spending(budget)) {
      if (rejected.length === 0) break
      this.#begin()
      this.#force(this.#pick(rejected))
      this.#recreate((_, free) => this.#packed(free))
      const temperature =
        meanVolume * INITIAL_TEMPERATURE * (FINAL_TEMPERATURE / INITIAL_TEMPERATURE) ** spent
      if (this.#change.penalty > -temperature * Math.log(1 - this.#random.next())) {
        this.#undo()
        continue
      }
      rejected = this.#rejected()
      excess += this.#change.penalty
      if (excess > -TOLERANCE) continue
      best = positions.slice()
      excess = 0
    }
    best.forEach((position, task) => this.#plan.assign(task, position))
  }

  /**
   * Keeps each move that is no worse by, in this order: rejected work, wires, implementations, their spread, and area.
   * The spread falls as tasks gather on fewer templates, and so leads towards emptying one.
   */
  refine(budget: Budget): void {
    if (this.#placeable.length === 0) return
    const spending = this.#spending(budget)
    while (!spending.next().done) {
      this.#begin()
      const target = this.#pick(this.#placeable)
      const draw = this.#random.next()
      if (draw < FORCED_SHARE) this.#force(target)
      else if (draw < FORCED_SHARE + IMPLEMENTATION_SHARE) this.#liftImplementation(target)
      else this.#liftAround(target)
      this.#recreate((task, free) =>
        this.#random.next() < RANDOM_SHARE ? this.#pick(free) : this.#cheapest(task, free),
      )
      const { penalty, wires, implementations, spread, area } = this.#change
      const deciding = [penalty, wires, implementations, spread, area].find(
        (each) => Math.abs(each) > TOLERANCE,
      )
      if (deciding !== undefined && deciding > 0) this.#undo()
    }
  }

  /** Adds every task that still fits, the larger first. */
  fill(): void {
    const plan = this.#plan
    for (const task of sortByRank(this.#rejected(), (each) => [-plan.volumes[each]!])) {
      const free = plan.freeCandidates(task)
      if (free.length > 0) plan.assign(task, this.#cheapest(task, free))
    }
  }

  /** Yields the share of the budget that is spent, once for each move. */
  *#spending({ moves, steps }: Budget): Generator<number> {
    const firstStep = this.#plan.steps
    for (let move = 0; ; move++) {
      const spent = Math.max(move / moves, (this.#plan.steps - firstStep) / steps)
      if (spent >= 1) return
      yield spent
    }
  }

  #rejected(): number[] {
    this.#plan.steps += this.#placeable.length
    return this.#placeable.filter((task) => this.#plan.positions[task] === REJECTED)
  }

  #begin(): void {
    this.#before.clear()
    this.#change = { penalty: 0, wires: 0, implementations: 0, spread: 0, area: 0 }
  }

  #undo(): void {
    for (const [task, position] of this.#before) this.#plan.assign(task, position)
  }

  /** Of a few of its candidates, the target takes the one that evicts the least work. */
  #force(target: number): void {
    const plan = this.#plan
    let best = { position: REJECTED, evicted: [] as number[], volume: Infinity }
    for (let tries = this.#random.between(1, POSITIONS_TRIED); tries > 0; tries--) {
      const position = this.#pick(plan.tasks[target]!.candidates)
      const evicted = plan.inTheWay(target, position)
      const volume = evicted.reduce((sum, task) => sum + plan.volumes[task]!, 0)
      if (volume < best.volume) best = { position, evicted, volume }
    }
    for (const task of best.evicted) this.#lift(task)
    this.#liftAround(target)
    this.#place(target, best.position)
    for (const task of best.evicted) this.#liftOneBeside(task)
  }

  #liftAround(target: number): void {
    this.#lift(target)
    for (let count = this.#random.between(0, MAX_BYSTANDERS); count > 0; count--) this.#liftOneBeside(target)
  }

  /** One that is rejected already is offered a position with the rest. */
  #liftOneBeside(task: number): void {
    const others = this.#plan.contemporaries[task]!
    if (others.length === 0) return
    const other = this.#pick(others)
    if (!this.#before.has(other)) this.#lift(other)
  }

  /** Lifts all the tasks that share the target's implementation, so that they may change template together. */
  #liftImplementation(target: number): void {
    const plan = this.#plan
    const implementationOf = (task: number): number | undefined =>
      plan.positions[task] === REJECTED ? undefined : plan.implementationAt(task, plan.positions[task]!)
    const shared = implementationOf(target)
    plan.steps += this.#placeable.length
    if (shared === undefined) return
    for (const task of this.#placeable) if (implementationOf(task) === shared) this.#lift(task)
  }

  #recreate(choose: (task: number, free: number[]) => number): void {
    const plan = this.#plan
    const lifted = [...this.#before.keys()].filter((task) => plan.positions[task] === REJECTED)
    const order = sortByRank(lifted, (task) => [
      -plan.volumes[task]! * (1 + ORDER_NOISE * this.#random.next()),
    ])
    for (const task of order) {
      const free = plan.freeCandidates(task)
      if (free.length > 0) this.#place(task, choose(task, free))
    }
  }

  /** A position that overlaps few of the task's other free ones lies at an end of a gap, or fills a small one. */
  #packed(free: number[]): number {
    const { table } = this.#plan
    let best = { position: REJECTED, cost: Infinity }
    for (const position of free) {
      let cost = table.areas[position]! + PACKING_NOISE * this.#random.next()
      for (const other of free) if (table.overlap(position, other)) cost++
      if (cost < best.cost) best = { position, cost }
    }
    this.#plan.steps += free.length ** 2
    return best.position
  }

  #cheapest(task: number, free: number[]): number {
    const plan = this.#plan
    plan.steps += STEPS_PER_RANKING * free.length
    return sortByRank(free, (position) => [
      plan.wireCost(task, position),
      -plan.usesAt(task, position),
      plan.table.areas[position]!,
    ])[0]!
  }

  #lift(task: number): void {
    const position = this.#plan.positions[task]!
    this.#plan.steps += STEPS_PER_LIFT
    if (!this.#before.has(task)) this.#before.set(task, position)
    if (position === REJECTED) return
    this.#plan.assign(task, REJECTED)
    this.#account(task, position, -1)
  }

  #place(task: number, position: number): void {
    this.#account(task, position, 1)
    this.#plan.assign(task, position)
  }

  /** For a task that is out of the plan: adds (1) or takes away (-1) what it brings to each goal at a position. */
  #account(task: number, position: number, sign: 1 | -1): void {
    const plan = this.#plan
    const change = this.#change
    const uses = plan.usesAt(task, position)
    change.penalty -= sign * plan.volumes[task]!
    change.wires += sign * plan.wireCost(task, position)
    change.implementations += uses === 0 ? sign : 0
    change.spread += sign * (Math.sqrt(uses + 1) - Math.sqrt(uses))
    change.area += sign * plan.table.areas[position]!
  }

  #pick(items: readonly number[]): number {
    return items[this.#random.below(items.length)]!
  }
}
