// The design of a project with `flow: native`, which has slots and templates where the other has partitions.
import type { Folder } from '#io/folder.ts'
import { readFloorplanSettings } from '#project/floorplan-settings.ts'
import type { Project } from '#project/project-file.ts'
import { sumResources } from '#shared/device/resources.ts'
import type { Residency } from '#shared/floorplan/types.ts'
import type { Job } from '#shared/job.ts'
import { InputError, errorAt, type Problem } from '#shared/problems.ts'
import type { Design } from '../plan/design.ts'
import { slotResources } from '../plan/slot-resources.ts'
import { sizeModules } from '../synthesis/size-modules.ts'
import { adapterResources, adaptersFor, finalAdapters } from '../system/adapt.ts'
import { planArea } from './area.ts'
import { buildNative, type NativeBuild } from './native-build.ts'
import { listPlaces, planNativeFloorplan, type NativePlaces } from './positions.ts'

export interface NativeDesign extends NativeBuild, NativePlaces {
  stays: Residency[]
}

/** What belongs to Vivado's flow would be passed over in silence. */
function checkKeys({ spec, board, at, atKey }: Project): void {
  const forVivado = (position: Problem | ReturnType<Project['at']>, key: string, remedy: string): Problem =>
    errorAt(position, `${key} is for flow: vivado. ${remedy}`)
  const problems: Problem[] = []
  if (!board)
    problems.push(
      errorAt(at('flow'), 'the native flow needs a board for its clock. Add one, such as board: basys3.'),
    )
  if (spec.static)
    problems.push(forVivado(atKey('static'), 'static', 'The native flow builds its own static design.'))
  if (spec.floorplan.import || Object.keys(spec.floorplan.partitions).length > 0) {
    const key = spec.floorplan.import ? 'import' : 'partitions'
    problems.push(
      forVivado(atKey('floorplan', key), `floorplan.${key}`, 'Draw the slots with floorplan.area.'),
    )
  }
  if (spec.runtime?.compatible)
    problems.push(
      forVivado(
        atKey('runtime', 'compatible'),
        'runtime.compatible',
        'Native modules move with no such word.',
      ),
    )
  if (spec.bus.multiSlot)
    problems.push(
      forVivado(atKey('bus', 'multiSlot'), 'bus.multiSlot', 'Every native slot carries a whole word.'),
    )
  for (const [name, { sources, circal, bitstream }] of Object.entries(spec.modules)) {
    if (bitstream)
      problems.push(
        forVivado(atKey('modules', name, 'bitstream'), 'bitstream', 'Give the module its sources alone.'),
      )
    else if (!sources && !circal)
      problems.push(
        errorAt(atKey('modules', name), `${name} has no sources, which the native flow needs to build it.`),
      )
  }
  if (problems.length > 0) throw new InputError(problems)
}

/** `routes` is false for a plan that is only to be looked at. */
export async function planNativeDesign(
  folder: Folder,
  project: Project,
  routes: boolean,
  job: Job,
): Promise<Design> {
  checkKeys(project)
  const settings = await readFloorplanSettings(folder, project, [], job)
  const modules = await sizeModules(folder, project, job)
  const schedule = project.spec.schedule ?? modules.map(({ name }) => ({ module: name, start: 0, end: 1 }))
  const estimated = adaptersFor(project, modules)
  const needs = modules.map(({ name, resources }) =>
    sumResources([resources!, adapterResources(estimated.get(name)!), slotResources(project)]),
  )
  const area = planArea(project, needs, settings.keepOuts)
  const adapters = finalAdapters(project, modules, estimated, area.slots.length)
  const build = await buildNative(folder, project, { area, modules, adapters, routes }, job)
  const places = listPlaces(project, build)
  const { floorplan, stays } = planNativeFloorplan(project, places, schedule, settings.links)
  const demands = new Map(modules.map(({ name }, index) => [name, { need: needs[index]! }]))
  return {
    ...{ project, modules, schedule, floorplan, partials: [], system: build.system },
    problem: { ...settings, demands, schedule },
    native: { ...build, ...places, stays },
  }
}
