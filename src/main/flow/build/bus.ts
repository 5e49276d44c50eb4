import {
  SLOT_CONSTRAINTS,
  busSources,
  busSvg,
  designedModules,
  estimateBus,
  firstSlotOf,
  slotSpan,
  type BusDesign,
} from '#engines/recobus'
import { estimateRows } from '#shared/bus/wording.ts'
import { holdsBus, projectBusDesign } from '../plan/bus-design.ts'
import type { Design } from '../plan/design.ts'
import type { GeneratedFiles } from '#io/output-folder.ts'
import { addWrappers, wrapperOf } from '../vivado/wrappers.ts'
import { registerMapSections } from '../modules/register-report.ts'
import { BRIDGE_CONSTRAINTS, TOP_CONSTRAINTS } from '../system/system-plan.ts'
import { htmlTable } from '../report/html.ts'
import type { StageOutput, ReconfigurableModule } from './stage.ts'

/** What Vivado is to compile. Paths are relative to the output folder. */
export interface BusSources {
  /** It has one instance for each partition, named by `partitionCell`. */
  top: string
  staticFiles: string[]
  constraints: string[]
  /** Each applies inside every instance of its module. They are read after all other constraints. */
  scopedConstraints?: { module: string; file: string }[]
  /** The path of the instance that holds the partitions, such as system/. */
  cellPrefix?: string
  /** The files with the module, named by `partitionCell`, that fills the partition. */
  wrapperOf(variant: ReconfigurableModule): string | string[]
}

function reportSections({ bus, modules, partitions = [] }: BusDesign): NonNullable<StageOutput['sections']> {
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

/** `bus/` holds the static design's sources and the bus's header and benches. With Vivado it has the wrappers too. */
export function busStage(design: Design): StageOutput & { sources: BusSources } {
  const { floorplan, system, native } = design
  const { verilog, constraints, adapters, cellPrefix, top } = system
  const bus = projectBusDesign(design)
  const sources = [...busSources(bus), ...verilog, ...constraints]
  // The native flow places the bus's cells itself.
  const kept = sources.filter(([path]) => !(native && /^recobus.*\.xdc$/.test(path)))
  const files: GeneratedFiles = new Map(kept.map(([path, text]) => [`bus/${path}`, text]))
  const nextSteps = [
    ...(native ? [] : addWrappers(design, files)),
    ...[...adapters.values()].flatMap(({ assumed }) => assumed),
  ]
  const isPinned = files.has(`bus/${SLOT_CONSTRAINTS}`)
  if (!isPinned && !native)
    nextSteps.push(
      "Leave more CLBLM columns outside the partitions: the bus's slots do not fit there, so they are not pinned.",
    )
  // A design that was built elsewhere, and needs nothing rebuilt, has a bus and addresses of its own.
  const used = holdsBus(design.staticDesign, top) || floorplan.partitions.some(({ fixed }) => !fixed)
  return {
    files,
    ...(used && { nextSteps, sections: [...reportSections(bus), ...registerMapSections(adapters)] }),
    sources: {
      top,
      staticFiles: [...verilog.keys()].map((name) => `bus/${name}`),
      constraints: [TOP_CONSTRAINTS, ...(isPinned ? [SLOT_CONSTRAINTS] : [])].map((name) => `bus/${name}`),
      scopedConstraints: [{ module: 'refab_bridge', file: `bus/${BRIDGE_CONSTRAINTS}` }],
      cellPrefix,
      wrapperOf,
    },
  }
}
