// How a simulation image carries bytes in the frames that a real bitstream has routing in.
//
// A header and the bytes are cut into chunks of one frame. Chunk k lies in column k mod n of the image's n, at minor
// floor(k / n). A frame holds the mark, k + 1, and then data in every word but the ECC's.
import { ECC_WORD, ROUTING_MINORS, firstFrame } from '#engines/xc7/features'
import { SIMULATION_MARK, hasMarkAt } from '#engines/xc7/bitstream'
import { BLOCK_LOGIC, FRAME_WORDS, frameAt, type Device, type Frames } from '#engines/xc7/device'
import type { Column } from '#shared/device/die.ts'

const NUMBER_WORD = SIMULATION_MARK.length
const DATA_WORDS = [...Array(FRAME_WORDS).keys()].filter((word) => word > NUMBER_WORD && word !== ECC_WORD)

const chunkFrameIndex = (device: Device, columns: Column[], chunk: number): number =>
  firstFrame(device, columns[chunk % columns.length]!, BLOCK_LOGIC) + Math.floor(chunk / columns.length)

/** Every column gets at least one chunk, and with it the mark. False, with nothing written, if they do not fit. */
export function writeChunks(frames: Frames, columns: Column[], header: number[], bytes: Buffer): boolean {
  const padded = Buffer.concat([bytes, Buffer.alloc(3)])
  const body = Array.from({ length: Math.ceil(bytes.length / 4) }, (_, word) => padded.readUInt32BE(4 * word))
  const words = header.concat(body)
  const chunks = Math.max(Math.ceil(words.length / DATA_WORDS.length), columns.length)
  if (chunks > ROUTING_MINORS * columns.length) return false
  for (let chunk = 0; chunk < chunks; chunk++) {
    const frameIndex = chunkFrameIndex(frames.device, columns, chunk)
    const frame = frameAt(frames, frameIndex)
    frame.set([...SIMULATION_MARK, chunk + 1])
    DATA_WORDS.forEach((word, index) => (frame[word] = words[chunk * DATA_WORDS.length + index] ?? 0))
    frames.written[frameIndex] = 1
  }
  return true
}

function chunkAt(memory: Uint32Array, frameIndex: number, chunk: number): number[] | undefined {
  const at = frameIndex * FRAME_WORDS
  if (!hasMarkAt(memory, at) || memory[at + NUMBER_WORD] !== chunk + 1) return undefined
  return DATA_WORDS.map((word) => memory[at + word]! | 0)
}

/** The words of chunk 0, if an image starts in this column. `memory` is all the frames, in frame order. */
export const firstChunk = (device: Device, memory: Uint32Array, column: Column): number[] | undefined =>
  chunkAt(memory, firstFrame(device, column, BLOCK_LOGIC), 0)

/** The `length` bytes after the header. Undefined if a chunk is missing. */
export function readChunks(
  device: Device,
  memory: Uint32Array,
  columns: Column[],
  headerWords: number,
  length: number,
): Buffer | undefined {
  const words: number[] = []
  for (let chunk = 0; chunk < columns.length || 4 * (words.length - headerWords) < length; chunk++) {
    const more =
      chunk < ROUTING_MINORS * columns.length &&
      chunkAt(memory, chunkFrameIndex(device, columns, chunk), chunk)
    if (!more) return undefined
    words.push(...more)
  }
  const bytes = Buffer.alloc(4 * Math.max(words.length - headerWords, 0))
  words.slice(headerWords).forEach((word, index) => bytes.writeInt32BE(word, 4 * index))
  return bytes.subarray(0, length)
}
