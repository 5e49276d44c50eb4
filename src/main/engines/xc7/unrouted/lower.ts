// From Yosys's netlist to a circuit that the virtual board can run, one cycle at a time on one clock.
import { parameterNumber, type Cell, type Netlist } from '#engines/netlist/core'
import { FLIP_FLOP, registerNames } from '#engines/xc7/primitives'
import { ImageBuilder, refuse, type ImageContents } from './image-builder.ts'
import { lowerBlockRam } from './lower-block-ram.ts'
import { immediateInputs, lowerDsp } from './lower-dsp.ts'
import * as slice from './lower-slices.ts'
import { FixedGate, type Wiring } from './wiring.ts'
import { isWrapped } from './wrapped-module.ts'

/** The inversions that are modelled, as a cell's type and then its parameter. */
const KNOWN_INVERSION = /^(LD.* IS_G|SRL.* IS_CLK|RAM\d.* IS_WCLK)_INVERTED$/

const PRIMITIVES: [RegExp, (builder: ImageBuilder, cell: Cell, name: string) => void][] = [
  [/^LUT([1-6]|6_2)$/, slice.lowerLut],
  [/^INV$/, slice.lowerInverter],
  [/^MUXF[78]$/, slice.lowerWideMux],
  [/^CARRY4$/, slice.lowerCarry],
  [FLIP_FLOP, slice.lowerFlipFlop],
  [/^(SRLC?16E|SRLC32E)$/, slice.lowerShiftRegister],
  [/^RAM(32|64)M$/, slice.lowerQuadRam],
  [/^RAM((32|64|128)X1[SD]|256X1S)$/, slice.lowerBitRam],
  [/^RAMB(18|36)E1$/, lowerBlockRam],
  [/^DSP48E1$/, lowerDsp],
  [/^(VCC|GND)$/, lowerConstant],
  [/^\$scopeinfo$/, () => {}],
]

function lowerConstant(builder: ImageBuilder, cell: Cell): void {
  const high = cell.type === 'VCC'
  builder.buffer(builder.net(high ? '1' : '0'), builder.output(cell, high ? 'P' : 'G'))
}

/** Yosys gives a LUT RAM the falling edge with an inverter, which Vivado would take into the slice. */
function withInvertersAbsorbed(cells: Cell[]): Cell[] {
  const inverters = new Map(
    cells.flatMap(({ type, connections: { O, I } }) => (type === 'INV' ? [[O?.[0], I] as const] : [])),
  )
  return cells.map((cell) => {
    const WCLK = cell.connections.WCLK && inverters.get(cell.connections.WCLK[0])
    if (!WCLK) return cell
    const IS_WCLK_INVERTED = String(1 - parameterNumber(cell, 'IS_WCLK_INVERTED', 0))
    const parameters = { ...cell.parameters, IS_WCLK_INVERTED }
    return { ...cell, parameters, connections: { ...cell.connections, WCLK } }
  })
}

/** Puts each gate after those that feed it. */
function inEvaluationOrder({ gates, dsps }: Wiring): number[][] {
  const dspOf = (gate: number[]) => (gate[0] === FixedGate.DSP ? dsps[gate[2]!] : undefined)
  const drivers = new Map<number, number>()
  gates.forEach((gate, index) => {
    for (const net of dspOf(gate)?.p.nets ?? [gate[1]!]) drivers.set(net, index)
  })
  const readers = gates.map((): number[] => [])
  const waiting = gates.map((gate, index) => {
    const dsp = dspOf(gate)
    const feeders = (dsp ? immediateInputs(dsp) : gate.slice(2)).flatMap((net) => drivers.get(net) ?? [])
    for (const feeder of feeders) readers[feeder]!.push(index)
    return feeders.length
  })
  const order = [...gates.keys()].filter((index) => waiting[index] === 0)
  for (const index of order)
    for (const reader of readers[index]!) if (--waiting[reader]! === 0) order.push(reader)
  if (order.length < gates.length) refuse('it has a combinational loop')
  return order.map((index) => gates[index]!)
}

/** Throws an InputError whose message completes "It cannot be simulated, because …". */
export function lowerNetlist(netlist: Netlist): ImageContents {
  const builder = new ImageBuilder()
  const { circuit } = builder
  const { wiring } = circuit
  for (const [name, { direction, bits }] of Object.entries(netlist.ports)) {
    if (direction === 'inout') refuse(`its port ${name} is bidirectional`)
    const pins = direction === 'input' ? wiring.inputs : wiring.outputs
    pins.push({ name, nets: bits.map((bit) => builder.net(bit)) })
  }

  const names = registerNames(netlist)
  for (const cell of withInvertersAbsorbed(Object.values(netlist.cells))) {
    const [, lower] =
      PRIMITIVES.find(([pattern]) => pattern.test(cell.type)) ?? refuse(`it uses the primitive ${cell.type}`)
    const inverted = Object.keys(cell.parameters).find(
      (name) =>
        /^IS_.*_INVERTED$/.test(name) &&
        cell.parameters[name]!.includes('1') &&
        !KNOWN_INVERSION.test(`${cell.type} ${name}`),
    )
    if (inverted) refuse(`it sets ${inverted} on a ${cell.type}`)
    lower(builder, cell, names.get(cell.connections.Q?.[0] ?? '') ?? `unnamed[${circuit.flipFlops.length}]`)
  }

  for (const net of builder.clockNets) {
    const port =
      wiring.inputs.find(({ nets }) => nets.includes(net)) ??
      refuse(`it makes or gates a clock with logic${isWrapped(wiring) ? ', for a memory or a DSP' : ''}`)
    wiring.clocks.push(net)
    circuit.clocks.push(port.nets.length > 1 ? `${port.name}[${port.nets.indexOf(net)}]` : port.name)
  }
  wiring.gates = inEvaluationOrder(wiring)
  return circuit
}
