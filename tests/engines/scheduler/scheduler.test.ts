import fc from 'fast-check'
import { expect, test } from 'vitest'
import { simulateSchedule } from '#engines/scheduler'
import { holds } from '../../support/seeded.ts'

const regionsAt = (...xs) => xs.map((x) => [{ x, y: 0, width: 2, height: 1 }])

function play({ regions, tasks, links = [], canMove = () => true }) {
  const full = tasks.map((task) => ({ priority: 0, candidates: [...regions.keys()], ...task }))
  return simulateSchedule({ die: { width: 80, height: 1 }, regions, tasks: full, links, canMove })
}

const entries = (log) =>
  log
    .filter(({ kind }) => kind === 'start' || kind === 'resume')
    .map(({ task, partitionIndex }) => [task, partitionIndex])

test('a task goes to the free partition nearest to what it is wired to', () => {
  const tasks = ['a', 'b', 'c'].map((module, start) => ({ module, start, end: 9 }))
  const links = [
    { from: 'a', to: [70, 0.5], weight: 1 },
    { from: 'a', to: 'b', weight: 1 },
  ]
  expect(entries(play({ regions: regionsAt(0, 20, 40, 60), tasks, links }))).toEqual([
    [0, 3],
    [1, 2],
    [2, 0],
  ])
})

test('a resident module is reused, and is overwritten only when no partition is blank', () => {
  const tasks = [...'abbac'].map((module, start) => ({ module, start, end: start + 1 }))
  expect(
    entries(play({ regions: regionsAt(0, 20), tasks })).map(([, partitionIndex]) => partitionIndex),
  ).toEqual([0, 1, 1, 0, 0])
})

test('a task that has a choice leaves another module its only partition', () => {
  const tasks = [
    { module: 'a', start: 0, end: 5 },
    { module: 'b', start: 1, end: 3, priority: 1, candidates: [0] },
  ]
  expect(entries(play({ regions: regionsAt(0, 20), tasks }))).toEqual([
    [0, 1],
    [1, 0],
  ])
})

test('a preempted task moves at once to a partition that the newcomer could not use, but only if it may', () => {
  const tasks = [
    { module: 'a', start: 0, end: 5 },
    { module: 'b', start: 1, end: 3, priority: 1, candidates: [0] },
  ]
  const links = [{ from: 'a', to: [0, 0], weight: 1 }]
  const resumption = (canMove) =>
    play({ regions: regionsAt(0, 20), tasks, links, canMove }).find(({ kind }) => kind === 'resume')
  expect(resumption(() => true)).toMatchObject({ time: 1, partitionIndex: 1, from: 0 })
  expect(resumption(() => false)).toMatchObject({ time: 3, partitionIndex: 0 })
})

test('a task that never waits ends at exactly its end, so the next is not kept waiting by rounding', () => {
  const times = [0.1, 0.3, 0.7, 1.1, 4.35]
  const tasks = times.slice(1).map((end, index) => ({ module: 'a', start: times[index], end }))
  expect(
    play({ regions: regionsAt(0), tasks }).flatMap(({ kind, time }) => (kind === 'start' ? [] : time)),
  ).toEqual(times.slice(1))
})

test('every task gets just its work, in partitions that it may use, and never waits behind a lower priority', () => {
  const task = fc
    .record({
      start: fc.nat(12),
      work: fc.integer({ min: 1, max: 6 }),
      priority: fc.nat(3),
      candidates: fc.subarray([0, 1, 2]),
      module: fc.constantFrom('a', 'b'),
    })
    .map((each) => ({ ...each, end: each.start + each.work }))
  const canMove = (_, from, to) => from + to === 1
  const keepsTheRules = (tasks) => {
    const log = play({ regions: regionsAt(0, 20, 40), tasks, canMove })
    const [holders, lastPartitions, done] = [[], [], tasks.map(() => 0)]
    const usable = (index) =>
      tasks[index].candidates.filter(
        (partitionIndex) =>
          [undefined, partitionIndex].includes(lastPartitions[index]) ||
          canMove(index, lastPartitions[index], partitionIndex),
      )
    for (let time = 0; time < 100; time++) {
      for (const { kind, task: index, partitionIndex, by } of log.filter((entry) => entry.time === time)) {
        if (kind === 'start' || kind === 'resume') {
          expect([holders[partitionIndex], usable(index).includes(partitionIndex)]).toEqual([undefined, true])
          ;[holders[partitionIndex], lastPartitions[index]] = [index, partitionIndex]
        } else if (partitionIndex !== undefined) {
          expect(holders[partitionIndex]).toBe(index)
          holders[partitionIndex] = undefined
        }
        if (kind === 'preempt') expect(tasks[by].priority).toBeGreaterThan(tasks[index].priority)
      }
      tasks.forEach(({ start, work, priority }, index) => {
        if (holders.includes(index)) done[index]++
        else if (start <= time && done[index] < work)
          expect(
            usable(index).every((partitionIndex) => tasks[holders[partitionIndex]]?.priority >= priority),
          ).toBe(true)
      })
    }
    expect(done).toEqual(tasks.map(({ work, candidates }) => (candidates.length > 0 ? work : 0)))
  }
  holds(fc.property(fc.array(task, { maxLength: 10 }), keepsTheRules), 300)
})

test('a task that is not preemptible keeps its place from one of higher priority', () => {
  const tasks = [
    { module: 'low', priority: 0, start: 0, end: 9, candidates: [0] },
    { module: 'high', priority: 1, start: 1, end: 2, candidates: [0] },
  ]
  const setup = {
    die: { width: 80, height: 1 },
    regions: regionsAt(0),
    tasks,
    links: [],
    canMove: () => true,
  }
  const kinds = (isPreemptible) => simulateSchedule({ ...setup, isPreemptible }).map(({ kind }) => kind)
  expect(kinds(() => true)).toContain('preempt')
  expect(kinds((module) => module !== 'low')).toEqual(['start', 'wait', 'finish', 'start', 'finish'])
})
