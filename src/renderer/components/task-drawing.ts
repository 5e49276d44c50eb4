// What the placement and floorplan views share of their pictures.
import type { Interval, Rectangle } from '#shared/geometry.ts'

/** A task on a timeline. */
export interface Bar extends Interval {
  label: string
  colour: string
}

/** A piece of a task in space and time. Its y runs up. */
export type Block = Bar & Rectangle

export interface Rejection extends Interval {
  label: string
  reason: string
}

export const isAlive = ({ start, end }: Interval, time: number): boolean => start <= time && time < end

export const lastEnd = (tasks: readonly Interval[]): number =>
  tasks.reduce((last, { end }) => Math.max(last, end), 0)

export const formatNumber = (value: number): string =>
  value.toLocaleString('en-US', { maximumFractionDigits: 1 })

export const translucent = (colour: string, percent: number): string =>
  `color-mix(in srgb, ${colour} ${percent}%, transparent)`

/** Writes the text in the middle of the box, if it fits. */
export function drawLabel(
  context: CanvasRenderingContext2D,
  text: string,
  box: Rectangle,
  size: number,
): void {
  if (box.height < size || box.width < size || context.measureText(text).width > box.width - size / 3) return
  context.textAlign = 'center'
  context.textBaseline = 'middle'
  context.fillText(text, box.x + box.width / 2, box.y + box.height / 2)
}
