export { compressBitstream, expandBitstream } from './compress.ts'
export {
  flipFlopField,
  lutField,
  lutMode,
  memoryFields,
  readField,
  withFields,
  type Field,
} from './contents.ts'
export { compareFrames, differingBitCount, differingBits } from './diff.ts'
export { differentialNote, followsOn, partlyWritten, omittedFrames } from './differential.ts'
export { readMemoryImage } from './files/memory.ts'
export { describeAddress, listPackets } from './listing.ts'
export { PORTS, loadMilliseconds } from './load-time.ts'
export { checkAgainstPblock, sharedColumns } from './pblocks.ts'
export { originOf, type BitHeader } from './container.ts'
export { controlPass, resetRegion } from './control-frames.ts'
export { crcOfWord } from './crc.ts'
export { decodeBitstream, missingTable, placeFrames, type Bitstream } from './decode.ts'
export { checkEcc, eccVerdict, frameEcc, refreshEcc } from './ecc.ts'
export { encodeFull, encodePartial } from './encode.ts'
export { writeBit } from './files/binary.ts'
export { readContainer } from './files/read-container.ts'
export { holdsLogicLocations, takeStream, type Stream } from './files/read-file.ts'
export { formatOfName, orderFor, writeStream } from './files/write-file.ts'
export {
  areAlike,
  footprintMismatch,
  relocationTargets,
  shiftBetween,
  shiftRegion,
  shiftTo,
  type Shift,
} from './footprint.ts'
export {
  bitOfLocation,
  flipFlopOfLatch,
  latchName,
  partsFittingLocations,
  readLogicLocations,
  writeLogicLocations,
  type LogicLocation,
} from './logic-locations.ts'
export { locateBit, locateBlockRam, locateLutMemory } from './site-locations.ts'
export { PacketWriter } from './packet-writer.ts'
export {
  blankView,
  blankingPartial,
  cutBitstream,
  cutFrames,
  mergeBitstreams,
  withFrames,
} from './regions.ts'
export * from './registers.ts'
export { relocateBitstream, relocateFrames, routingDifference } from './relocate.ts'
export { checkAgainstStatic, sharedRouting, type Finding } from './static-check.ts'
export { describeOrder } from './word-order.ts'
export { SIMULATION_MARK, hasMarkAt, isSimulationImage, partIdcode } from './simulation-mark.ts'
