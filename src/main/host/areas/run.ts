import { playSchedule } from '#runtime/play.ts'
import type { Checkpoint } from '#runtime/manager.ts'
import { DEFAULT_OUTPUT } from '#flow/build/build-project.ts'
import { vivadoSteps } from '#flow/vivado/hand-off.ts'
import { writeOutputFolder, type GeneratedFiles } from '#io/output-folder.ts'
import { encodeSnapshot } from '#io/snapshot-file.ts'
import type { Snapshot } from '#engines/xc7/context'
import { RUN_FOLDER } from '#shared/project/file-names.ts'
import type { RunStep, runApi } from '#shared/api/run.ts'
import { VIRTUAL_BOARD } from '#shared/board/address.ts'
import type { Handlers } from '../context.ts'
import { prepareRun } from '#library/run/prepare.ts'
import { imageFiles, rescueSnapshots, snapshotNamer } from '#library/run/run-files.ts'

export const handlers: Handlers<typeof runApi> = {
  async play({ board = VIRTUAL_BOARD, output, built, force }, context) {
    const prepared = await prepareRun(board, context, force, built)
    const { design, plan } = prepared
    const snapshots: GeneratedFiles = new Map()
    const nameOf = snapshotNamer(plan)
    /** By task: the state of each that is preempted, which is nowhere else. */
    const waiting = new Map<number, { name: string; snapshot: Snapshot }>()
    function step(taken: RunStep): void {
      if (taken.outcome === 'resumed') waiting.delete(taken.task)
      context.emit(taken)
    }
    const checkpoint = (made: Checkpoint): void => {
      if (made.reason === 'preempted') waiting.set(made.task, { name: nameOf(made), snapshot: made.snapshot })
      if (output) snapshots.set(`snapshots/${nameOf(made)}.ctx`, encodeSnapshot(made.snapshot))
    }
    const played = await playSchedule(prepared.board, plan, { ...context, step, checkpoint })
      .finally(() => prepared.board.port.close())
      .catch(async (error: unknown) => {
        await rescueSnapshots([...waiting.values()], output ?? `${DEFAULT_OUTPUT}/${RUN_FOLDER}`, context)
        throw error
      })
    const files = output ? new Map([...imageFiles(prepared), ...snapshots]) : undefined
    if (files) await writeOutputFolder(context.folder, output!, files, context)
    return {
      board,
      part: plan.device.part,
      staticLoaded: !!(design.staticDesign ?? design.native?.staticDesign),
      ...played,
      nextSteps: design.native ? [] : vivadoSteps(design, DEFAULT_OUTPUT),
      ...(design.native && { flow: 'native' }),
      ...(plan.simulated && { simulated: true }),
      ...(files && { files: [...files.keys()] }),
    }
  },
}
