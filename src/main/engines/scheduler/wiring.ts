// Wires are measured in tiles, as the floorplanner measures them, while regions and links give clock-region rows.
import { TILES_PER_ROW } from '#shared/device/die.ts'
import type { Point } from '#shared/floorplan/placement.ts'
import type { ModuleLink } from '#shared/floorplan/types.ts'
import type { Region } from '#shared/geometry.ts'

export const inTiles = (region: Region): Region =>
  region.map((each) => ({ ...each, y: each.y * TILES_PER_ROW, height: each.height * TILES_PER_ROW }))

/** The far end of each of a module's links: a module's name, or a point in tiles. */
export function linkEnds(
  links: readonly ModuleLink[],
  module: string,
): { end: string | Point; weight: number }[] {
  return links
    .filter(({ from, to }) => from === module || to === module)
    .map(({ from, to, weight }) => {
      const other = from === module ? to : from
      return { end: typeof other === 'string' ? other : [other[0], other[1] * TILES_PER_ROW], weight }
    })
}
