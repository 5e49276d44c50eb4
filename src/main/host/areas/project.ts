import { dieOf } from '#engines/xc7/device'
import { DEFAULT_OUTPUT, buildProject } from '#flow/build/build-project.ts'
import { planDesign, summarisePlan } from '#flow/plan/design.ts'
import { tidyText } from '#io/text.ts'
import { parseProjectIn, readProject } from '#project/project-file.ts'
import type { projectApi } from '#shared/api/project.ts'
import type { Handlers } from '../context.ts'

export const handlers: Handlers<typeof projectApi> = {
  async plan({ text }, context) {
    const project = await parseProjectIn(context.folder, tidyText(text))
    context.emit(dieOf(project.device))
    return summarisePlan(await planDesign(context.folder, project, context, { routes: false }))
  },

  async build({ output = DEFAULT_OUTPUT }, context) {
    const { folder } = context
    const design = await planDesign(folder, await readProject(folder), context, { output })
    return buildProject(folder, design, output, context)
  },
}
