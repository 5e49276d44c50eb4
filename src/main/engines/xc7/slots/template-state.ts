// Where a template keeps each cell's state, so that state can pass between two shapes of one module.
import { refreshEcc } from '#engines/xc7/bitstream'
import type { Snapshot } from '#engines/xc7/context'
import type { Device } from '#engines/xc7/device'
import type { Extraction } from '#engines/xc7/extract'
import { FRAME_BITS, readConfigBit, writeConfigBit, type ConfigBit } from '#engines/xc7/features'
import type { Layout } from '#engines/xc7/native'
import type { Region } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'
import { relocate, relocateSnapshot, type StaticFrames } from './relocate.ts'
import { shapeName, type Shape, type SlotPosition } from './shapes.ts'
import { templateFrames, type CellState, type Template } from './template.ts'

/** Cells that hold state get their names before packing, so those are the same in every shape. */
export function locateState(
  { names }: Layout,
  extraction: Extraction,
  shape: Shape,
  region: Region,
): CellState[] {
  const frames = templateFrames(extraction.configuration.map.device, shape, region)
  const numbers = new Map(frames.map(({ frameIndex }, number) => [frameIndex, number]))
  const inTemplate = (place: number): number =>
    numbers.get(Math.floor(place / FRAME_BITS))! * FRAME_BITS + (place % FRAME_BITS)
  const packedNames = new Map([...names].map(([{ name }, extracted]) => [extracted, name]))
  return [...extraction.logic.values()]
    .flatMap(({ stored }) => stored)
    .map(({ cell, places }) => ({
      cell: packedNames.get(cell)!,
      places: Uint32Array.from(
        places().flatMap((list) => [...list]),
        inTemplate,
      ),
    }))
}

function bitsAt(device: Device, { shape }: Template, region: Region): (place: number) => ConfigBit {
  const frames = templateFrames(device, shape, region)
  return (place) => ({
    frameIndex: frames[Math.floor(place / FRAME_BITS)]!.frameIndex,
    bit: place % FRAME_BITS,
  })
}

/** The same state at a position of any template of the module. `snapshot` must be one of `from`. */
export function transferSnapshot(
  base: StaticFrames,
  from: Template,
  snapshot: Snapshot,
  to: Template,
  position: Pick<SlotPosition, 'region'>,
): Snapshot {
  if (from === to) return relocateSnapshot(base, from, snapshot, position)
  // This refuses a snapshot of another build.
  const saved = relocateSnapshot(base, from, snapshot, snapshot).frames
  const { region } = position
  const frames = relocate(base, to, position)
  const sourceBit = bitsAt(base.device, from, snapshot.region)
  const targetBit = bitsAt(base.device, to, region)
  const sources = new Map(from.state.map(({ cell, places }) => [cell, places]))
  for (const { cell, places } of to.state) {
    const source = sources.get(cell)
    if (source?.length !== places.length) {
      throw new InputError(
        `The shapes ${shapeName(from.shape)} and ${shapeName(to.shape)} do not both hold ${cell}, so they are not of one module. Build both again.`,
      )
    }
    places.forEach((place, bit) =>
      writeConfigBit(frames, targetBit(place), readConfigBit(saved, sourceBit(source[bit]!))),
    )
  }
  const changed = templateFrames(base.device, to.shape, region).filter(({ holdsState }) => holdsState)
  refreshEcc(
    frames,
    changed.map(({ frameIndex }) => frameIndex),
  )
  return { ...snapshot, region, frames, registers: to.registers }
}
