// Firm templates (Bazargan, Kastner and Sarrafzadeh) on real columns: the shapes that a module can take, and where each fits.
import { KINDS } from '#engines/xc7/device'
import { shortages, sumResources, type Resources } from '#shared/device/resources.ts'
import type { Region } from '#shared/geometry.ts'
import { SLOT_COLUMNS, hasSlices, type SlotArea } from './area.ts'

/** In a shape, a column of which only the switch boxes are used. Any kind of column will do. */
export const ROUTING_ONLY = '-'

export interface Shape {
  /** A letter for each column: L for any slices, M for those with SLICEMs, B, D, or `ROUTING_ONLY`. */
  columns: string
  /** In clock regions. */
  rows: number
}

export interface SlotPosition {
  /** The first of `slots`. No two positions of one shape have the same. */
  slot: number
  slots: number[]
  /** The slot whose ports the module uses. */
  socket: number
  region: Region
}

/** Such as "LM", or "LLB-x2" for two rows. */
export const shapeName = ({ columns, rows }: Shape): string => (rows > 1 ? `${columns}x${rows}` : columns)

export const slotCount = ({ columns, rows }: Shape): number => (rows * columns.length) / SLOT_COLUMNS

export const shapeResources = ({ columns, rows }: Shape): Resources =>
  sumResources([...columns.repeat(rows)].map((letter) => KINDS[letter]?.holds ?? {}))

/** Of a slot's two columns, the one that has its socket. An empty slot's exits are driven by that column's LUTs. */
export const socketSide = (columns: string): number => (hasSlices(columns[0]) ? 0 : 1)

/** Counted from the shape's first column. It is in the middle slot of the lowest row. */
export function socketColumn({ columns }: Shape): number {
  const first = SLOT_COLUMNS * Math.floor((columns.length / SLOT_COLUMNS - 1) / 2)
  return first + socketSide(columns.slice(first))
}

const takes = (wanted: string, found: string): boolean =>
  wanted === ROUTING_ONLY || wanted === found || (wanted === 'L' && found === 'M')

/** Some slots that make a rectangle. Its rows have the same columns. */
interface Block extends Shape {
  slots: number[]
}

function listBlocks({ slots }: SlotArea): Block[] {
  const numbers = new Map(slots.map(({ x, y }, slot) => [`${x} ${y}`, slot]))
  const blocks: Block[] = []
  for (const { x, y } of slots) {
    const bottom: number[] = []
    for (let next; (next = numbers.get(`${x + SLOT_COLUMNS * bottom.length} ${y}`)) !== undefined;) {
      bottom.push(next)
      const columns = bottom.map((slot) => slots[slot]!.columns).join('')
      let covered: number[] = []
      for (let rows = 1; ; rows++) {
        const row = bottom.map((slot) => numbers.get(`${slots[slot]!.x} ${y + rows - 1}`))
        if (!row.every((slot) => slot !== undefined)) break
        covered = [...covered, ...row]
        blocks.push({ columns, rows, slots: covered })
      }
    }
  }
  return blocks
}

function fits(shape: Shape, block: Block): boolean {
  if (shape.rows !== block.rows || shape.columns.length !== block.columns.length) return false
  return (
    [...shape.columns].every((letter, column) => takes(letter, block.columns[column]!)) &&
    socketColumn(shape) === socketColumn(block)
  )
}

/** In the order of their first slots. */
export function positionsOf(area: SlotArea, shape: Shape): SlotPosition[] {
  return listBlocks(area)
    .filter((block) => fits(shape, block))
    .map(({ slots }) => {
      const { x, y } = area.slots[slots[0]!]!
      return {
        slot: slots[0]!,
        slots,
        socket: slots[Math.floor(socketColumn(shape) / SLOT_COLUMNS)]!,
        region: [{ x, y, width: shape.columns.length, height: shape.rows }],
      }
    })
}

/** A fuller shape seldom routes, and finding that out takes longer than a whole implementation. */
const MAX_FILL = { lut: 0.8, ff: 0.6 }

function holds(shape: Shape, need: Resources): boolean {
  const supply = shapeResources(shape)
  return (
    shortages(need, { ...supply, lut: MAX_FILL.lut * supply.lut, ff: MAX_FILL.ff * supply.ff }).length === 0
  )
}

/** A block's shape with no more special columns than the need calls for, and with all of the kinds that it calls for. */
function shapesIn({ columns, rows }: Block, need: Resources): Shape[] {
  const special = [
    { letter: 'M', resource: 'lutram', otherwise: 'L' },
    { letter: 'B', resource: 'bram', otherwise: ROUTING_ONLY },
    { letter: 'D', resource: 'dsp', otherwise: ROUTING_ONLY },
  ] as const
  const least = [...columns]
  const most = [...columns]
  for (const { letter, resource, otherwise } of special) {
    let left = need[resource]
    // From the right, since the second column of a slot is the one that most often has SLICEMs.
    for (let column = columns.length - 1; column >= 0; column--) {
      if (columns[column] !== letter) continue
      if (left <= 0) least[column] = otherwise
      if (need[resource] === 0) most[column] = otherwise
      left -= rows * KINDS[letter]!.holds![resource]!
    }
  }
  return [least, most].map((letters) => ({ columns: letters.join(''), rows }))
}

/** The shapes in the area that could hold a module: those of the fewest slots first, and of those, the most positions. */
export function shapesFor(area: SlotArea, wanted: Partial<Resources>): Shape[] {
  const need = sumResources([wanted])
  const blocks = listBlocks(area)
  const shapes = blocks.flatMap((block) => shapesIn(block, need)).filter((shape) => holds(shape, need))
  return [...new Map(shapes.map((shape) => [shapeName(shape), shape])).values()]
    .map((shape) => ({ shape, positions: blocks.filter((block) => fits(shape, block)).length }))
    .sort((a, b) => slotCount(a.shape) - slotCount(b.shape) || b.positions - a.positions)
    .map(({ shape }) => shape)
}
