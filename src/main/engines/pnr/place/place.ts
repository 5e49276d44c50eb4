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

/**
 * By block. Equal seeds give equal placements. `effort` scales the annealer's moves. Throws `DoesNotFit` if the sites
 * run out.
 */
export function place(
  architecture: Architecture,
  design: PackedDesign,
  { seed, effort = 1, progress = () => {} }: { seed: number; effort?: number; progress?: Progress },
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
  const positions = placeGlobally(placing, (fraction) => progress(GLOBAL_SHARE * fraction))
  const annealer = new Annealer(placing, legalise(placing, positions))
  return annealer.run(effort, (fraction) => progress(GLOBAL_SHARE + (1 - GLOBAL_SHARE) * fraction))
}
