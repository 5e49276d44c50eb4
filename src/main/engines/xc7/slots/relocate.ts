// From a template and a position to frames. None of it needs the chip database.
import { regionFrameIndexes, type Snapshot } from '#engines/xc7/context'
import {
  FRAME_WORDS,
  ZERO_FRAME,
  columnsIn,
  countBits,
  describeRegion,
  emptyFrames,
  frameAt,
  frameView,
  putFrame,
  sameFrame,
  type FrameView,
  type Frames,
} from '#engines/xc7/device'
import { ECC_BITS, ECC_WORD } from '#engines/xc7/features'
import { sameRegion, type Region } from '#shared/geometry.ts'
import { InputError } from '#shared/problems.ts'
import { areaOfRegion } from './area.ts'
import { positionsOf, shapeName, type SlotPosition } from './shapes.ts'
import { templateFrames, type Template } from './template.ts'

/** The frames of the static design's full bitstream, in which every slot is empty. */
export type StaticFrames = Frames | FrameView

type Placed = Pick<SlotPosition, 'region'>

/** Every logic and content frame of some slots, with no module in them. */
export function emptySlots(base: StaticFrames, region: Region): Frames {
  const { device, at } = frameView(base)
  const frames = emptyFrames(device)
  for (const frameIndex of regionFrameIndexes(device, region))
    putFrame(frames, frameIndex, at(frameIndex) ?? ZERO_FRAME)
  return frames
}

function checkPosition({ device }: StaticFrames, { shape }: Template, region: Region): void {
  const fits = positionsOf(areaOfRegion(device, region), shape).some((each) =>
    sameRegion(each.region, region),
  )
  if (fits) return
  const kinds = columnsIn(device, region).map(({ kind }) => kind)
  throw new InputError(
    `A module of the shape ${shapeName(shape)} cannot lie at ${describeRegion(device, region)}, which has the columns ${kinds.join(', ')}.`,
  )
}

/** Every logic and content frame of the position, with the module in it and at its initial values. */
export function relocate(base: StaticFrames, template: Template, { region }: Placed): Frames {
  const { device } = base
  checkPosition(base, template, region)
  const frames = emptySlots(base, region)
  const { words } = frames
  const changes = template.words
  let next = 0
  let clearedBits = 0
  for (const { frameIndex } of templateFrames(device, template.shape, region)) {
    const first = frameIndex * FRAME_WORDS
    for (let word = 0; word < FRAME_WORDS; word++) {
      const change = changes[next++]!
      const cleared = words[first + word]! & change
      if (cleared !== 0) clearedBits += countBits(word === ECC_WORD ? cleared & ~ECC_BITS : cleared)
      words[first + word]! ^= change
    }
  }
  if (next !== changes.length || clearedBits !== template.clearedBits) {
    throw new InputError(
      `The static design has no empty slots at ${describeRegion(device, region)} with the socket that this module was built for. Build both again.`,
    )
  }
  return frames
}

/** The same state at another position. Throws an InputError if the snapshot is not one of this template. */
export function relocateSnapshot(
  base: StaticFrames,
  template: Template,
  snapshot: Snapshot,
  to: Placed,
): Snapshot {
  const { device } = base
  const loaded = relocate(base, template, snapshot)
  const frames = relocate(base, template, to)
  const targets = templateFrames(device, template.shape, to.region)
  templateFrames(device, template.shape, snapshot.region).forEach(({ frameIndex, holdsState }, index) => {
    const saved = frameAt(snapshot.frames, frameIndex)
    // The static design has no bit in a frame that holds state, so it moves whole, with its ECC.
    if (holdsState) putFrame(frames, targets[index]!.frameIndex, saved)
    else if (!sameFrame(saved, frameAt(loaded, frameIndex))) {
      throw new InputError(
        `The snapshot of ${snapshot.module ?? describeRegion(device, snapshot.region)} is from another build of the module or of the static design, and so cannot be moved.`,
      )
    }
  })
  return { ...snapshot, region: to.region, frames }
}
