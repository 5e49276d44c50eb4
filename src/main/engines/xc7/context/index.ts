export { inspectSnapshot, registerValues } from './inspect.ts'
export { LIVE_FLAG, withCopiesSelected } from './live-flags.ts'
export { TABLE_ONE_ENDING, tableOneRequest } from './paper-tables.ts'
export { regionColumns, sitesIn } from './region-sites.ts'
export { restoringPartial } from './restoring.ts'
export {
  burstsOf,
  captureStream,
  cleanReadback,
  closingStream,
  mismatchedFrames,
  openingStream,
  framesToRead,
} from './saving.ts'
export {
  WRAPPER_PREFIX,
  moveSnapshot,
  registersIn,
  summariseSnapshot,
  type NamedRegister,
  type Snapshot,
} from './snapshot.ts'
export { DSP_LIMIT, blockRamLimit, captureLimits, regionFrameIndexes, stateFrames } from './state-frames.ts'
