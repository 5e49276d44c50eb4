import fc from 'fast-check'
import { expect, test } from 'vitest'
import { seededRandom } from '#engines/base/random'
import { planPositions, simulateSchedule } from '#engines/scheduler'
import { holds } from '../../support/seeded.ts'
import { MODULES, areApart, cellsOf, slotArea, smallAreas, someLinks, someTasks } from './slot-model.ts'

const fitsBeside = (area, tasks, plan, task, position) =>
  plan.every(
    (theirs, other) =>
      other === task ||
      theirs === undefined ||
      tasks[other].end <= tasks[task].start ||
      tasks[task].end <= tasks[other].start ||
      areApart(area, [position, theirs]),
  )

const workOf = ({ regions }, { candidates, start, end }) =>
  candidates.length === 0
    ? 0
    : (end - start) * Math.min(...candidates.map((each) => cellsOf(regions[each]).length))

/** Tries every plan that could still be better than the best so far. */
function leastRejectedWork(area, tasks) {
  let least = Infinity
  function extend(plan, rejected) {
    if (rejected >= least) return
    const task = plan.length
    if (task === tasks.length) {
      least = rejected
      return
    }
    for (const position of tasks[task].candidates)
      if (fitsBeside(area, tasks, plan, task, position)) extend([...plan, position], rejected)
    extend([...plan, undefined], rejected + workOf(area, tasks[task]))
  }
  extend([], 0)
  return least
}

test('two short tasks are planned in place of one longer task, if together they are more work', () => {
  const area = slotArea(2, 1, { two: [[2, 1]] })
  const tasks = area.tasksOf([
    { module: 'two', start: 0, end: 4 },
    { module: 'two', start: 2, end: 7 },
    { module: 'two', start: 4, end: 8 },
  ])
  expect(planPositions({ ...area, tasks }, 1)).toEqual([0, undefined, 0])
})

test('linked tasks lie side by side next to their pin, and one with no links gives way', () => {
  const area = slotArea(8, 1, { a: [[1, 1]], b: [[2, 1]], c: [[5, 1]] })
  const tasks = area.tasksOf([...'cba'].map((module) => ({ module, start: 0, end: 5 })))
  const links = [
    { from: 'a', to: [0, 0.5], weight: 2 },
    { from: 'b', to: 'a', weight: 1 },
  ]
  expect(planPositions({ ...area, tasks, links }, 1).map(area.slotOf)).toEqual([3, 1, 0])
})

test('a module keeps to the one template that all its tasks can use, even if that is the larger', () => {
  const area = slotArea(4, 2, {
    fir: [
      [3, 1],
      [2, 2],
    ],
    wall: [[2, 2]],
  })
  const firs = [0, 1, 2, 3, 4].map((start) => ({ module: 'fir', start, end: start + 1 }))
  const templatesOf = (schedule) =>
    new Set(planPositions({ ...area, tasks: area.tasksOf(schedule) }, 1).map((each) => area.templates[each]))
  expect(templatesOf(firs)).toEqual(new Set(['fir 3x1']))
  expect(templatesOf([...firs, { module: 'wall', start: 2, end: 3 }])).toEqual(
    new Set(['fir 2x2', 'wall 2x2']),
  )
})

test('an empty schedule, and a task with no candidates, are planned', () => {
  const nothing = { regions: [], links: [] }
  expect(planPositions({ ...nothing, tasks: [] }, 1)).toEqual([])
  const tasks = [{ module: 'a', start: 0, end: 1, candidates: [] }]
  expect(planPositions({ ...nothing, tasks }, 1)).toEqual([undefined])
})

test('a small plan rejects as little work as brute force does', () => {
  let crowded = 0
  const isOptimal = (area, links, schedule) => {
    const tasks = area.tasksOf(schedule)
    const plan = planPositions({ ...area, links, tasks }, 1)
    const rejected = tasks.filter((_, task) => plan[task] === undefined)
    const least = leastRejectedWork(area, tasks)
    expect(rejected.reduce((sum, task) => sum + workOf(area, task), 0)).toBe(least)
    if (least > 0) crowded++
  }
  holds(fc.property(smallAreas, someLinks, someTasks(6, 3), isOptimal), 200)
  expect(crowded).toBeGreaterThan(20)
})

/** Tasks that fill a row of slots for all of a time: each takes a part of the run of slots that is free soonest. */
function perfectPacking(slots, duration, random) {
  const freeFrom = Array(slots).fill(0)
  const schedule = []
  for (let start = 0; start < duration; start = Math.min(...freeFrom)) {
    const first = freeFrom.indexOf(start)
    let width = 1
    while (width < 3 && freeFrom[first + width] === start && random.below(4) > 0) width++
    const end = Math.min(duration, start + random.between(1, 4))
    freeFrom.fill(end, first, first + width)
    schedule.push({ module: MODULES[width - 1], start, end })
  }
  return schedule
}

test('schedules that were cut from a full row are fitted together again', () => {
  const area = slotArea(8, 1, { a: [[1, 1]], b: [[2, 1]], c: [[3, 1]] })
  const rejections = Array.from({ length: 10 }, (_, seed) => {
    const tasks = area.tasksOf(perfectPacking(8, 16, seededRandom(seed)))
    return planPositions({ ...area, tasks }, 1).filter((position) => position === undefined).length
  })
  expect(rejections).toEqual(Array(10).fill(0))
})

test('a plan is legal and repeatable, has no room for what it rejects, and runs with no task waiting', () => {
  const isSound = (area, links, schedule, seed) => {
    const tasks = area.tasksOf(schedule).map((task) => ({ ...task, priority: 0 }))
    const plan = planPositions({ ...area, links, tasks }, seed)
    expect(planPositions({ ...area, links, tasks }, seed)).toEqual(plan)
    tasks.forEach(({ candidates }, task) => {
      const free = candidates.filter((position) => fitsBeside(area, tasks, plan, task, position))
      if (plan[task] === undefined) expect(free).toEqual([])
      else expect(free).toContain(plan[task])
    })
    const planned = tasks.map((each, task) => ({
      ...each,
      candidates: plan[task] === undefined ? [] : [plan[task]],
    }))
    for (const { kind, task, time } of simulateSchedule({ ...area, links, tasks: planned, compacts: true })) {
      expect(plan[task] === undefined ? ['reject'] : ['start', 'finish']).toContain(kind)
      expect(time).toBe(kind === 'finish' ? tasks[task].end : tasks[task].start)
    }
  }
  holds(fc.property(smallAreas, someLinks, someTasks(20, 10), fc.nat(), isSound), 25)
})
