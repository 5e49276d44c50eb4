import { relative, resolve, sep } from 'node:path'
import type { BuildResult } from '#shared/api/project.ts'
import type { Job } from '#shared/job.ts'
import { summarisePlan, type Design } from '../plan/design.ts'
import type { Folder } from '#io/folder.ts'
import { writeOutputFolder } from '#io/output-folder.ts'
import { bitstreamStage } from '../vivado/bitstreams.ts'
import { busStage } from './bus.ts'
import { floorplanStage } from './floorplan.ts'
import { handOffStage } from '../vivado/hand-off.ts'
import { reportPage } from '../report/report.ts'
import type { StageOutput } from './stage.ts'
import { vivadoScriptStage } from '../vivado/script.ts'

export { DEFAULT_OUTPUT } from '../plan/design.ts'

const route = (from: string, to: string): string => relative(from, to).replaceAll(sep, '/') || '.'

/** Every stage runs in memory first, so a failure in any of them writes nothing. */
export async function buildProject(
  folder: Folder,
  design: Design,
  destination: string,
  job: Job,
): Promise<BuildResult> {
  job.progress('Generating files')
  const output = route(folder.root, resolve(folder.root, destination))
  const toProject = route(await folder.locate(destination), await folder.locate('.'))
  const plan = summarisePlan(design)
  const bus = busStage(design)
  const native =
    design.native &&
    (await (await import('../native/stage.ts')).nativeStage(folder, design, design.native, job))
  const stages: StageOutput[] = [
    ...design.modules.map(({ generatedSources }) => ({ files: generatedSources ?? new Map() })),
    floorplanStage(design, plan),
    ...(native
      ? [bus, native]
      : [
          await vivadoScriptStage(folder, design, bus, toProject),
          bus,
          await bitstreamStage(design, job),
          handOffStage(design, output),
        ]),
  ]

  const { part } = design.project.device
  const nextSteps = stages.flatMap((stage) => stage.nextSteps ?? [])
  const files = new Map(stages.flatMap((stage) => [...stage.files]))
  files.set(
    'report.html',
    reportPage(
      `Refab build for ${part}`,
      nextSteps,
      stages.flatMap((stage) => stage.sections ?? []),
    ),
  )
  await writeOutputFolder(folder, destination, files, job)
  return {
    part,
    output,
    files: [...files.keys()],
    nextSteps,
    ...plan,
    ...(native && { implementation: native.summary }),
  }
}
