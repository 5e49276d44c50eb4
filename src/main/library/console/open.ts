// Opens the board of a console session, and puts a project's static design on it.
import { thenRestarting } from '#board/clock.ts'
import { MAX_VCD_MIB, Waveforms } from '#board/bench/waveforms.ts'
import { parseAddress } from '#board/link/address.ts'
import { checkIdcode } from '#board/load.ts'
import type { Part } from '#engines/xc7/device'
import { planDesign, type Design } from '#flow/plan/design.ts'
import { Folder } from '#io/folder.ts'
import type { JobContext } from '#io/job-context.ts'
import { lookUpPart } from '#io/parts.ts'
import { readProject } from '#project/project-file.ts'
import { VIRTUAL_BOARD } from '#shared/board/address.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import { PROJECT_FILE } from '#shared/project/file-names.ts'
import { deviceOn } from '../board/session.ts'
import { attachBoard, attachLink } from '../board/attach.ts'
import { prepareProject, type ConsoleProject } from './project.ts'
import { ConsoleSession, type ConsoleBoard } from './session.ts'

export interface ConsoleOptions {
  /** The project's folder. Without it, the current folder's project is taken, unless `device` is given. */
  project?: string
  board?: string
  device?: string
  vcd?: string
}

interface Start {
  part?: Part
  project?: { design: Design; context: JobContext }
}

async function readStart({ project: root, device }: ConsoleOptions, context: JobContext): Promise<Start> {
  const named = device === undefined ? undefined : lookUpPart(device)
  if (root === undefined && (named || !(await context.folder.exists(PROJECT_FILE)))) return { part: named }

  const folder = new Folder(
    { ...context.folder, root: await context.folder.locate(root ?? '.') },
    context.warn,
  )
  const project = await readProject(folder)
  if (named && named.device.part !== project.device.part)
    throw new InputError(
      `--device names ${named.device.part}, but the project is for ${project.device.part}.`,
    )
  const part = named?.packageName ? named : lookUpPart(project.spec.device)
  return {
    part,
    project: { design: await planDesign(folder, project, context), context: { ...context, folder } },
  }
}

async function openProject(
  session: ConsoleSession,
  board: ConsoleBoard,
  { design, context }: NonNullable<Start['project']>,
) {
  const prepared = await prepareProject(design, board.port, context)
  // A board that lasts remembers its static design by this path, whichever folder a later command runs in.
  const { file: named } = prepared.staticDesign
  const file = prepared.staticDesign === design.staticDesign ? await context.folder.locate(named) : named
  prepared.pins.packageName = board.packageName ?? prepared.pins.packageName
  async function rebuild(): Promise<ConsoleProject> {
    const { folder } = context
    return prepareProject(await planDesign(folder, await readProject(folder), context), board.port, context)
  }
  await session.open({ ...prepared, staticDesign: { ...prepared.staticDesign, file } }, rebuild)
}

async function openConsoleBoard(
  { board = VIRTUAL_BOARD, vcd }: ConsoleOptions,
  part: Part | undefined,
  context: JobContext,
): Promise<ConsoleBoard> {
  const address = parseAddress(board)
  const packageName = part?.packageName
  if (address.kind === 'virtual') {
    if (!part)
      throw new InputError(
        `There is no ${PROJECT_FILE} here. Name a project's folder, or give --device for a blank virtual board.`,
      )
    const { device } = part
    const { port, bench, model } = await attachBoard(address, device, context)
    const waveforms = vcd === undefined ? undefined : new Waveforms(model!)
    return { device, packageName, port, bench, lasts: false, waveforms }
  }
  if (vcd !== undefined)
    throw new InputError(`--vcd records only the board ${VIRTUAL_BOARD}, which the console runs itself.`)
  const { port, bench } = await attachLink(address, context)
  try {
    if (part) await checkIdcode(port, part.device, 'The console', 'Name that part, or attach another board.')
    const device = part?.device ?? (await deviceOn(port))
    return { device, packageName, port, bench, lasts: true }
  } catch (error) {
    await port.close()
    throw error
  }
}

/** The waveforms are saved however `work` ends, since they show best why a script has failed. */
export async function withConsole(
  options: ConsoleOptions,
  context: JobContext,
  work: (session: ConsoleSession) => Promise<void>,
): Promise<void> {
  const { vcd } = options
  const { part, project } = await readStart(options, context)
  if (vcd !== undefined) await context.folder.checkOutputs(vcd)
  const board = await openConsoleBoard(options, part, context)
  try {
    const session = new ConsoleSession(board, context)
    await thenRestarting(
      async () => {
        if (project) await openProject(session, board, project)
        await work(session)
      },
      () => session.end(),
    )
  } finally {
    await board.port.close()
    if (board.waveforms?.isFull)
      context.warn(warningAt({ file: vcd }, `the recording ended at its limit of ${MAX_VCD_MIB} MiB.`))
    if (board.waveforms) {
      await context.folder.checkOutputs(vcd!)
      await context.folder.save(vcd!, board.waveforms.text())
    }
  }
}
