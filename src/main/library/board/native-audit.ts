// The check of a native bitstream before a board that lasts is loaded with it. No option overrides it.
import type { ConfigurationPort } from '#board/port.ts'
import { readRuns } from '#board/readback.ts'
import { BLOCK_LOGIC, frameView, layeredView, type FrameView } from '#engines/xc7/device'
import { StaticAudit } from '#engines/xc7/extract'
import { describeAudit, findOwnFaults } from '#io/bitstream-audit.ts'
import type { BitstreamFile } from '#io/bitstream-file.ts'
import { requireChipMap } from '#io/chip-database.ts'
import { summariseFaults } from '#shared/bitstream/audit-wording.ts'
import { NATIVE_MARK } from '#shared/bitstream/native.ts'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'

export const isNative = ({ bitstream }: BitstreamFile): boolean =>
  !!bitstream.container.header?.design.split(';').includes(NATIVE_MARK)

const UNFORCEABLE = 'Nothing was loaded, and a native bitstream cannot be forced.'

/**
 * Audits each file over those before it. Unless the first is a full one, they lie over the board's own frames, which are
 * read back, since only those tell which modules its slots hold.
 */
export async function auditNativeStack(
  port: ConfigurationPort,
  stack: BitstreamFile[],
  job: Job,
): Promise<void> {
  const [first] = stack as [BitstreamFile]
  const { device, kind, view } = first.bitstream
  const map = requireChipMap(device, 'The audit before the load of a native bitstream')
  const faults = kind === 'full' && isNative(first) ? findOwnFaults(first.bitstream) : undefined
  if (faults?.length)
    throw new InputError(`An audit of ${first.file} finds ${summariseFaults(faults)}. ${UNFORCEABLE}`)

  // Block RAM holds no route, and reading it could disturb a module that is using it.
  const logicRuns = device.frameMap.runs.filter(({ block }) => block === BLOCK_LOGIC)
  let held: FrameView = kind === 'full' ? view : frameView(await readRuns(port, device, logicRuns, job))
  for (const partial of stack.filter(({ bitstream }) => bitstream.kind === 'partial')) {
    const [fault] = isNative(partial)
      ? describeAudit(new StaticAudit(map, held).audit(partial.bitstream.view))
      : []
    if (fault)
      throw new InputError(
        `Over what the board holds, ${partial.file} ${fault} ${UNFORCEABLE} Load the static design that it was built with, which also empties every slot.`,
      )
    held = layeredView(held, partial.bitstream.view)
  }
}
