// The two ways of capturing a region and reading frames of it back. The clock is stopped throughout.
import { PacketWriter, Register, Status } from '#engines/xc7/bitstream'
import * as context from '#engines/xc7/context'
import { FRAME_WORDS, putFrame, type Frames } from '#engines/xc7/device'
import type { Region } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'
import { readRegister, readStatus, request } from '../exchange.ts'
import type { ConfigurationPort, ProgressOptions } from '../port.ts'
import { freshFarSentinel, givesFarBack } from '../far-sentinel.ts'

/** The frames in `frameIndexes` are read into `frames`. */
interface Reading extends ProgressOptions {
  frames: Frames
  region: Region
  frameIndexes: number[]
}

/** The link that lost a capture may lose a trial too, so one failed trial does not put the blame on the device. */
const FAR_TRIALS = 3

/** A device that never gives the address back must not have all its saves called failures. */
async function wasLost(port: ConfigurationPort, farSentinel: number): Promise<boolean> {
  if ((await readRegister(port, Register.FAR)) === farSentinel) return false
  for (let trial = 0; trial < FAR_TRIALS; trial++) if (await givesFarBack(port)) return true
  return false
}

/** A capture that was lost or damaged on the way would give an older state, and nothing else would show it. */
async function writeChecked(
  port: ConfigurationPort,
  { frames, region }: Reading,
  stream: typeof context.captureStream,
): Promise<void> {
  const farSentinel = await freshFarSentinel(port)
  await port.write(stream(frames.device, region, farSentinel))
  const damaged = (await readStatus(port)) & (Status.CRC_ERROR | Status.ID_ERROR)
  if (damaged || (await wasLost(port, farSentinel)))
    throw new InputError(
      'The capture sequence did not reach the board whole, so nothing was saved. Check the link.',
    )
}

function report({ signal, progress }: ProgressOptions, fraction: number): void {
  signal?.throwIfAborted()
  progress?.('Reading the state back', fraction)
}

export async function readInBursts(port: ConfigurationPort, reading: Reading): Promise<void> {
  const { frames, frameIndexes } = reading
  await writeChecked(port, reading, context.captureStream)
  const bursts = context.burstsOf(frameIndexes)
  for (const [index, burst] of bursts.entries()) {
    report(reading, index / bursts.length)
    const [address, words] = [
      frames.device.frameMap.addresses[burst.frameIndex]!,
      (burst.count + 1) * FRAME_WORDS,
    ]
    const data = await request(port, new PacketWriter().sync().readFrames(address, words), words)
    frames.words.set(data.subarray(FRAME_WORDS), burst.frameIndex * FRAME_WORDS)
    frames.written.fill(1, burst.frameIndex, burst.frameIndex + burst.count)
  }
}

async function readFrameByFrame(port: ConfigurationPort, reading: Reading): Promise<void> {
  const { frames, frameIndexes } = reading
  await writeChecked(port, reading, context.openingStream)
  for (const [index, frameIndex] of frameIndexes.entries()) {
    report(reading, index / frameIndexes.length)
    await port.write(context.tableOneRequest(frames.device.frameMap.addresses[frameIndex]!))
    const data = await port.read(2 * FRAME_WORDS)
    await port.write(context.TABLE_ONE_ENDING)
    putFrame(frames, frameIndex, data.subarray(FRAME_WORDS))
  }
}

/**
 * Table I was written for PCAP. Over JTAG, the start-up after its SHUTDOWN may have no clock until JSTART gives it one
 * (UG470), and only a load sends that.
 */
async function startUpAgain(port: ConfigurationPort): Promise<void> {
  const isJtag = port.unchecked
  if (isJtag) await port.load(context.closingStream(true), 'partial')
}

export async function readByTableOne(port: ConfigurationPort, reading: Reading): Promise<void> {
  try {
    await readFrameByFrame(port, reading)
  } catch (error) {
    // The first failure is the one to tell.
    await startUpAgain(port).catch(() => {})
    throw error
  }
  await startUpAgain(port)
}
