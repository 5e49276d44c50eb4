// Where a 7-series die lies on a canvas. Its y runs up, and the canvas's runs down.
import type { ColumnKind, Die } from '#shared/device/die.ts'
import { regionsOverlap, type Rectangle, type Region } from '#shared/geometry.ts'

export const COLUMN_WIDTH = 10
export const ROW_HEIGHT = 140

/** The theme token and the legend's word for each kind. */
export const COLUMN_STYLES: Record<ColumnKind, { token: string; label: string }> = {
  CLBLL: { token: 'logic', label: 'Logic' },
  CLBLM: { token: 'logic-memory', label: 'Logic, LUT RAM' },
  BRAM: { token: 'bram', label: 'Block RAM' },
  DSP: { token: 'dsp', label: 'DSP' },
  IOB: { token: 'io', label: 'I/O' },
  GT: { token: 'io', label: 'I/O' },
  CMT: { token: 'clock', label: 'Clock, config' },
  CLK: { token: 'clock', label: 'Clock, config' },
  CFG: { token: 'clock', label: 'Clock, config' },
}

export function dieSize(die: Die): { width: number; height: number } {
  return { width: die.width * COLUMN_WIDTH, height: die.height * ROW_HEIGHT }
}

export function toCanvas(die: Die, { x, y, width, height }: Rectangle): Rectangle {
  return {
    x: x * COLUMN_WIDTH,
    y: (die.height - y - height) * ROW_HEIGHT,
    width: width * COLUMN_WIDTH,
    height: height * ROW_HEIGHT,
  }
}

/** The positions of modules of different widths overlap. This keeps those in use, and the first others that fill the gaps. */
export function withoutOverlaps<Place extends { region: Region }>(
  places: Place[],
  isInUse: (place: Place) => boolean,
): Place[] {
  const kept = places.filter(isInUse)
  for (const place of places)
    if (!kept.some(({ region }) => regionsOverlap(region, place.region))) kept.push(place)
  return places.filter((place) => kept.includes(place))
}
