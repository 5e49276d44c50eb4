// Loading and verifying a stack of files: a full bitstream or a partial, and partials over it.
import { checkPart, loadBitstream } from '#board/load.ts'
import type { ConfigurationPort } from '#board/port.ts'
import { verifyFrames } from '#board/verify.ts'
import { layeredView, type FrameView } from '#engines/xc7/device'
import { listOf } from '#engines/base/text'
import { findOwnFaults } from '#io/bitstream-audit.ts'
import { readBitstream, type BitstreamFile } from '#io/bitstream-file.ts'
import type { JobContext } from '#io/job-context.ts'
import { unprovenNotice } from '#io/selftest-results.ts'
import type { Loaded, Verification } from '#shared/api/board.ts'
import { summariseFaults } from '#shared/bitstream/audit-wording.ts'
import { IMPLEMENTED_MARK } from '#shared/bitstream/native.ts'
import { VIRTUAL_BOARD } from '#shared/board/address.ts'
import { InputError, errorAt, warningAt } from '#shared/problems.ts'
import { checkDifferentials } from './differentials.ts'
import { auditNativeStack, isNative } from './native-audit.ts'
import { onBoard } from './session.ts'
import { checkBelongs, rememberStatic, staticFileOn } from './static-design.ts'

type Stack = [BitstreamFile, ...BitstreamFile[]]

export async function readStack(files: string[], { folder, warn }: JobContext): Promise<Stack> {
  const stack: Stack = [await readBitstream(folder, files[0]!, { warn })]
  const { device } = stack[0].bitstream
  for (const file of files.slice(1)) {
    const { bitstream } = await readBitstream(folder, file, { warn, part: device })
    if (bitstream.kind === 'full')
      throw new InputError(`${file} is a full bitstream, which would clear those before it. Put it first.`)
    if (bitstream.device.part !== device.part)
      throw new InputError(`${file} is for ${bitstream.device.part}, but ${files[0]} is for ${device.part}.`)
    stack.push({ file, bitstream })
  }
  return stack
}

const viewOf = ([first, ...others]: Stack): FrameView =>
  layeredView(first.bitstream.view, ...others.map(({ bitstream }) => bitstream.view))

/** A message on the board's state speaks of one step, so the loads before that step must be told as well. */
function afterLoading(error: unknown, loaded: Loaded[], { signal }: JobContext): unknown {
  if (loaded.length === 0) return error
  const names = listOf(loaded.map(({ file }) => file))
  if (error instanceof InputError)
    return new InputError([...error.problems, errorAt({}, `Before that, ${names} had been loaded.`)])
  return signal.aborted ? new InputError(`Cancelled, but only after ${names} had been loaded.`) : error
}

/** Faults of a file's own were never a reason to refuse it, and the audit may be wrong about a block that it does not know. */
export function warnOfOwnFaults(
  { file, bitstream }: BitstreamFile,
  { warn }: Pick<JobContext, 'warn'>,
): void {
  const faults = findOwnFaults(bitstream)
  if (faults?.length) warn(warningAt({ file }, `an audit finds ${summariseFaults(faults)}.`))
}

const isRoutedByRefab = (file: BitstreamFile): boolean =>
  isNative(file) || !!file.bitstream.container.header?.design.split(';').includes(IMPLEMENTED_MARK)

export interface Loading {
  /** The design that the board holds, if the caller knows it. */
  staticDesign?: BitstreamFile
  force: boolean
  /** The board outlasts the command, so a full bitstream is noted for later loads to be checked against. */
  lasts: boolean
}

/** Checks all the files before the first is sent. `then` runs after the last, and its failure too tells what was loaded. */
export async function loadStack(
  port: ConfigurationPort,
  stack: Stack,
  { staticDesign: known, force, lasts }: Loading,
  context: JobContext,
  then?: () => Promise<void>,
): Promise<Loaded[]> {
  const { device, kind: firstKind } = stack[0].bitstream
  for (const { bitstream, file } of stack) {
    if (bitstream.crc === 'absent')
      context.warn(
        warningAt({ file }, 'this file has no CRC, so damage to it or on the link cannot be seen.'),
      )
    await checkPart(port, bitstream, file)
  }
  const staticDesign =
    firstKind === 'full' ? stack[0] : (known ?? (await staticFileOn(port, device, context)))
  const isAudited = lasts && stack.some(isNative)
  if (isAudited) await auditNativeStack(port, stack, context)
  const earlier: FrameView[] = []
  for (const each of stack) {
    const isChecked = isAudited && isNative(each)
    if (!isChecked && (!staticDesign || each === staticDesign)) warnOfOwnFaults(each, context)
    else if (!isChecked) checkBelongs(each, staticDesign!, [...earlier], force, context)
    if (each !== staticDesign) earlier.push(each.bitstream.view)
  }
  await checkDifferentials(port, stack, force, context)
  const notice = !port.virtual && stack.some(isRoutedByRefab) && (await unprovenNotice(device.part))
  if (notice) context.log(notice)

  const loaded: Loaded[] = []
  try {
    for (const each of stack) {
      const { kind, container } = each.bitstream
      context.progress(`Loading ${each.file}`, 0)
      await loadBitstream(port, each.bitstream, each.file, context)
      const checkedAgainst = kind === 'partial' ? staticDesign?.file : undefined
      loaded.push({ file: each.file, kind, bytes: container.words.byteLength, checkedAgainst })
      if (kind === 'full' && lasts) await rememberStatic(each, context)
    }
    await then?.()
    return loaded
  } catch (error) {
    throw afterLoading(error, loaded, context)
  }
}

interface FilesRequest {
  board: string
  files: string[]
  bram?: boolean
}

export async function loadFiles(
  request: FilesRequest & { static?: string; verify?: boolean; force?: boolean },
  context: JobContext,
): Promise<{ part: string; loaded: Loaded[]; verification?: Verification }> {
  const { board, files, verify, bram, force = false } = request
  const stack = await readStack(files, context)
  const { device } = stack[0].bitstream
  const staticDesign =
    request.static === undefined ? undefined : await readBitstream(context.folder, request.static)
  if (staticDesign?.bitstream.kind === 'partial')
    throw new InputError(`${staticDesign.file} is a partial, and not a static design.`)

  return onBoard({ board, device, purpose: `Load of ${listOf(files)}` }, context, async (port) => {
    let verification: Verification | undefined
    const loaded = await loadStack(
      port,
      stack,
      { staticDesign, force, lasts: board !== VIRTUAL_BOARD },
      context,
      async () => {
        if (verify) verification = await verifyFrames(port, viewOf(stack), context, bram)
      },
    )
    return { part: device.part, loaded, verification }
  })
}

export async function verifyFiles(
  { board, files, bram }: FilesRequest,
  context: JobContext,
): Promise<Verification> {
  const stack = await readStack(files, context)
  return onBoard({ board, purpose: `Verification of ${listOf(files)}` }, context, async (port) => {
    await checkPart(port, stack[0].bitstream, stack[0].file)
    return verifyFrames(port, viewOf(stack), context, bram)
  })
}
