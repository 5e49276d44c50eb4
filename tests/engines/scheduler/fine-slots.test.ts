import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { OnlinePlacer } from '#engines/floorplan/grid'
import { simulateSchedule } from '#engines/scheduler'
import { holds } from '../../support/seeded.ts'
import { areApart, fewestMoves, slotArea, smallAreas, someLinks, someTasks } from './slot-model.ts'

afterEach(() => vi.restoreAllMocks())

const row = slotArea(4, 1, { one: [[1, 1]], two: [[2, 1]], four: [[4, 1]] })

function decisionsAt(time, tasks, compacts) {
  return simulateSchedule({ ...row, tasks: row.tasksOf(tasks), compacts })
    .filter((decision) => decision.time === time)
    .map(({ kind, task, partitionIndex }) =>
      partitionIndex === undefined ? `${kind} ${task}` : `${kind} ${task} at ${row.slotOf(partitionIndex)}`,
    )
}

/** At time 1, slots 0 and 2 are taken and slots 1 and 3 are free. */
const fragmenting = (priority) => [
  { module: 'one', start: 0, end: 4.35, candidates: [row.at('one', 0)] },
  { module: 'one', start: 0, end: 0.7 },
  { module: 'one', start: 0.1, end: 3.3 },
  { module: 'one', start: 0.1, end: 0.7 },
  { module: 'two', start: 1, end: 2, priority },
]

test('a task waits for fragmented space, unless the scheduler compacts', () => {
  expect(decisionsAt(1, fragmenting(0), false)).toEqual(['wait 4'])
  expect(decisionsAt(1, fragmenting(0), true)).toEqual(['lift 2 at 2', 'resume 2 at 3', 'start 4 at 1'])
})

test('moving comes before preempting, and the mover still ends at exactly its end', () => {
  expect(decisionsAt(1, fragmenting(5), true)).toEqual(['lift 2 at 2', 'resume 2 at 3', 'start 4 at 1'])
  expect(decisionsAt(3.3, fragmenting(5), true)).toEqual(['finish 2 at 3'])
})

test('one task preempts several, which resume when it ends', () => {
  const tasks = [
    { module: 'two', start: 0, end: 5 },
    { module: 'one', start: 0, end: 5 },
    { module: 'four', start: 1, end: 2, priority: 1 },
  ]
  expect(decisionsAt(1, tasks)).toEqual(['preempt 0 at 0', 'preempt 1 at 2', 'start 2 at 0'])
  expect(decisionsAt(2, tasks)).toEqual(['finish 2 at 0', 'resume 0 at 0', 'resume 1 at 2'])
})

test('a task that was passed over is tried again once moves for another have changed the layout', () => {
  const tasks = [
    { module: 'one', start: 0, end: 5, priority: 3, candidates: [row.at('one', 1), row.at('one', 3)] },
    { module: 'one', start: 0, end: 5, candidates: [row.at('one', 0)] },
    { module: 'one', start: 0, end: 0.5, priority: 4, candidates: [row.at('one', 3)] },
    { module: 'two', start: 1, end: 2, priority: 2, candidates: [row.at('two', 0)] },
    { module: 'one', start: 1, end: 2, priority: 1, candidates: [row.at('one', 1)] },
  ]
  expect(decisionsAt(1, tasks, true)).toEqual(expect.arrayContaining(['lift 0 at 1', 'start 3 at 0']))
})

test('the online placer is asked even for a task with no links and one candidate', () => {
  vi.spyOn(OnlinePlacer.prototype, 'cheapestAmong').mockImplementation(() => {
    throw new Error('broken placer')
  })
  expect(() => decisionsAt(0, [{ module: 'four', start: 0, end: 1 }])).toThrow('broken placer')
})

test('tasks never overlap, get just their work, and wait only when no move or preemption would let them run', () => {
  const kinds = new Set()
  const keepsTheRules = (area, links, schedule, compacts) => {
    const tasks = area.tasksOf(schedule)
    const log = simulateSchedule({ ...area, links, tasks, compacts })
    const running = new Map()
    const lastPositions = []
    const done = tasks.map(() => 0)
    const usable = (task) =>
      task in lastPositions ? area.alike(lastPositions[task]) : tasks[task].candidates
    for (let time = 0; time <= (log.at(-1)?.time ?? 0); time++) {
      const decisions = log.filter((entry) => entry.time === time)
      decisions.forEach(({ kind, task, partitionIndex, from, by }, index) => {
        kinds.add(kind)
        if (kind === 'start' || kind === 'resume') {
          expect([running.has(task), from]).toEqual([false, lastPositions[task]])
          expect(usable(task)).toContain(partitionIndex)
          running.set(task, partitionIndex)
          lastPositions[task] = partitionIndex
          expect(areApart(area, [...running.values()])).toBe(true)
        } else if (partitionIndex !== undefined) {
          expect(running.get(task)).toBe(partitionIndex)
          running.delete(task)
        }
        if (kind === 'preempt') expect(tasks[by].priority).toBeGreaterThan(tasks[task].priority)
        if (kind !== 'lift' || decisions[index - 1]?.kind === 'lift') return
        const rest = decisions.slice(index)
        const count = rest.findIndex((each) => each.kind !== 'lift')
        const movers = rest.slice(0, count).map((each) => each.task)
        expect(compacts).toBe(true)
        expect(rest.slice(count, 2 * count + 1).map((each) => each.task)).toEqual([...movers, by])
      })
      tasks.forEach(({ start, work, priority }, task) => {
        if (running.has(task)) done[task]++
        else if (start <= time && done[task] < work && decisions.length > 0) {
          const firm = [...running].flatMap(([other, at]) => (tasks[other].priority < priority ? [] : at))
          expect(usable(task).some((position) => areApart(area, [position, ...firm]))).toBe(false)
          if (!compacts || running.size > 3) return
          const movable = [...running.values()].map((position) => ({
            position,
            destinations: area.alike(position),
          }))
          expect(fewestMoves(area, movable, usable(task))).toBe(Infinity)
        }
      })
    }
    expect(done).toEqual(tasks.map(({ work, candidates }) => (candidates.length > 0 ? work : 0)))
  }
  holds(fc.property(smallAreas, someLinks, someTasks(16, 8), fc.boolean(), keepsTheRules), 400)
  expect(kinds.size).toBe(7)
})
