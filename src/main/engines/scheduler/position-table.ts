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
  /** By position: the same as a set of bits, 32 positions to a word. */
  readonly overlapBits: Int32Array[]

  constructor(regions: readonly Region[]) {
    this.areas = regions.map(areaOf)
    this.totalArea = coveredArea(regions)
    this.overlapping = regions.map(() => [])
    this.overlapBits = regions.map(() => new Int32Array(Math.ceil(regions.length / 32)))
    for (let a = 0; a < regions.length; a++) {
      this.#noteOverlap(a, a)
      for (let b = 0; b < a; b++) {
        if (!regionsOverlap(regions[a]!, regions[b]!)) continue
        this.#noteOverlap(a, b)
        this.#noteOverlap(b, a)
      }
    }
    this.isDisjoint = this.overlapping.every((others) => others.length === 1)
  }

  overlap(a: number, b: number): boolean {
    return hasBit(this.overlapBits[a]!, b)
  }

  #noteOverlap(a: number, b: number): void {
    this.overlapping[a]!.push(b)
    this.overlapBits[a]![b >> 5]! |= 1 << (b & 31)
  }
}

export const hasBit = (bits: Int32Array, position: number): boolean =>
  (bits[position >> 5]! & (1 << (position & 31))) !== 0

function coveredArea(regions: readonly Region[]): number {
  const cells = new Set<string>()
  for (const { x, y, width, height } of regions.flat()) {
    for (let column = x; column < x + width; column++)
      for (let row = y; row < y + height; row++) cells.add(`${column},${row}`)
  }
  return cells.size
}
