// The request and the reply of the command BUS (docs/serial-protocol.md).
import { BUS_BYTES } from '../bus-transfers.ts'
import type { BusAnswer, BusTransfer } from '../port.ts'
import { bytesOfWords, wordsOfBytes } from './protocol.ts'

export const MAX_TRANSFERS = 255
export const WORD_BYTES = 4
const RUN_HEADER_BYTES = 5
const Run = { WRITES: 2 ** 31, RISES: 2 ** 30 } as const
const Outcome = { ALL_MADE: 0, FAILED: 1, UNREACHABLE: 2 } as const
/** The count of the transfers that were made, and the outcome. */
const TRAILER_BYTES = 2

/** At worst each transfer is a write with a run to itself. */
export const MAX_BYTES_PER_TRANSFER = RUN_HEADER_BYTES + WORD_BYTES

export interface BusRequest {
  /** The design is known to answer on GP0. */
  processor: boolean
  transfers: BusTransfer[]
}

const isWrite = ({ value }: BusTransfer): boolean => value !== undefined

export function encodeBusRequest({ processor, transfers }: BusRequest): Buffer {
  const pieces: Buffer[] = [Buffer.of(Number(processor))]
  for (let first = 0; first < transfers.length;) {
    const head = transfers[first]!
    const stride = transfers[first + 1]?.address === head.address ? 0 : WORD_BYTES
    let count = 1
    for (; first + count < transfers.length; count++) {
      const next = transfers[first + count]!
      if (next.address !== head.address + stride * count || isWrite(next) !== isWrite(head)) break
    }
    const header = head.address + (stride ? Run.RISES : 0) + (isWrite(head) ? Run.WRITES : 0)
    const values = transfers.slice(first, first + count).flatMap(({ value }) => value ?? [])
    pieces.push(bytesOfWords([header]), Buffer.of(count), bytesOfWords(values))
    first += count
  }
  return Buffer.concat(pieces)
}

/** Undefined if it is malformed. */
export function parseBusRequest(payload: Buffer): BusRequest | undefined {
  if (payload.length < 1 || payload[0]! > 1) return undefined
  const transfers: BusTransfer[] = []
  for (let at = 1; at < payload.length;) {
    if (at + RUN_HEADER_BYTES > payload.length) return undefined
    const header = payload.readUInt32BE(at)
    const count = payload[at + WORD_BYTES]!
    at += RUN_HEADER_BYTES
    if (count === 0 || transfers.length + count > MAX_TRANSFERS) return undefined
    if (header & Run.WRITES && at + WORD_BYTES * count > payload.length) return undefined
    for (let index = 0; index < count; index++) {
      const address = (header % BUS_BYTES) + (header & Run.RISES ? WORD_BYTES * index : 0)
      if (address % WORD_BYTES !== 0 || address >= BUS_BYTES) return undefined
      transfers.push(header & Run.WRITES ? { address, value: payload.readUInt32BE(at) } : { address })
      if (header & Run.WRITES) at += WORD_BYTES
    }
  }
  return { processor: payload[0] === 1, transfers }
}

/** A virtual board follows each word with its unknown bits. */
const wordsPerRead = (virtual: boolean): number => (virtual ? 2 : 1)

export function busReplyBytes(transfers: BusTransfer[], virtual: boolean): number {
  const readCount = transfers.filter((transfer) => !isWrite(transfer)).length
  return WORD_BYTES * wordsPerRead(virtual) * readCount + TRAILER_BYTES
}

/** As a virtual board gives it. `answers` is undefined if the bus cannot be reached. */
export function encodeBusReply(transfers: BusTransfer[], answers: BusAnswer[] | undefined): Buffer {
  const words = transfers.flatMap((transfer, index) =>
    isWrite(transfer) ? [] : [answers?.[index]?.value ?? 0, answers?.[index]?.unknownBits ?? 0],
  )
  const made = answers?.filter(({ failed }) => !failed).length ?? 0
  const outcome = made < transfers.length ? Outcome.FAILED : Outcome.ALL_MADE
  return Buffer.concat([bytesOfWords(words), Buffer.of(made, answers ? outcome : Outcome.UNREACHABLE)])
}

/** Undefined if the bus could not be reached. */
export function parseBusReply(
  transfers: BusTransfer[],
  reply: Buffer,
  virtual: boolean,
): BusAnswer[] | undefined {
  const [made, outcome] = reply.subarray(-TRAILER_BYTES)
  if (outcome === Outcome.UNREACHABLE) return undefined
  const words = wordsOfBytes(reply)
  let at = 0
  const answers = transfers.slice(0, made).map((transfer): BusAnswer => {
    if (isWrite(transfer)) return { value: 0, failed: false }
    const value = words[at]!
    const unknownBits = virtual ? words[at + 1]! : 0
    at += wordsPerRead(virtual)
    return { value, failed: false, ...(unknownBits !== 0 && { unknownBits }) }
  })
  return answers.length < transfers.length ? [...answers, { value: 0, failed: true }] : answers
}
