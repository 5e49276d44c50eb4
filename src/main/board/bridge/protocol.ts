// The bits of the scans that resources/static/refab_bridge.v takes and gives (docs/bridge-protocol.md).
import { bitAt, bitsOfNumber, bytesFor, numberAt, placeBits } from '../jtag/bits.ts'

export const SIGNATURE = 0x1b5d6e93
export const Operation = { END: 0, ADDRESS: 1, WRITE: 2, READ: 3 } as const
/** In the operand of ADDRESS: each transfer moves on to the next word. */
export const RISING = 1 << 30
/** The bridge holds 64, of which END is one. */
export const MAX_ENTRIES = 63
export const MAX_RESULTS = 64

const POLYNOMIAL = 0xedb88320
const COMMAND_BITS = 8
const Command = { START_AND_KEY: 0b101101, FLAG: 1 << 6, REQUEST: 1 << 7 } as const
const OPERATION_BITS = 2
const WORD_BITS = 32
const ENTRY_BITS = OPERATION_BITS + WORD_BITS
/** The bridge accepts a batch as one more bit is shifted after its CRC. */
const ACCEPT_BITS = 1
const STATUS_BITS = 16

export interface Entry {
  operation: number
  operand: number
}

/** What goes in on TDI, lowest bit first. As many bits come out. */
export interface Scan {
  count: number
  tdi: Uint8Array
}

export interface BridgeStatus {
  /** Of the last batch that was accepted. */
  sequence: number
  /** While it is set, the fields below are 0. */
  busy: boolean
  failed: boolean
  /** The entry at which the batch ended. */
  entryIndex: number
  resultCount: number
}

export interface Reply {
  status: BridgeStatus
  results: { value: number; unknownBits?: number }[]
}

function crcOf(bits: Uint8Array, from: number, to: number): number {
  let crc = ~0
  for (let at = from; at < to; at++) crc = (crc >>> 1) ^ ((crc ^ bitAt(bits, at)) & 1 ? POLYNOMIAL : 0)
  return crc >>> 0
}

function emptyScan(command: number, bodyBits: number): Scan {
  const count = COMMAND_BITS + bodyBits
  const tdi = new Uint8Array(bytesFor(count))
  tdi[0] = Command.START_AND_KEY | command
  return { count, tdi }
}

export function requestScan(entries: Entry[], sequence: number): Scan {
  const bodyBits = ENTRY_BITS * (entries.length + 1) + ACCEPT_BITS
  const scan = emptyScan(Command.REQUEST | (sequence ? Command.FLAG : 0), bodyBits)
  entries.forEach(({ operation, operand }, index) => {
    const at = COMMAND_BITS + ENTRY_BITS * index
    placeBits(scan.tdi, at, bitsOfNumber(operation), OPERATION_BITS)
    placeBits(scan.tdi, at + OPERATION_BITS, bitsOfNumber(operand), WORD_BITS)
  })
  // The operation END is zeros, which are there already.
  const crcAt = scan.count - ACCEPT_BITS - WORD_BITS
  placeBits(scan.tdi, crcAt, bitsOfNumber(crcOf(scan.tdi, COMMAND_BITS, crcAt)), WORD_BITS)
  return scan
}

/** A bridge that ignores a request goes on repeating its signature, which no fault of a cable would do. */
export function wasIgnored(request: Scan, tdo: Uint8Array): boolean {
  const last = numberAt(tdo, request.count - WORD_BITS, WORD_BITS)
  for (let turn = 0; turn < WORD_BITS; turn++)
    if (last === ((SIGNATURE >>> turn) | (SIGNATURE << (WORD_BITS - turn))) >>> 0) return true
  return false
}

/** Where a word of a reply starts. The CRC follows the last result. */
const wordAt = (index: number): number => COMMAND_BITS + STATUS_BITS + WORD_BITS * index

export function replyScan(resultCount: number, inverted = false): Scan {
  const scan = emptyScan(inverted ? Command.FLAG : 0, STATUS_BITS + WORD_BITS * (resultCount + 1))
  // A 1 beside the last bit of a field asks for one more result.
  for (let index = 0; index < resultCount; index++)
    placeBits(scan.tdi, wordAt(index) - 1, Uint8Array.of(1), 1)
  return scan
}

function statusIn(tdo: Uint8Array): BridgeStatus {
  const field = (from: number, count: number): number => numberAt(tdo, COMMAND_BITS + from, count)
  return {
    sequence: field(0, 1),
    busy: field(1, 1) === 1,
    failed: field(2, 1) === 1,
    entryIndex: field(3, 6),
    resultCount: field(9, 7),
  }
}

/** Undefined if the CRC is wrong. */
export function parseReply(tdo: Uint8Array, resultCount: number): Reply | undefined {
  if (crcOf(tdo, COMMAND_BITS, wordAt(resultCount + 1)) !== 0) return undefined
  const results = Array.from({ length: resultCount }, (_, index) => ({
    value: numberAt(tdo, wordAt(index), WORD_BITS),
  }))
  return { status: statusIn(tdo), results }
}

/**
 * For a simulated bridge, whose results may hold unknown bits. Such a bit reads the same whether or not the reply is
 * inverted, and it makes the CRC unknown too. Undefined unless the two readings look like that.
 */
export function parseUnknownReply(
  plain: Uint8Array,
  inverted: Uint8Array,
  resultCount: number,
): Reply | undefined {
  const unknown = plain.map((byte, index) => ~(byte ^ inverted[index]!))
  const unknownIn = (index: number): number => numberAt(unknown, wordAt(index), WORD_BITS)
  if (numberAt(unknown, COMMAND_BITS, STATUS_BITS) !== 0 || unknownIn(resultCount) === 0) return undefined
  const results = Array.from({ length: resultCount }, (_, index) => {
    const unknownBits = unknownIn(index)
    const value = (numberAt(plain, wordAt(index), WORD_BITS) & ~unknownBits) >>> 0
    return unknownBits ? { value, unknownBits } : { value }
  })
  return results.some(({ unknownBits }) => unknownBits) ? { status: statusIn(plain), results } : undefined
}
