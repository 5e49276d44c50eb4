import { basename } from 'node:path'
import { restoreContext, saveContext } from '#board/context/transfer.ts'
import { cutFrames, shiftTo } from '#engines/xc7/bitstream'
import {
  captureLimits,
  inspectSnapshot,
  moveSnapshot,
  summariseSnapshot,
  type Snapshot,
} from '#engines/xc7/context'
import { readBitstream } from '#io/bitstream-file.ts'
import { readRegisters } from '#io/named-registers.ts'
import { encodeSnapshot, readSnapshot } from '#io/snapshot-file.ts'
import type { contextApi } from '#shared/api/context.ts'
import type { Job } from '#shared/job.ts'
import { locating, warningAt } from '#shared/problems.ts'
import { regionToSave } from '#library/board/saved-region.ts'
import { deviceOn, onBoard } from '#library/board/session.ts'
import { judgeRestore } from '#library/board/static-design.ts'
import type { Handlers } from '../context.ts'

function warnOfLimits(snapshot: Snapshot, stop: boolean | undefined, job: Job): void {
  for (const limit of captureLimits(snapshot))
    job.warn(warningAt({}, `${snapshot.module ?? 'This region'} ${limit}`))
  if (stop === false)
    job.warn(warningAt({}, 'The clock was not stopped, so this is right only if the module was idle.'))
}

export const handlers: Handlers<typeof contextApi> = {
  async save({ board, output, method, stop, ...given }, context) {
    const { folder } = context
    const built = given.bitstream ? await readBitstream(folder, given.bitstream, context) : undefined
    const { snapshot, frames, words } = await onBoard(
      { board, purpose: `Save to ${output}` },
      context,
      async (port) => {
        const device = built?.bitstream.device ?? (await deviceOn(port))
        const region = regionToSave(device, given.region, built, context)
        const names = {
          module: given.module ?? (built && basename(built.file).replace(/(\.\w{3})?(\.gz)?$/, '')),
          registers: given.locations
            ? await readRegisters(folder, given.locations, device, region)
            : undefined,
        }
        await folder.checkOutputs(output)
        const module = built && { ...names, region, frames: cutFrames(built.bitstream.view, region) }
        if (stop !== false && port.clockCaveat) context.warn(warningAt({}, port.clockCaveat))
        const saved = await saveContext(port, { device, region, module }, { ...context, method, stop })
        return { ...saved, snapshot: { ...saved.snapshot, ...names } }
      },
    )
    await folder.save(output, encodeSnapshot(snapshot))
    warnOfLimits(snapshot, stop, context)
    return { ...summariseSnapshot(snapshot), file: output, framesMoved: frames, words }
  },

  async restore({ file, board, to, method, stop }, context) {
    const saved = await readSnapshot(context.folder, file)
    const snapshot = locating({ file }, () =>
      to === undefined ? saved : moveSnapshot(saved, shiftTo(saved.frames.device, saved.region, to)),
    )
    const { frames, words } = await onBoard(
      { board, purpose: `Restore of ${file}` },
      context,
      async (port) => {
        for (const doubt of await judgeRestore(port, snapshot, snapshot !== saved, context))
          context.warn(warningAt({}, doubt))
        if (stop !== false && port.clockCaveat) context.warn(warningAt({}, port.clockCaveat))
        return restoreContext(port, snapshot, file, { ...context, method, stop })
      },
    )
    warnOfLimits(snapshot, stop, context)
    return { ...summariseSnapshot(snapshot), file, framesMoved: frames, words }
  },

  inspect: async ({ file }, { folder }) => inspectSnapshot(await readSnapshot(folder, file)),
}
