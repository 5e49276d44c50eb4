// Which development board a self-test is built for. Only its part and its oscillator matter.
import { listOf } from '#engines/base/text'
import type { Device } from '#engines/xc7/device'
import { openBoard } from '#io/boards.ts'
import { Folder } from '#io/folder.ts'
import type { JobContext } from '#io/job-context.ts'
import { lookUpPart } from '#io/parts.ts'
import { readProject } from '#project/project-file.ts'
import { InputError } from '#shared/problems.ts'
import type { DevelopmentBoard } from '#shared/project/development-board.ts'
import { PROJECT_FILE } from '#shared/project/file-names.ts'
import { listDevelopmentBoards } from '../board/development-boards.ts'

/** `for` comes first, then the project in `project`, and then one in the current folder. */
export async function findNamedBoard(
  request: { for?: string; project?: string },
  { folder, warn }: JobContext,
): Promise<DevelopmentBoard | undefined> {
  if (request.for !== undefined) return openBoard(folder, request.for)
  if (request.project === undefined && !(await folder.exists(PROJECT_FILE))) return undefined
  const root = await folder.locate(request.project ?? '.')
  const { board } = await readProject(new Folder({ root, confined: folder.confined }, warn))
  if (!board && request.project !== undefined)
    throw new InputError(`The project in ${request.project} names no board. Name one with --for.`)
  return board
}

export function onlyBoardWith({ part }: Device): DevelopmentBoard {
  const boards = listDevelopmentBoards().filter((board) => lookUpPart(board.part).device.part === part)
  if (boards.length === 1) return boards[0]!
  if (boards.length === 0)
    throw new InputError(
      `The board has an ${part}, and Refab knows no development board with that part. Describe yours in a YAML file, and name that with --for.`,
    )
  const names = boards.map(({ name }) => name)
  throw new InputError(
    `The board has an ${part}, as ${listOf(names)} have. Say which it is with --for, since the self-test needs its oscillator.`,
  )
}
