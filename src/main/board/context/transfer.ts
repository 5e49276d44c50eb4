// Saving and restoring a running module through any configuration port (Malik, Karabulut and Aysu, "EPOCH",
// section IV). It sees only the port's words, so it is the same for a virtual board and a real one.
import { Command, PacketWriter, Status } from '#engines/xc7/bitstream'
import * as context from '#engines/xc7/context'
import type { Snapshot } from '#engines/xc7/context'
import { copyFrames, describeRegion, emptyFrames, type Device } from '#engines/xc7/device'
import { hex } from '#engines/base/text'
import type { Region } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'
import type { ContextMethod } from '#shared/run/snapshot.ts'
import { exclusively, readStatus } from '../exchange.ts'
import { checkIdcode, loadBitstream } from '../load.ts'
import type { ConfigurationPort, ProgressOptions } from '../port.ts'
import { withClockStopped } from '../clock.ts'
import { readByTableOne, readInBursts } from './read-state.ts'

const UNTOUCHED = 'The board was not touched.'

export interface TransferOptions extends ProgressOptions {
  method?: ContextMethod
  /** False leaves the clock alone, for a design that is idle and has no gate. */
  stop?: boolean
}

export interface Traffic {
  frames: number
  /** Commands and frames, in both directions. */
  words: number
}

/** Does `work` with the clock stopped and no other operation on the link, and gives the words that it moved. */
async function counted(
  port: ConfigurationPort,
  { stop = true }: TransferOptions,
  work: (port: ConfigurationPort) => Promise<void>,
): Promise<number> {
  let words = 0
  const counting: ConfigurationPort = {
    virtual: port.virtual,
    unchecked: port.unchecked,
    idcode: () => port.idcode(),
    statusWhileUnreadable: async () => port.statusWhileUnreadable?.(),
    write: (data, transfer) => ((words += data.length), port.write(data, transfer)),
    read: (count, transfer) => ((words += count), port.read(count, transfer)),
    load: (data, kind, transfer) => ((words += data.length), port.load(data, kind, transfer)),
    setClock: (running) => port.setClock(running),
    close: () => port.close(),
  }
  await exclusively(port, () => (stop ? withClockStopped(port, () => work(counting)) : work(counting)))
  return words
}

/**
 * `module` is what the region was loaded with. Given that, the corrected method reads only the frames that hold
 * state. Otherwise every frame of the region is read.
 */
export async function saveContext(
  port: ConfigurationPort,
  { device, region, module }: { device: Device; region: Region; module?: Snapshot },
  options: TransferOptions = {},
): Promise<Traffic & { snapshot: Snapshot }> {
  const byTable = options.method === 'paper'
  const frameIndexes = [
    ...new Set(
      module && !byTable ? context.framesToRead(module) : context.regionFrameIndexes(device, region),
    ),
  ]
  const frames = module ? copyFrames(module.frames) : emptyFrames(device)
  await checkIdcode(port, device, module?.module ?? 'The region', UNTOUCHED)
  const words = await counted(port, options, async (link) => {
    if (!((await readStatus(link)) & Status.DONE))
      throw new InputError('The board is not configured, so it has nothing to save.')
    try {
      await (byTable ? readByTableOne : readInBursts)(link, { ...options, frames, region, frameIndexes })
    } catch (error) {
      await link.write(context.closingStream(byTable)).catch(() => {})
      throw error
    }
    await link.write(context.closingStream(false))
  })

  const [foreign] = module ? context.mismatchedFrames(module.frames, frames, frameIndexes) : []
  if (foreign !== undefined) {
    throw new InputError(
      `${describeRegion(device, region)} does not hold ${module!.module ?? 'that module'}: frame ` +
        `${hex(device.frameMap.addresses[foreign]!)} differs from its bitstream. Nothing was saved.`,
    )
  }
  context.cleanReadback(frames, frameIndexes)
  return { snapshot: { ...module, region, frames }, frames: frameIndexes.length, words }
}

/** Makes every flip-flop that a capture reaches take its present value as its initial one. */
export function captureAll(port: ConfigurationPort): Promise<void> {
  const packets = new PacketWriter().sync().command(Command.GCAPTURE).noop().command(Command.DESYNC).noop()
  return exclusively(port, () => port.write(packets.finish()))
}

/** `name` stands for the snapshot in messages. `resident` says that the region holds its module already. */
export async function restoreContext(
  port: ConfigurationPort,
  snapshot: Snapshot,
  name: string,
  options: TransferOptions & { resident?: boolean } = {},
): Promise<Traffic> {
  const { method = 'corrected', resident } = options
  const { device } = snapshot.frames
  await checkIdcode(port, device, name, UNTOUCHED)
  if (!port.virtual && context.summariseSnapshot(snapshot).simulated)
    throw new InputError(`${name} holds a simulation image, which only a virtual board takes. ${UNTOUCHED}`)
  const frameIndexes =
    resident && method !== 'paper'
      ? context.stateFrames(snapshot)
      : context.regionFrameIndexes(device, snapshot.region)
  const partial = context.restoringPartial(snapshot, frameIndexes, method)
  const words = await counted(port, options, (link) => loadBitstream(link, partial, name, options))
  return { frames: frameIndexes.length, words }
}
