// Makes room by moving as few running modules as possible. The newcomer claims a position, which lifts whatever is in
// its way. Each lifted module claims a position in turn, and may lift others. All are lifted before any is put down, so
// two may trade places. The search allows one mover, then two and so on, so its first answers have the fewest.
import type { PositionTable } from './position-table.ts'

/** How many positions one search may try to claim. */
const MAX_CLAIMS = 200_000

export interface Movable {
  position: number
  /** The positions that it can be moved to. */
  destinations: readonly number[]
}

export interface Compaction {
  /** The newcomer's. */
  position: number
  /** From a mover's index among the occupants to its new position. */
  moves: Map<number, number>
}

class CompactionSearch {
  claimsLeft = MAX_CLAIMS
  maxMovers = 0
  /** Whether a claim has failed only because it needed more than `maxMovers`. */
  needsMoreMovers = false
  readonly #table: PositionTable
  readonly #occupants: readonly Movable[]
  readonly #claimed: number[] = []
  /** Occupants in the order in which they were lifted, which is also the order in which they claim. */
  readonly #lifted: number[] = []
  readonly #isLifted: Uint8Array
  /** Large modules have the fewest places to go, so lifting them first ends a hopeless branch soonest. */
  readonly #largestFirst: number[]

  constructor(table: PositionTable, occupants: readonly Movable[]) {
    this.#table = table
    this.#occupants = occupants
    this.#isLifted = new Uint8Array(occupants.length)
    const areas = occupants.map(({ position }) => table.areas[position]!)
    this.#largestFirst = [...occupants.keys()].sort((a, b) => areas[b]! - areas[a]!)
  }

  clear(position: number): Compaction | undefined {
    if (!this.#claim(position)) return undefined
    const moves = new Map(this.#lifted.map((occupant, index) => [occupant, this.#claimed[index + 1]!]))
    this.#claimed.length = 0
    this.#putBackFrom(0)
    return { position, moves }
  }

  /** True if every lifted module then finds a position too. Otherwise nothing has changed. */
  #claim(position: number): boolean {
    if (this.claimsLeft <= 0) return false
    this.claimsLeft--
    for (const other of this.#claimed) if (this.#table.overlap(position, other)) return false
    const liftedBefore = this.#lifted.length
    this.#claimed.push(position)
    if (this.#liftFrom(position) && this.#placeNextMover()) return true
    this.#claimed.pop()
    this.#putBackFrom(liftedBefore)
    return false
  }

  #liftFrom(position: number): boolean {
    for (const index of this.#largestFirst) {
      const occupant = this.#occupants[index]!
      if (this.#isLifted[index] || !this.#table.overlap(position, occupant.position)) continue
      if (occupant.destinations.length === 0) return false
      this.#isLifted[index] = 1
      this.#lifted.push(index)
    }
    if (this.#lifted.length <= this.maxMovers) return true
    this.needsMoreMovers = true
    return false
  }

  #placeNextMover(): boolean {
    // The first claim is the newcomer's.
    const mover = this.#lifted[this.#claimed.length - 1]
    if (mover === undefined) return true
    return this.#occupants[mover]!.destinations.some((position) => this.#claim(position))
  }

  #putBackFrom(first: number): void {
    while (this.#lifted.length > first) this.#isLifted[this.#lifted.pop()!] = 0
  }
}

/**
 * One compaction for each candidate that the fewest moves can clear. With none, `gaveUp` tells a search that ran out of
 * work from a proof that there is none.
 */
export function findCompactions(
  table: PositionTable,
  occupants: readonly Movable[],
  candidates: readonly number[],
): { compactions: Compaction[]; gaveUp: boolean } {
  const search = new CompactionSearch(table, occupants)
  do {
    search.maxMovers++
    search.needsMoreMovers = false
    const compactions = candidates.flatMap((position) => search.clear(position) ?? [])
    if (compactions.length > 0) return { compactions, gaveUp: false }
  } while (search.needsMoreMovers && search.claimsLeft > 0)
  return { compactions: [], gaveUp: search.claimsLeft <= 0 }
}
