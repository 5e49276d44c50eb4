// The simulator's models of the 7-series primitives that extraction gives.
import type { CellLibrary } from '#engines/netlist/simulator'
import { blockRam } from './block-ram.ts'
import { CLOCK_BUFFER_MODELS } from './clock-buffers.ts'
import { clockManager } from './clock-manager.ts'
import { dsp } from './dsp.ts'
import { LUT_MEMORY_MODELS } from './lut-memory.ts'
import { MUX, input, output } from './pins.ts'
import { SLICE_MODELS, buffer } from './slices.ts'

export { FLIP_FLOP, registerNames, withOwnRegisterNames } from './register-names.ts'
export { withLastReadKept } from './last-read.ts'
export { netlistLimits } from './netlist-limits.ts'
export * from './block-ram-ports.ts'
export * from './dsp-ports.ts'
export * from './lut-memory-ports.ts'
export type { PlacedLogic, StoredBits } from './placed-logic.ts'

/** The net of a pad stands for what drives it from outside. What the design drives it with is read at the buffer's inputs. */
const PAD_MODELS: CellLibrary = {
  IBUF: buffer,
  IOBUF(cell, builder) {
    const pins = ['I', 'IO', 'T'].map((port) => input(cell, builder, port))
    builder.gate(pins, MUX, output(cell, builder, 'O'))
  },
  ...Object.fromEntries(['OBUF', 'OBUFT', 'PULLUP', 'PULLDOWN'].map((type) => [type, () => {}])),
}

export const PRIMITIVES: CellLibrary = {
  ...SLICE_MODELS,
  ...LUT_MEMORY_MODELS,
  ...CLOCK_BUFFER_MODELS,
  ...PAD_MODELS,
  RAMB18E1: blockRam,
  RAMB36E1: blockRam,
  DSP48E1: dsp,
  MMCME2_ADV: clockManager,
  PLLE2_ADV: clockManager,
}

const OUTPUT_PORT =
  /^(O|CO|Q|Q15|Q31|DOP?[AB]DOP?|CASCADEOUT[AB]|P|[ABP]COUT|CARRY(CASC)?OUT|MULTSIGNOUT|PATTERNB?DETECT|(OVER|UNDER)FLOW|CLK(FB)?OUT\d?B?|LOCKED)$/

export function portDirection(type: string, port: string): 'input' | 'output' | 'inout' {
  if (port === 'IO') return 'inout'
  return OUTPUT_PORT.test(port) || type === 'GND' ? 'output' : 'input'
}
