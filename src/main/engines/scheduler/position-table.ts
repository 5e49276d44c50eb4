import { regionsOverlap, type Region } from '#shared/geometry.ts'

/** In columns times clock-region rows. */
export const areaOf = (region: Region): number =>
  region.reduce((sum, { width, height }) => sum + width * height, 0)

/** The sizes of positions, and which of them overlap. A position is an index into `regions`. */
export class PositionTable {
  readonly areas: number[]
  /** What all the positions cover together. */
  readonly totalArea: number
  /** By position: those that overlap it, itself among them. */
  readonly overlapping: number[][]
  /** True for partitions, of which no two overlap. */
  readonly isDisjoint: boolean
  /** A square of flags, with one row for each position. */
  readonly #overlaps: Uint8Array

  constructor(regions: readonly Region[]) {
    this.areas = regions.map(areaOf)
    this.totalArea = coveredArea(regions)
    this.overlapping = regions.map(() => [])
    this.#overlaps = new Uint8Array(regions.length ** 2)
    for (let a = 0; a < regions.length; a++) {
      for (let b = 0; b < regions.length; b++) {
        if (a !== b && !regionsOverlap(regions[a]!, regions[b]!)) continue
        this.#overlaps[a * regions.length + b] = 1
        this.overlapping[a]!.push(b)
      }
    }
    this.isDisjoint = this.overlapping.every((others) => others.length === 1)
  }

  overlap(a: number, b: number): boolean {
    return this.#overlaps[a * this.areas.length + b] === 1
  }
}

function coveredArea(regions: readonly Region[]): number {
  const cells = new Set<string>()
  for (const { x, y, width, height } of regions.flat()) {
    for (let column = x; column < x + width; column++)
      for (let row = y; row < y + height; row++) cells.add(`${column},${row}`)
  }
  return cells.size
}
