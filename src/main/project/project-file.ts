import { dirname, join } from 'node:path'
import { z } from 'zod'
import type { Part } from '#engines/xc7/device'
import { didYouMean } from '#engines/base/text'
import { InputError, errorAt, locating, rethrowAt } from '#shared/problems.ts'
import { PROJECT_FILE } from '#shared/project/file-names.ts'
import type { DevelopmentBoard } from '#shared/project/development-board.ts'
import { isBoardFile, lookUpBoard, openBoard } from '#io/boards.ts'
import type { Folder } from '#io/folder.ts'
import { lookUpPart } from '#io/parts.ts'
import { YAML_LIMIT, parseYaml, type Located } from '#io/yaml.ts'
import {
  PROJECT_FORMAT,
  projectSchema,
  withFlowDefaults,
  type ProjectSpec,
  type WrittenProject,
} from './schema/project.ts'

export interface Project extends Part, Omit<Located<ProjectSpec>, 'value'> {
  spec: ProjectSpec
  board?: DevelopmentBoard
}

// A later format has keys that this one does not know, so its number is checked before them.
const schema = z
  .looseObject({ format: z.unknown().optional() })
  .refine(({ format }) => typeof format !== 'number' || format <= PROJECT_FORMAT, {
    path: ['format'],
    message: `is newer than ${PROJECT_FORMAT}, the latest that this Refab reads. Update Refab.`,
  })
  .transform(withFlowDefaults)
  .pipe(projectSchema)

function parseSpec(text: string): Located<WrittenProject> {
  if (text.trim() === '') {
    const start = { file: PROJECT_FILE, line: 1, column: 1 }
    throw new InputError(
      `the file is empty. It needs format: ${PROJECT_FORMAT}, a device and modules.`,
      start,
    )
  }
  return parseYaml(text, PROJECT_FILE, schema)
}

const speedOf = ({ fullName }: Part): string | undefined => fullName && /-\d/.exec(fullName)?.[0]

/** `device` may say less than the board does, or add a temperature grade, as in xc7a35ticsg324-1L. */
function chooseDevice(device: string | undefined, board: DevelopmentBoard | undefined): string {
  if (device === undefined) {
    if (board) return board.part
    throw new InputError('device is missing. Give it, or a board such as basys3.')
  }
  if (!board) return device
  const written = lookUpPart(device)
  const fitted = lookUpPart(board.part)
  const agrees =
    written.device.part === fitted.device.part &&
    [undefined, fitted.packageName].includes(written.packageName) &&
    [undefined, speedOf(fitted)].includes(speedOf(written))
  if (agrees) return written.fullName ? device : board.part
  throw new InputError(
    `device is ${device}, but the board ${board.name} has an ${board.part}. Remove device, or correct one of them.`,
  )
}

function completeProject({ value, at, atKey }: Located<WrittenProject>, board?: DevelopmentBoard): Project {
  const spec = { ...value, device: locating(at('device'), () => chooseDevice(value.device, board)) }
  const part = locating(at(value.device === undefined ? 'board' : 'device'), () => lookUpPart(spec.device))
  const names = Object.keys(spec.modules)
  const strays = (spec.schedule ?? []).flatMap(({ module }, index) =>
    Object.hasOwn(spec.modules, module)
      ? []
      : errorAt(
          at('schedule', index, 'module'),
          `module ${module} is not defined.${didYouMean(module, names)}`,
        ),
  )
  if (strays.length > 0) throw new InputError(strays)
  return { spec, at, atKey, ...part, ...(board && { board }) }
}

/** For a project that has no folder, and so no board file. */
export function parseProject(text: string): Project {
  const written = parseSpec(text)
  const { board } = written.value
  if (board === undefined) return completeProject(written)
  if (isBoardFile(board)) throw new Error(`The board file ${board} can be read only by parseProjectIn`)
  return completeProject(
    written,
    locating(written.at('board'), () => lookUpBoard(board)),
  )
}

/** `text` stands for the folder's project file, as an editor's unsaved text does. */
export async function parseProjectIn(folder: Folder, text: string): Promise<Project> {
  const written = parseSpec(text)
  const { board } = written.value
  if (board === undefined) return completeProject(written)
  return completeProject(
    written,
    await openBoard(folder, board).catch((error: unknown) => rethrowAt(error, written.at('board'))),
  )
}

async function missingProject(folder: Folder): Promise<string> {
  const { root, confined } = folder
  if (!(await folder.exists('.'))) return `${root} does not exist. Start a project there with: refab new DIR`
  for (let below = root; !confined && dirname(below) !== below; below = dirname(below)) {
    if (await folder.exists(join(dirname(below), PROJECT_FILE)).catch(() => false))
      return `${root} has no ${PROJECT_FILE}, but ${dirname(below)} has. Name that folder, or go there.`
  }
  return `${root} has no ${PROJECT_FILE}. Start a project with${confined ? ' File > New Project.' : ': refab new DIR'}`
}

export async function readProject(folder: Folder): Promise<Project> {
  if (!(await folder.exists(PROJECT_FILE))) throw new InputError(await missingProject(folder))
  return parseProjectIn(folder, await folder.readText(PROJECT_FILE, YAML_LIMIT))
}
