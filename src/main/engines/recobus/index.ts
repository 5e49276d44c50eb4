export { selectWords } from './commands.ts'
export { arrangeInPartitions, designedModules } from './designer.ts'
export { SLOT_CONSTRAINTS, busFiles, busSources, type BusDesign } from './exports/files.ts'
export { busSvg } from './exports/picture.ts'
export { slotCost } from './hardware/slot-cells.ts'
export { delayCurves, estimateBus } from './models.ts'
export { assignModules, moduleViolations, placementViolations, slotSpan } from './modules.ts'
export {
  MAX_CHAINS,
  MAX_MODULES,
  MAX_SLOTS,
  parameterViolations,
  resolveBus,
  type Violation,
} from './parameters.ts'
export { firstSlotOf, partitionedBus, selectWordsIn, type PartitionedBus } from './partitions.ts'
export { simulateBus } from './simulation/recordings.ts'
export {
  CLOCK_BITS,
  CONTROL_SIGNATURE,
  TRANSFER_LIMIT_BITS,
  controlAddress,
  requestAddress,
  requestOffsetBits,
} from './static/control-registers.ts'
export { DIVIDED_CLOCK } from './static/clock.ts'
export {
  digestVerilog,
  partitionBlackBoxes,
  partitionCircuit,
  partitionVerilog,
  systemVerilog,
  type Digests,
} from './static/files.ts'
export { planLines, type Junction, type LinedPort, type Lines } from './static/lines.ts'
export {
  CLOCK_INSTANCE,
  DIGEST_OUTLINE,
  SYSTEM_MODULE,
  partitionOutline,
  type SystemSettings,
} from './static/system.ts'
export { STATIC_TOP, SYSTEM_INSTANCE, topPorts, topVerilog, type StaticLogic } from './static/top.ts'
export { busVerilogOf } from './exports/files.ts'
export { BUS_INSTANCE } from './hardware/system.ts'
export { sampleCore } from './hardware/core.ts'
