// The run-time manager: carries out the scheduler's decisions on a board, and keeps the record of a run.
import { listOf } from '#engines/base/text'
import { registerValues } from '#engines/xc7/context'
import { Scheduler, type Decision } from '#engines/scheduler'
import type { RunStep, TaskReport } from '#shared/api/run.ts'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'
import { withClockStopped } from '#board/clock.ts'
import { Instances, type SavedState } from './instances.ts'
import type { Partitions } from './partitions.ts'
import type { RunPlan } from './plan.ts'
import { TaskRunner, restInputs, type Board } from './task-runner.ts'
import { transfersAt } from './transfers.ts'

export type { Board }

/** A task as it was at one moment: enough to go on from there. */
export interface Checkpoint extends SavedState {
  task: number
  time: number
  reason: 'saved' | 'preempted' | 'finished'
  done: number
  cycles: number
}

export interface RunObserver extends Job {
  step(step: RunStep): void
  checkpoint(checkpoint: Checkpoint): void
}

interface TaskRecord extends Pick<TaskReport, 'spans' | 'address' | 'registers'> {
  /** As it was when it last left a partition. */
  seen?: Pick<RunStep, 'outputs' | 'states'>
  /** What it goes on from when it next gets a partition. */
  saved?: Checkpoint
}

type Outcome = Omit<RunStep, 'time' | 'task' | 'module'>

export class RunTimeManager {
  readonly #instances: Instances<number>
  readonly #runner: TaskRunner
  readonly #board: Board
  readonly #plan: RunPlan
  readonly #observer: RunObserver
  readonly #scheduler: Scheduler
  readonly #records: TaskRecord[]

  constructor(board: Board, plan: RunPlan, observer: RunObserver) {
    this.#instances = new Instances(board.port, plan, observer)
    this.#runner = new TaskRunner(board, plan, this.#instances, observer)
    this.#board = board
    this.#plan = plan
    this.#observer = observer
    this.#scheduler = new Scheduler({
      die: plan.device,
      regions: plan.partitions.map(({ region }) => region),
      tasks: plan.tasks,
      links: plan.links,
      canMove: (task, from, to) => plan.canMove(plan.tasks[task]!.module, from, to),
      isPreemptible: plan.isPreemptible,
      compacts: plan.compacts,
    })
    this.#records = plan.tasks.map(() => ({ spans: [] }))
  }

  get partitions(): Partitions {
    return this.#instances.partitions
  }

  get time(): number {
    return this.#scheduler.time
  }

  /** Infinity once the run is over. */
  get nextEvent(): number {
    return this.#scheduler.nextEvent
  }

  /** Whether a virtual board is executing the routed design. */
  get executes(): boolean {
    return this.#runner.executes
  }

  /** Those that an executing design drives now. */
  pins(): Promise<RunStep['pins']> {
    return this.#runner.pins()
  }

  /** Loads the static design, and the tasks that arrive at time 0. */
  async start(): Promise<void> {
    await restInputs(this.#board, this.#plan)
    await this.partitions.loadStatic()
    await this.#instances.findBus()
    await this.#runner.begin()
    await this.#act()
  }

  /** Lets the modules' clock run freely again. */
  end(): Promise<void> {
    return this.#instances.setStepped(false)
  }

  /** What a run that has failed leaves on the board. */
  describeBoard(): string[] {
    if (!this.#instances.reachesBus) return []
    const labels = this.#instances.connected().map((task) => this.#plan.tasks[task]!.label)
    if (labels.length === 0) return ['No task is on the bus. Every slot is isolated.']
    return [
      `${listOf(labels)} ${labels.length > 1 ? 'are' : 'is'} still on the bus. Every other slot is isolated.`,
    ]
  }

  /** Stops earlier if the run ends. */
  async advanceTo(time: number): Promise<void> {
    while (this.time < time && this.nextEvent < Infinity) {
      await this.#pass(Math.min(time, this.nextEvent))
      await this.#act()
    }
  }

  /** Takes a snapshot of a running task, which runs on. */
  async save(task: number): Promise<void> {
    if (this.#scheduler.progress[task]?.state !== 'running')
      throw new InputError('Only a running task can be saved.')
    if (!this.#isLoaded(task))
      throw new InputError(
        `${this.#plan.tasks[task]!.label} has no bitstream and no simulation image to save.`,
      )
    await this.#checkpoint(task, 'saved')
  }

  /** Sets a task back, work done and all. It goes on at once if its priority gets it a partition. */
  async restore(checkpoint: Checkpoint): Promise<void> {
    const { task, partition, done } = checkpoint
    await this.#instances.isolate(task)
    this.#scheduler.rewind(task, partition, done)
    Object.assign(this.#records[task]!, { saved: checkpoint, seen: undefined, registers: undefined })
    this.#beginSpan(task)
    await this.#act()
    // A snapshot from a task's end leaves it no work.
    if (this.nextEvent <= this.time) await this.#act()
  }

  report(): TaskReport[] {
    return this.#plan.tasks.map(({ label, module, priority, start }, task) => {
      const { saved, seen, spans, ...results } = this.#records[task]!
      const { state } = this.#scheduler.progress[task]!
      const now = state === 'running' ? this.#runner.observe(task) : seen
      const own = spans.map((span) => ({ ...span }))
      return { name: label, module, priority, arrival: start, state, spans: own, ...results, ...now }
    })
  }

  async #pass(until: number): Promise<void> {
    await this.#runner.pass(this.time, until)
    this.#scheduler.progress.forEach(({ state }, task) => {
      if (['running', 'waiting', 'preempted'].includes(state)) this.#records[task]!.spans.at(-1)!.end = until
    })
    this.#scheduler.advanceTo(until)
  }

  async #act(): Promise<void> {
    const decisions = this.#scheduler.decide()
    for (let next = 0; next < decisions.length; next++) {
      const decision = decisions[next]!
      if (!('by' in decision) || !this.#isLoaded(decision.task)) {
        await this.#tell(decision, await this.#carryOut(decision))
        continue
      }
      // The clock stays stopped from the first save until the task that makes its way is in.
      const first = next
      next = decisions.findIndex(({ task }, index) => index > first && task === decision.by)
      const entry = decisions[next]!
      const outcome = await withClockStopped(this.#board.port, async () => {
        for (const each of decisions.slice(first, next)) await this.#tell(each, await this.#carryOut(each))
        return this.#carryOut(entry)
      })
      await this.#tell(entry, outcome)
    }
  }

  /** Plays the opening transfers of a task that has started, and reports the step. */
  async #tell(decision: Decision, outcome: Outcome): Promise<void> {
    if (outcome.outcome === 'finished' && !this.#plan.managed) return
    const { task, kind } = decision
    const { module, name } = this.#plan.tasks[task]!
    const partition =
      'partitionIndex' in decision ? this.#plan.partitions[decision.partitionIndex]!.name : undefined
    const opening = kind === 'start' && this.#isLoaded(task) ? await this.#runner.open(task) : undefined
    const pins = partition && outcome.outcome !== 'unbuilt' ? await this.#runner.probe() : undefined
    const step = { time: this.time, task, module, ...(name && { name }), partition }
    this.#observer.step({ ...step, ...pins, ...outcome, ...opening })
  }

  async #carryOut(decision: Decision): Promise<Outcome> {
    this.#observer.signal.throwIfAborted()
    const { task } = decision
    switch (decision.kind) {
      case 'reject':
        return { outcome: 'rejected', bytes: 0 }
      case 'wait':
        this.#beginSpan(task)
        return { outcome: 'waiting', bytes: 0 }
      case 'start':
      case 'resume':
        this.#beginSpan(task, decision.partitionIndex)
        return this.#enter(task, decision.partitionIndex)
      case 'lift':
      case 'preempt': {
        const saving = this.#isLoaded(task) ? await this.#checkpoint(task, 'preempted') : undefined
        this.#records[task]!.saved = saving?.checkpoint
        this.#beginSpan(task)
        const outcome = decision.kind === 'lift' ? 'lifted' : 'preempted'
        const by = this.#plan.tasks[decision.by]!.label
        return { outcome, bytes: saving?.bytes ?? 0, by, bus: await this.#leave(task) }
      }
      case 'finish':
        return this.#finish(task, decision.partitionIndex)
    }
  }

  async #enter(task: number, partitionIndex: number): Promise<Outcome> {
    const record = this.#records[task]!
    const { saved } = record
    const image = saved?.image ?? this.#plan.imageFor(this.#plan.tasks[task]!.module, partitionIndex)
    if (!image) return { outcome: 'unbuilt', bytes: 0 }
    const entered = saved
      ? { outcome: 'resumed' as const, bytes: await this.#instances.resume(task, partitionIndex, saved) }
      : await this.#instances.start(task, partitionIndex, image)
    this.#runner.setCycles(task, saved?.cycles ?? 0)
    if (saved) await this.#runner.releaseIfFree(task)
    record.saved = undefined
    const bus = this.#busStep(task, 'connect')
    record.address = bus?.address
    const from =
      saved && saved.partition !== partitionIndex ? this.#plan.partitions[saved.partition]!.name : undefined
    return { ...entered, ...(saved && { from }), bus }
  }

  async #finish(task: number, partitionIndex: number): Promise<Outcome> {
    const record = this.#records[task]!
    const isLoaded = this.#isLoaded(task)
    const reads = isLoaded
      ? await this.#runner.play(task, transfersAt(this.#plan.tasks[task]!, 'end'))
      : undefined
    const states = isLoaded ? await this.#runner.readStates(task) : undefined
    // Its pins are let go as it is isolated, so the step shows them as they were just before.
    const pins = isLoaded ? await this.#runner.probe() : undefined
    const isNamed = isLoaded && this.partitions.residents[partitionIndex]!.registers
    const saving = isNamed ? await this.#checkpoint(task, 'finished') : undefined
    record.registers = saving && registerValues(saving.checkpoint.snapshot)
    const bus = await this.#leave(task)
    if (states?.states) record.seen = { ...record.seen, ...states }
    this.#instances.forget(task)
    return { outcome: 'finished', bytes: saving?.bytes ?? 0, bus, ...record.seen, ...reads, ...pins }
  }

  async #leave(task: number): Promise<RunStep['bus']> {
    const bus = this.#busStep(task, 'isolate')
    this.#records[task]!.seen = this.#runner.observe(task)
    await this.#instances.isolate(task)
    return bus
  }

  /** An unbuilt task takes up a partition without being in it. */
  #isLoaded(task: number): boolean {
    return this.#instances.partitionOf(task) !== undefined
  }

  async #checkpoint(task: number, reason: Checkpoint['reason']) {
    const { bytes, ...state } = await this.#instances.save(task)
    const { done } = this.#scheduler.progress[task]!
    const checkpoint = { ...state, task, time: this.time, reason, done, cycles: this.#runner.cyclesOf(task) }
    this.#observer.checkpoint(checkpoint)
    return { checkpoint, bytes }
  }

  #beginSpan(task: number, partitionIndex?: number): void {
    const { spans } = this.#records[task]!
    if (spans.at(-1)?.start === this.time) spans.pop()
    const partition = partitionIndex === undefined ? undefined : this.#plan.partitions[partitionIndex]!.name
    spans.push({ start: this.time, end: this.time, partition })
  }

  #busStep(task: number, action: 'connect' | 'isolate'): RunStep['bus'] {
    return this.#plan.managed ? this.#instances.busStep(task, action) : undefined
  }
}
