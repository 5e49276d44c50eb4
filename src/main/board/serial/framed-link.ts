// The host's side of docs/serial-protocol.md: one request at a time, sent again until it is answered.
import { randomInt } from 'node:crypto'
import { InputError } from '#shared/problems.ts'
import { LinkError, createQueue, type ByteStream, type Traffic } from '../link/link.ts'
import { timeLimit } from '../link/time-limit.ts'
import { encodeFrame, frameReader, type Frame } from './framing.ts'
import {
  Code,
  FarEndFlag,
  MIN_PAYLOAD_LIMIT,
  PROTOCOL_VERSION,
  SerialCommand,
  SerialStatus,
} from './protocol.ts'
import { compress, expand } from './zero-runs.ts'

const BITS_PER_BYTE = 10
const FRAME_OVERHEAD = 9
const NO_PAYLOAD = Buffer.alloc(0)
/** How long each attempt waits, beyond the time that its bytes take. Early ones are quick, for a noisy line. */
const PATIENCE_MS = [100, 100, 100, 100, 200, 200, 200, 400, 400, 800, 1600, 3200]
/** A batch takes at most this long on the wire, so that a fault costs little and a cancel is seen soon. */
const BATCH_MS = 250
const SMALLEST_BATCH = 64

const REFUSALS: Record<number, string> = {
  [SerialStatus.UNKNOWN_COMMAND]: 'it does not know the command',
  [SerialStatus.BAD_PAYLOAD]: 'it found the request malformed',
  [SerialStatus.HARDWARE_FAILED]: 'its hardware failed or did not finish in time',
}

export interface Identity {
  kind: number
  virtual: boolean
  readsNeedDone: boolean
  hasMailbox: boolean
  hasBus: boolean
  compression: boolean
  mostPayload: number
  /** What follows the common fields. */
  details: Buffer
}

export interface Expectation {
  /** The reply's exact length. */
  replyBytes?: number
  /** How long the far end may work before it answers. */
  busyMs?: number
}

export interface LineOptions {
  address: string
  baud: number
  traffic?: Traffic
}

export class FramedLink {
  readonly address: string
  readonly #stream: ByteStream
  readonly #bytesPerMs: number
  readonly #traffic: Traffic | undefined
  readonly #queue = createQueue()
  #identity: Identity | undefined
  #sequence = randomInt(0x10000)
  #batchBytes = 4 * SMALLEST_BATCH
  #bytesHeard = 0
  #ended: string | undefined
  #wake: ((reply?: Frame) => void) | undefined

  /** Closes the stream if the far end does not identify itself. */
  static async connect(stream: ByteStream, options: LineOptions): Promise<FramedLink> {
    const link = new FramedLink(stream, options)
    try {
      await link.#identify()
      return link
    } catch (error) {
      await link.close()
      throw error
    }
  }

  private constructor(stream: ByteStream, { address, baud, traffic }: LineOptions) {
    this.address = address
    this.#stream = stream
    this.#bytesPerMs = baud / BITS_PER_BYTE / 1000
    this.#traffic = traffic
    const read = frameReader((frame) => {
      if (frame.code & Code.REPLY && frame.sequence === this.#sequence) this.#wake?.(frame)
    })
    stream.listen(
      (bytes) => {
        this.#bytesHeard += bytes.length
        traffic?.received(bytes)
        read(bytes)
      },
      (reason) => {
        this.#ended = reason
        this.#wake?.()
      },
    )
  }

  get identity(): Identity {
    return this.#identity!
  }

  /** The payload to aim for when splitting a long transfer. It grows on a clean line and shrinks on a noisy one. */
  get batchBytes(): number {
    return Math.min(this.#batchBytes, this.identity.mostPayload)
  }

  /** Executed exactly once if this returns, and at most once if it throws. */
  request(command: number, payload: Buffer = NO_PAYLOAD, expected: Expectation = {}): Promise<Buffer> {
    return this.#queue(async () => {
      const { replyBytes = 0, busyMs = 0 } = expected
      const reply = await this.#exchange(command, payload, replyBytes, busyMs)
      if (reply.length === replyBytes) return reply
      throw new LinkError(
        `${this.address} answered ${nameOf(command)} with ${reply.length} bytes, where ${replyBytes} were expected.`,
      )
    })
  }

  async close(): Promise<void> {
    this.#ended ??= 'it was closed'
    this.#wake?.()
    await this.#stream.close()
  }

  async #identify(): Promise<void> {
    const reply = await this.#exchange(SerialCommand.IDENTIFY, NO_PAYLOAD, MIN_PAYLOAD_LIMIT, 0)
    if (reply[0] !== PROTOCOL_VERSION || reply.length < 5 || reply.readUInt16BE(3) < MIN_PAYLOAD_LIMIT) {
      throw new InputError(
        `${this.address} does not speak version ${PROTOCOL_VERSION} of Refab's serial protocol: it identifies ` +
          `itself as ${reply.toString('hex', 0, 16) || 'nothing'}. Build its agent or overlay again from this Refab.`,
      )
    }
    this.#identity = {
      kind: reply[1]!,
      virtual: !!(reply[2]! & FarEndFlag.VIRTUAL),
      readsNeedDone: !!(reply[2]! & FarEndFlag.READS_NEED_DONE),
      hasMailbox: !!(reply[2]! & FarEndFlag.MAILBOX),
      hasBus: !!(reply[2]! & FarEndFlag.BUS),
      compression: !!(reply[2]! & FarEndFlag.COMPRESSION),
      mostPayload: reply.readUInt16BE(3),
      details: reply.subarray(5),
    }
  }

  async #exchange(command: number, payload: Buffer, replyBytes: number, busyMs: number): Promise<Buffer> {
    const packed = this.#identity?.compression ? compress(payload) : undefined
    this.#sequence = (this.#sequence + 1) & 0xffff
    const code = packed ? command | Code.COMPRESSED : command
    const wire = encodeFrame({ sequence: this.#sequence, code, payload: packed ?? payload })
    // At worst every byte of the reply is escaped.
    const wireMs = (wire.length + 2 * (replyBytes + FRAME_OVERHEAD)) / this.#bytesPerMs
    const [started, heardBefore] = [Date.now(), this.#bytesHeard]

    for (const [attempt, patience] of PATIENCE_MS.entries()) {
      if (this.#ended) break
      if (attempt > 0) this.#traffic?.note(`No good reply to ${nameOf(command)}: sending it again`)
      // The work is done once, so only two attempts allow for it: the first, and the last in case all others were lost.
      const working = attempt === 0 || attempt === PATIENCE_MS.length - 1 ? busyMs : 0
      const reply = await this.#attempt(wire, wireMs + working + patience)
      if (!reply) continue
      if (attempt > 0) this.#batchBytes = Math.max(SMALLEST_BATCH, this.#batchBytes >> 1)
      else this.#adapt(Math.max(payload.length, replyBytes), wire.length + reply.payload.length)
      return this.#payloadOf(reply, command, replyBytes)
    }
    if (this.#ended) throw new LinkError(`The link to ${this.address} ended: ${this.#ended}.`)
    throw this.#silence(Date.now() - started, this.#bytesHeard > heardBefore)
  }

  #attempt(wire: Buffer, timeoutMs: number): Promise<Frame | undefined> {
    return new Promise((resolve) => {
      const wake = (reply?: Frame): void => {
        callOff()
        this.#wake = undefined
        resolve(reply)
      }
      const callOff = timeLimit(timeoutMs, wake)
      this.#wake = wake
      this.#traffic?.sent(wire)
      this.#stream.send(wire)
    })
  }

  #adapt(payloadBytes: number, wireBytes: number): void {
    // Only a full batch says anything about what the line can bear.
    if (!this.#identity || payloadBytes < this.batchBytes / 2) return
    const fitting = (payloadBytes * BATCH_MS * this.#bytesPerMs) / wireBytes
    this.#batchBytes = Math.floor(Math.max(SMALLEST_BATCH, Math.min(1.25 * this.batchBytes, fitting)))
  }

  #payloadOf({ code, payload }: Frame, command: number, replyBytes: number): Buffer {
    const status = code & Code.VALUE
    if (status !== SerialStatus.DONE) {
      const reason = REFUSALS[status] ?? `it gave the unknown status ${status}`
      throw new LinkError(`${this.address} could not do ${nameOf(command)}: ${reason}.`)
    }
    return code & Code.COMPRESSED ? (expand(payload, replyBytes) ?? NO_PAYLOAD) : payload
  }

  #silence(elapsedMs: number, heardSomething: boolean): LinkError {
    const what = `${this.address} gave no ${heardSomething ? 'good ' : ''}reply in ${Math.round(elapsedMs / 1000)} s.`
    if (this.#identity) return new LinkError(`${what} Check its cable and its power.`)
    return new LinkError(
      `${what} Check that Refab's agent or overlay is running at its far end, ` +
        `and at ${Math.round(this.#bytesPerMs * 1000 * BITS_PER_BYTE)} baud.`,
    )
  }
}

function nameOf(command: number): string {
  return Object.entries(SerialCommand).find(([, value]) => value === command)?.[0] ?? `command ${command}`
}
