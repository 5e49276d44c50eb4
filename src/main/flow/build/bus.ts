import {
  SLOT_CONSTRAINTS,
  STATIC_TOP,
  busSources,
  busSvg,
  designedModules,
  estimateBus,
  firstSlotOf,
  partitionBlackBoxes,
  slotSpan,
  staticTop,
  type BusDesign,
} from '#engines/recobus'
import { partitionCell } from '#engines/floorplan/die'
import { estimateRows } from '#shared/bus/wording.ts'
import { holdsBus, projectBusDesign } from '../plan/bus-design.ts'
import type { Design } from '../plan/design.ts'
import type { GeneratedFiles } from '#io/output-folder.ts'
import { addWrappers, wrapperOf } from '../vivado/wrappers.ts'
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
