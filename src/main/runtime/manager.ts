// The run-time manager: carries out the scheduler's decisions on a board, and keeps the record of a run.
import { setTimeout } from 'node:timers/promises'
import { registerValues, type Snapshot } from '#engines/xc7/context'
import { Scheduler, type Decision } from '#engines/scheduler'
import type { RunStep, TaskReport } from '#shared/api/run.ts'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'
import type { Bench } from '#board/bench/bench.ts'
import type { ConfigurationPort } from '#board/port.ts'
import type { VirtualBoard } from '#board/virtual/board.ts'
import { AddressBook } from './addresses.ts'
import { Partitions } from './partitions.ts'
import type { ModuleImage, RunPlan } from './plan.ts'
import { RoutedLogic } from './routed-logic.ts'
import { observe, runCycles, type Stimulated } from './stimulus.ts'

/** A task as it was at one moment: enough to go on from there. */
export interface Checkpoint {
  task: number
  time: number
  partition: number
  reason: 'saved' | 'preempted' | 'finished'
  done: number
  cycles: number
  image: ModuleImage
  snapshot: Snapshot
}

export interface Board {
  port: ConfigurationPort
  /** The built-in virtual board, whose logic moves only when it is told to. Any other board runs by itself. */
  model?: VirtualBoard
  /** Of any virtual board. */
  bench?: Bench
}

export interface RunObserver extends Job {
  step(step: RunStep): void
  checkpoint(checkpoint: Checkpoint): void
}

interface TaskRecord extends Pick<TaskReport, 'spans' | 'address' | 'registers'> {
  cycles: number
  /** As it was when it last left a partition. */
  seen?: ReturnType<typeof observe>
  /** What it goes on from when it next gets a partition. */
  saved?: Checkpoint
}

export class RunTimeManager {
  readonly partitions: Partitions
  readonly #plan: RunPlan
  readonly #model: VirtualBoard | undefined
  readonly #bench: Bench | undefined
  readonly #observer: RunObserver
  readonly #scheduler: Scheduler
  readonly #addresses: AddressBook | undefined
  readonly #records: TaskRecord[]
  /** By partition: the task whose logic it holds. An unbuilt task takes up a partition without being in it. */
  readonly #loaded = new Map<number, number>()
  #routed: RoutedLogic | undefined

  constructor({ port, model, bench }: Board, plan: RunPlan, observer: RunObserver) {
    this.partitions = new Partitions(port, plan, observer)
    this.#plan = plan
    this.#model = model
    this.#bench = bench
    this.#observer = observer
    this.#scheduler = new Scheduler({
      ...plan,
      die: plan.device,
      regions: plan.partitions.map(({ region }) => region),
    })
    this.#addresses = plan.bus && new AddressBook(plan.bus)
    this.#records = plan.tasks.map(() => ({ spans: [], cycles: 0 }))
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
    return !!this.#routed
  }

  /** Those that an executing design drives now. */
  async pins(): Promise<RunStep['pins']> {
    return this.#routed?.pins()
  }

  /** Loads the static design, and the tasks that arrive at time 0. */
  async start(): Promise<void> {
    await this.partitions.loadStatic()
    const { staticDesign, simulated, tasks } = this.#plan
    if (staticDesign && !simulated && (await this.#bench?.executes()))
      this.#routed = new RoutedLogic(this.#bench!, this.#plan, this.#observer)
    await this.#routed?.probe()
    const [transfer] = tasks.flatMap(({ transfers = [] }) => transfers)
    if (transfer && !this.#routed)
      throw new InputError(
        'transfers need a board that executes the design. Install the chip database where the board is served.',
        transfer.at,
      )
    await this.#act()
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
    const { state, partitionIndex } = this.#scheduler.progress[task] ?? {}
    if (state !== 'running') throw new InputError('Only a running task can be saved.')
    if (!this.#isLoaded(task, partitionIndex!))
      throw new InputError(
        `${this.#plan.tasks[task]!.label} has no bitstream and no simulation image to save.`,
      )
    await this.#checkpoint(task, partitionIndex!, 'saved')
  }

  /** Sets a task back, work done and all. It goes on at once if its priority gets it a partition. */
  async restore(checkpoint: Checkpoint): Promise<void> {
    const { task, partition, done, cycles } = checkpoint
    this.#scheduler.rewind(task, partition, done)
    Object.assign(this.#records[task]!, {
      saved: checkpoint,
      cycles,
      seen: undefined,
      registers: undefined,
    })
    this.#beginSpan(task)
    await this.#act()
    // A snapshot from a task's end leaves it no work.
    if (this.nextEvent <= this.time) await this.#act()
  }

  report(): TaskReport[] {
    return this.#plan.tasks.map(({ label, module, priority, start }, task) => {
      const { cycles, saved, seen, spans, ...results } = this.#records[task]!
      const { state, partitionIndex } = this.#scheduler.progress[task]!
      const now = state === 'running' ? this.#observe(task, partitionIndex!) : seen
      const own = spans.map((span) => ({ ...span }))
      return { name: label, module, priority, arrival: start, state, spans: own, ...results, ...now }
    })
  }

  async #pass(until: number): Promise<void> {
    const { cyclesPerUnit, secondsPerUnit } = this.#plan
    const { signal } = this.#observer
    const { progress } = this.#scheduler
    const running = [...progress.keys()].filter((task) => progress[task]!.state === 'running')
    const cycles = Math.round(until * cyclesPerUnit) - Math.round(this.time * cyclesPerUnit)
    if (this.#model && this.#plan.simulated) {
      const loaded = running.filter((task) => this.#isLoaded(task, progress[task]!.partitionIndex!))
      const tasks = loaded.map((task) => this.#stimulated(task, progress[task]!.partitionIndex!))
      await runCycles(this.#model, tasks, cycles, signal)
    } else if (this.#model) {
      await this.#routed?.step(cycles)
    } else if (secondsPerUnit) {
      await setTimeout(1000 * secondsPerUnit * (until - this.time), undefined, { signal })
    }
    for (const task of running) this.#records[task]!.cycles += cycles
    progress.forEach(({ state }, task) => {
      if (['running', 'waiting', 'preempted'].includes(state)) this.#records[task]!.spans.at(-1)!.end = until
    })
    this.#scheduler.advanceTo(until)
  }

  async #act(): Promise<void> {
    for (const decision of this.#scheduler.decide()) {
      this.#observer.signal.throwIfAborted()
      const { task } = decision
      const { module, name } = this.#plan.tasks[task]!
      const partition =
        'partitionIndex' in decision ? this.#plan.partitions[decision.partitionIndex]!.name : undefined
      const result = await this.#carryOut(decision)
      if (result.outcome === 'finished' && !this.#plan.managed) continue
      const evidence = partition && result.outcome !== 'unbuilt' && (await this.#exercise(decision))
      const step = { time: this.time, task, module, ...(name && { name }), partition }
      this.#observer.step({ ...step, ...result, ...evidence })
    }
  }

  async #exercise({ kind, task }: Decision): Promise<Pick<RunStep, 'reads' | 'pins'> | undefined> {
    if (!this.#routed) return undefined
    const moment = kind === 'start' ? 'start' : kind === 'finish' ? 'end' : undefined
    const reads = moment ? await this.#routed.transfer(this.#plan.tasks[task]!, moment) : []
    return { ...(reads.length > 0 && { reads }), pins: await this.#routed.probe() }
  }

  async #carryOut(decision: Decision): Promise<Omit<RunStep, 'time' | 'task' | 'module'>> {
    const { task } = decision
    const record = this.#records[task]!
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
        const { partitionIndex, by } = decision
        const saving = this.#isLoaded(task, partitionIndex)
          ? await this.#checkpoint(task, partitionIndex, 'preempted')
          : undefined
        record.seen = this.#observe(task, partitionIndex)
        record.saved = saving?.checkpoint
        this.#beginSpan(task)
        const bus = this.#busStep(task, partitionIndex, 'isolate')
        return { outcome: 'preempted', bytes: saving?.bytes ?? 0, by: this.#plan.tasks[by]!.label, bus }
      }
      case 'finish': {
        const { partitionIndex } = decision
        const named =
          this.#isLoaded(task, partitionIndex) && this.partitions.residents[partitionIndex]!.registers
        const saving = named ? await this.#checkpoint(task, partitionIndex, 'finished') : undefined
        record.registers = saving && registerValues(saving.checkpoint.snapshot)
        record.seen = this.#observe(task, partitionIndex)
        const bus = this.#busStep(task, partitionIndex, 'isolate')
        this.#addresses?.release(task)
        return { outcome: 'finished', bytes: saving?.bytes ?? 0, bus, ...record.seen }
      }
    }
  }

  async #enter(task: number, partitionIndex: number): Promise<Omit<RunStep, 'time' | 'task' | 'module'>> {
    const record = this.#records[task]!
    const { saved } = record
    const image = saved?.image ?? this.#plan.imageFor(this.#plan.tasks[task]!.module, partitionIndex)
    if (!image) {
      this.#loaded.delete(partitionIndex)
      return { outcome: 'unbuilt', bytes: 0 }
    }
    this.#loaded.set(partitionIndex, task)
    const bus = this.#busStep(task, partitionIndex, 'connect')
    record.address = bus?.address
    if (!saved) return { ...(await this.partitions.start(partitionIndex, image)), bus }
    record.saved = undefined
    const bytes = await this.partitions.restore(partitionIndex, image, saved.snapshot)
    const from = saved.partition === partitionIndex ? undefined : this.#plan.partitions[saved.partition]!.name
    return { outcome: 'resumed', bytes, from, bus }
  }

  #isLoaded(task: number, partitionIndex: number): boolean {
    return this.#loaded.get(partitionIndex) === task
  }

  async #checkpoint(task: number, partition: number, reason: Checkpoint['reason']) {
    const { snapshot, bytes } = await this.partitions.save(partition)
    const [{ done }, { cycles }] = [this.#scheduler.progress[task]!, this.#records[task]!]
    const image = this.partitions.residents[partition]!
    const checkpoint = { task, time: this.time, partition, reason, done, cycles, image, snapshot }
    this.#observer.checkpoint(checkpoint)
    return { checkpoint, bytes }
  }

  #beginSpan(task: number, partitionIndex?: number): void {
    const { spans } = this.#records[task]!
    if (spans.at(-1)?.start === this.time) spans.pop()
    const partition = partitionIndex === undefined ? undefined : this.#plan.partitions[partitionIndex]!.name
    spans.push({ start: this.time, end: this.time, partition })
  }

  #busStep(task: number, partitionIndex: number, action: 'connect' | 'isolate'): RunStep['bus'] {
    const { managed, tasks } = this.#plan
    return managed ? this.#addresses?.commands(task, tasks[task]!.module, partitionIndex, action) : undefined
  }

  #stimulated(task: number, partitionIndex: number): Stimulated {
    const { region } = this.#plan.partitions[partitionIndex]!
    return { ...this.#plan.tasks[task]!, region, cycles: this.#records[task]!.cycles }
  }

  #observe(task: number, partitionIndex: number): TaskRecord['seen'] {
    return this.#model && this.#isLoaded(task, partitionIndex)
      ? observe(this.#model, this.#stimulated(task, partitionIndex))
      : undefined
  }
}
