import { floorplanSvg, positionConstraints } from '#engines/floorplan/die'
import type { Plan } from '#shared/api/project.ts'
import { rejectionsOf, type Residency } from '#shared/floorplan/types.ts'
import { RESOURCE_KINDS, RESOURCE_NAMES } from '#shared/device/resources.ts'
import { describeTime } from '#shared/run/wording.ts'
import { writeConstraints, modulesIn, type Design } from '../plan/design.ts'
import { htmlTable } from '../report/html.ts'
import type { StageOutput } from './stage.ts'

function scheduleTable({ project, schedule, floorplan }: Design, stays: Residency[]): string {
  const { partitions } = floorplan
  const reasons = new Map(rejectionsOf({ floorplan, stays }).map(({ task, reason }) => [task, reason]))
  const rows = stays
    .toSorted((a, b) => a.task - b.task)
    .map(({ task, partition, start, end }) => [
      project.spec.schedule?.[task]!.name ?? '',
      schedule[task]!.module,
      partition === undefined ? `Rejected: ${reasons.get(task)}` : partitions[partition]!.name,
      ...[start, end].map((time) => Number(describeTime(time))),
    ])
  const table = htmlTable(['Task', 'Module', 'Partition', 'Start', 'End'], rows)
  return project.spec.runtime?.compatible?.length
    ? `${table}\n<p>Moves that runtime.compatible allows are not shown.</p>`
    : table
}

export function floorplanStage(design: Design, { stays }: Plan): StageOutput {
  const { modules, problem, floorplan } = design
  const { partitions } = floorplan
  const headings = RESOURCE_KINDS.map((kind) =>
    RESOURCE_NAMES[kind].replace(/^./, (first) => first.toUpperCase()),
  )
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
  const picture = floorplanSvg(problem, partitions, stays)
  return {
    files: new Map([
      [
        'floorplan.xdc',
        design.native ? positionConstraints(design.project.device, partitions) : writeConstraints(design),
      ],
      ['floorplan.svg', picture],
    ]),
    sections: [
      { title: 'Floorplan', html: picture },
      { title: 'Modules', html: htmlTable(['Module', 'Sized by', ...headings], sizes) },
      {
        title: 'Partitions',
        html: htmlTable(['Pblock', 'Sites', 'Modules', ...headings, 'Frames'], regions),
      },
      { title: 'Schedule', html: scheduleTable(design, stays) },
    ],
  }
}
