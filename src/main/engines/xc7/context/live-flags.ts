// The flags by which a module chooses between a block RAM's output and its copy. See `withLastReadKept`.
import { refreshEcc } from '#engines/xc7/bitstream'
import { copyFrames } from '#engines/xc7/device'
import { writeConfigBit } from '#engines/xc7/features'
import { WRAPPER_PREFIX, cellAt, flipFlopFrames, type NamedRegister, type Snapshot } from './snapshot.ts'

export const LIVE_FLAG = `${WRAPPER_PREFIX}live_read_`

export const isLiveFlag = ({ name }: NamedRegister): boolean => name.includes(LIVE_FLAG)

/** For a snapshot that has just been captured: once restored, it gives the copies in place of the RAMs' own outputs. */
export function withCopiesSelected(snapshot: Snapshot): Snapshot {
  const flags = (snapshot.registers ?? []).filter(isLiveFlag).flatMap(({ cells }) => cells)
  if (flags.length === 0) return snapshot
  const frames = copyFrames(snapshot.frames)
  const frameIndexes = flipFlopFrames(frames.device, snapshot.region)
  const bits = flags.filter((place) => place >= 0).map((place) => cellAt(frameIndexes, place))
  // A flip-flop's bit is inverted.
  for (const bit of bits) writeConfigBit(frames, bit, 1)
  refreshEcc(
    frames,
    bits.map(({ frameIndex }) => frameIndex),
  )
  return { ...snapshot, frames }
}
