// From a design to what a run or a console needs of it, by the back end that the project and the board call for.
import type { ConfigurationPort } from '#board/port.ts'
import { areAlike, isSimulationImage } from '#engines/xc7/bitstream'
import { holdsBus } from '#flow/plan/bus-design.ts'
import type { Design } from '#flow/plan/design.ts'
import { partitionsFor } from '#flow/plan/online.ts'
import { simulateModule, type SimulatedModule } from '#flow/unrouted/simulated-modules.ts'
import { simulateStaticDesign } from '#flow/unrouted/simulated-static.ts'
import { compressedPartial } from '#flow/vivado/bitstreams.ts'
import { findChipMap, requireChipMap } from '#io/chip-database.ts'
import type { JobContext } from '#io/job-context.ts'
import { unprovenNotice } from '#io/selftest-results.ts'
import type { BackEnd, Implementation, ModuleImage, Place, StaticSystem } from '#runtime/plan.ts'
import { regionsOverlap } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'
import { findPackageName } from '#engines/xc7/device'
import { PinNames } from '../board/pin-names.ts'
import { builtImages, compatibleGroups } from './built-modules.ts'
import { nativeBackEnd, nativePlaces } from './native-back-end.ts'

export interface PreparedImplementation {
  implementation: Implementation
  pins: PinNames
  /** By module. Where there is a reason in place of an image, it completes "It cannot be simulated, because …". */
  simulatedModules: Map<string, SimulatedModule | string>
}

const placesOf = ({ floorplan }: Design): Place[] =>
  floorplan.partitions.map(({ name, sites, region }, index) => ({
    name,
    sites,
    region,
    socket: index,
    slot: index,
    slots: 1,
  }))

/** Vivado's partials, which move only among the regions that the user has declared compatible. */
function vivadoBackEnd(design: Design, built: ModuleImage[], context: JobContext): BackEnd {
  const { problem, floorplan, staticDesign } = design
  const partitions = placesOf(design)
  const groups = built.length > 0 ? compatibleGroups(design, partitions, context) : []
  const declared = (a: number, b: number): boolean =>
    groups.some((group) => group.includes(a) && group.includes(b))
  const homeOf = ({ region }: ModuleImage): number =>
    partitions.findIndex((each) => regionsOverlap(each.region, region))
  function imageFor(module: string, partition: number): ModuleImage | undefined {
    const own = built.filter((image) => image.module === module)
    return (
      own.find((image) => homeOf(image) === partition) ??
      own.find((image) => declared(homeOf(image), partition))
    )
  }
  return {
    staticDesign,
    partitions,
    imageFor,
    choicesOf: (module) =>
      built.some((image) => image.module === module)
        ? [...partitions.keys()].filter((partition) => imageFor(module, partition))
        : partitionsFor(problem, floorplan.partitions, module),
    canMove: (module, from, to) =>
      imageFor(module, from)
        ? declared(from, to)
        : areAlike(design.project.device, partitions[from]!.region, partitions[to]!.region),
    shortened: async (image, held) =>
      (await compressedPartial(image, held === 'static' ? staticDesign?.bitstream : held?.bitstream, context))
        .bitstream,
    simulated: built.some(({ bitstream }) => isSimulationImage(bitstream.container.words)),
  }
}

/** Simulation images of `modules`, which move among all places of one footprint. */
async function unroutedBackEnd(
  design: Design,
  modules: string[],
  simulatedModules: PreparedImplementation['simulatedModules'],
  context: JobContext,
): Promise<BackEnd> {
  const { project, problem, floorplan, native } = design
  // The virtual board plugs an image into the first socket that it covers.
  const partitions = native
    ? native.places.map((place) => ({ ...place, socket: place.slot }))
    : placesOf(design)
  const areAlikeIn = (from: number, to: number): boolean =>
    areAlike(project.device, partitions[from]!.region, partitions[to]!.region)
  /** Keeps the reason why a module cannot be simulated. */
  const refuse = (module: string, error: unknown): undefined => {
    if (!(error instanceof InputError)) throw error
    simulatedModules.set(module, error.message)
    return undefined
  }
  for (const module of design.modules.filter(({ name }) => modules.includes(name))) {
    context.signal.throwIfAborted()
    await simulateModule(context.folder, design, module, context).then(
      (simulated) => simulatedModules.set(module.name, simulated),
      (error: unknown) => refuse(module.name, error),
    )
  }
  const isAnySimulated = [...simulatedModules.values()].some((each) => typeof each !== 'string')
  const bitstream = isAnySimulated && (await simulateStaticDesign(context.folder, design, context))
  return {
    staticDesign: bitstream ? { file: 'the unrouted static design', bitstream } : undefined,
    partitions,
    choicesOf: (module) => partitionsFor(problem, floorplan.partitions, module),
    canMove: (_, from, to) => areAlikeIn(from, to),
    ...(native && {
      ...nativePlaces(project, native),
      partitions,
      moveState: (module, snapshot, to) =>
        (simulatedModules.get(module) as SimulatedModule).moveState(snapshot, partitions[to]!.region),
    }),
    imageFor(module, partition) {
      const simulated = simulatedModules.get(module)
      try {
        return typeof simulated === 'object' ? simulated.imageFor(partitions[partition]!.region) : undefined
      } catch (error) {
        return refuse(module, error)
      }
    },
    simulated: isAnySimulated,
  }
}

function silenceHint(port: ConfigurationPort, processor: boolean): string {
  if (port.unchecked || port.virtual)
    return 'Check that the board is the one that the project names, and that its oscillator runs. A virtual board needs the chip database for a routed design, where it is served.'
  return processor
    ? "Check that the agent is of this release, and that the board's oscillator runs."
    : 'The agent reaches the bus only through the processor. Set system.processor to true, or use JTAG.'
}

function systemOf({ system, project }: Design, pins: PinNames, isCurrent: boolean): StaticSystem {
  const { processor } = system.settings
  const switches = system.pinned.filter(({ pin }) => pin.use === 'input' && pin !== project.board?.clock)
  return {
    digests: system.digests,
    processor,
    isCurrent,
    restingLevels: () => new Map(switches.map(({ pin }) => [pins.padOf(pin.pin), pin.idle === 1 ? 1 : 0])),
    silenceHint: (port) => silenceHint(port, processor),
  }
}

/** `modules` are those that may be loaded. `isVirtual` allows the unrouted back end to stand in. */
export async function prepareImplementation(
  design: Design,
  { modules, isVirtual, managed }: { modules: string[]; isVirtual: boolean; managed: boolean },
  context: JobContext,
): Promise<PreparedImplementation> {
  const { project, system, problem } = design
  const { device, spec } = project
  const simulatedModules: PreparedImplementation['simulatedModules'] = new Map()
  const { native } = design
  const built = await builtImages(context.folder, design)
  const isRouted = !!native?.staticDesign
  if (native && !isRouted && !isVirtual) requireChipMap(device, 'A bitstream for a real board')
  // Vivado's results are picked up unasked, so they must not take the virtual board from someone with no chip database.
  const hasBitstreams =
    isRouted || (design.staticDesign && (!design.staticDesign.pickedUp || findChipMap(device)))
  const simulates = isVirtual && !hasBitstreams && system.adapters.size > 0
  const backEnd = simulates
    ? await unroutedBackEnd(design, modules, simulatedModules, context)
    : native
      ? nativeBackEnd(design, native)
      : vivadoBackEnd(design, built, context)
  const notice = native && !isVirtual && (await unprovenNotice(device.part))
  if (notice) context.log(notice)
  const pins = new PinNames(
    device,
    findPackageName(spec.device, design.staticDesign?.bitstream.container.header?.part),
    project.board,
  )
  pins.isUnrouted = backEnd.simulated
  const isCurrent = simulates || isRouted || !!design.staticDesign?.pickedUp
  const hasBus = backEnd.simulated || holdsBus(design.staticDesign, system.top)
  const implementation: Implementation = {
    ...backEnd,
    device,
    compacts: spec.flow === 'native',
    links: problem.links,
    ...(hasBus && { bus: system.bus, system: systemOf(design, pins, isCurrent) }),
    pinOf: (pad) => pins.pinOf(pad),
    managed: managed || backEnd.simulated || isRouted || !!design.staticDesign?.pickedUp,
    method: spec.runtime?.method ?? 'corrected',
  }
  return { implementation, pins, simulatedModules }
}
