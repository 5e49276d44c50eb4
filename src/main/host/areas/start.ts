import { z } from 'zod'
import { listBoardNames } from '#io/boards.ts'
import { listPartNames } from '#io/parts.ts'
import { createProject, listExamples } from '#project/examples.ts'
import { projectSchema } from '#project/schema/project.ts'
import type { startApi } from '#shared/api/start.ts'
import type { Handlers } from '../context.ts'

export const handlers: Handlers<typeof startApi> = {
  examples: listExamples,

  create: async ({ example, folder = '.' }, context) => ({
    files: await createProject(await context.folder.locate(folder), example),
  }),

  async schema() {
    // Zod leaves examples out for a key that it transforms, as it does the path of a board file.
    const board = z.string().optional().meta({ examples: listBoardNames() })
    const schema = z.toJSONSchema(projectSchema.extend({ board }), { io: 'input', unrepresentable: 'any' })
    return { schema, parts: listPartNames() }
  },
}
