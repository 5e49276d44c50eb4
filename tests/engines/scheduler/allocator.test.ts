import fc from 'fast-check'
import { expect, test } from 'vitest'
import { PositionAllocator } from '#engines/scheduler'
import { holds } from '../../support/seeded.ts'
import { MODULES, areApart, fewestMoves, slotArea, smallAreas, someLinks } from './slot-model.ts'

const SHAPES = { one: [[1, 1]], two: [[2, 1]], three: [[3, 1]] }

/** Each of `running` is [module, slot, priority], and its key is its module and slot. */
function filled(area, running) {
  const allocator = new PositionAllocator(area)
  for (const [module, slot, priority] of running) {
    const position = area.at(module, slot)
    allocator.occupy(`${module}@${slot}`, { module, position, priority, destinations: area.alike(position) })
  }
  return allocator
}

test('with no links a module fills the gap that fits it, and leaves the long run whole', () => {
  const area = slotArea(9, 1, SHAPES)
  const allocator = filled(area, [
    ['one', 4],
    ['two', 7],
  ])
  expect(allocator.choose('two', area.positions.two).position).toBe(area.at('two', 5))
})

test('a module with a choice spares the only position of another, even at the price of a gap', () => {
  const area = slotArea(6, 1, SHAPES)
  const modules = [area.positions.one, [area.at('two', 0)], [area.at('two', 4)]]
  expect(area.slotOf(new PositionAllocator(area, modules).choose('one', area.positions.one).position)).toBe(2)
})

test('wires decide first, and then the smaller template', () => {
  const area = slotArea(6, 2, {
    fir: [
      [2, 2],
      [3, 1],
    ],
  })
  const templateWith = (links) =>
    area.templates[new PositionAllocator({ ...area, links }).choose('fir', area.positions.fir).position]
  expect(templateWith([])).toBe('fir 3x1')
  expect(templateWith([{ from: 'fir', to: [6, 1], weight: 1 }])).toBe('fir 2x2')
})

test('a module goes back to where it is resident, until a load overlaps that', () => {
  const area = slotArea(9, 1, SHAPES)
  const allocator = filled(area, [['three', 3]])
  allocator.vacate('three@3')
  const slotChosen = () => area.slotOf(allocator.choose('three', area.positions.three).position)
  expect(slotChosen()).toBe(3)
  allocator.occupy('passer', { module: 'one', position: area.at('one', 5) })
  allocator.vacate('passer')
  expect(slotChosen()).toBe(0)
})

test('a refusal says why, and who is in the way', () => {
  const area = slotArea(5, 1, SHAPES)
  const allocator = filled(area, [
    ['one', 1],
    ['two', 3],
  ])
  expect(allocator.choose('two', [])).toEqual({ reason: 'no-candidates', blockers: [] })
  expect(allocator.choose('two', area.positions.two)).toEqual({ reason: 'fragmented', blockers: ['one@1'] })
  expect(allocator.choose('three', area.positions.three, { compacts: true, priority: 9 })).toEqual({
    reason: 'full',
    blockers: ['one@1'],
  })
})

test('a position that is taken, or a key that has one, cannot be occupied', () => {
  const area = slotArea(5, 1, SHAPES)
  const allocator = filled(area, [['two', 1]])
  const occupy = (key, slot) => () => allocator.occupy(key, { module: 'one', position: area.at('one', slot) })
  expect(occupy('late', 2)).toThrow('Position 2 overlaps that of two@1.')
  expect(occupy('two@1', 4)).toThrow('two@1 already has a position.')
})

test('a mover may push a module that was not in the way of the newcomer', () => {
  const area = slotArea(6, 1, SHAPES)
  const allocator = filled(area, [
    ['two', 1],
    ['one', 4],
  ])
  const { moves } = allocator.choose('three', [area.at('three', 0)], { compacts: true })
  expect(moves.map(({ key }) => key)).toEqual(['two@1', 'one@4'])
  expect(areApart(area, [area.at('three', 0), ...moves.map(({ to }) => to)])).toBe(true)
})

test('a search for moves that cannot succeed ends at its limit, and says so', () => {
  // Each row of 13 holds six pairs and wastes a slot, so four rows have the area for a 25th pair but no place for it.
  const area = slotArea(13, 4, { two: [[2, 1]] })
  const allocator = new PositionAllocator(area)
  const destinations = area.positions.two
  for (const position of destinations)
    if (area.slotOf(position) % 2 === 0) allocator.occupy(position, { module: 'two', position, destinations })
  expect(allocator.choose('two', destinations, { compacts: true }).reason).toBe('search-limit')
})

test('two tasks of a low priority are preempted before one of a higher, and one before two of its own', () => {
  const area = slotArea(4, 1, SHAPES)
  const victimsWith = (priority) =>
    filled(area, [
      ['one', 0, 1],
      ['one', 1, 1],
      ['two', 2, priority],
    ]).choose('two', area.positions.two, { priority: 3 }).victims
  expect(victimsWith(2)).toEqual(['one@0', 'one@1'])
  expect(victimsWith(1)).toEqual(['two@2'])
})

test('moves and victims are legal, and as few as brute force finds', () => {
  const module = fc.constantFrom(...MODULES)
  const loads = fc.array(fc.tuple(module, fc.nat(99), fc.nat(3), fc.nat(5)), { minLength: 5, maxLength: 9 })
  const seen = new Set()
  const agrees = (area, links, wanted, newcomer, priority) => {
    const allocator = new PositionAllocator({ ...area, links })
    const running = []
    for (const [module, pick, priority, movable] of wanted) {
      const position = area.positions[module][pick % area.positions[module].length]
      if (position === undefined || running.length === 4) continue
      if (!areApart(area, [position, ...running.map((each) => each.position)])) continue
      const occupant = { module, position, priority, destinations: movable ? area.alike(position) : [] }
      allocator.occupy(running.push(occupant) - 1, occupant)
    }
    const candidates = area.positions[newcomer]
    const choice = allocator.choose(newcomer, candidates, { priority, compacts: true })
    expect([...allocator.occupants.values()]).toMatchObject(running)

    const fewest = fewestMoves(area, running, candidates)
    const rankOf = (victims) => 100 * Math.max(...victims.map((each) => each.priority)) + victims.length
    const preemptions = candidates
      .map((position) => running.filter((each) => !areApart(area, [position, each.position])))
      .filter((victims) => victims.every((each) => each.priority < priority))
    if (fewest === Infinity && preemptions.length === 0) {
      seen.add(choice.reason)
      return
    }
    const { position, moves, victims } = choice
    seen.add(`${moves.length} moves, ${victims.length} victims`)
    if (fewest < Infinity) expect([moves.length, victims]).toEqual([fewest, []])
    else expect(rankOf(victims.map((key) => running[key]))).toBe(Math.min(...preemptions.map(rankOf)))
    const after = running.map((each) => each.position)
    for (const { key, from, to } of moves) {
      expect([from, running[key].destinations.includes(to)]).toEqual([after[key], true])
      after[key] = to
    }
    expect(candidates).toContain(position)
    expect(areApart(area, [position, ...after.filter((_, key) => !victims.includes(key))])).toBe(true)
  }
  holds(fc.property(smallAreas, someLinks, loads, module, fc.nat(4), agrees), 1500)
  expect([...seen]).toEqual(
    expect.arrayContaining(['full', 'fragmented', '2 moves, 0 victims', '0 moves, 2 victims']),
  )
  expect(seen.has('search-limit') || seen.has(undefined)).toBe(false)
})
