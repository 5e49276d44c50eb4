// Which frames of a module can change as it runs, and what state lies in no frame at all.
import {
  ECC_WORD,
  FLIP_FLOP_MINOR,
  FRAME_BITS,
  LUTS,
  LUT_MINORS,
  ROUTING_MINORS,
  blockRamSettingBits,
  clockEnableBits,
  firstFrame,
  isSliceM,
  lutModeBit,
  readConfigBit,
  type Lut,
} from '#engines/xc7/features'
import {
  BLOCK_CONTENT,
  BLOCK_CONTROL,
  BLOCK_LOGIC,
  CONTENT_FRAMES,
  frameAt,
  type Device,
  type Frames,
  type Site,
} from '#engines/xc7/device'
import type { Column } from '#shared/device/die.ts'
import type { Region } from '#shared/geometry.ts'
import { isLiveFlag } from './live-flags.ts'
import { regionColumns, sitesIn } from './region-sites.ts'
import type { Snapshot } from './snapshot.ts'

const range = (first: number, count: number): number[] => Array.from({ length: count }, (_, at) => first + at)

/** All the logic and content frames, column by column. */
export function regionFrameIndexes(device: Device, region: Region): number[] {
  return regionColumns(device, region)
    .flatMap((column) => device.frameMap.runsOf(column))
    .flatMap(({ block, frameIndex, count }) => (block === BLOCK_CONTROL ? [] : range(frameIndex, count)))
}

/** The LUTs that are RAM or shift registers. */
export function memoryLuts({ frames, region }: Snapshot): { site: Site; lut: Lut }[] {
  const isMemory = (site: Site, lut: Lut): boolean =>
    (['ram', 'shift'] as const).some((mode) =>
      readConfigBit(frames, lutModeBit(frames.device, site, lut, mode)),
    )
  return sitesIn(frames.device, region, 'SLICE')
    .filter(isSliceM)
    .flatMap((site) => LUTS.filter((lut) => isMemory(site, lut)).map((lut) => ({ site, lut })))
}

const isBlank = (frames: Frames, frameIndex: number): boolean =>
  frameAt(frames, frameIndex).every((word, index) => word === 0 || index === ECC_WORD)

/** Whether any site of a block RAM or DSP column has any setting. One that is not used has none. */
function hasSettings(frames: Frames, column: Column): boolean {
  const first = firstFrame(frames.device, column, BLOCK_LOGIC)
  return range(first + ROUTING_MINORS, column.frames - ROUTING_MINORS).some(
    (frameIndex) => !isBlank(frames, frameIndex),
  )
}

/**
 * In frame order. With an .ll file's registers, a column that has none is left out, but only if its flip-flop frame is
 * blank too: the file may be from an earlier build.
 */
export function stateFrames(module: Snapshot): number[] {
  const { frames, region, registers } = module
  const { device } = frames
  const withMemory = new Set(memoryLuts(module).map(({ site }) => site.column))
  const listed =
    registers && new Set(registers.flatMap(({ cells }) => cells.map((cell) => Math.floor(cell / FRAME_BITS))))
  const frameIndexes = regionColumns(device, region).flatMap((column, index) => {
    if (column.kind === 'BRAM')
      return hasSettings(frames, column)
        ? range(firstFrame(device, column, BLOCK_CONTENT), CONTENT_FRAMES)
        : []
    if (column.resources.ff === 0) return []
    const first = firstFrame(device, column, BLOCK_LOGIC)
    if (withMemory.has(column)) return [FLIP_FLOP_MINOR, ...LUT_MINORS.SLICEM].map((minor) => first + minor)
    const unused = listed?.has(index) === false && isBlank(frames, first + FLIP_FLOP_MINOR)
    return unused ? [] : first + FLIP_FLOP_MINOR
  })
  return frameIndexes.sort((a, b) => a - b)
}

/** Lines are numbered apart in each clock region, so this is the most that any one of those has. */
function clockCount(frames: Frames, columns: Column[]): number {
  const lines = new Map<string, Set<string>>()
  for (const column of columns) {
    const spine = frames.device.rows[column.y]!.findIndex(({ kind }) => kind === 'CLK')
    const clockRegion = `${column.y} ${column.x < spine}`
    const used = lines.get(clockRegion) ?? new Set()
    clockEnableBits(frames.device, column).forEach(
      (cell, line) => readConfigBit(frames, cell) && used.add(`${column.x % 2} ${line}`),
    )
    lines.set(clockRegion, used)
  }
  return Math.max(0, ...[...lines.values()].map(({ size }) => size))
}

export const DSP_LIMIT =
  'uses DSPs. Their pipeline and accumulator registers cannot be captured, and a restore clears them.'

export const blockRamLimit = (isRegistered: boolean): string =>
  `uses block RAM. Its contents are saved, but not the word that was last read${isRegistered ? ' or its output registers' : ''}, so the module must read again after a restore.`

/** What a restore will not bring back, each as a sentence that goes on from the module's name. */
export function captureLimits({ frames, region, registers }: Snapshot): string[] {
  const { device } = frames
  const columns = regionColumns(device, region)
  const anyBlockRam = (setting: 'inUse' | 'outputRegister'): boolean =>
    sitesIn(device, region, 'RAMB18').some((site) =>
      blockRamSettingBits(device, site, setting).some((cell) => readConfigBit(frames, cell)),
    )
  const isStatic = ({ kind }: Column): boolean => !['CLBLL', 'CLBLM', 'BRAM', 'DSP'].includes(kind)
  const clocks = clockCount(
    frames,
    columns.filter((column) => !isStatic(column)),
  )
  const limits: [boolean, string][] = [
    [columns.some((column) => column.kind === 'DSP' && hasSettings(frames, column)), DSP_LIMIT],
    [
      anyBlockRam('inUse') && (anyBlockRam('outputRegister') || !registers?.some(isLiveFlag)),
      blockRamLimit(anyBlockRam('outputRegister')),
    ],
    [
      clocks > 1,
      `is reached by ${clocks} clocks. Its state is consistent only if the gate stops all that it uses, with nothing on its way from one domain to another.`,
    ],
    [columns.some(isStatic), 'covers I/O or clock columns, whose state is not saved.'],
  ]
  return limits.flatMap(([applies, limit]) => (applies ? limit : []))
}
