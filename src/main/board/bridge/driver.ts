// Runs transfers through the bridge, each exactly once. A request is sent again only after a reply with a good CRC
// has shown that it was not accepted. A reply can be read any number of times.
import { InputError } from '#shared/problems.ts'
import type { JtagCable } from '../jtag/cable.ts'
import type { Target } from '../jtag/chain.ts'
import { LinkError, createQueue } from '../link/link.ts'
import type { BusAnswer, BusLink, BusTransfer } from '../port.ts'
import { answersTo, nextBatch, type Batch } from './batches.ts'
import { IN_DOUBT, checkTransfers } from '../bus-transfers.ts'
import {
  parseReply,
  parseUnknownReply,
  replyScan,
  requestScan,
  wasIgnored,
  type BridgeStatus,
  type Reply,
} from './protocol.ts'
import { BridgeScans } from './scans.ts'

const MAX_ATTEMPTS = 24
const MIN_CLOCKS_PER_TRANSFER = 3
const FIRST_WAIT_CLOCKS = 32
/** As long as a full request and its reply, which any link must be able to take in one exchange. */
const MAX_UNTRIED_WAIT_CLOCKS = 4096
/**
 * A batch is given up only after both this time and these clocks of TCK. The clocks are for a model, whose design
 * runs only with TCK. They are limited to what the cable does in `maxSeconds`.
 */
const PATIENCE = { ms: 5000, clocks: 1_000_000, clocksPerTransfer: 100_000, maxSeconds: 30 }

class BridgeDriver {
  readonly #scans: BridgeScans
  /** That of the last batch, if it is known to have finished. */
  #sequence: number | undefined
  /** How long to wait before the first look at a reply. It follows what earlier batches have needed. */
  #clocksPerTransfer = MIN_CLOCKS_PER_TRANSFER

  constructor(scans: BridgeScans) {
    this.#scans = scans
  }

  async transfer(transfers: BusTransfer[], signal?: AbortSignal): Promise<BusAnswer[]> {
    checkTransfers(transfers)
    const answers: BusAnswer[] = []
    while (answers.length < transfers.length && !answers.at(-1)?.failed) {
      signal?.throwIfAborted()
      const batch = nextBatch(transfers, answers.length)
      const answered = answersTo(batch, await this.#execute(batch, signal))
      if (!answered)
        throw new LinkError(
          `The bridge on ${this.#scans.cable.address} answered for other transfers than it was given. Check that ` +
            `nothing else is using or loading the board. ${IN_DOUBT}`,
        )
      answers.push(...answered)
    }
    return answers
  }

  async #execute({ entries, transfers, readCount }: Batch, signal?: AbortSignal): Promise<Reply> {
    let previous = this.#sequence ?? (await this.#awaitIdle(transfers.length, signal)).status.sequence
    this.#sequence = undefined
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const sequence = previous ^ 1
      const request = requestScan(entries, sequence)
      const expected = Math.ceil(this.#clocksPerTransfer * (transfers.length + 1))
      const wait = Math.min(expected, Math.max(MAX_UNTRIED_WAIT_CLOCKS, this.#scans.pieceClocks))
      const [echo, tdo] = await this.#scans.run(request, wait, replyScan(readCount))
      const first = parseReply(tdo!, readCount)
      const early = first && !first.status.busy ? first : undefined
      if (!first) this.#scans.noteDamage()

      const { status, waited } = early
        ? { ...early, waited: 0 }
        : await this.#awaitIdle(transfers.length, signal)
      previous = status.sequence
      if (status.sequence !== sequence || wasIgnored(request, echo!)) continue

      this.#learnWait(first?.status.busy ?? false, (wait + waited) / (transfers.length + 1))
      const reply = early ?? (await this.#readResults(status))
      this.#sequence = sequence
      return reply
    }
    throw this.#damaged('The last transfers were not made.')
  }

  /** One slow transfer must not make all later batches wait, so the wait at most doubles, and it shrinks again. */
  #learnWait(wasTooShort: boolean, clocksPerTransfer: number): void {
    const current = this.#clocksPerTransfer
    if (wasTooShort)
      this.#clocksPerTransfer = Math.min(2 * current, Math.max(1.5 * current, clocksPerTransfer))
    else this.#clocksPerTransfer = Math.max(MIN_CLOCKS_PER_TRANSFER, 0.98 * current)
  }

  async #awaitIdle(
    transferCount: number,
    signal?: AbortSignal,
  ): Promise<{ status: BridgeStatus; waited: number }> {
    const { hz, address } = this.#scans.cable
    const deadline = performance.now() + PATIENCE.ms
    const maxClocks = Math.min(
      PATIENCE.clocks + PATIENCE.clocksPerTransfer * transferCount,
      PATIENCE.maxSeconds * hz,
    )
    for (let waited = 0; waited < maxClocks || performance.now() < deadline;) {
      const status = await this.#readStatus()
      if (!status.busy) return { status, waited }
      const clocks = Math.min(Math.max(FIRST_WAIT_CLOCKS, Math.ceil(waited / 2)), this.#scans.pieceClocks)
      await this.#scans.wait(clocks, signal)
      waited += clocks
    }
    throw new InputError(
      `The bridge on ${address} has taken transfers, but does not finish them. Check that the design's clock is ` +
        'running. They will be made when it does, unless the full bitstream is loaded again.',
    )
  }

  async #readStatus(): Promise<BridgeStatus> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const [tdo] = await this.#scans.run(replyScan(0))
      const reply = parseReply(tdo!, 0)
      if (reply) return reply.status
      this.#scans.noteDamage()
    }
    throw this.#damaged(IN_DOUBT)
  }

  async #readResults(status: BridgeStatus): Promise<Reply> {
    const count = status.resultCount
    if (count === 0) return { status, results: [] }
    // No CRC covers a reply with unknown bits, so that counts only when it has been read twice alike.
    const seen = new Set<string>()
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const [plain] = await this.#scans.run(replyScan(count))
      const reply = parseReply(plain!, count)
      if (reply) return reply
      this.#scans.noteDamage()

      const [inverted] = await this.#scans.run(replyScan(count, true))
      const unknown = parseUnknownReply(plain!, inverted!, count)
      if (!unknown) continue
      const reading = `${plain!.subarray(1)} ${inverted!.subarray(1)}`
      if (seen.has(reading)) return unknown
      seen.add(reading)
    }
    throw this.#damaged('The last transfers were made, but what they read is lost.')
  }

  #damaged(consequence: string): LinkError {
    const { address, hz } = this.#scans.cable
    return new LinkError(
      `${MAX_ATTEMPTS} scans of the bridge on ${address} were damaged. Check that the design is still loaded, and ` +
        `check the cable, or slow it with ?hz=${Math.round(hz / 4)}. ${consequence}`,
    )
  }
}

/** Undefined if the design has no bridge. `virtual` is for Refab's own virtual board. */
export async function openBridge(
  cable: JtagCable,
  target: Target,
  virtual: boolean,
): Promise<BusLink | undefined> {
  const scans = new BridgeScans(cable, target, virtual)
  if (!(await scans.findBridge())) return undefined
  const driver = new BridgeDriver(scans)
  const inTurn = createQueue()
  return {
    transfer: (transfers, signal) => inTurn(() => driver.transfer(transfers, signal)),
    idle: (cycles, signal) => inTurn(() => scans.wait(scans.clocksFor(cycles), signal)),
  }
}
