// A module that is placed and routed for one shape, in a form that any position can take.
import type { NamedRegister } from '#engines/xc7/context'
import {
  BLOCK_CONTENT,
  BLOCK_LOGIC,
  CONTENT_FRAMES,
  KINDS,
  columnsIn,
  type Device,
} from '#engines/xc7/device'
import { FLIP_FLOP_MINOR, LUT_MINORS, ROUTING_MINORS, firstFrame } from '#engines/xc7/features'
import type { TimingReport } from '#shared/bitstream/timing.ts'
import type { Resources } from '#shared/device/resources.ts'
import type { Region } from '#shared/geometry.ts'
import { ROUTING_ONLY, type Shape } from './shapes.ts'
import type { ModuleSocketTiming } from './socket-timing.ts'

/** A flip-flop, a latch or a memory. A place counts bits through the frames of `templateFrames`. */
export interface CellState {
  cell: string
  places: Uint32Array
}

export interface Template {
  shape: Shape
  /**
   * What loading the module changes in empty slots, as an exclusive or, in the order of `templateFrames`. A frame's ECC
   * is linear in its bits, so the change to that is in here too.
   */
  words: Uint32Array
  /** How many of those bits, the ECC aside, are set in empty slots. They drive the exits, which the module takes over. */
  clearedBits: number
  /** They hold for a snapshot at any position. */
  registers: NamedRegister[]
  state: CellState[]
  resources: Resources & { slices: number }
  /** The paths from register to register within the module. */
  timing: TimingReport
  socketTiming: ModuleSocketTiming
  warnings: string[]
}

/** A frame of a template, at some position. */
export interface TemplateFrame {
  frameIndex: number
  /** Whether a running module can change it, or a capture. */
  holdsState: boolean
}

const STATE_MINORS: Record<string, number[]> = {
  L: [FLIP_FLOP_MINOR],
  M: [FLIP_FLOP_MINOR, ...LUT_MINORS.SLICEM],
}

/** A SLICEM keeps the same table as a SLICEL, in the same four frames but in another order. */
function minorInSliceM(minor: number): number {
  const index = (LUT_MINORS.SLICEL as readonly number[]).indexOf(minor)
  return index < 0 ? minor : LUT_MINORS.SLICEM[index]!
}

/** Column by column, from the lowest row: its logic frames, and for block RAM then its content frames. */
export function templateFrames(device: Device, { columns }: Shape, region: Region): TemplateFrame[] {
  const frames: TemplateFrame[] = []
  columnsIn(device, region).forEach((column, index) => {
    const letter = columns[index % columns.length]!
    const first = firstFrame(device, column, BLOCK_LOGIC)
    const count = letter === ROUTING_ONLY ? ROUTING_MINORS : KINDS[letter]!.frames
    const isMoved = letter === 'L' && column.kind === 'CLBLM'
    const stateMinors = STATE_MINORS[letter] ?? []
    for (let minor = 0; minor < count; minor++)
      frames.push({
        frameIndex: first + (isMoved ? minorInSliceM(minor) : minor),
        holdsState: stateMinors.includes(minor),
      })
    if (letter !== 'B') return
    const content = firstFrame(device, column, BLOCK_CONTENT)
    for (let minor = 0; minor < CONTENT_FRAMES; minor++)
      frames.push({ frameIndex: content + minor, holdsState: true })
  })
  return frames
}
