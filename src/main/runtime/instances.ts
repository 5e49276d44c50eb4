// The instances of modules on one board, and the order in which a swap isolates, loads, restores and connects them.
// Both a run and the console work through this. With a static design that is not Refab's, only the loads are left.
import { holdClock, withClockStopped } from '#board/clock.ts'
import type { BusTransfer, ConfigurationPort } from '#board/port.ts'
import type { Snapshot } from '#engines/xc7/context'
import type { BusStep } from '#shared/api/run.ts'
import { regionsOverlap } from '#shared/geometry.ts'
import type { Job } from '#shared/job.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import { AddressBook } from './addresses.ts'
import type { BusDriver, Word } from './bus-driver.ts'
import { Partitions } from './partitions.ts'
import type { Implementation, ModuleImage } from './plan.ts'
import { reachBus } from './static-check.ts'

/** Xilinx asks this many cycles of reset for AXI cores. */
const RESET_CYCLES = 16

/** What an instance goes on from, and where it was. */
export interface SavedState {
  partition: number
  image: ModuleImage
  snapshot: Snapshot
  /** It was saved before its first cycle, so it has yet to be reset. */
  awaitsReset: boolean
}

interface Instance {
  module: string
  partition: number
  /** Until then it is isolated, which holds it in reset. */
  isConnected: boolean
}

export class Instances<Key> {
  readonly partitions: Partitions
  readonly #port: ConfigurationPort
  readonly #implementation: Implementation
  readonly #job: Job
  readonly #addresses: AddressBook<Key> | undefined
  readonly #present = new Map<Key, Instance>()
  #bus: BusDriver | undefined
  #releaseClock: (() => Promise<void>) | undefined

  constructor(port: ConfigurationPort, implementation: Implementation, job: Job) {
    this.partitions = new Partitions(port, implementation, job)
    this.#port = port
    this.#implementation = implementation
    this.#job = job
    this.#addresses = implementation.bus && new AddressBook(implementation.bus)
  }

  /** Whether the board's link reaches the bus and the clock gate of Refab's static design. */
  get reachesBus(): boolean {
    return !!this.#bus
  }

  /** Whether the modules get only the cycles of `step` and of transfers. */
  get isStepped(): boolean {
    return !!this.#releaseClock
  }

  /** To be called once the static design is loaded. */
  async findBus(): Promise<void> {
    this.#bus = await reachBus(this.#port, this.#implementation, this.#job)
  }

  async setStepped(stepped: boolean): Promise<void> {
    const release = this.#releaseClock
    if (stepped) this.#releaseClock ??= await holdClock(this.#port)
    else this.#releaseClock = undefined
    if (!stepped) await release?.()
  }

  /** Those that are in a partition. */
  keys(): Key[] {
    return [...this.#present.keys()]
  }

  connected(): Key[] {
    return this.keys().filter((key) => this.#present.get(key)!.isConnected)
  }

  partitionOf(key: Key): number | undefined {
    return this.#present.get(key)?.partition
  }

  /** The bytes that connect or isolate an instance, for a report. */
  busStep(key: Key, action: 'connect' | 'isolate'): BusStep | undefined {
    const instance = this.#present.get(key)
    const socket = instance && this.#implementation.partitions[instance.partition]!.socket
    return instance && this.#addresses?.commands(key, instance.module, socket!, action)
  }

  /** It is left in reset until `release`, or until the first cycle of the next `step` has passed. */
  async start(key: Key, partition: number, image: ModuleImage): ReturnType<Partitions['start']> {
    await this.#makeRoom(key, partition, image)
    const result = await this.partitions.start(partition, image)
    this.#present.set(key, { module: image.module, partition, isConnected: false })
    return result
  }

  /** Gives an instance that has just started a reset of full length, and connects it. */
  async release(key: Key): Promise<void> {
    if (this.#present.get(key)!.isConnected || !this.#bus) return
    // A clock that runs freely gives it many more cycles while the commands are written.
    if (!(await this.#bus.control.isClockRunning())) await this.#bus.control.step(RESET_CYCLES)
    await this.#connect(key)
  }

  /** The instance runs on. */
  async save(key: Key): Promise<SavedState & { bytes: number }> {
    const { partition, isConnected } = this.#present.get(key)!
    const image = this.partitions.residents[partition]!
    const { clockCaveat } = this.#port
    if (clockCaveat && !this.#bus) this.#job.warn(warningAt({}, clockCaveat))
    const saved = await this.partitions.save(partition)
    return { ...saved, partition, image, awaitsReset: !!this.#bus && !isConnected }
  }

  /** Takes an instance off the bus. It keeps its address until `forget`. */
  async isolate(key: Key): Promise<void> {
    const commands = this.#present.get(key)?.isConnected && this.busStep(key, 'isolate')
    if (commands) await this.#bus!.isolate(commands)
    this.#present.delete(key)
  }

  forget(key: Key): void {
    this.#addresses?.release(key)
  }

  /** Gives the bytes that crossed the configuration port. No cycle passes between the restore and the connection. */
  resume(key: Key, partition: number, saved: SavedState): Promise<number> {
    const { socket } = this.#implementation.partitions[partition]!
    return withClockStopped(this.#port, async () => {
      await this.#makeRoom(key, partition, saved.image)
      if (!saved.awaitsReset) await this.#bus?.keepState(socket)
      const bytes = await this.partitions.restore(partition, saved)
      this.#present.set(key, { module: saved.image.module, partition, isConnected: false })
      if (!saved.awaitsReset && this.#bus) await this.#connect(key)
      return bytes
    })
  }

  /** Gives every module that many cycles, with the clock stopped before and after. */
  step(cycles: number, signal = this.#job.signal): Promise<void> {
    const { control } = this.#bus!
    const inReset = [...this.#present].filter(([, { isConnected }]) => !isConnected)
    const first = Math.min(cycles, inReset.length > 0 ? 1 : 0)
    return withClockStopped(this.#port, async () => {
      await control.step(first)
      for (const [key] of first > 0 ? inReset : []) await this.#connect(key)
      await control.step(cycles - first, signal)
    })
  }

  /** With an instance, the addresses are offsets in its window, and otherwise those of the bus. */
  async access(transfers: BusTransfer[], instance?: { key: Key; name: string }): Promise<Word[]> {
    if (instance) await this.release(instance.key)
    const window = instance && { select: this.#addresses!.selectValueOf(instance.key)!, owner: instance.name }
    return this.#bus!.access(transfers, window, this.#job.signal)
  }

  /** Nothing may be connected where a load is about to go, since its outputs are then unknown. */
  async #makeRoom(key: Key, partition: number, { module }: ModuleImage): Promise<void> {
    const { partitions, bus } = this.#implementation
    const { region, socket, sites } = partitions[partition]!
    const hasAddress = this.#addresses?.claim(key, module)
    if (this.#bus && !hasAddress)
      throw new InputError(
        `The bus has no address left for another instance of ${module}. Raise bus.modules.`,
      )
    if (this.#bus && socket >= bus!.partitions)
      throw new InputError(
        `${sites} is no partition of the static design, so ${module} would have no bus there.`,
      )
    for (const [other, instance] of this.#present)
      if (other === key || regionsOverlap(partitions[instance.partition]!.region, region))
        await this.isolate(other)
  }

  async #connect(key: Key): Promise<void> {
    const instance = this.#present.get(key)!
    const { socket } = this.#implementation.partitions[instance.partition]!
    await this.#bus!.connect(this.busStep(key, 'connect')!, socket)
    instance.isConnected = true
  }
}
