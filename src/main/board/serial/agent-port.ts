// A configuration port at the far end of a serial line: the Zynq agent, or a virtual board that stands in for it.
import { Status } from '#engines/xc7/bitstream'
import { InputError } from '#shared/problems.ts'
import type { ConfigurationPort, Transfer } from '../port.ts'
import { openAgentBus } from './agent-bus.ts'
import type { FramedLink } from './framed-link.ts'
import {
  BUFFER_WORDS,
  FarEndKind,
  Pin,
  SendStep,
  SerialCommand,
  bytesOfWords,
  wordsOfBytes,
} from './protocol.ts'

/** Far slower than PCAP, to allow for a virtual board. */
const WORDS_PER_MS = 1000

const ONLY_FABRIC_CLOCKS =
  "The agent stops only the processor's clocks, FCLK0 to FCLK3. A module that is clocked from a pin or through an " +
  'MMCM runs on, and a snapshot of it is not consistent.'

function checkFits(link: FramedLink, count: number): void {
  if (count > BUFFER_WORDS)
    throw new InputError(
      `${count} words do not fit the buffer of ${link.address}, which holds ${BUFFER_WORDS}. Use JTAG.`,
    )
}

async function put(link: FramedLink, words: Uint32Array, { signal, progress }: Transfer): Promise<void> {
  checkFits(link, words.length)
  for (let at = 0; at < words.length;) {
    signal?.throwIfAborted()
    const batch = words.subarray(at, at + (link.batchBytes >> 2) - 1)
    await link.request(SerialCommand.PUT, Buffer.concat([bytesOfWords([at]), bytesOfWords(batch)]))
    at += batch.length
    progress?.(at / words.length)
  }
  signal?.throwIfAborted()
}

async function send(link: FramedLink, count: number, steps: number): Promise<void> {
  const payload = Buffer.concat([bytesOfWords([count]), Buffer.of(steps)])
  await link.request(SerialCommand.SEND, payload, { busyMs: count / WORDS_PER_MS })
}

/** Takes the link over, and closes it if something else is at its far end. */
export async function agentPort(link: FramedLink): Promise<ConfigurationPort> {
  const { kind, details, virtual, readsNeedDone, hasMailbox } = link.identity
  if (kind !== FarEndKind.CONFIGURATION_PORT || details.length < 4) {
    await link.close()
    const found =
      kind === FarEndKind.CELL_ARRAY ? 'a cell array, which takes .cal files' : 'of an unknown kind'
    throw new InputError(`${link.address} is ${found}. Bitstreams need the Zynq agent, or JTAG.`)
  }
  return {
    virtual,
    ...(!virtual && { clockCaveat: ONLY_FABRIC_CLOCKS }),
    idcode: async () => details.readUInt32BE(0),

    async statusWhileUnreadable() {
      if (!readsNeedDone) return undefined
      const pins = (await link.request(SerialCommand.PINS, undefined, { replyBytes: 1 }))[0]!
      if (pins & Pin.DONE) return undefined
      return pins & Pin.INIT_B ? Status.INIT_B : 0
    },

    async write(words, transfer = {}) {
      await put(link, words, transfer)
      await send(link, words.length, 0)
    },

    async read(count, { signal, progress } = {}) {
      checkFits(link, count)
      await link.request(SerialCommand.RECEIVE, bytesOfWords([count]), { busyMs: count / WORDS_PER_MS })
      const words = new Uint32Array(count)
      for (let at = 0; at < count;) {
        signal?.throwIfAborted()
        const size = Math.min(link.batchBytes >> 2, count - at)
        const reply = await link.request(SerialCommand.GET, bytesOfWords([at, size]), {
          replyBytes: 4 * size,
        })
        words.set(wordsOfBytes(reply), at)
        at += size
        progress?.(at / count)
      }
      return words
    },

    async load(words, loadKind, transfer = {}) {
      await put(link, words, transfer)
      transfer.changing?.()
      await send(link, words.length, loadKind === 'full' ? SendStep.CLEAR | SendStep.CONNECT : 0)
    },

    async setClock(running) {
      await link.request(SerialCommand.CLOCK, Buffer.of(Number(running)))
      return true
    },

    async bus({ processor }) {
      if (!virtual && !processor) return undefined
      const bus = await openAgentBus(link, processor)
      if (bus || virtual) return bus
      // A design that was loaded over JTAG has not been joined to the processor.
      await send(link, 0, SendStep.CONNECT)
      return openAgentBus(link, processor)
    },

    ...(hasMailbox && {
      mailbox: async (word: number, busyMs?: number) =>
        (
          await link.request(SerialCommand.MAILBOX, bytesOfWords([word]), { replyBytes: 4, busyMs })
        ).readUInt32BE(0),
    }),

    close: () => link.close(),
  }
}
