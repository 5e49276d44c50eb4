// A module's firm templates: the shapes that it is built in, each once, whatever the number of its positions.
import { linkNetlists, type Netlist } from '#engines/netlist/core'
import { partitionOutline } from '#engines/recobus'
import { chooseTemplates } from '#engines/scheduler'
import {
  positionsOf,
  shapeName,
  shapesFor,
  slotCount,
  type Shape,
  type SlotArea,
  type SlotPosition,
  type Socket,
  type Template,
} from '#engines/xc7/slots'
import { WRAPPER_PREFIX } from '#engines/xc7/context'
import { netlistLimits, withOwnRegisterNames } from '#engines/xc7/primitives'
import type { Folder } from '#io/folder.ts'
import { isPreemptible } from '#project/preemptible.ts'
import type { Project } from '#project/project-file.ts'
import { RESOURCE_KINDS, RESOURCE_NAMES, type Resources } from '#shared/device/resources.ts'
import { listOf } from '#engines/base/text'
import type { Job } from '#shared/job.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import { netlistResources } from '../synthesis/netlist-resources.ts'
import { netlistOf, type SizedModule } from '../synthesis/size-modules.ts'
import { wrapperNetlist } from '../system/netlists.ts'
import type { SystemPlan } from '../system/system-plan.ts'
import { cachedStage } from './stored.ts'
import type { TemplatePool } from './template-pool.ts'

/** More would give a module few further positions, for the time that each takes to build. */
const MAX_TEMPLATES = 3
/** Of the shapes that are tried, this many may prove too tight before the module is given up. */
const MAX_FAILURES = 4
export const SEED = 1

export interface FirmTemplate {
  shape: Shape
  positions: SlotPosition[]
  /** Absent where the unrouted back end stands in. */
  routed?: Template
  /** What a restore will not bring back, as sentences that go on from the module's name. */
  limits: string[]
}

export interface TemplateSetup {
  folder: Folder
  project: Project
  area: SlotArea
  system: SystemPlan
  routes: boolean
  pool: TemplatePool
}

export const socketOf = ({ settings: { bus, lines } }: SystemPlan): Socket =>
  partitionOutline(bus, lines, '').ports as Socket

/** The module in its wrapper. Its own registers keep their names. */
async function wrappedNetlist(
  { folder, project, system }: TemplateSetup,
  module: SizedModule,
  job: Job,
): Promise<Netlist> {
  const netlist = withOwnRegisterNames((await netlistOf(folder, project, module, job))!)
  const { wrapper, box } = await wrapperNetlist(system, module.name, job)
  const { connections } = wrapper.cells[box]!
  const outputs = Object.entries(netlist.ports).filter(([, { direction }]) => direction === 'output')
  const fromModule = new Set(outputs.flatMap(([port]) => connections[port] ?? []))
  const ownNames = Object.entries(wrapper.netnames).filter(
    ([, { bits }]) => !bits.some((bit) => fromModule.has(bit)),
  )
  return linkNetlists({ ...wrapper, netnames: Object.fromEntries(ownNames) }, box, netlist, WRAPPER_PREFIX)
}

/** Gives the reason in place of a template if the shape is too tight. That is cached too, since it is the slowest case. */
async function route(
  { project, system, pool }: TemplateSetup,
  name: string,
  netlist: Netlist,
  shape: Shape,
  job: Job,
): Promise<Template | string> {
  const options = { socket: socketOf(system), shape, periodNs: 1000 / project.spec.bus.clockMHz, seed: SEED }
  const outcome = await cachedStage('templates', [netlist, options], () => {
    job.progress(`Placing and routing ${name} in the shape ${shapeName(shape)}`)
    return pool.run(name, { netlist, options })
  })
  if ('refused' in outcome)
    throw new InputError(`${name} cannot be built: ${outcome.refused}`, project.atKey('modules', name))
  return 'tight' in outcome ? outcome.tight : outcome.template
}

function describeNeed(need: Resources): string {
  return listOf(
    RESOURCE_KINDS.flatMap((kind) => (need[kind] > 0 ? `${need[kind]} ${RESOURCE_NAMES[kind]}` : [])),
  )
}

/** Smallest first. Throws if the module fits no shape of the area. */
export async function buildTemplates(
  setup: TemplateSetup,
  module: SizedModule,
  job: Job,
): Promise<FirmTemplate[]> {
  const { project, area, routes } = setup
  const { name } = module
  const at = project.atKey('modules', name)
  const netlist = await wrappedNetlist(setup, module, job)
  const need = netlistResources(netlist)
  const limits = netlistLimits(netlist, isPreemptible(project, name))
  let shapes = shapesFor(area, need).map((shape) => ({ shape, positions: positionsOf(area, shape) }))
  const built: FirmTemplate[] = []
  const failures: string[] = []
  while (failures.length < MAX_FAILURES) {
    const chosen = chooseTemplates(
      shapes.map(({ positions }) => positions.map(({ region }) => region)),
      MAX_TEMPLATES,
    )
    const next = chosen
      .map((index) => shapes[index]!)
      .find(({ shape }) => !built.some((each) => each.shape === shape))
    if (!next || built.length === MAX_TEMPLATES) break
    const routed = routes ? await route(setup, name, netlist, next.shape, job) : undefined
    if (typeof routed !== 'string') built.push({ ...next, routed, limits })
    else {
      failures.push(routed)
      shapes = shapes.filter((each) => each !== next)
    }
  }
  built.sort((a, b) => slotCount(a.shape) - slotCount(b.shape))
  for (const message of new Set(built.flatMap(({ routed }) => routed?.warnings ?? [])))
    job.warn(warningAt(at, message))
  if (built.length > 0) return built
  const reason =
    failures.at(-1) ?? `With its wrapper it needs ${describeNeed(need)}, which no adjoining slots hold.`
  throw new InputError(
    `${name} fits no part of the area. ${reason} Give the area more slots, or choose a larger part.`,
    at,
  )
}
