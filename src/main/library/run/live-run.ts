// A run that is stepped from outside, and keeps its snapshots for a person to look at and go back to.
import { holdClock } from '#board/clock.ts'
import { createQueue } from '#board/link/link.ts'
import { RunTimeManager, type Checkpoint } from '#runtime/manager.ts'
import type { LiveState } from '#shared/api/live.ts'
import type { RunStep } from '#shared/api/run.ts'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'
import type { PreparedRun } from './prepare.ts'

/** Past this, the oldest that the user did not ask for is dropped. */
const MAX_SNAPSHOTS = 100

export class LiveRun {
  readonly prepared: PreparedRun
  readonly manager: RunTimeManager
  readonly #queue = createQueue()
  readonly #checkpoints = new Map<number, Checkpoint>()
  readonly #steps: RunStep[] = []
  #nextId = 0
  #releaseClock: (() => Promise<void>) | undefined
  /** After a failure the board may not hold what the manager thinks it does. */
  #failed = false

  constructor(prepared: PreparedRun, job: Job) {
    this.prepared = prepared
    const step = (taken: RunStep): void => void this.#steps.push(taken)
    const checkpoint = (made: Checkpoint): void => this.#remember(made)
    this.manager = new RunTimeManager(prepared.board, prepared.plan, { ...job, step, checkpoint })
  }

  checkpoint(id: number): Checkpoint {
    const found = this.#checkpoints.get(id)
    if (found) return found
    throw new InputError('That snapshot is no longer kept.')
  }

  start(): Promise<LiveState> {
    return this.#change(() => this.manager.start())
  }

  advance(by: number | undefined): Promise<LiveState> {
    return this.#change(async () => {
      await this.#letClockRun()
      const { time, nextEvent } = this.manager
      await this.manager.advanceTo(by === undefined ? nextEvent : Number((time + by).toPrecision(12)))
    })
  }

  pause(): Promise<LiveState> {
    return this.#inTurn(async () => {
      this.#releaseClock ??= await holdClock(this.prepared.board.port)
    })
  }

  save(task: number): Promise<LiveState> {
    return this.#inTurn(() => this.manager.save(task))
  }

  restore(id: number): Promise<LiveState> {
    const checkpoint = this.checkpoint(id)
    return this.#change(() => this.manager.restore(checkpoint))
  }

  /** Leaves the clock running. */
  close(): Promise<void> {
    return this.#queue(() =>
      this.#letClockRun()
        .then(() => this.manager.end())
        .finally(() => this.prepared.board.port.close()),
    )
  }

  async #letClockRun(): Promise<void> {
    const release = this.#releaseClock
    this.#releaseClock = undefined
    await release?.()
  }

  #change(work: () => Promise<void>): Promise<LiveState> {
    return this.#inTurn(async () => {
      if (this.#failed) throw new InputError('This run cannot go on after its failure. Start it again.')
      this.#failed = true
      await work()
      this.#failed = false
    })
  }

  #inTurn(work: () => Promise<void>): Promise<LiveState> {
    return this.#queue(async () => {
      await work()
      const { manager } = this
      return {
        time: manager.time,
        over: manager.nextEvent === Infinity,
        tasks: manager.report(),
        pins: await manager.pins(),
        residents: manager.partitions.residents.map((image) => image?.module ?? null),
        snapshots: [...this.#checkpoints].map(([id, { task, time, reason }]) => ({ id, task, time, reason })),
        steps: this.#steps.splice(0),
      }
    })
  }

  #remember(checkpoint: Checkpoint): void {
    if (this.#checkpoints.size >= MAX_SNAPSHOTS) {
      const kept = [...this.#checkpoints]
      this.#checkpoints.delete((kept.find(([, { reason }]) => reason !== 'saved') ?? kept[0]!)[0])
    }
    this.#checkpoints.set(this.#nextId++, checkpoint)
  }
}
