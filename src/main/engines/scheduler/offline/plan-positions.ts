// Plans a known schedule in space and time (Kastner, Bazargan and Sarrafzadeh, "Physical Design for Reconfigurable
// Computing Systems using Firm Templates"). The grid's BFOP gives the start. The grid's search is not used after it:
// among listed positions it cannot force a task in, and it knows nothing of wires or of implementations.
import { seededRandom } from '#engines/base/random'
import { BASELINES } from '#engines/floorplan/grid'
import { HARD_TEMPLATES } from '#shared/floorplan/placement.ts'
import { sameRegion, type Region } from '#shared/geometry.ts'
import { PositionPlan, REJECTED, type PlanSetup } from './position-plan.ts'
import { PlanSearch } from './search.ts'

const ANNEALING = { movesPerTask: 250, steps: 50_000_000 }
const REFINING = { movesPerTask: 100, steps: 25_000_000 }

function placeLargestFirst(plan: PositionPlan, regions: readonly Region[]): void {
  const { tasks, areas, table } = plan
  const pieces = regions.flat()
  const smallestFirst = tasks.map(({ candidates }) =>
    candidates.toSorted((a, b) => table.areas[a]! - table.areas[b]!),
  )
  const solution = BASELINES.bfop({
    chip: {
      width: Math.max(1, ...pieces.map(({ x, width }) => x + width)),
      height: Math.max(1, ...pieces.map(({ y, height }) => y + height)),
    },
    tasks: tasks.map(({ start, end }, task) => ({ start, end, width: areas[task]!, height: 1 })),
    templates: HARD_TEMPLATES,
    choices: smallestFirst.map((positions) => positions.map((position) => regions[position]!)),
  })
  solution.forEach((region, task) => {
    const position = smallestFirst[task]!.find((each) => sameRegion(regions[each]!, region))
    plan.assign(task, position ?? REJECTED)
  })
}

/**
 * For each task one of its candidates, or undefined if it is rejected. The goals are, in this order: the least rejected
 * work, which is a task's smallest area times its duration; the shortest wires; the fewest implementations, which are
 * pairs of a module and a template; and the least area. No rejected task would fit the plan.
 */
export function planPositions(setup: PlanSetup, seed: number): (number | undefined)[] {
  const plan = new PositionPlan(setup)
  placeLargestFirst(plan, setup.regions)
  const search = new PlanSearch(plan, seededRandom(seed))
  search.reduceRejections({ moves: ANNEALING.movesPerTask * setup.tasks.length, steps: ANNEALING.steps })
  search.refine({ moves: REFINING.movesPerTask * setup.tasks.length, steps: REFINING.steps })
  search.fill()
  return Array.from(plan.positions, (position) => (position === REJECTED ? undefined : position))
}
