// The console's instances of modules: where each goes, and what it is called.
import { withClockStopped } from '#board/clock.ts'
import type { BusTransfer, ConfigurationPort } from '#board/port.ts'
import { didYouMean, listOf } from '#engines/base/text'
import { PositionAllocator, type Allocation, type NoRoom } from '#engines/scheduler'
import { regionsOverlap, type Region } from '#shared/geometry.ts'
import type { Job } from '#shared/job.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import type { ConsoleResult, InstanceSummary } from '#shared/run/console.ts'
import type { Word } from '../bus-driver.ts'
import { Instances, type SavedState } from '../instances.ts'
import type { Implementation, ModuleImage } from '../plan.ts'
import type { Address } from './commands.ts'

export interface ConsoleModule {
  /** Byte offsets, by name. */
  registers: Map<string, number>
  /** The pins that it drives. */
  outputs: string[]
  /** Why it cannot be loaded, in whole sentences. */
  whyUnbuilt(): string
}

type Placed = Pick<ConsoleResult, 'name' | 'slot' | 'slots' | 'bytes' | 'moved'>

function isSameImage(...images: [ModuleImage, ModuleImage]): boolean {
  const [first, second] = images.map(({ bitstream }) => bitstream.container.words)
  return first!.length === second!.length && first!.every((word, index) => word === second![index])
}

export class NamedInstances {
  readonly instances: Instances<string>
  modules: ReadonlyMap<string, ConsoleModule>
  readonly #port: ConfigurationPort
  readonly #implementation: Implementation
  readonly #job: Job
  readonly #allocator: PositionAllocator<string>
  /** Every instance, running or suspended: its module. */
  readonly #known = new Map<string, string>()
  readonly #suspended = new Map<string, SavedState>()

  constructor(
    port: ConfigurationPort,
    implementation: Implementation,
    modules: NamedInstances['modules'],
    job: Job,
  ) {
    const { device, partitions, links, choicesOf } = implementation
    this.instances = new Instances(port, implementation, job)
    this.modules = modules
    this.#port = port
    this.#implementation = implementation
    this.#job = job
    const choices = [...modules.keys()].map(choicesOf)
    this.#allocator = new PositionAllocator(
      { die: device, regions: partitions.map(({ region }) => region), links },
      choices,
    )
  }

  list(): InstanceSummary[] {
    return [...this.#known].map(([name, module]) => {
      const place = this.#implementation.partitions[this.instances.partitionOf(name) ?? -1]
      const address = this.instances.busStep(name, 'connect')?.address
      return { name, module, ...(place && { slot: place.slot, slots: place.slots, address }) }
    })
  }

  async start(module: string, name = module, slot?: number): Promise<Placed> {
    if (!this.modules.has(module))
      throw new InputError(
        `The project has no module ${module}.${this.#hint(module, [...this.modules.keys()])}`,
      )
    if (this.#known.has(name)) {
      const state = this.#suspended.has(name) ? `suspended. Resume or stop it` : 'running. Stop it first'
      throw new InputError(`${name} is already ${state}, or give another name: start ${module} as NAME`)
    }
    const allocation = this.#choose(module, this.#implementation.choicesOf(module), slot)
    const image = this.#implementation.imageFor(module, allocation.position)
    if (!image) throw new InputError(this.modules.get(module)!.whyUnbuilt())
    this.#warnOfSharedPins(module, name)
    const moved = await this.#makeMoves(allocation)
    const { bytes } = await this.instances.start(name, allocation.position, image).catch((error: unknown) => {
      this.instances.forget(name)
      throw error
    })
    this.#known.set(name, module)
    this.#occupy(name, allocation.position)
    await this.instances.release(name)
    return { ...this.#placed(name), bytes, ...moved }
  }

  async stop(name: string): Promise<void> {
    this.#moduleOf(name)
    await this.instances.isolate(name)
    this.instances.forget(name)
    this.#allocator.vacate(name)
    this.#suspended.delete(name)
    this.#known.delete(name)
  }

  async suspend(name: string): Promise<Placed> {
    this.#requireRunning(name)
    const placed = this.#placed(name)
    const module = this.#moduleOf(name)
    if (this.#implementation.isPreemptible?.(module) === false) {
      const { at } = this.instances.partitions.residents[this.instances.partitionOf(name)!]!
      const risk = `${module} has preemptible: false, so ${name} may lose what its DSPs and the outputs of its block RAM hold.`
      this.#job.warn(warningAt(at, risk))
    }
    return { ...placed, bytes: await withClockStopped(this.#port, () => this.#lift(name)) }
  }

  async resume(name: string, slot?: number): Promise<Placed> {
    const module = this.#moduleOf(name)
    const from = this.#suspended.get(name)?.partition
    if (from === undefined)
      throw new InputError(`${name} is running. Only a suspended instance can be resumed.`)
    const allocation = this.#choose(module, this.#destinations(module, from), slot, from)
    const moved = await this.#makeMoves(allocation)
    const bytes = await this.#putDown(name, allocation.position)
    return { ...this.#placed(name), bytes, ...moved }
  }

  /**
   * Takes over a later build of the project, and starts each instance whose module has changed afresh where it is. The
   * others run on. Gives their names.
   */
  async adopt(next: Implementation, modules: NamedInstances['modules']): Promise<string[]> {
    const current = this.#implementation
    const layoutOf = ({ system, partitions, choicesOf }: Implementation, names: Iterable<string>): string =>
      JSON.stringify([system?.digests, partitions, [...names].map((name) => [name, choicesOf(name)])])
    if (layoutOf(current, this.modules.keys()) !== layoutOf(next, modules.keys()))
      throw new InputError(
        'The static design, or where a module fits, has changed. Nothing was loaded: start the console again.',
      )
    const changed = [...this.#known].filter(([name, module]) => {
      const partition = this.instances.partitionOf(name) ?? this.#suspended.get(name)!.partition
      const image = next.imageFor(module, partition)
      if (!image) throw new InputError(modules.get(module)!.whyUnbuilt())
      return !isSameImage(image, current.imageFor(module, partition)!)
    })
    const [stale] = changed.find(([name]) => this.#suspended.has(name)) ?? []
    if (stale !== undefined)
      throw new InputError(
        `${stale} is suspended, and its state would not fit its changed module. Nothing was loaded: stop it first.`,
      )

    // The instances and the partitions read this same object.
    Object.assign(current, next)
    this.modules = modules
    for (const [name, module] of changed) {
      const partition = this.instances.partitionOf(name)!
      await this.instances.start(name, partition, next.imageFor(module, partition)!)
      await this.instances.release(name)
    }
    return changed.map(([name]) => name)
  }

  async access({ instance: name, offset }: Address, value?: number): Promise<Word> {
    if (name !== undefined) this.#requireRunning(name)
    const transfer: BusTransfer = {
      address: typeof offset === 'number' ? offset : this.#offsetOf(name!, offset),
      value,
    }
    return (await this.instances.access([transfer], name === undefined ? undefined : { key: name, name }))[0]!
  }

  /** To be called before a partial is loaded by hand. */
  yieldRegion(region: Region, file: string): void {
    const { partitions } = this.#implementation
    const name = this.instances
      .keys()
      .find((each) => regionsOverlap(partitions[this.instances.partitionOf(each)!]!.region, region))
    if (name !== undefined)
      throw new InputError(`${file} would overwrite ${name}. Stop or suspend that first.`)
    this.instances.partitions.forget(region)
  }

  #hint(name: string, names: string[]): string {
    return (
      didYouMean(name, names) ||
      (names.length > 0 ? ` There ${names.length > 1 ? 'are' : 'is'} ${listOf(names)}.` : '')
    )
  }

  #moduleOf(name: string): string {
    const module = this.#known.get(name)
    if (module !== undefined) return module
    const hint = this.modules.has(name)
      ? ` Start it with: start ${name}`
      : this.#hint(name, [...this.#known.keys()])
    throw new InputError(`There is no instance ${name}.${hint}`)
  }

  #requireRunning(name: string): void {
    this.#moduleOf(name)
    if (this.#suspended.has(name))
      throw new InputError(`${name} is suspended. Bring it back with: resume ${name}`)
  }

  #offsetOf(name: string, register: string): number {
    const { registers } = this.modules.get(this.#moduleOf(name))!
    const offset = registers.get(register)
    if (offset !== undefined) return offset
    throw new InputError(
      `${name} has no register ${register}.${this.#hint(register, [...registers.keys()]) || ' Give a byte offset.'}`,
    )
  }

  #placed(name: string): Placed {
    const { slot, slots } = this.#implementation.partitions[this.instances.partitionOf(name)!]!
    return { name, slot, slots }
  }

  #destinations(module: string, from: number): number[] {
    const { choicesOf, canMove } = this.#implementation
    return [from, ...choicesOf(module).filter((to) => to !== from && canMove(module, from, to))]
  }

  #choose(module: string, candidates: number[], slot: number | undefined, from?: number): Allocation<string> {
    const { partitions, compacts } = this.#implementation
    const allowed = candidates.filter((each) => slot === undefined || partitions[each]!.slot === slot)
    if (allowed.length === 0 && candidates.length > 0) {
      const slots = [...new Set(candidates.map((each) => partitions[each]!.slot))].sort((a, b) => a - b)
      const what = from === undefined ? `${module} does not fit` : `The saved state of ${module} cannot go`
      throw new InputError(`${what} at slot ${slot}. It can go at ${listOf(slots, 'or')}.`)
    }
    const choice = this.#allocator.choose(module, allowed, { from, compacts: compacts && slot === undefined })
    if ('position' in choice) return choice
    throw new InputError(this.#whyNoRoom(module, choice, slot))
  }

  #whyNoRoom(module: string, { reason, blockers }: NoRoom<string>, slot: number | undefined): string {
    if (reason === 'no-candidates')
      return `${module} fits none of the partitions. Give it a task in the schedule, so that it gets one.`
    const where =
      slot === undefined
        ? `There is no room for ${module}`
        : `${module} cannot go at slot ${slot}, which is not free`
    return `${where}. Stop or suspend ${listOf(blockers)} first.`
  }

  #warnOfSharedPins(module: string, name: string): void {
    const { outputs } = this.modules.get(module)!
    for (const other of this.instances.keys()) {
      const shared = this.modules.get(this.#known.get(other)!)!.outputs.filter((pin) => outputs.includes(pin))
      if (shared.length > 0)
        this.#job.log(`${name} and ${other} both drive ${listOf(shared)}, which is active when either is.`)
    }
  }

  #occupy(name: string, position: number): void {
    const module = this.#known.get(name)!
    const { compacts, isPreemptible } = this.#implementation
    const destinations =
      compacts && isPreemptible?.(module) !== false ? this.#destinations(module, position) : []
    this.#allocator.occupy(name, { module, position, destinations })
  }

  /** Saves an instance and frees its slots. Its state is kept before anything else is done, so no failure loses it. */
  async #lift(name: string): Promise<number> {
    const { bytes, ...saved } = await this.instances.save(name)
    this.#suspended.set(name, saved)
    this.#allocator.vacate(name)
    await this.instances.isolate(name)
    return bytes
  }

  async #putDown(name: string, position: number): Promise<number> {
    const bytes = await this.instances.resume(name, position, this.#suspended.get(name)!)
    this.#suspended.delete(name)
    this.#occupy(name, position)
    return bytes
  }

  async #makeMoves({ moves }: Allocation<string>): Promise<Pick<Placed, 'moved'>> {
    if (moves.length === 0) return {}
    await withClockStopped(this.#port, async () => {
      for (const { key } of moves) await this.#lift(key)
      for (const { key, to } of moves) await this.#putDown(key, to)
    })
    return { moved: moves.map(({ key }) => ({ name: key, slot: this.#placed(key).slot! })) }
  }
}
