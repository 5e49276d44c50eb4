// The work that fine slots reject, beside the best fixed partitions of the same area, on real dies.
import { seededRandom, type Random } from '#engines/base/random'
import { PositionAllocator, chooseTemplates, planPositions } from '#engines/scheduler'
import { parsePart, type Device } from '#engines/xc7/device'
import { chooseArea, positionsOf, shapesFor, type SlotArea, type SlotPosition } from '#engines/xc7/slots'
import type { Resources } from '#shared/device/resources.ts'
import type { Region } from '#shared/geometry.ts'
import {
  leastRejectedOffline,
  leastRejectedOnline,
  listPartitionings,
  workOf,
  type SizedTask,
} from './fixed-partitions.ts'
import { median, printTable } from './measure.ts'

const MODULES = 10
/** A schedule is long, so that no partitioning wins by luck. Off line, only its beginning is planned. */
const TASKS = 1000
const PLANNED_TASKS = 200
const SEEDS = [1, 2, 3, 4, 5]
/** The work that is offered, as a share of the area's slots times the schedule's length. */
const LOADS = [0.35, 0.6]
const MEAN_DURATION = 100
const TEMPLATES_PER_MODULE = 3

/** The positions of each of a module's shapes, the smallest shape first. */
type Module = SlotPosition[][]

/** Of 100 to 3,000 LUTs, evenly on a logarithmic scale. With `hasBlocks`, one in five has block RAM, and one in five DSPs. */
function randomModule(area: SlotArea, hasBlocks: boolean, random: Random): Module {
  for (;;) {
    const lut = Math.round(100 * 30 ** random.next())
    const need: Partial<Resources> = {
      lut,
      ff: lut,
      bram: random.below(5) === 0 && hasBlocks ? random.between(1, 8) : 0,
      dsp: random.below(5) === 0 && hasBlocks ? random.between(1, 16) : 0,
    }
    const shapes = shapesFor(area, need)
    if (shapes.length > 0) return shapes.map((shape) => positionsOf(area, shape))
  }
}

function randomSchedule(area: SlotArea, modules: Module[], load: number, random: Random): SizedTask[] {
  const sizes = modules.map((shapes) => shapes[0]![0]!.slots.length)
  const meanSize = sizes.reduce((sum, size) => sum + size) / sizes.length
  const length = Math.round((TASKS * MEAN_DURATION * meanSize) / (load * area.slots.length))
  const tasks = Array.from({ length: TASKS }, () => {
    const module = random.below(modules.length)
    const start = random.below(length)
    return { module, slots: sizes[module]!, start, end: start + random.between(1, 2 * MEAN_DURATION - 1) }
  })
  return tasks.sort((a, b) => a.start - b.start)
}

interface Positions {
  regions: Region[]
  templates: string[]
  /** By module. */
  candidates: number[][]
}

function fewTemplates(shapes: Module): Module {
  const regions = shapes.map((positions) => positions.map(({ region }) => region))
  return chooseTemplates(regions, TEMPLATES_PER_MODULE).map((shape) => shapes[shape]!)
}

function listPositions(modules: Module[]): Positions {
  const regions: Region[] = []
  const templates: string[] = []
  const candidates = modules.map((shapes, module) =>
    shapes.flatMap((positions, shape) =>
      positions.map(({ region }) => {
        templates.push(`${module} ${shape}`)
        return regions.push(region) - 1
      }),
    ),
  )
  return { regions, templates, candidates }
}

/** A task that finds no room as it arrives is rejected, as in the papers. */
function playOnline(
  die: Device,
  { regions, templates, candidates }: Positions,
  tasks: SizedTask[],
  compacts: boolean,
) {
  const allocator = new PositionAllocator<SizedTask>({ die, regions, links: [] }, candidates)
  function occupy(task: SizedTask, position: number): void {
    const destinations = candidates[task.module]!.filter((other) => templates[other] === templates[position])
    allocator.occupy(task, { module: `${task.module}`, position, destinations })
  }
  const rejected: SizedTask[] = []
  let moves = 0
  for (const task of tasks) {
    for (const other of allocator.occupants.keys()) if (other.end <= task.start) allocator.vacate(other)
    const choice = allocator.choose(`${task.module}`, candidates[task.module]!, { compacts })
    if ('reason' in choice) {
      rejected.push(task)
      continue
    }
    for (const { key } of choice.moves) allocator.vacate(key)
    for (const { key, to } of choice.moves) occupy(key, to)
    occupy(task, choice.position)
    moves += choice.moves.length
  }
  return { rejected: workOf(rejected), moves }
}

function planOffline({ regions, templates, candidates }: Positions, tasks: SizedTask[]) {
  const planned = tasks.map((task) => ({
    ...task,
    module: `${task.module}`,
    candidates: candidates[task.module]!,
  }))
  const began = performance.now()
  const plan = planPositions({ regions, templates, tasks: planned, links: [] }, 1)
  return {
    milliseconds: performance.now() - began,
    rejected: workOf(tasks.filter((_, task) => plan[task] === undefined)),
    implementations: new Set(plan.flatMap((position) => (position === undefined ? [] : templates[position]!)))
      .size,
  }
}

function measure(die: Device, hasBlocks: boolean, load: number, seed: number) {
  const area = chooseArea(die)
  const random = seededRandom(seed)
  const modules = Array.from({ length: MODULES }, () => randomModule(area, hasBlocks, random))
  const tasks = randomSchedule(area, modules, load, random)
  const planned = tasks.slice(0, PLANNED_TASKS)
  const positions = listPositions(modules.map(fewTemplates))
  const partitionings = listPartitionings(
    area,
    modules.map((shapes) => shapes.flat().map(({ slots }) => slots)),
  )
  const compacted = playOnline(die, positions, tasks, true)
  const plan = planOffline(positions, planned)
  return {
    partitionings: partitionings.length,
    work: workOf(tasks),
    fixedOnline: leastRejectedOnline(partitionings, tasks),
    unmoved: playOnline(die, positions, tasks, false).rejected,
    compacted: compacted.rejected,
    moves: compacted.moves,
    templates: new Set(positions.templates).size,
    plannedWork: workOf(planned),
    fixedOffline: leastRejectedOffline(partitionings, planned),
    planned: plan.rejected,
    plannedTemplates: plan.implementations,
    planTime: plan.milliseconds,
    shortPlanTime: planOffline(positions, tasks.slice(0, 10)).milliseconds,
  }
}

type Figure = keyof ReturnType<typeof measure>

const online = []
const offline = []
for (const part of ['xc7a35t', 'xc7z020']) {
  const { device } = parsePart(part)
  for (const hasBlocks of [true, false]) {
    for (const load of LOADS) {
      const runs = SEEDS.map((seed) => measure(device, hasBlocks, load, seed))
      const all = (figure: Figure): number[] => runs.map((run) => run[figure])
      const total = (figure: Figure): number => all(figure).reduce((sum, each) => sum + each)
      const percent = (figure: Figure, whole: Figure): number => (100 * total(figure)) / total(whole)
      const label = [`${part}, ${chooseArea(device).slots.length}`, hasBlocks ? 'mixed' : 'logic', `${load}`]
      online.push([
        ...label,
        Math.max(...all('partitionings')),
        percent('fixedOnline', 'work'),
        percent('unmoved', 'work'),
        percent('compacted', 'work'),
        total('compacted') / total('fixedOnline'),
        total('moves') / (TASKS * SEEDS.length),
        Math.max(...all('templates')),
      ])
      offline.push([
        ...label,
        percent('fixedOffline', 'plannedWork'),
        percent('planned', 'plannedWork'),
        total('planned') / total('fixedOffline'),
        Math.max(...all('plannedTemplates')),
        median(all('planTime')),
        median(all('shortPlanTime')),
      ])
    }
  }
}

const CASE = ['Part, slots', 'Modules', 'Load']
printTable(
  'Work rejected on line',
  [
    ...CASE,
    'Partitionings',
    'Fixed (%)',
    'Fine (%)',
    'Compacting (%)',
    'Compacting / fixed',
    'Moves a task',
    'Implementations',
  ],
  online,
)
printTable(
  'Work rejected off line',
  [...CASE, 'Fixed (%)', 'Fine (%)', 'Fine / fixed', 'Implementations', 'ms', 'ms for 10 tasks'],
  offline,
)
