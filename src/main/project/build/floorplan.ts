import { floorplanSvg } from '#engines/floorplan'
import { RESOURCE_KINDS, RESOURCE_NAMES } from '#shared/resources.ts'
import { constraintsOf, modulesIn, type Design } from '../design.ts'
import { htmlTable } from './html.ts'
import type { StageOutput } from './stage.ts'

export function floorplanStage(design: Design): StageOutput {
  const { modules, schedule, brief, floorplan } = design
  const { partitions, rejected, reasons } = floorplan
  const headings = RESOURCE_KINDS.map((kind) => RESOURCE_NAMES[kind])
  const sizes = modules.map(({ name, sizedBy, resources }) => [
    name,
    sizedBy,
    ...RESOURCE_KINDS.map((kind) => resources?.[kind] ?? ''),
  ])
  const regions = partitions.map((partition) => [
    partition.name,
    partition.sites,
    modulesIn(design, partition).join(', '),
    ...RESOURCE_KINDS.map((kind) => partition.resources[kind]),
    partition.frames,
  ])
  const outcomes = new Map([
    ...partitions.flatMap(({ name, tasks }) => tasks.map((task) => [task, name] as const)),
    ...rejected.map((task, place) => [task, `Rejected: ${reasons[place]}`] as const),
  ])
  const tasks = schedule.map(({ module, start, end }, task) => [module, start, end, outcomes.get(task) ?? ''])
  const picture = floorplanSvg(brief, floorplan)
  return {
    files: new Map([
      ['floorplan.xdc', constraintsOf(design)],
      ['floorplan.svg', picture],
    ]),
    sections: [
      { title: 'Floorplan', html: picture },
      { title: 'Modules', html: htmlTable(['Module', 'Sized by', ...headings], sizes) },
      {
        title: 'Partitions',
        html: htmlTable(['Pblock', 'Sites', 'Modules', ...headings, 'Frames'], regions),
      },
      { title: 'Schedule', html: htmlTable(['Module', 'Start', 'End', 'Partition'], tasks) },
    ],
  }
}
