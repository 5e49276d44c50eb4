// The bus, through the processor that the agent runs on. The link itself executes each request exactly once.
import { setTimeout as sleep } from 'node:timers/promises'
import { hex } from '#engines/base/text'
import { InputError } from '#shared/problems.ts'
import { IN_DOUBT, checkTransfers } from '../bus-transfers.ts'
import { createQueue, withBoardState } from '../link/link.ts'
import type { BusAnswer, BusLink, BusTransfer } from '../port.ts'
import {
  MAX_BYTES_PER_TRANSFER,
  MAX_TRANSFERS,
  WORD_BYTES,
  busReplyBytes,
  encodeBusRequest,
  parseBusReply,
} from './bus-payloads.ts'
import type { FramedLink } from './framed-link.ts'
import { SerialCommand, bytesOfWords } from './protocol.ts'

/** The slowest transfer takes 70,000 cycles. The link's own patience covers clocks that are slower than this. */
const MS_PER_TRANSFER = 2
const VIRTUAL_BUSY_MS = 15_000
/** The rate of the design's clock is not known. A guess that is too high only costs a poll. */
const LIKELY_CYCLES_PER_MS = 50_000
const MAX_IDLE_CYCLES = 2 ** 32 - 1

function checkAligned(transfers: BusTransfer[]): void {
  const unaligned = transfers.find(({ address }) => address % WORD_BYTES !== 0)
  if (unaligned)
    throw new InputError(
      `${hex(unaligned.address)} is not a multiple of ${WORD_BYTES}. The processor reaches only whole words of the bus.`,
    )
}

/** Undefined if the far end finds no way to the bus. `processor` lets it use GP0. */
export async function openAgentBus(link: FramedLink, processor: boolean): Promise<BusLink | undefined> {
  const { virtual, hasBus } = link.identity
  if (!hasBus) {
    const remedy = virtual
      ? 'Serve the virtual board from this Refab.'
      : 'Build it again from refab board agent, or use JTAG.'
    throw new InputError(`The agent on ${link.address} is too old to reach the bus. ${remedy}`)
  }

  async function request(transfers: BusTransfer[]): Promise<BusAnswer[] | undefined> {
    const reply = await link.request(SerialCommand.BUS, encodeBusRequest({ processor, transfers }), {
      replyBytes: busReplyBytes(transfers, virtual),
      busyMs: virtual ? VIRTUAL_BUSY_MS : MS_PER_TRANSFER * transfers.length,
    })
    return parseBusReply(transfers, reply, virtual)
  }

  async function transfer(transfers: BusTransfer[], signal?: AbortSignal): Promise<BusAnswer[]> {
    checkTransfers(transfers)
    checkAligned(transfers)
    const answers: BusAnswer[] = []
    while (answers.length < transfers.length && !answers.at(-1)?.failed) {
      signal?.throwIfAborted()
      const count = Math.min(MAX_TRANSFERS, Math.floor((link.batchBytes - 1) / MAX_BYTES_PER_TRANSFER))
      const batch = transfers.slice(answers.length, answers.length + count)
      const answered = await withBoardState(IN_DOUBT, () => request(batch))
      if (!answered)
        throw new InputError(
          `The agent on ${link.address} cannot reach the bus, since the fabric has been cleared or its clock is ` +
            'stopped. Load the static design, or start the clock with refab board clock.',
        )
      answers.push(...answered)
    }
    return answers
  }

  async function idle(cycles: number, signal?: AbortSignal): Promise<void> {
    if (!virtual) {
      await sleep(cycles / LIKELY_CYCLES_PER_MS, undefined, { signal }).catch(() => signal?.throwIfAborted())
      return
    }
    for (let left = cycles; left > 0;) {
      signal?.throwIfAborted()
      const wanted = bytesOfWords([Math.min(Math.ceil(left), MAX_IDLE_CYCLES)])
      const reply = await link.request(SerialCommand.IDLE, wanted, { replyBytes: 4, busyMs: VIRTUAL_BUSY_MS })
      left -= reply.readUInt32BE(0)
    }
  }

  if (!(await request([]))) return undefined
  const inTurn = createQueue()
  return {
    transfer: (transfers, signal) => inTurn(() => transfer(transfers, signal)),
    idle: (cycles, signal) => inTurn(() => idle(cycles, signal)),
  }
}
