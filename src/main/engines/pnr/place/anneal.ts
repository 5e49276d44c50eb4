// Refines a legal placement by simulated annealing from a low temperature, timing-driven as in Marquardt, Betz and Rose,
// "Timing-Driven Placement for FPGAs".
import type { Place, Progress } from '../design.ts'
import type { Placing } from './global.ts'
import { sitesByPosition } from './legalise.ts'
import type { Occupancy } from './occupancy.ts'
import { PlacementCost } from './placement-cost.ts'

const STEPS = 40
const SWEEPS = 5
/** Small designs can afford more. */
const LEAST_MOVES = 4000
/** In units of wire length. */
const TEMPERATURE = { first: 1.6, last: 0.06 }
const RANGE = { first: 4, last: 1.5 }
/** The cost of a nanosecond on the longest path, and on any connection at all. */
const DELAY_COST = { critical: 250, any: 1.2 }
/** The power of a connection's criticality that its weight follows. */
const SHARPNESS = { first: 8, last: 20 }
/** The share of a weight that is kept from step to step. */
const MEMORY = 0.85
const MAX_MOVED = 256

/** Where a block of some kinds may be sent. */
interface Targets {
  /** The sites that are nearest to position p are those from `first[p]` up to `end[p]`. */
  sites: Int32Array
  first: Int32Array
  end: Int32Array
  /** How far apart such sites lie. */
  spacing: number
}

function findTargets({ architecture }: Placing, kinds: number): Targets {
  const { width, sites } = architecture
  const all = sitesByPosition(architecture)
  const [first, end] = [new Int32Array(all.length), new Int32Array(all.length)]
  const fitting: number[] = []
  all.forEach((present, position) => {
    first[position] = fitting.length
    end[position] = fitting.push(...present.filter((site) => sites[site]!.kind & kinds))
  })
  const queue = [...all.keys()].filter((position) => end[position]! > first[position]!)
  const spacing = Math.sqrt(all.filter((present) => present.length > 0).length / queue.length)
  for (const position of queue) {
    const x = position % width
    for (const next of [
      x > 0 ? position - 1 : -1,
      x + 1 < width ? position + 1 : -1,
      position - width,
      position + width,
    ]) {
      if (next < 0 || next >= all.length || end[next]! > first[next]!) continue
      first[next] = first[position]!
      end[next] = end[position]!
      queue.push(next)
    }
  }
  return { sites: Int32Array.from(fitting), first, end, spacing }
}

export class Annealer {
  readonly #placing: Placing
  readonly #occupancy: Occupancy
  readonly #cost: PlacementCost
  readonly #movable: Int32Array
  /** By block, and absent for one that is fixed. */
  readonly #targets: (Targets | undefined)[]
  /** By site. */
  readonly #columns: Int32Array
  readonly #rows: Int32Array
  /** The move under trial: its block and then those that it pushes out, each with its old place and its new site. */
  readonly #moved = new Int32Array(MAX_MOVED)
  readonly #oldSites = new Int32Array(MAX_MOVED)
  readonly #oldLayouts = new Int32Array(MAX_MOVED)
  readonly #newSites = new Int32Array(MAX_MOVED)
  #movedCount = 0

  constructor(placing: Placing, occupancy: Occupancy) {
    const { architecture, blocks, pins } = placing
    const positions = [
      ...Array.from(occupancy.siteOf, (site) => architecture.sites[site]!),
      ...pins.terminals,
    ]
    const byKinds = new Map<number, Targets>()
    this.#placing = placing
    this.#occupancy = occupancy
    this.#cost = new PlacementCost(
      placing,
      Int32Array.from(positions, ({ x }) => x),
      Int32Array.from(positions, ({ y }) => y),
    )
    this.#columns = Int32Array.from(architecture.sites, ({ x }) => x)
    this.#rows = Int32Array.from(architecture.sites, ({ y }) => y)
    this.#movable = Int32Array.from([...blocks.keys()].filter((block) => !blocks[block]!.fixed))
    this.#targets = blocks.map(({ kinds, fixed }) => {
      if (!fixed && !byKinds.has(kinds)) byKinds.set(kinds, findTargets(placing, kinds))
      return fixed ? undefined : byKinds.get(kinds)
    })
  }

  run(effort: number, progress: Progress): Place[] {
    const { criticalities } = this.#placing
    const cost = this.#cost
    const sweeps = Math.ceil(effort * Math.max(SWEEPS, LEAST_MOVES / Math.max(1, this.#movable.length)))
    let best = { badness: Infinity, placement: this.#placement() }
    for (let step = 0; step <= STEPS; step++) {
      progress(step / STEPS)
      criticalities.update(cost.delays)
      // The longest path swings from step to step, so the best of the cold ones is kept.
      if (step >= 0.8 * STEPS && criticalities.badness <= best.badness)
        best = { badness: criticalities.badness, placement: this.#placement() }
      if (step === STEPS) break

      const share = step / (STEPS - 1)
      const between = ({ first, last }: typeof RANGE): number => first * (last / first) ** share
      const memory = step === 0 ? 0 : MEMORY
      const exponent = between(SHARPNESS)
      criticalities.values.forEach((value, connection) => {
        const weight = DELAY_COST.any + (value > 0.5 ? DELAY_COST.critical * value ** exponent : 0)
        cost.weights[connection] = memory * cost.weights[connection]! + (1 - memory) * weight
      })
      for (let sweep = 0; sweep < sweeps; sweep++) this.#sweep(between(RANGE), between(TEMPERATURE))
    }
    return best.placement
  }

  #placement(): Place[] {
    return Array.from(this.#occupancy.siteOf, (site, block) => ({
      site,
      layout: this.#occupancy.layoutOf[block]!,
    }))
  }

  /** Tries one move for each block. Most are turned down for their cost, so the bels are changed only after that test. */
  #sweep(range: number, temperature: number): void {
    const {
      architecture: { width, height },
      random,
    } = this.#placing
    const cost = this.#cost
    const occupancy = this.#occupancy
    for (const block of this.#movable) {
      const { sites, first, end, spacing } = this.#targets[block]!
      const dice = random.next() * 2 ** 32
      const reach = (2 * range * spacing) / 255
      const x = Math.round(cost.columns[block]! + reach * ((dice & 255) - 127.5))
      const y = Math.round(cost.rows[block]! + reach * (((dice >>> 8) & 255) - 127.5))
      if (x < 0 || y < 0 || x >= width || y >= height) continue
      const position = x + y * width
      const site = sites[first[position]! + (((dice >>> 16) & 127) % (end[position]! - first[position]!))]!
      if (site === occupancy.siteOf[block]) continue
      // Half the moves fill a gap where there is one, and the rest change places with another block.
      const free = dice >>> 31 ? occupancy.findLayout(block, site) : -1
      const layout = free >= 0 ? free : ((dice >>> 23) & 255) % occupancy.layoutCounts[block]!
      if (!this.#plan(block, site, layout)) continue

      this.#setPositions(this.#newSites)
      const difference = cost.difference(this.#moved, this.#movedCount)
      const isWanted =
        difference <= 0 ||
        (difference < 8 * temperature && random.next() < Math.exp(-difference / temperature))
      if (isWanted && this.#carryOut(layout)) cost.accept()
      else this.#setPositions(this.#oldSites)
    }
  }

  /** The blocks that are in the way go to where the block was. False if it is plain already that this cannot be done. */
  #plan(block: number, target: number, layout: number): boolean {
    const occupancy = this.#occupancy
    const { above, heights, layoutOf } = occupancy
    const height = heights[block]!
    this.#movedCount = 0
    this.#note(block, target)
    for (let part = 0, site = target, origin = occupancy.siteOf[block]!; part < height; part++) {
      if (site < 0) return false
      let other = -1
      for (
        let bels = occupancy.maskOf(block, layout, part), next;
        (next = occupancy.ownerOf(site, bels)) >= 0;
      ) {
        if (next === block) break
        other = next
        if (heights[other]! > 1 || !this.#targets[other] || this.#movedCount === MAX_MOVED) return false
        if (height === 1 && !occupancy.admits(origin, other, 0, block)) return false
        this.#note(other, origin)
        bels &= ~occupancy.maskOf(other, layoutOf[other]!, 0)
      }
      if (height === 1 && !occupancy.admits(site, block, 0, other)) return false
      site = above[site]!
      origin = above[origin]!
    }
    return true
  }

  #note(block: number, site: number): void {
    const index = this.#movedCount++
    this.#moved[index] = block
    this.#oldSites[index] = this.#occupancy.siteOf[block]!
    this.#oldLayouts[index] = this.#occupancy.layoutOf[block]!
    this.#newSites[index] = site
  }

  /** False, with nothing changed, if one of the blocks does not fit after all. */
  #carryOut(layout: number): boolean {
    const occupancy = this.#occupancy
    const moved = this.#moved
    const count = this.#movedCount
    for (let index = 0; index < count; index++) occupancy.lift(moved[index]!)
    let placed = 0
    for (; placed < count; placed++) {
      const site = this.#newSites[placed]!
      const found =
        placed === 0 && occupancy.fits(moved[0]!, site, layout)
          ? layout
          : occupancy.findLayout(moved[placed]!, site)
      if (found < 0) break
      occupancy.put(moved[placed]!, site, found)
    }
    if (placed === count) return true
    while (placed-- > 0) occupancy.lift(moved[placed]!)
    for (let index = 0; index < count; index++)
      occupancy.put(moved[index]!, this.#oldSites[index]!, this.#oldLayouts[index]!)
    return false
  }

  #setPositions(sites: Int32Array): void {
    for (let index = 0; index < this.#movedCount; index++) {
      this.#cost.columns[this.#moved[index]!] = this.#columns[sites[index]!]!
      this.#cost.rows[this.#moved[index]!] = this.#rows[sites[index]!]!
    }
  }
}
