// A whole design at work, routed or not, and what a board puts around it: pins, oscillators, JTAG and a processor.
import type { Bit, NetlistPort } from '#engines/netlist/core'
import { LOW, type Simulator } from '#engines/netlist/simulator'
import { INTERNAL_OSCILLATOR } from '#engines/xc7/extract'
import type { Unmodelled } from '#shared/bitstream/audit.ts'
import { BoundaryScan } from './boundary-scan.ts'
import { ClockTree } from './clock-tree.ts'
import { Pads, type OutsideLevels } from './pads.ts'
import type { Processor } from './processor/processor.ts'

export abstract class RunningDesign {
  readonly pads: Pads
  readonly processor: Processor | undefined
  readonly boundaryScan: BoundaryScan
  /** The pads that have an oscillator on them. */
  clockPads: string[] = []
  /** Every net that an oscillator drives. */
  clocks: Bit[] = []
  /** The clock behind the design's gate, if it has one. In Refab's static design, that is the modules' clock. */
  gatedClock: Bit | undefined
  protected readonly clockTree = new ClockTree()
  /** Those of the blocks that stand outside the netlist. */
  protected readonly ports = new Map<string, NetlistPort>()
  readonly #simulator: Simulator

  constructor(simulator: Simulator, outside: OutsideLevels, processor: Processor | undefined) {
    this.#simulator = simulator
    this.pads = new Pads(simulator, outside)
    this.processor = processor
    this.boundaryScan = new BoundaryScan(simulator, this.ports)
  }

  connectOscillators(): void {
    const pads = this.pads.connectOscillators(this.clockTree.nets())
    const internal = ['FCLKCLK', INTERNAL_OSCILLATOR].flatMap((name) => this.ports.get(name)?.bits ?? [])
    this.clockPads = pads.map(({ name }) => name)
    this.clocks = [...pads.map(({ net }) => net), ...internal]
    for (const net of internal) this.#simulator.drive(net, LOW)
  }

  /** What waveforms show beside the pads, by scope and then by name. */
  abstract signals(): Record<string, Map<string, Bit[]>>

  abstract unmodelled(): Unmodelled[]
}
