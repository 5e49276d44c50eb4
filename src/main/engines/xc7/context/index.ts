export { inspectSnapshot, registerValues } from './inspect.ts'
export { withCopiesSelected, withLastReadKept } from './last-read.ts'
export { netlistLimits } from './netlist-limits.ts'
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
export { captureLimits, regionFrameIndexes, stateFrames } from './state-frames.ts'
