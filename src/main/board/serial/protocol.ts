// The constants of docs/serial-protocol.md.

export const PROTOCOL_VERSION = 1

export const SerialCommand = {
  IDENTIFY: 0x01,
  PUT: 0x10,
  GET: 0x11,
  SEND: 0x12,
  RECEIVE: 0x13,
  CLOCK: 0x14,
  PINS: 0x15,
  BUS: 0x16,
  IDLE: 0x1e,
  MAILBOX: 0x1f,
  WRITE: 0x20,
  READ: 0x21,
  STEP: 0x22,
  RUN: 0x23,
  FREE_RUN: 0x24,
  PLAY: 0x25,
} as const

export const SerialStatus = { DONE: 0, UNKNOWN_COMMAND: 1, BAD_PAYLOAD: 2, HARDWARE_FAILED: 3 } as const

/** The parts of a frame's code. */
export const Code = { REPLY: 0x80, COMPRESSED: 0x40, VALUE: 0x3f } as const

export const FarEndKind = { CONFIGURATION_PORT: 1, CELL_ARRAY: 2 } as const
export const FarEndFlag = { COMPRESSION: 1, VIRTUAL: 2, READS_NEED_DONE: 4, MAILBOX: 8, BUS: 16 } as const
export const Pin = { DONE: 1, INIT_B: 2 } as const
export const SendStep = { CLEAR: 1, CONNECT: 2 } as const

export const MIN_PAYLOAD_LIMIT = 16
export const MAX_PAYLOAD = 0xffff
export const BUFFER_WORDS = 2 * 1024 * 1024

export function bytesOfWords(words: ArrayLike<number>): Buffer {
  const bytes = Buffer.allocUnsafe(4 * words.length)
  for (let index = 0; index < words.length; index++) bytes.writeUInt32BE(words[index]! >>> 0, 4 * index)
  return bytes
}

export function wordsOfBytes(bytes: Buffer): Uint32Array {
  const words = new Uint32Array(bytes.length >> 2)
  for (let index = 0; index < words.length; index++) words[index] = bytes.readUInt32BE(4 * index)
  return words
}
