// Fixed-priority preemptive scheduling of tasks over partitions (Malik, Karabulut and Aysu, "EPOCH", figure 1), or over
// positions that overlap. It only decides; someone else saves, loads and restores. Loading takes no time on its clock.
import { groupBy } from '#engines/base/collections'
import type { Interval } from '#shared/geometry.ts'
import { PositionAllocator, type Allocation, type AllocatorSetup } from './allocator.ts'

/** A task arrives at `start`, and would finish at `end` if it never had to wait. */
export interface SchedulerTask extends Interval {
  module: string
  priority: number
  /** The regions that it can be started in. */
  candidates: number[]
}

export interface SchedulerSetup extends AllocatorSetup {
  tasks: SchedulerTask[]
  /** Whether state that was saved in one region can be restored in the other. */
  canMove(task: number, from: number, to: number): boolean
  /** Whether a module's tasks may be preempted or moved. The default is that they may. */
  isPreemptible?(module: string): boolean
  /** Whether running tasks are moved to make room for another. */
  compacts?: boolean
}

export interface Progress {
  state: 'due' | 'waiting' | 'running' | 'preempted' | 'finished' | 'rejected'
  /** Where it runs, or last ran. */
  partitionIndex?: number
  /** Units of work done. */
  done: number
}

/**
 * A `lift` takes a task off the board only to move it. All the lifts for one newcomer come first, then a `resume` for
 * each of them, and then the newcomer's own decision.
 */
export type Decision =
  | { kind: 'reject' | 'wait'; task: number }
  | { kind: 'start' | 'finish'; task: number; partitionIndex: number }
  | { kind: 'preempt' | 'lift'; task: number; partitionIndex: number; by: number }
  | { kind: 'resume'; task: number; partitionIndex: number; from: number }

function candidatesByModule(tasks: SchedulerTask[]): number[][] {
  const groups = [...groupBy(tasks, ({ module }) => module).values()]
  return groups.map((own) => [...new Set(own.flatMap(({ candidates }) => candidates))])
}

export class Scheduler {
  readonly progress: Progress[]
  readonly #setup: SchedulerSetup
  readonly #allocator: PositionAllocator<number>
  /** By task, for those that run. */
  readonly #finishes = new Map<number, number>()
  /** The tasks that have not arrived, the next one last. */
  #due: number[]
  /** Those that have arrived, and wait or are preempted. */
  readonly #queued = new Set<number>()
  #time = 0

  constructor(setup: SchedulerSetup) {
    this.#setup = setup
    this.#allocator = new PositionAllocator(setup, candidatesByModule(setup.tasks))
    this.progress = setup.tasks.map(() => ({ state: 'due', done: 0 }))
    this.#due = [...setup.tasks.keys()].sort((a, b) => setup.tasks[b]!.start - setup.tasks[a]!.start)
  }

  get time(): number {
    return this.#time
  }

  /** When a task next arrives or finishes. Infinity once none will. */
  get nextEvent(): number {
    return Math.min(this.#nextArrival, ...this.#finishes.values())
  }

  get #nextArrival(): number {
    return this.#setup.tasks[this.#due.at(-1) ?? -1]?.start ?? Infinity
  }

  /** `time` must not be after `nextEvent`. */
  advanceTo(time: number): void {
    for (const task of this.#allocator.occupants.keys()) this.progress[task]!.done += time - this.#time
    this.#time = time
  }

  /** What must happen now, in order. */
  decide(): Decision[] {
    const decisions: Decision[] = []
    for (const [task, { position }] of this.#allocator.occupants) {
      if (this.#finishes.get(task)! > this.#time) continue
      this.#vacate(task, 'finished')
      decisions.push({ kind: 'finish', task, partitionIndex: position })
    }

    while (this.#due.length > 0 && this.#nextArrival <= this.#time) this.#queued.add(this.#due.pop()!)
    let queue = this.#sortedQueue()
    // The queue falls in priority, so positions that one task could not get are no use to those after it.
    const refused = new Set<string>()
    for (let task = queue.pop(); task !== undefined; task = queue.pop()) {
      const allowed = this.#allowedPositions(task)
      const allocation = refused.has(allowed.join()) ? undefined : this.#choose(task, allowed)
      if (!allocation) {
        refused.add(allowed.join())
        decisions.push(...this.#turnAway(task))
        continue
      }
      decisions.push(...this.#admit(task, allocation))
      if (allocation.moves.length === 0 && allocation.victims.length === 0) continue
      // Victims join the queue, and a task that was passed over may fit the new layout.
      queue = this.#sortedQueue()
      refused.clear()
    }
    return decisions
  }

  /** Sets a task back to state that was saved in `partitionIndex` after `done` units. It then queues as a preempted one. */
  rewind(task: number, partitionIndex: number, done: number): void {
    if (this.progress[task]!.state === 'running') this.#vacate(task, 'preempted')
    this.progress[task] = { state: 'preempted', partitionIndex, done }
    this.#due = this.#due.filter((other) => other !== task)
    this.#queued.add(task)
  }

  /** The next to be served is last. */
  #sortedQueue(): number[] {
    const { tasks } = this.#setup
    return [...this.#queued].sort(
      (a, b) => tasks[a]!.priority - tasks[b]!.priority || tasks[b]!.start - tasks[a]!.start || b - a,
    )
  }

  #allowedPositions(task: number): number[] {
    const from = this.progress[task]!.partitionIndex
    return from === undefined
      ? this.#setup.tasks[task]!.candidates
      : [from, ...this.#destinations(task, from)]
  }

  #destinations(task: number, from: number): number[] {
    const { candidates } = this.#setup.tasks[task]!
    return candidates.filter((to) => to !== from && this.#setup.canMove(task, from, to))
  }

  #choose(task: number, allowed: number[]): Allocation<number> | undefined {
    const { tasks, compacts } = this.#setup
    const { module, priority } = tasks[task]!
    const from = this.progress[task]!.partitionIndex
    const choice = this.#allocator.choose(module, allowed, { priority, from, compacts })
    return 'reason' in choice ? undefined : choice
  }

  #turnAway(task: number): Decision[] {
    const progress = this.progress[task]!
    if (progress.state !== 'due') return []
    if (this.#setup.tasks[task]!.candidates.length > 0) {
      progress.state = 'waiting'
      return [{ kind: 'wait', task }]
    }
    progress.state = 'rejected'
    this.#queued.delete(task)
    return [{ kind: 'reject', task }]
  }

  #admit(task: number, { position, moves, victims }: Allocation<number>): Decision[] {
    const decisions: Decision[] = []
    for (const victim of victims) {
      const partitionIndex = this.progress[victim]!.partitionIndex!
      this.#vacate(victim, 'preempted')
      decisions.push({ kind: 'preempt', task: victim, partitionIndex, by: task })
    }
    // A mover keeps its time of finishing.
    for (const { key, from } of moves) {
      this.#allocator.vacate(key)
      decisions.push({ kind: 'lift', task: key, partitionIndex: from, by: task })
    }
    for (const { key, to } of moves) decisions.push(this.#occupy(key, to))
    decisions.push(this.#occupy(task, position))

    const { start, end } = this.#setup.tasks[task]!
    const { done } = this.progress[task]!
    // Written so that a task that never waits ends at exactly its `end`, whatever the rounding.
    this.#finishes.set(task, Math.max(end + (this.#time - start - done), this.#time))
    this.#queued.delete(task)
    return decisions
  }

  #occupy(task: number, position: number): Decision {
    const { module, priority } = this.#setup.tasks[task]!
    const destinations = this.#setup.compacts ? this.#destinations(task, position) : []
    const isFixed = this.#setup.isPreemptible?.(module) === false
    this.#allocator.occupy(task, { module, position, ...(!isFixed && { priority, destinations }) })
    const progress = this.progress[task]!
    const from = progress.partitionIndex
    progress.state = 'running'
    progress.partitionIndex = position
    return from === undefined
      ? { kind: 'start', task, partitionIndex: position }
      : { kind: 'resume', task, partitionIndex: position, from }
  }

  #vacate(task: number, state: 'finished' | 'preempted'): void {
    this.progress[task]!.state = state
    if (state === 'preempted') this.#queued.add(task)
    this.#finishes.delete(task)
    this.#allocator.vacate(task)
  }
}
