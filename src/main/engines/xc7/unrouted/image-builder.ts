// A module as sites' contents and the wiring between them, and the builder that collects one from Yosys's cells.
import { parameterNumber, type Bit, type Cell } from '#engines/netlist/core'
import { InputError } from '#shared/problems.ts'
import { FixedGate, HIGH, LOW, LUT_BITS, type Wiring } from './wiring.ts'
import { isWrapped } from './wrapped-module.ts'

export interface Lut {
  mode: 'logic' | 'ram' | 'shift'
  /** One byte for each bit. */
  table: Uint8Array
}

export interface ImageContents {
  wiring: Wiring
  luts: Lut[]
  flipFlops: { name: string; initial: number }[]
  blockRams: { data: Uint8Array; parity: Uint8Array }[]
  /** The input ports that clock something. */
  clocks: string[]
}

/** `reason` completes "It cannot be simulated, because …". */
export function refuse(reason: string): never {
  throw new InputError(reason)
}

export class ImageBuilder {
  readonly circuit: ImageContents = {
    wiring: {
      netCount: 2,
      lutCount: 0,
      inputs: [],
      outputs: [],
      clocks: [],
      gates: [],
      flipFlops: [],
      writes: [],
      shifts: [],
      memoryGroups: [],
      fallingLuts: [],
      blockRams: [],
      dsps: [],
    },
    luts: [],
    flipFlops: [],
    blockRams: [],
    clocks: [],
  }
  readonly clockNets = new Set<number>()
  readonly #nets = new Map<number, number>()

  newNet(): number {
    return this.circuit.wiring.netCount++
  }

  net(bit: Bit | undefined): number {
    if (typeof bit !== 'number') return bit === '1' ? HIGH : LOW
    if (!this.#nets.has(bit)) this.#nets.set(bit, this.newNet())
    return this.#nets.get(bit)!
  }

  /** A pin that is left open is low. */
  inputs(cell: Cell, port: string, count: number): number[] {
    return Array.from({ length: count }, (_, bit) => this.net(cell.connections[port]?.[bit]))
  }

  input(cell: Cell, port: string): number {
    return this.inputs(cell, port, 1)[0]!
  }

  /** An output that is left open gets a net of its own. */
  drivenNet(bit: Bit): number {
    return typeof bit === 'number' ? this.net(bit) : this.newNet()
  }

  /** A pin that is left open gets a net of its own. */
  outputs(cell: Cell, port: string, count: number): number[] {
    return this.inputs(cell, port, count).map((net) => (net > HIGH ? net : this.newNet()))
  }

  output(cell: Cell, port: string): number {
    return this.outputs(cell, port, 1)[0]!
  }

  /** For the flip-flop that is added next. Only inside a wrapper does the clock's port tick where just logic reads it. */
  flipFlopClocked(cell: Cell): boolean {
    const { wiring } = this.circuit
    const net = this.input(cell, 'C')
    const isMade = net > HIGH && !wiring.inputs.some(({ nets }) => nets.includes(net))
    if (!isMade || !isWrapped(wiring)) return this.clocked(cell, 'C')
    wiring.madeClocks ??= []
    wiring.madeClocks.push([wiring.flipFlops.length, net])
    return true
  }

  /** Notes the clock of a cell, and says whether it has one. */
  clocked(cell: Cell, port: string): boolean {
    const net = this.input(cell, port)
    if (net > HIGH) this.clockNets.add(net)
    return net > HIGH
  }

  lut(mode: Lut['mode'], bitAt: (index: number) => number): number {
    const table = Uint8Array.from({ length: LUT_BITS }, (_, index) => bitAt(index))
    this.circuit.luts.push({ mode, table })
    return this.circuit.wiring.lutCount++
  }

  /** Memory LUTs of one cell, which share an address and a clock. */
  memoryGroup(cell: Cell, clock: string, luts: number[]): void {
    const { memoryGroups, fallingLuts } = this.circuit.wiring
    this.clocked(cell, clock)
    memoryGroups.push(luts)
    if (parameterNumber(cell, `IS_${clock}_INVERTED`, 0)) fallingLuts.push(...luts)
  }

  gate(source: number, output: number, inputs: number[]): number {
    this.circuit.wiring.gates.push([source, output, ...[0, 1, 2, 3, 4, 5].map((pin) => inputs[pin] ?? LOW)])
    return output
  }

  mux(whenLow: number, whenHigh: number, select: number, output = this.newNet()): number {
    return this.gate(FixedGate.MUX, output, [whenLow, whenHigh, select])
  }

  buffer(input: number, output: number): void {
    this.gate(FixedGate.XOR, output, [input])
  }
}
