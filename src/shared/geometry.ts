/** Whole cells from the lower left. On a 7-series die, x counts columns (majors) and y clock-region rows. */
export interface Rectangle {
  x: number
  y: number
  width: number
  height: number
}

/** Resident during [start, end). */
export interface Interval {
  start: number
  end: number
}

export function rectanglesOverlap(a: Rectangle, b: Rectangle): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height
}

export function intervalsOverlap(a: Interval, b: Interval): boolean {
  return a.start < b.end && b.start < a.end
}

/** Any set of cells, as rectangles that do not overlap. */
export type Region = Rectangle[]

export function regionsOverlap(a: Region, b: Region): boolean {
  return a.some((left) => b.some((right) => rectanglesOverlap(left, right)))
}

/** Rectangle for rectangle, so both must be in one form, such as `regionOf` gives. */
export function sameRegion(a: Region, b: Region): boolean {
  const sides = ['x', 'y', 'width', 'height'] as const
  return (
    a.length === b.length && a.every((each, index) => sides.every((side) => each[side] === b[index]![side]))
  )
}

/** For sorting: from left to right by the first rectangle, and then upward. */
export const leftToRight = ([a]: Region, [b]: Region): number => a!.x - b!.x || a!.y - b!.y
