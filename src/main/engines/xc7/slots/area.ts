// The reconfigurable area as a list of slots. It follows from a device's columns, with no chip database.
import { columnAt, columnsIn, regionOf, regionResources } from '#engines/xc7/device'
import type { Column, ColumnKind, Die } from '#shared/device/die.ts'
import { RESOURCE_NAMES, shortages } from '#shared/device/resources.ts'
import type { Region } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'

/** The two columns of a slot share their clock leaves, so neither can be loaded without the other. */
export const SLOT_COLUMNS = 2

export interface Slot {
  /** Its first column, which is even, and its row of clock regions. */
  x: number
  y: number
  /** A letter for each column: L for CLBLL, M for CLBLM, B for block RAM and D for DSPs. */
  columns: string
}

export interface SlotArea {
  /** From left to right, and then upward. A slot's number is its index. */
  slots: Slot[]
}

const LETTERS: Partial<Record<ColumnKind, string>> = { CLBLL: 'L', CLBLM: 'M', BRAM: 'B', DSP: 'D' }

export const hasSlices = (letter: string | undefined): boolean => letter === 'L' || letter === 'M'

const COLUMN_CONTENTS: Partial<Record<ColumnKind, string>> = {
  IOB: 'pads',
  CMT: 'clock managers',
  CLK: 'the clock spine',
  CFG: 'the configuration block',
  GT: 'transceivers',
}

function columnFault(column: Column | undefined, x: number): string | undefined {
  if (!column) return `there is no column ${x}`
  if (column.displacedBy) return `column ${x} lies under the ${column.displacedBy} block`
  return LETTERS[column.kind] ? undefined : `column ${x} holds ${COLUMN_CONTENTS[column.kind]}`
}

/** The slot whose first column is there, or why there can be none. */
function slotAt(die: Die, x: number, y: number): Slot | string {
  const pair = [columnAt(die, x, y), columnAt(die, x + 1, y)]
  const fault = columnFault(pair[0], x) ?? columnFault(pair[1], x + 1)
  if (fault) return fault
  const columns = pair.map((column) => LETTERS[column!.kind]).join('')
  if (![...columns].some(hasSlices)) return 'neither column has slices'
  // Wires turn back at transceivers, so a socket's entries would be another socket's exits.
  if (columnAt(die, x - 1, y)?.displacedBy === 'GT') return 'transceivers lie just to their left'
  return { x, y, columns }
}

/** Every pair of columns that could be a slot. */
export function possibleSlots(die: Die): Slot[] {
  const found = die.rows.flatMap((columns, y) =>
    columns.filter(({ x }) => x % SLOT_COLUMNS === 0).map(({ x }) => slotAt(die, x, y)),
  )
  return found.filter((slot) => typeof slot !== 'string')
}

export const regionOfSlots = (die: Die, slots: Slot[]): Region =>
  regionOf(slots.flatMap(({ x, y }) => die.rows[y]!.slice(x, x + SLOT_COLUMNS)))

/** The area that a user has drawn. Throws an InputError that says why, if the region is not a set of whole slots. */
export function areaOfRegion(die: Die, region: Region): SlotArea {
  const columns = new Set(columnsIn(die, region))
  const isOffDie = region.some(
    (rectangle) => columnsIn(die, [rectangle]).length !== rectangle.width * rectangle.height,
  )
  if (isOffDie) throw new InputError(`The area reaches beyond the ${die.part}. Draw it within the die.`)
  if (columns.size === 0) throw new InputError('The area is empty. Give it at least one pair of columns.')

  const slots: Slot[] = []
  for (const { x, y } of [...columns].sort((a, b) => a.y - b.y || a.x - b.x)) {
    const first = x - (x % SLOT_COLUMNS)
    const slot = slotAt(die, first, y)
    if (typeof slot === 'string') {
      throw new InputError(
        `Columns ${first} and ${first + 1} of row ${y} cannot be a slot, since ${slot}. Leave both out of the area.`,
      )
    }
    if (!columns.has(columnAt(die, x ^ 1, y)!)) {
      throw new InputError(
        `The area has column ${x} of row ${y} but not column ${x ^ 1}, which shares its clock leaves. Give it both or neither.`,
      )
    }
    if (x === first) slots.push(slot)
  }

  const resources = regionResources(die, regionOfSlots(die, slots))
  const [short] = shortages(resources, die.capacity)
  if (short) {
    throw new InputError(
      `The area holds ${resources[short]} ${RESOURCE_NAMES[short]}, and an ${die.part} is sold with ${die.capacity[short]}. Make it smaller.`,
    )
  }
  return { slots }
}
