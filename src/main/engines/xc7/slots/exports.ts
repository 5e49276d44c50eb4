// The slots for other tools: the data that resources/relocate/refab_relocate.c reads, and the routed bus as FASM.
import { controlPass } from '#engines/xc7/bitstream'
import {
  BLOCK_CONTENT,
  BLOCK_CONTROL,
  BLOCK_LOGIC,
  CONTENT_FRAMES,
  PAD_ADDRESS,
  ZERO_FRAME,
  frameView,
  type FrameView,
} from '#engines/xc7/device'
import { writeFasm } from '#engines/xc7/fasm'
import { ECC_WORD, ROUTING_MINORS, firstFrame, type ChipMap } from '#engines/xc7/features'
import type { Column } from '#shared/device/die.ts'
import { regionOfSlots, type SlotArea } from './area.ts'
import { emptySlots, type StaticFrames } from './relocate.ts'
import { socketColumn } from './shapes.ts'
import type { Template } from './template.ts'

/** "RFS1" and "RFM1" in ASCII. The digit is the version of the format. */
const TABLE_MARK = 0x52465331
const MODULE_MARK = 0x52464d31

function columnWords({ device, at }: FrameView, column: Column, letter: string): number[] {
  const { addresses, fullFrames } = device.frameMap
  const first = firstFrame(device, column, BLOCK_LOGIC)
  const content = column.kind === 'BRAM' ? firstFrame(device, column, BLOCK_CONTENT) : undefined
  const endsRow = content !== undefined && addresses[content + CONTENT_FRAMES] === PAD_ADDRESS
  const routing = Array.from({ length: ROUTING_MINORS }, (_, minor) => [...(at(first + minor) ?? ZERO_FRAME)])
  return [
    letter.charCodeAt(0),
    addresses[first]!,
    column.frames,
    firstFrame(device, column, BLOCK_CONTROL) - fullFrames,
    content === undefined ? 0 : addresses[content]!,
    endsRow ? 2 : 1,
    ...routing.flat(),
  ]
}

/** The C routine's `table`. It takes 21 kB for each slot. */
export function slotTableWords(base: StaticFrames, { slots }: SlotArea): Uint32Array {
  const view = frameView(base)
  const { device } = view
  const { addresses, fullFrames } = device.frameMap
  const marks = new Array<number>(addresses.length - fullFrames).fill(0)
  for (const { frameIndex, frame } of controlPass(device, []))
    marks[frameIndex - fullFrames] = frame[ECC_WORD]!
  const slotWords = slots.flatMap(({ x, y, columns }) => [
    x,
    y,
    ...[...columns].flatMap((letter, side) => columnWords(view, device.rows[y]![x + side]!, letter)),
  ])
  const header = [TABLE_MARK, device.idcode, addresses[fullFrames]!, marks.length, slots.length]
  return Uint32Array.from([...header, ...slotWords, ...marks])
}

/** The C routine's `module`. */
export function templateWords({ shape, words, clearedBits }: Template): Uint32Array {
  const header = [MODULE_MARK, shape.columns.length, shape.rows, socketColumn(shape), clearedBits]
  return Uint32Array.from([...header, ...[...shape.columns].map((letter) => letter.charCodeAt(0)), ...words])
}

/** All that the static design sets within the slots: its routes to and past the sockets, the idle exits and the clock leaves. */
export const busMacroFasm = (map: ChipMap, base: StaticFrames, { slots }: SlotArea): string =>
  writeFasm(map, emptySlots(base, regionOfSlots(map.device, slots)).words).text
