// What a snapshot's frames say of the module's state.
import {
  FLIP_FLOPS,
  RAMB18_DATA_BITS,
  RAMB18_PARITY_BITS,
  bramBit,
  flipFlopBit,
  lutBit,
  readConfigBit,
  siteName,
  type ConfigBit,
} from '#engines/xc7/features'
import type { Site } from '#engines/xc7/device'
import type { SnapshotContents, StateValue } from '#shared/run/snapshot.ts'
import { regionColumns, sitesIn } from './region-sites.ts'
import { WRAPPER_PREFIX, cellAt, flipFlopFrames, summariseSnapshot, type Snapshot } from './snapshot.ts'
import { memoryLuts } from './state-frames.ts'

const ROW_BITS = 256

/** `bits` are lowest first. */
function inHex(bits: number[]): string {
  let digits = ''
  for (let at = 0; at < bits.length; at += 4)
    digits =
      bits
        .slice(at, at + 4)
        .reduceRight((sum, bit) => 2 * sum + bit, 0)
        .toString(16) + digits
  return `0x${digits}`
}

function namedRegisters({ frames, region, registers = [] }: Snapshot): StateValue[] {
  const frameIndexes = flipFlopFrames(frames.device, region)
  return registers
    .filter(({ name }) => !name.includes(WRAPPER_PREFIX))
    .map(({ name, cells }) => {
      const bits = cells.map((place) =>
        place < 0 ? 0 : 1 - readConfigBit(frames, cellAt(frameIndexes, place)),
      )
      return { key: `register ${name}`, name, kind: 'register', width: bits.length, value: inHex(bits) }
    })
}

/** By name, in hexadecimal. */
export const registerValues = (snapshot: Snapshot): Record<string, string> =>
  Object.fromEntries(namedRegisters(snapshot).map(({ name, value }) => [name, value]))

export function inspectSnapshot(snapshot: Snapshot): SnapshotContents {
  const { frames, region, registers } = snapshot
  const { device } = frames
  const columns = regionColumns(device, region)
  const read = (count: number, cellOf: (bit: number) => ConfigBit): number[] =>
    Array.from({ length: count }, (_, bit) => readConfigBit(frames, cellOf(bit)))
  const value = (kind: StateValue['kind'], site: Site, part: string, bits: number[]): StateValue => ({
    key: [kind, columns.indexOf(site.column), site.x - site.column.siteX!, site.yInColumn, part].join(),
    name: `${siteName(site)} ${part}`,
    kind,
    width: bits.length,
    value: inHex(bits),
  })

  const slices = (registers ? [] : sitesIn(device, region, 'SLICE')).flatMap((site) => {
    const cells = read(FLIP_FLOPS.length, (bit) => flipFlopBit(device, site, FLIP_FLOPS[bit]!))
    const values = cells.map((cell) => 1 - cell)
    return cells.includes(1) ? value('register', site, 'flip-flops', values) : []
  })
  const luts = memoryLuts(snapshot).map(({ site, lut }) =>
    value(
      'LUT RAM',
      site,
      `LUT ${lut}`,
      read(64, (bit) => lutBit(device, site, lut, bit)),
    ),
  )
  const vectors = [
    ['data', 'INIT', RAMB18_DATA_BITS],
    ['parity', 'INITP', RAMB18_PARITY_BITS],
  ] as const
  const rows = sitesIn(device, region, 'RAMB18').flatMap((site) =>
    vectors.flatMap(([vector, prefix, size]) =>
      [...Array(size / ROW_BITS).keys()].flatMap((row) => {
        const bits = read(ROW_BITS, (bit) => bramBit(device, site, vector, row * ROW_BITS + bit))
        const name = `${prefix}_${row.toString(16).toUpperCase().padStart(2, '0')}`
        return bits.includes(1) ? value('block RAM', site, name, bits) : []
      }),
    ),
  )
  const values = [...namedRegisters(snapshot), ...slices, ...luts, ...rows]
  return { ...summariseSnapshot(snapshot), named: !!registers, values }
}
