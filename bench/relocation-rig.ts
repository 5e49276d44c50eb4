// A native project on a virtual board, worked by the console's manager, with mixers that are checked against their model.
import { loadBitstream } from '#board/load.ts'
import type { VirtualBoard } from '#board/virtual/board.ts'
import { virtualPort } from '#board/virtual/port.ts'
import type { Random } from '#engines/base/random'
import type { Design } from '#flow/plan/design.ts'
import type { JobContext } from '#io/job-context.ts'
import { createVirtualBoard } from '#library/board/attach.ts'
import { prepareProject } from '#library/console/project.ts'
import { NamedInstances } from '#runtime/console/named-instances.ts'
import type { Implementation } from '#runtime/plan.ts'
import { InputError } from '#shared/problems.ts'
import { MIXERS, MixerModel, type MixerName } from './relocation-designs.ts'

/** The link's own transfers and a reset give a module some cycles, but never this many between two checks. */
const MAX_EXTRA_CYCLES = 1000
const MAX_INSTANCES = 5

interface Mixer {
  model: MixerModel
  note: number
  /** The cycles of `step` that it has had since its last check. */
  owed: number
}

export class RelocationRig {
  readonly counts = {
    loads: 0,
    preemptions: 0,
    resumptions: 0,
    moves: 0,
    compactions: 0,
    audits: 0,
    checks: 0,
  }
  readonly named: NamedInstances
  readonly implementation: Implementation
  readonly board: VirtualBoard
  readonly #mixers = new Map<string, Mixer>()

  private constructor(
    board: VirtualBoard,
    project: Awaited<ReturnType<typeof prepareProject>>,
    context: JobContext,
  ) {
    const { implementation, modules } = project
    this.board = board
    this.implementation = {
      ...implementation,
      findFaults: (frames) => {
        if (!implementation.findFaults) return []
        this.counts.audits++
        return implementation.findFaults(frames)
      },
    }
    // For a board that it takes to be real, the manager audits the whole chip before each write, and throws at a fault.
    const port = { ...virtualPort(board.device, board), virtual: implementation.simulated }
    this.named = new NamedInstances(port, this.implementation, modules, context)
  }

  static async open(design: Design, context: JobContext): Promise<RelocationRig> {
    const board = createVirtualBoard(design.project.device)
    const port = virtualPort(board.device, board)
    const project = await prepareProject(design, port, context)
    await loadBitstream(port, project.staticDesign.bitstream, 'static')
    const rig = new RelocationRig(board, project, context)
    await rig.named.instances.findBus()
    await rig.named.instances.setStepped(true)
    return rig
  }

  slotsOf(module: string): number[] {
    const { partitions, choicesOf } = this.implementation
    return [...new Set(choicesOf(module).map((place) => partitions[place]!.slot))]
  }

  async start(module: MixerName, name: string, note: number, slot?: number): Promise<void> {
    const { moved = [] } = await this.named.start(module, name, slot)
    this.#mixers.set(name, { model: new MixerModel(module), note, owed: 0 })
    await this.named.access({ instance: name, offset: 'note' }, note)
    this.counts.loads++
    this.counts.compactions += moved.length
  }

  async step(cycles: number): Promise<void> {
    await this.named.instances.step(cycles)
    for (const [, mixer] of this.#running()) mixer.owed += cycles
  }

  /** Throws unless every running mixer is just where its model is. */
  async check(): Promise<void> {
    for (const [name, mixer] of this.#running()) {
      const seen = await this.named.access({ instance: name, offset: 'seen' })
      const echo = await this.named.access({ instance: name, offset: 'echo' })
      const cycles = mixer.model.runTo(seen.value >>> 16)
      const isOnTime = cycles >= mixer.owed && cycles < mixer.owed + MAX_EXTRA_CYCLES
      const isKnown = !seen.unknownBits && !echo.unknownBits
      if (!isKnown || !isOnTime || (seen.value & 0xffff) !== mixer.model.sum || echo.value !== mixer.note) {
        const { age, sum } = mixer.model
        const details = {
          seen,
          echo,
          cycles,
          expected: { age, sum, note: mixer.note },
          all: this.named.list(),
        }
        throw new Error(`${name} has gone wrong: ${JSON.stringify(details)}`)
      }
      mixer.owed = 0
      this.counts.checks++
    }
  }

  /** Preempts one instance at random cycles, and resumes it at each of its positions. Gives how many there are. */
  async tour(module: MixerName, random: Random): Promise<number> {
    const { partitions, choicesOf } = this.implementation
    const places = choicesOf(module)
    const { instances } = this.named
    await this.start(module, module, random.between(1, 255))
    await this.step(200)
    // Two templates may start at one slot, and the console names only slots.
    for (const place of [...places.toReversed(), instances.partitionOf(module)!]) {
      await this.step(random.between(1, 40))
      const saved = await instances.save(module)
      await instances.resume(module, place, saved)
      await this.step(70)
      await this.check().catch((error: unknown) => {
        throw new Error(`At ${partitions[place]!.name}: ${(error as Error).message}`)
      })
    }
    await this.named.stop(module)
    return places.length
  }

  /** The paper's experiment: so many loads, moves and preemptions, each followed by traffic to every module. */
  async shuffle(operations: number, random: Random): Promise<void> {
    let done = 0
    while (done < operations) {
      const isCounted = await this.#operate(random).catch((error: unknown) => {
        if (error instanceof InputError && /no room|not free/.test(error.message)) return false
        throw error
      })
      if (!isCounted) continue
      done++
      await this.step(random.between(1, 12))
      await this.check()
    }
  }

  /** Gives false for a stop, which writes no frames. */
  async #operate(random: Random): Promise<boolean> {
    const { named, counts } = this
    const pick = <Item>(items: Item[]): Item => items[random.between(0, items.length - 1)]!
    const somewhere = (module: string): number | undefined =>
      random.between(0, 2) > 0 ? pick(this.slotsOf(module)) : undefined
    const name = `mixer_${random.between(1, MAX_INSTANCES)}`
    const instance = named.list().find((each) => each.name === name)
    if (!instance) {
      const module = pick(Object.keys(MIXERS) as MixerName[])
      await this.start(module, name, random.between(1, 255), somewhere(module))
      return true
    }
    if (random.between(0, 3) === 0) {
      await named.stop(name)
      return false
    }
    if (instance.slot === undefined) {
      const { moved = [] } = await named.resume(name, somewhere(instance.module))
      counts.resumptions++
      counts.compactions += moved.length
      return true
    }
    await named.suspend(name)
    const isMoved =
      random.between(0, 1) === 0 && (await this.#resumeElsewhere(name, instance.module, instance.slot, pick))
    counts[isMoved ? 'moves' : 'preemptions']++
    return true
  }

  async #resumeElsewhere(
    name: string,
    module: string,
    from: number,
    pick: (slots: number[]) => number,
  ): Promise<boolean> {
    const others = this.slotsOf(module).filter((slot) => slot !== from)
    if (others.length === 0) return false
    try {
      await this.named.resume(name, pick(others))
      return true
    } catch (error) {
      if (error instanceof InputError && error.message.includes('not free')) return false
      throw error
    }
  }

  #running(): [string, Mixer][] {
    return this.named.instances.keys().flatMap((name) => {
      const mixer = this.#mixers.get(name)
      return mixer ? [[name, mixer] as [string, Mixer]] : []
    })
  }
}
