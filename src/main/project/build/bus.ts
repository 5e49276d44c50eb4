import {
  SLOT_CONSTRAINTS,
  STATIC_TOP,
  busSources,
  busSvg,
  designedModules,
  estimateBus,
  firstSlotOf,
  moduleWrapper,
  partitionBlackBoxes,
  slotSpan,
  staticTop,
  type BusDesign,
} from '#engines/bus'
import { partitionCell } from '#engines/floorplan'
import { listOf } from '#engines/text'
import { estimateRows } from '#shared/bus-wording.ts'
import { holdsBus, projectBusDesign } from '../bus-design.ts'
import type { Design } from '../design.ts'
import type { GeneratedFiles } from '../files/output-folder.ts'
import { netlistPorts } from '../sizing/netlist.ts'
import { htmlTable } from './html.ts'
import { variantsOf, type StageOutput, type Variant } from './stage.ts'

/** What Vivado is to compile. Paths are relative to the output folder. */
export interface BusSources {
  /** It has one instance for each partition, named by `partitionCell`. */
  top: string
  staticFiles: string[]
  constraints: string[]
  /** The file whose module, named by `partitionCell`, fills the partition. */
  wrapperOf(variant: Variant): string
}

const wrapperOf = ({ id }: Variant): string => `bus/modules/${id}.v`

function reportSections({ bus, modules, partitions = [] }: BusDesign): StageOutput['sections'] {
  const addresses = designedModules(bus, modules, []).map((module) => [
    module.name,
    module.baseAddress ?? 'none',
    module.multicast.join(', '),
    module.interrupt ?? '',
    module.selectWord ?? '',
  ])
  const names = partitions.map(({ name }) => name)
  const slots = names.map((name, index) => [name, slotSpan(firstSlotOf(bus, index), bus.lanes)])
  const figures = htmlTable(['Figure', 'Value'], [...estimateRows(estimateBus(bus)), ...slots])
  return [
    { title: 'Bus', html: busSvg(bus, names) + figures },
    {
      title: 'Address map',
      html: htmlTable(['Module', 'Offset', 'Multicast', 'Interrupt', 'Select word'], addresses),
    },
  ]
}

/** Adds a wrapper for each module in each of its partitions, and gives what the user must still do about them. */
function addWrappers(design: Design, { bus, modules }: BusDesign, files: GeneratedFiles): string[] {
  const templates = new Map<string, Set<string>>()
  const cut = new Set<string>()
  for (const variant of variantsOf(design)) {
    const { name, netlist } = variant.module
    const core = netlist && { name: netlist.top, ports: netlistPorts(netlist) }
    const module = modules.find((each) => each.name === name)!
    const { verilog, unconnected } = moduleWrapper(bus, partitionCell(variant.partition), module, core)
    files.set(wrapperOf(variant), verilog)
    if (variant.partition.fixed) continue
    if (unconnected) templates.set(unconnected, (templates.get(unconnected) ?? new Set<string>()).add(name))
    else if (core?.ports.some((port) => /dat_[io]$/.test(port.name) && port.width > bus.dataWidth))
      cut.add(name)
  }
  return [
    ...[...templates].map(
      ([reason, names]) =>
        `Give ${listOf([...names])} Verilog sources with Wishbone slave ports, or fill in the templates in bus/modules: ${reason}.`,
    ),
    ...(cut.size > 0
      ? [
          `Widen bus.dataWidth: its ${bus.dataWidth} bits leave out the upper data bits of ${listOf([...cut])}.`,
        ]
      : []),
  ]
}

export function busStage(design: Design): StageOutput & { sources: BusSources } {
  const { partitions } = design.floorplan
  const system = projectBusDesign(design.project, partitions)
  const cells = partitions.map(partitionCell)
  const files: GeneratedFiles = new Map([...busSources(system)].map(([path, text]) => [`bus/${path}`, text]))
  files.set('bus/partitions.v', partitionBlackBoxes(system.bus, cells))
  files.set('bus/refab_top.v', staticTop(system.bus, cells))
  const nextSteps = addWrappers(design, system, files)
  const constraints = [`bus/${SLOT_CONSTRAINTS}`].filter((path) => files.has(path))
  if (constraints.length === 0)
    nextSteps.push(
      "Leave more CLBLM columns outside the partitions: the bus's slots do not fit there, so they are not pinned.",
    )
  // A design that was built elsewhere, and needs nothing rebuilt, has a bus and addresses of its own.
  const used = holdsBus(design.staticDesign) || partitions.some(({ fixed }) => !fixed)
  return {
    files,
    ...(used && { nextSteps, sections: reportSections(system) }),
    sources: {
      top: STATIC_TOP,
      staticFiles: ['bus/recobus.v', 'bus/partitions.v', 'bus/refab_top.v'],
      constraints,
      wrapperOf,
    },
  }
}
