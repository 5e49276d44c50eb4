// The two ways of capturing a region and reading frames of it back. The clock is stopped throughout.
import { PacketWriter, Register, Status, putFrame, type Frames } from '#engines/bitstream'
import * as context from '#engines/context'
import { FRAME_WORDS } from '#engines/device'
import type { Region } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'
import { readRegister, readStatus, request } from '../exchange.ts'
import type { ConfigurationPort, Watcher } from '../port.ts'
import { freshReceipt } from '../receipt.ts'

/** The frames in `slots` are read into `frames`. */
interface Reading extends Watcher {
  frames: Frames
  region: Region
  slots: number[]
}

/** A capture that was lost or damaged on the way would give an older state, and nothing else would show it. */
async function writeChecked(
  port: ConfigurationPort,
  { frames, region }: Reading,
  stream: typeof context.captureStream,
): Promise<void> {
  const receipt = await freshReceipt(port)
  await port.write(stream(frames.device, region, receipt))
  const damaged = (await readStatus(port)) & (Status.CRC_ERROR | Status.ID_ERROR)
  if (damaged || (await readRegister(port, Register.FAR)) !== receipt)
    throw new InputError(
      'The capture sequence did not reach the board whole, so nothing was saved. Check the link.',
    )
}

function report({ signal, progress }: Watcher, fraction: number): void {
  signal?.throwIfAborted()
  progress?.('Reading the state back', fraction)
}

export async function readInBursts(port: ConfigurationPort, reading: Reading): Promise<void> {
  const { frames, slots } = reading
  await writeChecked(port, reading, context.captureStream)
  const bursts = context.burstsOf(slots)
  for (const [index, burst] of bursts.entries()) {
    report(reading, index / bursts.length)
    const [address, words] = [frames.device.frameMap.addresses[burst.slot]!, (burst.count + 1) * FRAME_WORDS]
    const data = await request(port, new PacketWriter().sync().readFrames(address, words), words)
    frames.words.set(data.subarray(FRAME_WORDS), burst.slot * FRAME_WORDS)
    frames.written.fill(1, burst.slot, burst.slot + burst.count)
  }
}

export async function readByTableOne(port: ConfigurationPort, reading: Reading): Promise<void> {
  const { frames, slots } = reading
  await writeChecked(port, reading, context.openingStream)
  for (const [index, slot] of slots.entries()) {
    report(reading, index / slots.length)
    await port.write(context.tableOneRequest(frames.device.frameMap.addresses[slot]!))
    const data = await port.read(2 * FRAME_WORDS)
    await port.write(context.TABLE_ONE_ENDING)
    putFrame(frames, slot, data.subarray(FRAME_WORDS))
  }
}
