// Who is where, and where a newcomer goes. It has no clock and no list of tasks. A position is an index into `regions`,
// which may be disjoint partitions, or the overlapping positions of firm templates in a row of slots.
import { OnlinePlacer } from '#engines/floorplan/grid'
import { TILES_PER_ROW } from '#shared/device/die.ts'
import type { Link } from '#shared/floorplan/placement.ts'
import type { ModuleLink } from '#shared/floorplan/types.ts'
import type { Region } from '#shared/geometry.ts'
import { findCompactions, type Compaction } from './compaction.ts'
import { PositionTable } from './position-table.ts'
import { sortByRank } from './ranking.ts'
import { inTiles, linkEnds } from './wiring.ts'

export interface AllocatorSetup {
  die: { width: number; height: number }
  regions: Region[]
  links: readonly ModuleLink[]
}

export interface Occupant {
  module: string
  position: number
  /** Without one it is never preempted. */
  priority?: number
  /** The positions that compaction may move it to. Without any it is never moved. */
  destinations?: readonly number[]
}

export interface ChoiceOptions {
  /** It may preempt occupants of a lower priority. Without one it preempts none. */
  priority?: number
  /** Where it last ran, if it is being resumed. */
  from?: number
  /** Whether occupants may be moved to make room. */
  compacts?: boolean
}

/** At most one of `moves` and `victims` has entries. Every mover must be vacated before any occupies its new position. */
export interface Allocation<Key> {
  position: number
  moves: { key: Key; from: number; to: number }[]
  victims: Key[]
}

export interface NoRoom<Key> {
  /**
   * - `no-candidates`: it was given no position.
   * - `full`: the free area is less than its smallest candidate.
   * - `fragmented`: the free area would do, but no candidate is free, and no moves that are allowed would free one.
   * - `search-limit`: as `fragmented`, but the search for moves ended before it had tried them all.
   */
  reason: 'no-candidates' | 'full' | 'fragmented' | 'search-limit'
  /** The occupants of the candidate that has the fewest. */
  blockers: Key[]
}

const DEMAND_PER_AREA = 10_000

type Entry<Key> = Required<Occupant> & { key: Key }

/**
 * By position: what the modules lose when it is no longer free. A partition counts the modules that can use it. Where
 * positions overlap, each module spreads its area over its own, so the only position of a large module counts most.
 */
function demandsOf({ areas, isDisjoint }: PositionTable, modules: readonly (readonly number[])[]): number[] {
  const demands = areas.map(() => 0)
  for (const candidates of modules) {
    const smallest = Math.min(...candidates.map((position) => areas[position]!))
    // Whole numbers, so that equal sums tie in whatever order they are added.
    const demand = isDisjoint ? 1 : Math.round((DEMAND_PER_AREA * smallest) / candidates.length)
    for (const position of candidates) demands[position]! += demand
  }
  return demands
}

export class PositionAllocator<Key> {
  readonly #setup: AllocatorSetup
  readonly #table: PositionTable
  readonly #regionsInTiles: Region[]
  readonly #demands: readonly number[]
  readonly #occupants = new Map<Key, Entry<Key>>()
  /** By position: the module that was last loaded there, running or not, unless a later load overlapped it. */
  readonly #residents = new Map<number, string>()

  /** `modules` gives the candidates of each module that may come, so that scarce positions can be spared for them. */
  constructor(setup: AllocatorSetup, modules: readonly (readonly number[])[] = [[...setup.regions.keys()]]) {
    this.#setup = setup
    this.#table = new PositionTable(setup.regions)
    this.#regionsInTiles = setup.regions.map(inTiles)
    this.#demands = demandsOf(this.#table, modules)
  }

  /** In the order in which they came. */
  get occupants(): ReadonlyMap<Key, Readonly<Occupant>> {
    return this.#occupants
  }

  /** A free position if there is one, or else one that moves can free, or else one to preempt. Changes nothing. */
  choose(
    module: string,
    candidates: readonly number[],
    { priority = -Infinity, from, compacts = false }: ChoiceOptions = {},
  ): Allocation<Key> | NoRoom<Key> {
    if (candidates.length === 0) return { reason: 'no-candidates', blockers: [] }
    const occupants = [...this.#occupants.values()]
    const free = this.#chooseFree(module, candidates, occupants, from)
    if (free !== undefined) return { position: free, moves: [], victims: [] }

    const { areas, totalArea } = this.#table
    const freeArea = occupants.reduce((left, { position }) => left - areas[position]!, totalArea)
    const isFull = candidates.every((position) => areas[position]! > freeArea)
    let reason: NoRoom<Key>['reason'] = isFull ? 'full' : 'fragmented'
    if (compacts && !isFull) {
      const { compactions, gaveUp } = findCompactions(this.#table, occupants, candidates)
      if (compactions.length > 0) return this.#chooseCompaction(module, compactions, occupants)
      if (gaveUp) reason = 'search-limit'
    }

    const preemption = this.#choosePreemption(module, candidates, occupants, priority)
    if (preemption) return preemption
    const blockers = candidates.map((position) => this.#inTheWay(position, occupants))
    const fewest = sortByRank(blockers, ({ length }) => [length])[0]!
    return { reason, blockers: fewest.map(({ key }) => key) }
  }

  /** Records a load at a free position. */
  occupy(key: Key, { module, position, priority = Infinity, destinations = [] }: Occupant): void {
    if (this.#occupants.has(key)) throw new Error(`${String(key)} already has a position.`)
    const [blocker] = this.#inTheWay(position, [...this.#occupants.values()])
    if (blocker) throw new Error(`Position ${position} overlaps that of ${String(blocker.key)}.`)
    this.#occupants.set(key, { key, module, position, priority, destinations })
    for (const other of this.#table.overlapping[position]!) this.#residents.delete(other)
    this.#residents.set(position, module)
  }

  /** Its module stays resident until a load overlaps it. */
  vacate(key: Key): void {
    this.#occupants.delete(key)
  }

  /**
   * Of the free positions that hold the module already, or of all free ones if none does, the placer takes the one
   * with the shortest wires. Among equals it takes the first, so the order given to it breaks ties: the smaller
   * template, then the position that takes the fewest others from the modules that could use them, which keeps free
   * space together, and then a blank one, so that residents stay.
   */
  #chooseFree(
    module: string,
    candidates: readonly number[],
    occupants: Occupant[],
    from?: number,
  ): number | undefined {
    const { overlapping } = this.#table
    const isTaken = new Uint8Array(overlapping.length)
    for (const { position } of occupants) for (const other of overlapping[position]!) isTaken[other] = 1
    const free = candidates.filter((position) => !isTaken[position])
    const holding = free.filter((position) => this.#residents.get(position) === module)
    const choices = sortByRank(holding.length > 0 ? holding : free, (position) => {
      let lostDemand = 0
      let lostResidents = 0
      for (const other of overlapping[position]!) {
        if (!isTaken[other]) lostDemand += this.#demands[other]!
        if (other !== from && this.#residents.has(other)) lostResidents++
      }
      return [this.#templateArea(position), lostDemand, lostResidents]
    })
    const cheapest = this.#cheapest(module, choices, occupants)
    return cheapest && choices[cheapest.index]
  }

  /** All move equally many. The shortest wires win, then the smaller template, and then the least area to move. */
  #chooseCompaction(module: string, compactions: Compaction[], occupants: Entry<Key>[]): Allocation<Key> {
    const after = ({ moves }: Compaction): Entry<Key>[] =>
      occupants.map((occupant, index) => ({ ...occupant, position: moves.get(index) ?? occupant.position }))
    const best = sortByRank(compactions, (compaction) => {
      const { position, moves } = compaction
      const { cost } = this.#cheapest(module, [position], after(compaction))!
      const movedArea = [...moves.values()].reduce((sum, to) => sum + this.#table.areas[to]!, 0)
      return [cost, this.#templateArea(position), movedArea]
    })[0]!

    // The search put each mover in the first place that would do. The placer now chooses among all that would.
    const { position } = best
    const newcomer = { module, position }
    const arranged = after(best)
    const moves = [...best.moves.keys()].map((index) => {
      const mover = arranged[index]!
      const others = [...arranged.filter((other) => other !== mover), newcomer]
      mover.position = this.#chooseFree(mover.module, mover.destinations, others)!
      return { key: mover.key, from: occupants[index]!.position, to: mover.position }
    })
    return { position, moves, victims: [] }
  }

  /** The victims whose highest priority is the lowest, then the fewest, then the lowest in all, then the shortest wires. */
  #choosePreemption(
    module: string,
    candidates: readonly number[],
    occupants: Entry<Key>[],
    priority: number,
  ): Allocation<Key> | undefined {
    const options = candidates
      .map((position) => ({ position, victims: this.#inTheWay(position, occupants) }))
      .filter(({ victims }) => victims.every((victim) => victim.priority < priority))
    const [best] = sortByRank(options, ({ position, victims }) => {
      const priorities = victims.map((victim) => victim.priority)
      const total = priorities.reduce((sum, each) => sum + each, 0)
      const survivors = occupants.filter((occupant) => !victims.includes(occupant))
      const { cost } = this.#cheapest(module, [position], survivors)!
      return [Math.max(...priorities), victims.length, total, cost, this.#templateArea(position)]
    })
    return best && { position: best.position, moves: [], victims: best.victims.map(({ key }) => key) }
  }

  /** The online placer's choice, with just these occupants on the die. */
  #cheapest(
    module: string,
    choices: number[],
    occupants: Occupant[],
  ): { index: number; cost: number } | undefined {
    const { die, links } = this.#setup
    const placer = new OnlinePlacer({ width: die.width, height: die.height * TILES_PER_ROW })
    for (const { position } of occupants) placer.occupy(`${position}`, this.#regionsInTiles[position]!)
    const wires = linkEnds(links, module).flatMap(({ end, weight }): Link[] => {
      if (typeof end !== 'string') return [{ to: end, weight }]
      const partners = occupants.filter((occupant) => occupant.module === end)
      return partners.map(({ position }) => ({ to: `${position}`, weight }))
    })
    const regions = choices.map((position) => this.#regionsInTiles[position]!)
    return placer.cheapestAmong(regions, wires)
  }

  #inTheWay(position: number, occupants: Entry<Key>[]): Entry<Key>[] {
    return occupants.filter((occupant) => this.#table.overlap(position, occupant.position))
  }

  /** A partition is taken whole whatever its size, and only its demand tells what others lose by that. */
  #templateArea(position: number): number {
    return this.#table.isDisjoint ? 0 : this.#table.areas[position]!
  }
}
