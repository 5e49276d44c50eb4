import { FLIP_FLOP_MINOR, FRAME_BITS, firstFrame, type ConfigBit } from '#engines/xc7/features'
import {
  bitOfLocation,
  hasMarkAt,
  relocateFrames,
  shiftRegion,
  type LogicLocation,
  type Shift,
} from '#engines/xc7/bitstream'
import { BLOCK_LOGIC, FRAME_WORDS, describeRegion, type Device, type Frames } from '#engines/xc7/device'
import type { Region } from '#shared/geometry.ts'
import type { SnapshotSummary } from '#shared/run/snapshot.ts'
import { regionColumns } from './region-sites.ts'

/** Starts the names in a module's wrapper. Its registers are saved with the module's, but not shown. */
export const WRAPPER_PREFIX = '$wrapper.'

export interface NamedRegister {
  name: string
  /**
   * For each bit from the lowest: 3232 times the number of its column in the region, plus its bit in that column's
   * flip-flop frame. -1 for a bit that no flip-flop holds.
   */
  cells: number[]
}

/** Every logic and content frame of a region, ready to be written. A module's bitstream is its snapshot at reset. */
export interface Snapshot {
  region: Region
  frames: Frames
  module?: string
  registers?: NamedRegister[]
}

/** A bus that is indexed higher than this is listed bit by bit. */
const MAX_REGISTER_BITS = 4096

export const flipFlopFrames = (device: Device, region: Region): number[] =>
  regionColumns(device, region).map((column) => firstFrame(device, column, BLOCK_LOGIC) + FLIP_FLOP_MINOR)

export const cellAt = (frameIndexes: number[], place: number): ConfigBit => ({
  frameIndex: frameIndexes[Math.floor(place / FRAME_BITS)]!,
  bit: place % FRAME_BITS,
})

/** The flip-flops that an .ll file lists in the region, with nets such as count[3] gathered into registers. */
export function registersIn(device: Device, region: Region, locations: LogicLocation[]): NamedRegister[] {
  const columns = new Map(flipFlopFrames(device, region).map((frameIndex, index) => [frameIndex, index]))
  const registers = new Map<string, number[]>()
  for (const location of locations) {
    const { block, latch, net = `${block}.${latch}`, bit } = location
    const column = columns.get(bitOfLocation(device, location)?.frameIndex ?? -1)
    if (!latch || !block.startsWith('SLICE') || column === undefined) continue
    const [, bus, digits] = /^(.+)[[<](\d+)[\]>]$/.exec(net) ?? []
    const [wanted, index] = bus && Number(digits) < MAX_REGISTER_BITS ? [bus, Number(digits)] : [net, 0]
    const taken = registers.get(wanted)?.[index] !== undefined
    const [name, at] = taken ? [`${net} (${block}.${latch})`, 0] : [wanted, index]
    const cells = registers.get(name) ?? []
    cells[at] = column * FRAME_BITS + bit
    registers.set(name, cells)
  }
  return [...registers]
    .map(([name, cells]) => ({ name, cells: Array.from(cells, (cell) => cell ?? -1) }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
}

/** Throws if the columns there are of other kinds. */
export function moveSnapshot(snapshot: Snapshot, shift: Shift): Snapshot {
  if (shift.dx === 0 && shift.dy === 0) return snapshot
  return {
    ...snapshot,
    frames: relocateFrames(snapshot.frames, shift),
    region: shiftRegion(snapshot.region, shift),
  }
}

export function summariseSnapshot({ frames, region, module }: Snapshot): SnapshotSummary {
  const { device, words, written } = frames
  return {
    part: device.part,
    region: describeRegion(device, region),
    module,
    simulated: written.some(
      (isWritten, frameIndex) => isWritten && hasMarkAt(words, frameIndex * FRAME_WORDS),
    ),
    frames: written.reduce((sum, isWritten) => sum + isWritten, 0),
  }
}
