// Chooses an area: slots that adjoin each other, beside a row of clock regions that is left to the static design.
import { groupBy } from '#engines/base/collections'
import { plural } from '#engines/base/text'
import { columnAt } from '#engines/xc7/device'
import type { Die } from '#shared/device/die.ts'
import { sumResources, type Resources } from '#shared/device/resources.ts'
import { regionsOverlap, type Region } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'
import { SLOT_COLUMNS, hasSlices, possibleSlots, regionOfSlots, type Slot, type SlotArea } from './area.ts'
import { shapeResources, shapesFor } from './shapes.ts'

export interface AreaWishes {
  /** The default is as many as the die's best row has, up to 24. There are fewer if the static design would lack room. */
  maxSlots?: number
  keepOut?: Region
  /** What each module needs. Each will have a shape in the area. */
  needs?: Partial<Resources>[]
}

const DEFAULT_SLOTS = 24
/** Of what the part is sold with. */
const MAX_SHARES = { lut: 0.6, bram: 0.8, dsp: 0.8 }

/** What an area gains for each slot that has the trait, or for each column of a distance. */
const MERITS = {
  slot: 100,
  adjoinsAnother: 3,
  logicOnly: 2,
  lacksStrip: -3,
  distanceFromSpine: -0.02,
  // Its outputs must cross another slot to reach the strip, so it is only for a module that fits no single row.
  behindAnother: -1000,
}

/** The bus must span the area. Reaching a second row of slots takes it about as long as crossing this many columns. */
const ROW_IN_COLUMNS = 20
const MERIT_OF_SPAN = -1

interface Candidate {
  slots: Slot[]
  merit: number
}

/** The slots nearest to a column, as many as are wanted and leave room for the static design. */
function takeNearest(die: Die, slots: Slot[], middle: number, count: number): Slot[] {
  const taken: Slot[] = []
  let total = sumResources([])
  for (const slot of slots.toSorted((a, b) => Math.abs(a.x - middle) - Math.abs(b.x - middle))) {
    const next = sumResources([total, shapeResources({ columns: slot.columns, rows: 1 })])
    const isTooMuch = (['lut', 'bram', 'dsp'] as const).some(
      (kind) => next[kind] > MAX_SHARES[kind] * die.capacity[kind],
    )
    if (taken.length === count || isTooMuch) break
    taken.push(slot)
    total = next
  }
  return taken.sort((a, b) => a.y - b.y || a.x - b.x)
}

function meritOf(die: Die, slots: Slot[], stripRow: number): number {
  const spine = die.rows[0]!.findIndex(({ kind }) => kind === 'CLK')
  const xs = slots.map(({ x }) => x)
  const furtherRows = new Set(slots.map(({ y }) => y)).size - 1
  let merit = MERIT_OF_SPAN * (Math.max(...xs) - Math.min(...xs) + ROW_IN_COLUMNS * furtherRows)
  slots.forEach(({ x, y, columns }, index) => {
    const previous = slots[index - 1]
    const strip = columnAt(die, x, stripRow)
    merit += MERITS.slot
    if (previous?.y === y && previous.x + SLOT_COLUMNS === x) merit += MERITS.adjoinsAnother
    if ([...columns].every(hasSlices)) merit += MERITS.logicOnly
    if (!strip || strip.displacedBy) merit += MERITS.lacksStrip
    if (Math.abs(y - stripRow) > 1) merit += MERITS.behindAnother
    merit += MERITS.distanceFromSpine * Math.abs(x - spine)
  })
  return merit
}

/** The rows of slots that are tried, counted from the strip's. */
const ARRANGEMENTS = [[-1], [1], [-1, 1], [-1, -2], [1, 2]]

function listCandidates(die: Die, free: Slot[], count: number): Candidate[] {
  const candidates: Candidate[] = []
  // On a die of one row, the static design lies at the ends of the slots' row.
  const stripRows = die.height === 1 ? [1] : [...die.rows.keys()]
  for (const stripRow of stripRows) {
    for (const offsets of ARRANGEMENTS) {
      const inRows = free.filter(({ y }) => offsets.includes(y - stripRow))
      for (let middle = 0; middle < die.width && inRows.length > 0; middle++) {
        const slots = takeNearest(die, inRows, middle, count)
        if (slots.length > 0) candidates.push({ slots, merit: meritOf(die, slots, stripRow) })
      }
    }
  }
  return candidates.sort((a, b) => b.merit - a.merit)
}

/** Equal wishes give equal areas. Throws an InputError if no area meets them. */
export function chooseArea(die: Die, { maxSlots, keepOut = [], needs = [] }: AreaWishes = {}): SlotArea {
  const free = possibleSlots(die).filter((slot) => !regionsOverlap(regionOfSlots(die, [slot]), keepOut))
  const bestRow = Math.max(0, ...[...groupBy(free, ({ y }) => y).values()].map(({ length }) => length))
  const count = maxSlots ?? Math.min(DEFAULT_SLOTS, bestRow)
  const candidates = listCandidates(die, free, count)
  if (candidates.length === 0) {
    const remedy = keepOut.length > 0 ? 'Keep less of it out.' : 'Use a larger part.'
    throw new InputError(`The ${die.part} has no pair of columns left that could be a slot. ${remedy}`)
  }
  const best = candidates.find(({ slots }) => needs.every((need) => shapesFor({ slots }, need).length > 0))
  if (best) return { slots: best.slots }
  throw new InputError(
    `No area of at most ${plural(count, 'slot')} on the ${die.part} has a place for every module. Allow more slots, or use a larger part.`,
  )
}
