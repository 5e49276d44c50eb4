// How a full bitstream carries the simulation image of a static design: as deflated JSON, in chunks like those of a
// module's wiring. They lie in the columns that no partition can take, so no partial ever overwrites them.
import { deflateSync, inflateSync } from 'node:zlib'
import type { Device, Frames } from '#engines/xc7/device'
import { staticImageSchema, type StaticImage } from '#engines/xc7/unrouted'
import type { Column } from '#shared/device/die.ts'
import { InputError } from '#shared/problems.ts'
import { firstChunk, readChunks, writeChunks } from './chunks.ts'

/** The first word of chunk 0, which tells it from a module's wiring. The length in bytes follows. */
const FORMAT = 0x100
const HEADER_WORDS = 2
const MAX_JSON_BYTES = 256 << 20

export const staticColumns = (device: Device): Column[] =>
  device.rows
    .flat()
    .filter(({ kind, displacedBy }) => displacedBy === 'PS' || /^(IOB|CMT|CLK|CFG)$/.test(kind))

export function writeStaticImage(frames: Frames, image: StaticImage): void {
  const bytes = deflateSync(JSON.stringify(image), { level: 9 })
  if (!writeChunks(frames, staticColumns(frames.device), [FORMAT, bytes.length], bytes))
    throw new InputError('it is too large for the frames that hold an unrouted static design')
}

/** Undefined if `memory`, which is all the frames, holds none or a damaged one. */
export function findStaticImage(device: Device, memory: Uint32Array): StaticImage | undefined {
  const columns = staticColumns(device)
  const [format, length = 0] = firstChunk(device, memory, columns[0]!) ?? []
  const bytes = format === FORMAT && length >= 0 && readChunks(device, memory, columns, HEADER_WORDS, length)
  if (!bytes) return undefined
  try {
    return staticImageSchema.parse(
      JSON.parse(inflateSync(bytes, { maxOutputLength: MAX_JSON_BYTES }).toString()),
    )
  } catch {
    return undefined
  }
}
