// Rows of slots, and what is legal on them, worked out with sets of cells and no code of the scheduler's.
import fc from 'fast-check'

/** Every position of every shape of every module. `shapes` gives each module's as [slots wide, rows high]. */
export function slotArea(columns, rows, shapes) {
  const regions = []
  const templates = []
  const positions = {}
  for (const [module, own] of Object.entries(shapes)) {
    positions[module] = []
    for (const [width, height] of own) {
      for (let y = 0; y + height <= rows; y++) {
        for (let x = 0; x + width <= columns; x++) {
          positions[module].push(regions.length)
          regions.push([{ x: 2 * x, y, width: 2 * width, height }])
          templates.push(`${module} ${width}x${height}`)
        }
      }
    }
  }
  const at = (module, slot, shape = shapes[module][0]) =>
    positions[module].find(
      (position) =>
        regions[position][0].x === 2 * slot && templates[position] === `${module} ${shape.join('x')}`,
    )
  return {
    die: { width: 2 * columns, height: rows },
    regions,
    templates,
    links: [],
    positions,
    at,
    slotOf: (position) => regions[position][0].x / 2,
    alike: (position) => [...regions.keys()].filter((other) => templates[other] === templates[position]),
    canMove: (_, from, to) => templates[from] === templates[to],
    tasksOf: (tasks) => tasks.map((task) => ({ priority: 0, candidates: positions[task.module], ...task })),
  }
}

const knownCells = new WeakMap()
export function cellsOf(region) {
  if (!knownCells.has(region)) {
    const [{ x, y, width, height }] = region
    const cellAt = (_, index) => 100 * (y + Math.floor(index / width)) + x + (index % width)
    knownCells.set(region, Array.from({ length: width * height }, cellAt))
  }
  return knownCells.get(region)
}

export function areApart({ regions }, positions) {
  const cells = positions.flatMap((position) => cellsOf(regions[position]))
  return new Set(cells).size === cells.length
}

/** Tries every arrangement. Each of `running` has a `position` and `destinations`. Infinity if none makes room. */
export function fewestMoves(area, running, candidates) {
  function fits(index, taken, moves) {
    if (!areApart(area, taken)) return false
    if (index === running.length) return true
    const { position, destinations } = running[index]
    if (fits(index + 1, [...taken, position], moves)) return true
    return moves > 0 && destinations.some((to) => fits(index + 1, [...taken, to], moves - 1))
  }
  for (let moves = 0; moves <= running.length; moves++)
    if (candidates.some((position) => fits(0, [position], moves))) return moves
  return Infinity
}

export const MODULES = ['a', 'b', 'c']
const shape = fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 2 }))
const shapes = fc.uniqueArray(shape, { minLength: 1, maxLength: 2, selector: String })

export const smallAreas = fc
  .tuple(fc.constantFrom([7, 1], [4, 2], [5, 2]), shapes, shapes)
  .map(([size, b, c]) => slotArea(...size, { a: [[1, 1]], b, c }))

export const someLinks = fc.array(
  fc.record({
    from: fc.constantFrom(...MODULES),
    to: fc.oneof(fc.constantFrom(...MODULES), fc.tuple(fc.nat(14), fc.nat(2))),
    weight: fc.integer({ min: 1, max: 3 }),
  }),
  { maxLength: 2 },
)

export const someTasks = (maxLength, latestStart) =>
  fc.array(
    fc
      .record({
        module: fc.constantFrom(...MODULES),
        start: fc.nat(latestStart),
        work: fc.integer({ min: 1, max: 6 }),
        priority: fc.nat(2),
      })
      .map((task) => ({ ...task, end: task.start + task.work })),
    { maxLength, size: 'max' },
  )
