// What the tasks of a run get while they are loaded: their clock cycles, their transfers and their inputs.
import { setTimeout } from 'node:timers/promises'
import type { Bench } from '#board/bench/bench.ts'
import type { BusTransfer, ConfigurationPort } from '#board/port.ts'
import type { VirtualBoard } from '#board/virtual/board.ts'
import type { RunStep } from '#shared/api/run.ts'
import type { Job } from '#shared/job.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import { TransferError, type Word } from './bus-driver.ts'
import type { Instances } from './instances.ts'
import { PinProbe } from './pin-probe.ts'
import type { PlannedTransfer, RunPlan } from './plan.ts'
import { observe, runCycles, whileDriving, type Stimulated } from './stimulus.ts'
import { playTransfers, transfersAt } from './transfers.ts'

export interface Board {
  port: ConfigurationPort
  /** The built-in virtual board, whose logic moves only when it is told to. Any other board runs by itself. */
  model?: VirtualBoard
  /** Of any virtual board. */
  bench?: Bench
}

/** Sets the switches and buttons of a virtual board, which would otherwise float. To be called before a load. */
export async function restInputs(
  { bench }: Pick<Board, 'bench'>,
  { system }: Pick<RunPlan, 'system'>,
): Promise<void> {
  if (bench && system) for (const [pad, level] of system.restingLevels()) await bench.rest(pad, level)
}

export class TaskRunner {
  readonly #board: Board
  readonly #plan: RunPlan
  readonly #instances: Instances<number>
  readonly #job: Job
  /** By task. */
  readonly #cycles: number[]
  #probe: PinProbe | undefined

  constructor(board: Board, plan: RunPlan, instances: Instances<number>, job: Job) {
    this.#board = board
    this.#plan = plan
    this.#instances = instances
    this.#job = job
    this.#cycles = plan.tasks.map(() => 0)
  }

  /** Whether a virtual board is executing the routed design. */
  get executes(): boolean {
    return !!this.#probe && !this.#plan.simulated
  }

  /** To be called once the static design is loaded. */
  async begin(): Promise<void> {
    const { staticDesign, tasks, managed, secondsPerUnit, runtimeAt } = this.#plan
    const { model, bench } = this.#board
    const { reachesBus } = this.#instances
    if (staticDesign && (await bench?.executes())) this.#probe = new PinProbe(bench!, this.#plan, this.#job)
    await this.#probe?.probe()
    await this.#instances.setStepped(reachesBus && (!!model || secondsPerUnit === undefined))

    const [transfer] = tasks.flatMap(({ transfers = [] }) => transfers)
    if (transfer && !reachesBus && !this.executes)
      throw new InputError(
        bench
          ? 'transfers need a board that executes the design. Install the chip database where the board is served.'
          : "transfers need a static design of Refab's, or a virtual Zynq whose processor plays them.",
        transfer.at,
      )
    if (!reachesBus && !model && managed && secondsPerUnit === undefined) {
      const message =
        'this board runs by itself, so tasks get no set time on it. Give runtime.secondsPerUnit.'
      this.#job.warn(warningAt(runtimeAt, message))
    }
  }

  cyclesOf(task: number): number {
    return this.#cycles[task]!
  }

  setCycles(task: number, cycles: number): void {
    this.#cycles[task] = cycles
  }

  /** Lets the schedule's time pass. */
  async pass(from: number, until: number): Promise<void> {
    const { cyclesPerUnit, secondsPerUnit, simulated } = this.#plan
    const { model, bench } = this.#board
    const { signal } = this.#job
    const cycles = Math.round(until * cyclesPerUnit) - Math.round(from * cyclesPerUnit)
    if (this.#instances.isStepped) return this.#driving(() => this.#instances.step(cycles), cycles)
    if (model && simulated) await runCycles(model, this.#loaded().map(this.#stimulated), cycles, signal)
    else if (model && this.#probe) await bench!.step(cycles)
    else if (!model && secondsPerUnit)
      await setTimeout(1000 * secondsPerUnit * (until - from), undefined, { signal })
    this.#count(cycles)
  }

  /** With a clock that is stepped, a task's first cycle is its reset. With one that runs freely, it need not wait. */
  async releaseIfFree(task: number): Promise<void> {
    if (!this.#instances.isStepped) await this.#instances.release(task)
  }

  /** For a task that has just started. */
  async open(task: number): Promise<Pick<RunStep, 'reads'>> {
    await this.releaseIfFree(task)
    return this.play(task, transfersAt(this.#plan.tasks[task]!, 'start'))
  }

  async play(task: number, transfers: PlannedTransfer[]): Promise<Pick<RunStep, 'reads'>> {
    const { label } = this.#plan.tasks[task]!
    const reads = await playTransfers(label, transfers, async (batch) => {
      if (!this.#instances.reachesBus) return this.#playOnProcessor(batch)
      let words: Word[] = []
      await this.#driving(
        async () => (words = await this.#instances.access(batch, { key: task, name: label })),
      )
      return words
    })
    return reads.length > 0 ? { reads } : {}
  }

  /** The pins that have changed since the last probe. */
  async probe(): Promise<Pick<RunStep, 'pins'>> {
    const pins = await this.#probe?.probe()
    return pins && (this.executes || Object.keys(pins).length > 0) ? { pins } : {}
  }

  /** Every pin that the design drives now. */
  async pins(): Promise<RunStep['pins']> {
    const pins = await this.#probe?.pins()
    return pins && (this.executes || Object.keys(pins).length > 0) ? pins : undefined
  }

  observe(task: number): Pick<RunStep, 'outputs' | 'states'> | undefined {
    const { model } = this.#board
    return model && this.#loaded().includes(task) ? observe(model, this.#stimulated(task)) : undefined
  }

  /** The states of a Circal module whose ports cannot be looked at, read through the bus. */
  async readStates(task: number): Promise<Pick<RunStep, 'states'>> {
    const { statesFrom, label } = this.#plan.tasks[task]!
    if (!statesFrom || !this.#instances.reachesBus || this.observe(task)?.states) return {}
    const addresses = new Set<number>()
    statesFrom((address) => (addresses.add(address), 0))
    const reads = [...addresses].map((address) => ({ address }))
    const words = await this.#instances.access(reads, { key: task, name: label })
    return { states: statesFrom((address) => words[[...addresses].indexOf(address)]!.value) }
  }

  async #playOnProcessor(transfers: BusTransfer[]): Promise<Word[]> {
    const words: Word[] = []
    for (const [index, { address, value }] of transfers.entries()) {
      const word = await this.#board.bench!.access(address, value).catch((error: unknown) => {
        throw error instanceof InputError ? new TransferError(error.message, index) : error
      })
      words.push(word)
    }
    return words
  }

  /** `work` lets cycles pass the clock gate: `expected` of them, if that is known. */
  async #driving(work: () => Promise<unknown>, expected?: number): Promise<void> {
    const { model } = this.#board
    if (model)
      return this.#count(await whileDriving(model, this.#loaded().map(this.#stimulated), work, expected))
    await work()
    this.#count(expected ?? 0)
  }

  #loaded(): number[] {
    return this.#instances.keys()
  }

  #count(cycles: number): void {
    for (const task of this.#loaded()) this.#cycles[task]! += cycles
  }

  readonly #stimulated = (task: number): Stimulated => {
    const planned = this.#plan.tasks[task]!
    const { region } = this.#plan.partitions[this.#instances.partitionOf(task)!]!
    const isDriven = !!planned.inputs || !this.#instances.reachesBus
    return { ...planned, region, cycles: this.#cycles[task]!, isDriven }
  }
}
