import { seededRandom } from '#engines/base/random'
import type { Architecture } from '../architecture.ts'
import { estimateBranchDelays, tabulateDelays } from '../delay-table.ts'
import type { PackedDesign, Place, Progress } from '../design.ts'
import { Criticalities } from '../timing.ts'
import { Annealer } from './anneal.ts'
import { placeGlobally, type Placing } from './global.ts'
import { legalise, placeFixedBlocks } from './legalise.ts'
import { PinTable } from './pins.ts'

/** The share of the time that global placement takes. */
const GLOBAL_SHARE = 0.3

export interface PlaceOptions {
  seed: number
  /** Scales the annealer's moves. The default is 1. */
  effort?: number
  /**
   * Leaves the delays to the annealer. In a strip a few columns wide, drawing the longest paths together beforehand
   * tangles the other nets, until more of them must cross a row than it has wires.
   */
  isNarrow?: boolean
  progress?: Progress
}

/** By block. Equal seeds give equal placements. Throws `DoesNotFit` if the sites run out. */
export function place(
  architecture: Architecture,
  design: PackedDesign,
  { seed, effort = 1, isNarrow = false, progress = () => {} }: PlaceOptions,
): Place[] {
  const pins = new PinTable(design)
  const placing: Placing = {
    architecture,
    blocks: design.blocks,
    pins,
    criticalities: new Criticalities(
      design.timing,
      pins.connectionCount,
      estimateBranchDelays(architecture, design.nets),
    ),
    delayTable: tabulateDelays(architecture),
    random: seededRandom(seed),
  }
  placeFixedBlocks(placing)
  const positions = placeGlobally(placing, !isNarrow, (fraction) => progress(GLOBAL_SHARE * fraction))
  const annealer = new Annealer(placing, legalise(placing, positions))
  return annealer.run(effort, (fraction) => progress(GLOBAL_SHARE + (1 - GLOBAL_SHARE) * fraction))
}
