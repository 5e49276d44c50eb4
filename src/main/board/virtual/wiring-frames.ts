// How a module's simulation image carries its wiring: as deflated JSON, in chunks. The header has the format, the length
// in bytes, the number of the region's rectangles, and those, relative to the region's first column.
import { deflateSync, inflateSync } from 'node:zlib'
import { regionColumns } from '#engines/xc7/context'
import { regionOf, type Device, type Frames } from '#engines/xc7/device'
import { wiringSchema, type Wiring } from '#engines/xc7/unrouted'
import type { Column } from '#shared/device/die.ts'
import type { Region } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'
import { firstChunk, readChunks, writeChunks } from './chunks.ts'

/** Changes whenever the wiring's schema or the order in which sites are given does. */
const FORMAT = 1
const HEADER_WORDS = 3
const MAX_JSON_BYTES = 64 << 20

type Table = number[][]
const transposed = (table: Table): Table =>
  (table[0] ?? []).map((_, column) => table.map((row) => row[column]!))

/** Neighbouring cells have near numbers, so the differences down each column deflate to about half. */
const asDifferences = (table: Table): Table =>
  transposed(table).map((column) => column.map((value, row) => value - (column[row - 1] ?? 0)))

function fromDifferences(columns: Table): Table {
  for (const column of columns) for (let row = 1; row < column.length; row++) column[row]! += column[row - 1]!
  return transposed(columns)
}

export function writeWiring(frames: Frames, region: Region, wiring: Wiring): void {
  const columns = regionColumns(frames.device, region)
  const { x, y } = columns[0]!
  const rectangles = regionOf(columns).flatMap((each) => [each.x - x, each.y - y, each.width, each.height])
  const tables = { gates: asDifferences(wiring.gates), flipFlops: asDifferences(wiring.flipFlops) }
  const bytes = deflateSync(JSON.stringify({ ...wiring, ...tables }), { level: 9 })
  if (!writeChunks(frames, columns, [FORMAT, bytes.length, rectangles.length / 4, ...rectangles], bytes))
    throw new InputError("its wiring does not fit its partition's frames")
}

export interface PackedWiring {
  region: Region
  bytes: Buffer
}

/** The wiring that starts in this column, if any does. `memory` is all the frames, in frame order. */
export function findWiring(device: Device, memory: Uint32Array, first: Column): PackedWiring | undefined {
  const words = firstChunk(device, memory, first) ?? []
  const [format, length = 0, count = 0] = words
  const start = HEADER_WORDS + 4 * count
  if (format !== FORMAT || length < 0 || count < 1 || start > words.length) return undefined
  const region = Array.from({ length: count }, (_, index) => {
    const [x, y, width, height] = words.slice(HEADER_WORDS + 4 * index)
    return { x: first.x + x!, y: first.y + y!, width: width!, height: height! }
  })
  const bytes = readChunks(device, memory, regionColumns(device, region), start, length)
  return bytes && { region, bytes }
}

/** Throws if the bytes are damaged. */
export function unpackWiring(bytes: Buffer): Wiring {
  const text = inflateSync(bytes, { maxOutputLength: MAX_JSON_BYTES }).toString()
  const packed = JSON.parse(text) as Wiring
  return wiringSchema.parse({
    ...packed,
    gates: fromDifferences(packed.gates),
    flipFlops: fromDifferences(packed.flipFlops),
  })
}
