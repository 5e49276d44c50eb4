// Every position of every template as a place, and where the schedule's tasks go among them.
import { planPositions, simulateSchedule } from '#engines/scheduler'
import { describeRegion, regionFrames, regionResources } from '#engines/xc7/device'
import { shapeName, type SlotPosition } from '#engines/xc7/slots'
import { isPreemptible } from '#project/preemptible.ts'
import type { Project } from '#project/project-file.ts'
import type { Place } from '#runtime/plan.ts'
import type { Floorplan, ModuleLink, Residency, ScheduledTask } from '#shared/floorplan/types.ts'
import { placesOnline, residenciesOf } from '../plan/online.ts'
import { SEED } from './module-templates.ts'
import type { NativeBuild } from './native-build.ts'

export interface ShapedPlace extends Place {
  shape: string
  position: SlotPosition
}

export interface NativePlaces {
  places: ShapedPlace[]
  /** By module: indexes into `places`. */
  choices: Map<string, number[]>
}

export function listPlaces({ device }: Project, { modules }: NativeBuild): NativePlaces {
  const places: ShapedPlace[] = []
  function placeOf(shape: string, position: SlotPosition): number {
    const { slot, slots, socket, region } = position
    const known = places.findIndex((each) => each.shape === shape && each.slot === slot)
    if (known >= 0) return known
    const plain = slots.length === 1 ? `slot_${slot}` : `slots_${slots.join('_')}`
    const name = places.some((each) => each.name === plain) ? `${plain}_${shape.replaceAll('-', 'r')}` : plain
    const sites = describeRegion(device, region)
    return places.push({ name, sites, region, socket, slot, slots: slots.length, shape, position }) - 1
  }
  const choices = [...modules].map(([name, { templates }]): [string, number[]] => [
    name,
    templates.flatMap(({ shape, positions }) =>
      positions.map((position) => placeOf(shapeName(shape), position)),
    ),
  ])
  return { places, choices: new Map(choices) }
}

/** With priorities the online placer decides, as it will in the run. Otherwise the offline placer plans the whole. */
function planStays(
  project: Project,
  { places, choices }: NativePlaces,
  schedule: ScheduledTask[],
  links: readonly ModuleLink[],
): Residency[] {
  const regions = places.map(({ region }) => region)
  const tasks = schedule.map((task) => ({ priority: 0, ...task, candidates: choices.get(task.module)! }))
  if (placesOnline(project)) {
    const rules = {
      canMove: () => true,
      isPreemptible: (module: string) => isPreemptible(project, module),
      compacts: true,
    }
    return residenciesOf(schedule, simulateSchedule({ die: project.device, regions, tasks, links, ...rules }))
  }
  const planned = planPositions({ regions, templates: places.map(({ shape }) => shape), tasks, links }, SEED)
  return planned.map((partition, task) => ({
    task,
    partition,
    start: tasks[task]!.start,
    end: tasks[task]!.end,
  }))
}

/** The floorplan's partitions are the places that the schedule uses, which may overlap at different times. */
export function planNativeFloorplan(
  project: Project,
  all: NativePlaces,
  schedule: ScheduledTask[],
  links: readonly ModuleLink[],
): { floorplan: Floorplan; stays: Residency[] } {
  const { device } = project
  const inPlaces = planStays(project, all, schedule, links)
  const used = [...new Set(inPlaces.flatMap(({ partition }) => partition ?? []))].sort(
    (a, b) => all.places[a]!.slot - all.places[b]!.slot || a - b,
  )
  const stays = inPlaces.map((stay) => ({
    ...stay,
    partition: stay.partition === undefined ? undefined : used.indexOf(stay.partition),
  }))
  const firstStays = new Map(stays.toReversed().map((stay) => [stay.task, stay.partition]))
  const tasksIn = (partition: number | undefined): number[] =>
    [...schedule.keys()].filter((task) => firstStays.get(task) === partition)
  const partitions = used.map((place, index) => {
    const { name, sites, region } = all.places[place]!
    const sizes = { resources: regionResources(device, region), frames: regionFrames(device, region) }
    return { name, sites, region, fixed: false, ...sizes, tasks: tasksIn(index) }
  })
  const rejected = tasksIn(undefined)
  const reasons = rejected.map(() => 'the slots that it fits are taken at that time')
  return { floorplan: { partitions, rejected, reasons }, stays }
}
