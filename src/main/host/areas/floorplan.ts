import { describeRegion } from '#engines/xc7/device'
import {
  floorplanSvg,
  freeFloorplanSvg,
  importPblocks,
  planFreely,
  scoreFloorplan,
} from '#engines/floorplan/die'
import { writeConstraints, planDesign, summarisePlan, type Design } from '#flow/plan/design.ts'
import type { Folder } from '#io/folder.ts'
import { lookUpPart } from '#io/parts.ts'
import { tidyText } from '#io/text.ts'
import { XDC_LIMIT } from '#project/floorplan-settings.ts'
import { parseProjectIn, readProject } from '#project/project-file.ts'
import type { floorplanApi } from '#shared/api/floorplan.ts'
import { InputError, locating, warningAt } from '#shared/problems.ts'
import { PROJECT_FILE } from '#shared/project/file-names.ts'
import type { JobContext, Handlers } from '../context.ts'

async function designOf(text: string | undefined, context: JobContext): Promise<Design> {
  const project =
    text === undefined
      ? await readProject(context.folder)
      : await parseProjectIn(context.folder, tidyText(text))
  return planDesign(context.folder, project, context, { routes: false })
}

/** Writes those that have a path, unless one of them is a file that the floorplan was read from. */
async function save(folder: Folder, files: [path: string | undefined, make: () => string][]): Promise<void> {
  await folder.checkOutputs(...files.flatMap(([path]) => path || []))
  for (const [path, make] of files) if (path) await folder.save(path, make())
}

export const handlers: Handlers<typeof floorplanApi> = {
  async fixed({ text, svg, xdc }, context) {
    const design = await designOf(text, context)
    const plan = summarisePlan(design)
    await save(context.folder, [
      [svg, () => floorplanSvg(design.problem, plan.floorplan.partitions, plan.stays)],
      [xdc, () => writeConstraints(design)],
    ])
    return plan
  },

  async free({ text, svg }, context) {
    // The warnings are about the fixed partitions.
    const { problem, schedule } = await designOf(text, { ...context, warn() {} })
    const floorplan = planFreely(problem)
    await save(context.folder, [[svg, () => freeFloorplanSvg(problem, floorplan)]])
    const sites = floorplan.regions.map((region) => describeRegion(problem.die, region))
    return { schedule, floorplan, sites, score: scoreFloorplan(problem, floorplan.regions) }
  },

  async lint({ path: file, device }, { folder }) {
    const text = await folder.readText(file, XDC_LIMIT)
    if (device === undefined && !(await folder.exists(PROJECT_FILE)))
      throw new InputError(
        `Sites depend on the part, and there is no ${PROJECT_FILE} here to name it. Add --device PART.`,
      )
    const die = (device === undefined ? await readProject(folder) : lookUpPart(device)).device
    const { pblocks, problems } = locating({ file }, () => importPblocks(die, text))
    if (pblocks.length === 0) problems.push(warningAt({}, 'this file creates no pblock.'))
    return { part: die.part, pblocks, problems: problems.map((problem) => ({ file, ...problem })) }
  },
}
