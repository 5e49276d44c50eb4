// Loading over any port, with the sequences of UG470 chapter 6.
import { Status, type Bitstream, isSimulationImage } from '#engines/xc7/bitstream'
import { partNameOf, sameIdcode, type Device } from '#engines/xc7/device'
import { hex } from '#engines/base/text'
import { InputError } from '#shared/problems.ts'
import { exclusively, logicAnswers, readStatus } from './exchange.ts'
import { UNCHANGED, withBoardState } from './link/link.ts'
import type { ConfigurationPort, ProgressOptions } from './port.ts'
import { withFarSentinel, withoutFarSentinel, type SentinelStream } from './far-sentinel.ts'
import { STUCK, describeStatus, statusFault } from './status.ts'
import { forgetControl } from './system/control.ts'

/** Throws unless the board is that part. `subject` starts the message, and `ending` ends it. */
export async function checkIdcode(
  port: ConfigurationPort,
  device: Device,
  subject: string,
  ending: string,
): Promise<void> {
  const idcode = await exclusively(port, () => port.idcode())
  if (sameIdcode(idcode, device.idcode)) return
  const part = partNameOf(idcode) ?? `unknown part (IDCODE ${hex(idcode)})`
  throw new InputError(`${subject} is for ${device.part}, but the board is an ${part}. ${ending}`)
}

/** Throws unless the bitstream is made for this board. It sends nothing. */
export async function checkPart(port: ConfigurationPort, bitstream: Bitstream, name: string): Promise<void> {
  if (!port.virtual && isSimulationImage(bitstream.container.words)) {
    throw new InputError(
      `${name} is a simulation image. It has no routing and could damage a real device, so only a virtual board ` +
        'takes it. Build the module with Vivado for this board.',
    )
  }
  await checkIdcode(port, bitstream.device, name, 'Rebuild it for this part.')
}

async function prepare(port: ConfigurationPort, bitstream: Bitstream, name: string): Promise<SentinelStream> {
  const { words } = bitstream.container
  await checkPart(port, bitstream, name)
  if (bitstream.kind === 'full') return withoutFarSentinel(words)
  if (port.unchecked && !(await logicAnswers(port)))
    throw new InputError(`The board cannot take ${name}. ${STUCK}`)
  if (!((await readStatus(port)) & Status.DONE)) {
    throw new InputError(
      `${name} is a partial bitstream, but the board is not configured. Load the static design first.`,
    )
  }
  return port.unchecked ? withFarSentinel(port, words) : withoutFarSentinel(words)
}

async function checkAfterLoad(
  port: ConfigurationPort,
  { kind }: Bitstream,
  name: string,
  sent: SentinelStream,
): Promise<void> {
  if (port.unchecked && !(await logicAnswers(port)))
    throw new InputError(`Only a part of ${name} reached the board. ${STUCK}`)
  const status = await readStatus(port)
  const state = kind === 'full' ? 'It is not configured.' : "The partial's region may hold wrong frames."
  if (status & (Status.ID_ERROR | Status.CRC_ERROR))
    throw new InputError(`The board refused ${name}. ${state} ${statusFault(status)}`)
  if (!(status & (Status.DONE | Status.INIT_B)))
    throw new InputError(
      `The board refused ${name}. ${state} It pulled INIT_B low, as it does when its CRC or IDCODE check fails.`,
    )
  if (!(status & Status.DONE))
    throw new InputError(`The board did not start after ${name}: DONE is low. ${describeStatus(status)}`)
  if (!(await sent.wasTaken()))
    throw new InputError(
      `The board did not take ${name} to its end. ${state} Check the cable, and load it again.`,
    )
}

/** `name` stands for the bitstream in messages. A failure says what state the board is left in. */
export function loadBitstream(
  port: ConfigurationPort,
  bitstream: Bitstream,
  name: string,
  { signal, progress }: ProgressOptions = {},
): Promise<void> {
  const { kind } = bitstream
  return exclusively(port, async () => {
    signal?.throwIfAborted()
    const sent = await withBoardState(UNCHANGED, () => prepare(port, bitstream, name))

    if (kind === 'full') forgetControl(port)
    let changed = false
    const partWay =
      kind === 'full'
        ? `The board may be blank, or hold only a part of ${name}. Load it again.`
        : `The board may hold only a part of ${name}. Load the static design again.`
    try {
      await withBoardState(
        () => (changed ? partWay : UNCHANGED),
        () =>
          port.load(sent.words, kind, {
            signal,
            progress: (fraction) => progress?.(`Loading ${name}`, fraction),
            changing: () => (changed = true),
          }),
      )
    } catch (error) {
      if (changed && signal?.aborted && !(error instanceof InputError))
        throw new InputError(`The load of ${name} was cancelled. The board is blank.`)
      throw error
    }
    await withBoardState(
      `All of ${name} was sent, but it is not known whether the board took it. Load it again.`,
      () => checkAfterLoad(port, bitstream, name, sent),
    )
  })
}
