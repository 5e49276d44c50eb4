// The floorplan of a project that has runtime.slots: just those regions, which its tasks take turns in.
import { footprintMismatch } from '#engines/bitstream'
import { shiftBetween } from '#engines/context'
import { describeRegion, regionFrames, type Device } from '#engines/device'
import { Templates, type Brief } from '#engines/floorplan'
import { rehearse } from '#engines/scheduler'
import { plural } from '#engines/text'
import { usableResources } from '#shared/dfx-rules.ts'
import type { Floorplan, Partition } from '#shared/floorplan.ts'
import { leftToRight, regionsOverlap, type Region } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'
import { NO_RESOURCES, RESOURCE_KINDS, shortages, type Resources } from '#shared/resources.ts'
import type { Project } from './project-file.ts'

/** Frames, and so state, can move between the two. */
export function areAlike(device: Device, a: Region, b: Region): boolean {
  const shift = shiftBetween(a, b)
  const outline = (region: Region): string =>
    region.map(({ x, y, width, height }) => [x - region[0]!.x, y - region[0]!.y, width, height]).join()
  return outline(a) === outline(b) && !footprintMismatch(device, a, shift)
}

/** The quickest to load first. One that crosses a static column cannot be moved from, so it is no use as a slot. */
function regionsHolding(device: Device, need: Resources, taken: Region): Region[] {
  return new Templates(device, taken).families
    .flat()
    .filter(({ resources, crosses }) => !crosses && shortages(need, resources).length === 0)
    .sort((a, b) => a.frames - b.frames)
    .map(({ region }) => region)
}

function takeApart(candidates: Region[], count: number): Region[] {
  const taken: Region[] = []
  for (const region of candidates)
    if (taken.length < count && !taken.some((other) => regionsOverlap(other, region))) taken.push(region)
  return taken
}

/** Each holds any of the modules. They have one footprint if the die allows, so that tasks can move among them. */
function findSlots(
  project: Project,
  needs: Resources[],
  given: Region[],
  keepOuts: Region,
  count: number,
): Region[] {
  const { device } = project
  const need = { ...NO_RESOURCES }
  for (const kind of RESOURCE_KINDS) need[kind] = Math.max(0, ...needs.map((each) => each[kind]))
  const candidates = regionsHolding(device, need, [...given.flat(), ...keepOuts])
  for (const first of candidates) {
    const alike = takeApart(
      candidates.filter((region) => areAlike(device, first, region)),
      count,
    )
    if (alike.length === count) return alike
  }
  const mixed = takeApart(candidates, count)
  if (mixed.length === count) return mixed
  throw new InputError(
    `${device.part} has room for ${plural(given.length + mixed.length, 'slot')} of the size that the modules need. ` +
      'Ask for fewer, or draw them as floorplan.partitions.',
    project.at('runtime', 'slots'),
  )
}

/** The partitions that a module can be started in. One that is pinned goes only where it is pinned. */
export function partitionsFor({ demands, drawn }: Brief, partitions: Partition[], module: string): number[] {
  const demand = demands.get(module)!
  const pins = drawn.filter(({ modules }) => modules.includes(module))
  const suits = ({ region, resources, fixed }: Partition): boolean =>
    'regions' in demand
      ? demand.regions.some((own) => regionsOverlap(own, region))
      : !fixed &&
        shortages(demand.need, resources).length === 0 &&
        (pins.length === 0 || pins.some((pin) => regionsOverlap(pin.region, region)))
  return [...partitions.keys()].filter((index) => suits(partitions[index]!))
}

/** Regions that were built or drawn, and as many more as make up the number. */
function slotsOf(project: Project, { die, demands, drawn, keepOuts }: Brief): Partition[] {
  const all = [...demands.values()]
  const built = takeApart(
    all.flatMap((demand) => ('regions' in demand ? demand.regions : [])),
    Infinity,
  )
  const given = takeApart([...built, ...drawn.map(({ region }) => region)], Infinity)
  const needs = all.flatMap((demand) => ('need' in demand ? demand.need : []))
  const missing = needs.length > 0 ? project.spec.runtime!.slots! - given.length : 0
  const found = missing > 0 ? findSlots(project, needs, given, keepOuts, missing) : []

  const numbered = [...Array(given.length + found.length).keys()].map((number) => `pblock_${number}`)
  const spare = numbered.filter((name) => !drawn.some((each) => each.name.toLowerCase() === name))
  return [...given, ...found].sort(leftToRight).map((region) => {
    const own = drawn.find((each) => regionsOverlap(each.region, region))
    return {
      name: own?.name ?? spare.shift()!,
      region,
      sites: describeRegion(die, region),
      fixed: built.includes(region),
      drawn: !!own,
      resources: usableResources(die, region),
      frames: regionFrames(die, region),
      tasks: [],
    }
  })
}

/** Tasks get their partitions as they arrive, and not from the floorplan. */
export const placesOnLine = ({ spec: { runtime, schedule = [] } }: Project): boolean =>
  !!runtime?.slots || !!runtime?.compatible?.length || schedule.some(({ priority }) => priority !== undefined)

/** The decisions of an on-line run. With `moves`, a task that Vivado has not built resumes in any slot like its own. */
export function rehearseOn(
  device: Device,
  brief: Brief,
  partitions: Partition[],
  { moves }: { moves: boolean },
): ReturnType<typeof rehearse> {
  const tasks = brief.schedule.map((task) => ({
    priority: 0,
    ...task,
    slots: partitionsFor(brief, partitions, task.module),
  }))
  const slots = partitions.map(({ region }) => region)
  const canMove = (_: number, from: number, to: number): boolean =>
    moves && !partitions[from]!.fixed && areAlike(device, slots[from]!, slots[to]!)
  return rehearse({ die: device, slots, tasks, links: brief.links, canMove })
}

/** A task is listed in the slot that it starts in. One that preempts another overlaps it in time. */
export function slotFloorplan(project: Project, brief: Brief): Floorplan {
  const partitions = slotsOf(project, brief)
  const rejected: number[] = []
  for (const decision of rehearseOn(project.device, brief, partitions, { moves: true })) {
    if (decision.kind === 'start') partitions[decision.slot]!.tasks.push(decision.task)
    if (decision.kind === 'reject') rejected.push(decision.task)
  }
  for (const partition of partitions) partition.tasks.sort((a, b) => a - b)
  rejected.sort((a, b) => a - b)
  return { partitions, rejected, reasons: rejected.map(() => 'no slot is large enough for it') }
}
