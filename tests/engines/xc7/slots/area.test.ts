import { describe, expect, test } from 'vitest'
import { parsePart, regionResources } from '#engines/xc7/device'
import {
  areaOfRegion,
  chooseArea,
  positionsOf,
  regionOfSlots,
  shapeName,
  shapesFor,
} from '#engines/xc7/slots'
import { regionsOverlap } from '#shared/geometry.ts'

const deviceOf = (part) => parsePart(part).device
const artix = deviceOf('xc7a35t')
const columns = (x, width, y = 0, height = 1) => ({ x, y, width, height })

describe('the chosen area', () => {
  test.each([
    ['xc7a35t', 10],
    ['xc7a100t', 20],
    ['xc7z010', 10],
    ['xc7z020', 24],
  ])('of an %s has at least %i slots, each beside a row of the static design', (part, least) => {
    const device = deviceOf(part)
    const { slots } = chooseArea(device)
    const rows = new Set(slots.map(({ y }) => y))
    const region = regionOfSlots(device, slots)
    expect(slots.length).toBeGreaterThanOrEqual(least)
    expect([...rows].filter((y) => rows.has(y + 1))).toEqual([])
    expect(regionResources(device, region).lut).toBeLessThanOrEqual(0.6 * device.capacity.lut)
    expect(areaOfRegion(device, region)).toEqual({ slots })
  })

  test('keeps to a number of slots, and out of a region', () => {
    const keepOut = [columns(20, 24, 0, 3)]
    const { slots } = chooseArea(artix, { maxSlots: 6, keepOut })
    expect(slots).toHaveLength(6)
    expect(regionsOverlap(regionOfSlots(artix, slots), keepOut)).toBe(false)
  })

  test('has the columns that the modules need, and two rows for one that fits no single row', () => {
    const lettersFor = (wishes) =>
      chooseArea(artix, wishes)
        .slots.map((slot) => slot.columns)
        .join('')
    expect(lettersFor({ maxSlots: 2 })).toMatch(/^[LM]{4}$/)
    expect(lettersFor({ maxSlots: 2, needs: [{ bram: 2 }, { dsp: 1 }] })).toMatch(/B.*D|D.*B/)
    const need = { lut: 6000 }
    expect(shapesFor(chooseArea(artix, { needs: [need] }), need)[0].rows).toBe(2)
  })

  test('is refused, with a remedy, if none will do', () => {
    expect(() => chooseArea(artix, { maxSlots: 2, needs: [{ lut: 3000 }] })).toThrow(
      'No area of at most 2 slots on the xc7a35t has a place for every module. Allow more slots, or use a larger part.',
    )
    expect(() => chooseArea(artix, { keepOut: [columns(0, 44, 0, 3)] })).toThrow(
      'The xc7a35t has no pair of columns left that could be a slot. Keep less of it out.',
    )
  })
})

test.each([
  [[columns(25, 3)], 'The area has column 25 of row 0 but not column 24, which shares its clock leaves.'],
  [[columns(20, 6)], 'Columns 22 and 23 of row 0 cannot be a slot, since column 23 holds the clock spine.'],
  [
    [columns(10, 4)],
    'Columns 12 and 13 of row 0 cannot be a slot, since column 12 lies under the CFG block.',
  ],
  [[columns(24, 2, 2, 2)], 'The area reaches beyond the xc7a35t.'],
  [[], 'The area is empty.'],
  [
    [columns(2, 10, 0, 3), columns(24, 18, 0, 2)],
    'The area holds 21600 LUTs, and an xc7a35t is sold with 20800.',
  ],
])('the drawn area %j is refused', (region, message) => {
  expect(() => areaOfRegion(artix, region)).toThrow(message)
})

describe('on the columns LM LM BL MM DM MB of two rows', () => {
  const area = areaOfRegion(artix, [columns(26, 12, 0, 2)])
  const firstSlots = (letters, rows = 1) =>
    positionsOf(area, { columns: letters, rows }).map(({ slot }) => slot)
  const shapes = (need, count) => shapesFor(area, need).slice(0, count).map(shapeName)

  test('plain logic goes to any slices, and LUT RAM only to SLICEMs', () => {
    expect(firstSlots('LL')).toEqual([0, 1, 3, 6, 7, 9])
    expect(firstSlots('ML')).toEqual([3, 9])
  })

  test('an unused column can be of any kind, unless that would move the socket', () => {
    expect(firstSlots('L-')).toEqual([0, 1, 3, 5, 6, 7, 9, 11])
    expect(firstSlots('-L')).toEqual([2, 4, 8, 10])
    expect(firstSlots('LL-L')).toEqual([0, 1, 3, 6, 7, 9])
  })

  test('a position names its slots, its socket and its region', () => {
    expect(positionsOf(area, { columns: 'LLBLLL', rows: 2 })).toEqual([
      { slot: 1, slots: [1, 2, 3, 7, 8, 9], socket: 2, region: [columns(28, 6, 0, 2)] },
    ])
  })

  test('shapes come smallest first, with only the special columns that are needed', () => {
    expect(shapes({ lut: 100 }, 3)).toEqual(['L-', 'LL', '-L'])
    expect(shapes({ lut: 500, ff: 400 }, 1)).toEqual(['LL'])
    expect(shapes({ lut: 500, lutram: 20 }, 2)).toEqual(['LM', 'MM'])
    expect(shapes({ lut: 100, bram: 1 }, 2)).toEqual(['BL', 'LB'])
    expect(shapes({ lut: 1200 }, 2)).toEqual(['LLx2', 'LLLL'])
    expect(shapes({ bram: 41 })).toEqual([])
  })
})
