// The stored form of a simulation image's netlist: what a real bitstream says with routing. It holds no truth table, no memory
// content and no flip-flop value; those are in their own places in the frames. Nets and cells are numbers.
import { z } from 'zod'

export const LOW = 0
export const HIGH = 1
export const LUT_BITS = 64

/** Gates that have no site. A gate's `source` is one of these, or the number of a LUT. */
export const FixedGate = {
  /** Inputs: when low, when high, select. */
  MUX: -1,
  XOR: -2,
  /** The one input is the number of a DSP, whose outputs are worked out at this point. */
  DSP: -3,
} as const

/** Flags for when a flip-flop changes. With none, it is only as the clock rises. */
export const Timing = {
  /** Its reset acts at once. */
  ASYNCHRONOUS: 1,
  FALLING: 2,
  /** It follows its input for as long as it is enabled. */
  LATCH: 4,
} as const

const MAX_NETS = 1 << 22

const index = z.int().min(0).max(MAX_NETS)
const nets = z.array(index)
const bits = z.array(z.literal([0, 1]))
const pins = z.array(z.object({ name: z.string(), nets }))

const blockRamPort = z.object({
  enable: index,
  /** Counts bits, lowest first. */
  address: nets,
  writeMode: z.enum(['WRITE_FIRST', 'READ_FIRST', 'NO_CHANGE']),
  /** One for each byte. */
  writeEnables: nets,
  dataIn: nets,
  parityIn: nets,
  dataOut: nets,
  parityOut: nets,
  reset: index,
  /** These two cover `dataOut` and then `parityOut`. */
  initial: bits,
  resetTo: bits,
  register: z.object({ enable: index, reset: index }).optional(),
})

/** An operand, and the clock enable of each register that it passes. */
const pipeline = z.object({ nets, enables: nets, reset: index })

const dsp = z.object({
  a: pipeline,
  b: pipeline,
  c: pipeline,
  d: pipeline,
  preAdder: pipeline.omit({ nets: true }).optional(),
  product: pipeline.omit({ nets: true }),
  p: pipeline,
  cascadeIn: nets,
  operation: nets,
  aluMode: nets,
  inputMode: nets,
  carryIn: index,
  /** Nets that follow an operand after `stage` of its registers. */
  taps: z.array(z.object({ operand: z.enum(['a', 'b']), stage: index, nets })),
})

export const wiringSchema = z.object({
  netCount: index,
  lutCount: index,
  inputs: pins,
  outputs: pins,
  /** The inputs that clock something. */
  clocks: nets,
  /** `[source, output, ...six inputs]`, each after the gates that feed it. */
  gates: z.array(z.array(z.int()).length(8)),
  /** `[q, d, enable, reset, value after reset, Timing flags]` */
  flipFlops: z.array(nets.length(6)),
  /** `[flip-flop, net]` for each whose clock is made or gated by logic. An image of release 0.1.0 has no such list. */
  madeClocks: z.array(nets.length(2)).optional(),
  /** `[lut, enable, data, ...six address bits]` */
  writes: z.array(nets.length(9)),
  /** `[lut, enable, data]` */
  shifts: z.array(nets.length(3)),
  /** The LUTs that are memory, in groups that share an address and so a slice. */
  memoryGroups: z.array(nets),
  /** Those of them that are written as the clock falls. */
  fallingLuts: nets,
  blockRams: z.array(z.object({ kind: z.enum(['RAMB18', 'RAMB36']), ports: z.array(blockRamPort) })),
  dsps: z.array(dsp),
})

export type Wiring = z.output<typeof wiringSchema>
export type BlockRamPort = z.output<typeof blockRamPort>
export type BlockRamWiring = Wiring['blockRams'][number]
export type DspWiring = z.output<typeof dsp>

export const DATA_BITS = { RAMB18: 16384, RAMB36: 32768 } as const
