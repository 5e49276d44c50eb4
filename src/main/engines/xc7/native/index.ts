export { layOut, type Layout, type LayoutOptions, type Stage } from './lay-out.ts'
export { mendHold, type TimedLayout } from './mend-hold.ts'
export { verify } from './verify.ts'
export { locateMemories, locateRegisters, sourceNames } from './source-names.ts'
