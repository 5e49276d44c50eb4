// Global placement, after Kim, Lee and Markov, "SimPL": a quadratic placement and its spread version take turns, and the
// first is drawn ever more strongly to the second.
import { groupBy } from '#engines/base/collections'
import type { Random } from '#engines/base/random'
import type { Architecture } from '../architecture.ts'
import type { Block, Progress } from '../design.ts'
import type { Criticalities } from '../timing.ts'
import type { PinTable } from './pins.ts'
import { QuadraticAxis } from './quadratic.ts'
import { Spreader } from './spread.ts'

/** What the steps of placement share. */
export interface Placing {
  architecture: Architecture
  blocks: Block[]
  pins: PinTable
  criticalities: Criticalities
  delayTable: Float32Array
  random: Random
}

export type Positions = [columns: Float64Array, rows: Float64Array]

const FREE_ROUNDS = 5
const ROUNDS = 36
const PULL = { first: 0.02, last: 1.2 }
/** Some room is left, since control sets keep sites from filling. */
const DENSITY = 0.88
/** A connection's weight follows this power of its criticality, and this share of it is kept from round to round. */
const TIMING = { weight: 20, sharpness: 12, memory: 0.92 }

/** Around the site that is nearest to the middle of the fixed pins, or of the sites if there are none. */
function startingPositions({
  architecture: { sites },
  blocks,
  pins,
  random,
}: Placing): [Positions, Uint8Array] {
  const fixed = [...blocks.map((block) => block.fixed && sites[block.fixed.site]!), ...pins.terminals]
  const connected = fixed.flatMap((position, block) =>
    position && pins.firstOwnPin[block + 1]! > pins.firstOwnPin[block]! ? position : [],
  )
  const others = connected.length > 0 ? connected : sites
  const axis = (name: 'x' | 'y'): Float64Array => {
    const middle = others.reduce((sum, position) => sum + position[name], 0) / others.length
    return Float64Array.from(fixed, (position) => position?.[name] ?? middle + 8 * (random.next() - 0.5))
  }
  return [[axis('x'), axis('y')], Uint8Array.from(fixed, (position) => Number(!position))]
}

/** Gives a position for each block, near which it should find room. */
export function placeGlobally(placing: Placing, weighsDelays: boolean, progress: Progress): Positions {
  const { architecture, blocks, pins, criticalities, delayTable } = placing
  const [positions, movable] = startingPositions(placing)
  const anchors: Positions = [positions[0].slice(), positions[1].slice()]
  const axes = [new Int32Array(pins.rise.length), pins.rise].map(
    (offsets) => new QuadraticAxis(pins, movable, offsets),
  )
  const byResource = groupBy(
    [...blocks.keys()].filter((block) => movable[block]),
    (block) => blocks[block]!.resource,
  )
  const spreaders = [...byResource.values()].map(
    (members) => new Spreader(architecture, blocks, members, DENSITY),
  )
  const weights = new Float32Array(pins.connectionCount)
  const solve = (pull: number): void =>
    axes.forEach((axis, index) => axis.solve(positions[index]!, anchors[index]!, pull, weights))
  function reweigh(): void {
    criticalities.update(pins.estimateDelays(...anchors, delayTable, architecture.width))
    // Weights change slowly, or the paths that were just shortened would at once grow again.
    criticalities.values.forEach((value, connection) => {
      const weight = value > 0.5 ? TIMING.weight * value ** TIMING.sharpness : 0
      weights[connection] = TIMING.memory * weights[connection]! + (1 - TIMING.memory) * weight
    })
  }

  for (let round = 0; round < FREE_ROUNDS; round++) solve(PULL.first / 20)
  for (let round = 0; ; round++) {
    progress(round / ROUNDS)
    for (const spreader of spreaders) spreader.spread(positions, anchors)
    if (round === ROUNDS) return anchors
    if (weighsDelays) reweigh()
    solve(PULL.first * (PULL.last / PULL.first) ** (round / (ROUNDS - 1)))
  }
}
