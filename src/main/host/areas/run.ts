import { playSchedule } from '#board/play.ts'
import type { Checkpoint } from '#board/runtime/manager.ts'
import { DEFAULT_OUTPUT } from '#project/build/build-project.ts'
import { vivadoSteps } from '#project/build/hand-off.ts'
import { writeOutputFolder, type GeneratedFiles } from '#project/files/output-folder.ts'
import { encodeSnapshot } from '#project/snapshot-file.ts'
import type { runApi } from '#shared/api/run.ts'
import { VIRTUAL_BOARD } from '#shared/board-address.ts'
import type { Handlers } from '../context.ts'
import { prepareRun } from '../run/prepare.ts'
import { imageFiles, snapshotNamer } from '../run/run-files.ts'

export const handlers: Handlers<typeof runApi> = {
  async play({ board = VIRTUAL_BOARD, output, force }, context) {
    const prepared = await prepareRun(board, context, force)
    const { design, plan } = prepared
    const snapshots: GeneratedFiles = new Map()
    const nameOf = snapshotNamer(plan)
    const checkpoint = (made: Checkpoint): void => {
      if (output) snapshots.set(`snapshots/${nameOf(made)}.ctx`, encodeSnapshot(made.snapshot))
    }
    const played = await playSchedule(prepared.board, plan, {
      ...context,
      step: context.emit,
      checkpoint,
    }).finally(() => prepared.board.port.close())
    const files = output ? new Map([...imageFiles(prepared), ...snapshots]) : undefined
    if (files) await writeOutputFolder(context.folder, output!, files, context)
    return {
      board,
      part: plan.device.part,
      staticLoaded: !!design.staticDesign,
      ...played,
      nextSteps: vivadoSteps(design, DEFAULT_OUTPUT),
      ...(plan.simulated && { simulated: true }),
      ...(files && { files: [...files.keys()] }),
    }
  },
}
