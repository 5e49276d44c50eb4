// The primitives of a slice (UG953 and UG474), as LUT contents and wiring.
import { parameterBits, parameterNumber, type Bit, type Cell } from '#engines/netlist/core'
import { ramPorts, shiftRegisterPorts } from '#engines/xc7/primitives'
import type { ImageBuilder } from './image-builder.ts'
import { FixedGate, HIGH, LOW, Timing } from './wiring.ts'

const numbered = (builder: ImageBuilder, cell: Cell, prefix: string, count: number): number[] =>
  Array.from({ length: count }, (_, pin) => builder.input(cell, `${prefix}${pin}`))

const netsOf = (builder: ImageBuilder, bits: Bit[]): number[] => bits.map((bit) => builder.net(bit))

export function lowerLut(builder: ImageBuilder, cell: Cell): void {
  const count = Number(cell.type[3])
  const init = parameterBits(cell, 'INIT', 1 << count)
  const lut = builder.lut('logic', (index) => init[index % init.length]!)
  const inputs = numbered(builder, cell, 'I', count)
  if (cell.type !== 'LUT6_2') return void builder.gate(lut, builder.output(cell, 'O'), inputs)
  builder.gate(lut, builder.output(cell, 'O6'), inputs)
  builder.gate(lut, builder.output(cell, 'O5'), inputs.slice(0, 5))
}

export function lowerInverter(builder: ImageBuilder, cell: Cell): void {
  const lut = builder.lut('logic', (index) => ~index & 1)
  builder.gate(lut, builder.output(cell, 'O'), [builder.input(cell, 'I')])
}

export function lowerWideMux(builder: ImageBuilder, cell: Cell): void {
  const [whenLow, whenHigh] = numbered(builder, cell, 'I', 2)
  builder.mux(whenLow!, whenHigh!, builder.input(cell, 'S'), builder.output(cell, 'O'))
}

export function lowerCarry(builder: ImageBuilder, cell: Cell): void {
  const [generate, propagate] = [builder.inputs(cell, 'DI', 4), builder.inputs(cell, 'S', 4)]
  const [sums, carries] = [builder.outputs(cell, 'O', 4), builder.outputs(cell, 'CO', 4)]
  const [chained, first] = [builder.input(cell, 'CI'), builder.input(cell, 'CYINIT')]
  let carry = first === LOW ? chained : builder.mux(chained, HIGH, first)
  for (let bit = 0; bit < 4; bit++) {
    builder.gate(FixedGate.XOR, sums[bit]!, [propagate[bit]!, carry])
    carry = builder.mux(generate[bit]!, carry, propagate[bit]!, carries[bit])
  }
}

function latchGate(builder: ImageBuilder, cell: Cell): number {
  const [gate, enable] = [builder.input(cell, 'G'), builder.input(cell, 'GE')]
  return parameterNumber(cell, 'IS_G_INVERTED', 0)
    ? builder.mux(enable, LOW, gate)
    : builder.mux(LOW, enable, gate)
}

/** FDRE, FDSE, FDCE or FDPE, with _1 for the falling edge, or the latch LDCE or LDPE. */
export function lowerFlipFlop(builder: ImageBuilder, cell: Cell, name: string): void {
  const letter = cell.type[2] as 'R' | 'S' | 'C' | 'P'
  const reset = builder.input(cell, { R: 'R', S: 'S', C: 'CLR', P: 'PRE' }[letter])
  const resetTo = Number(letter === 'S' || letter === 'P')
  const latch = cell.type.startsWith('L')
  const timing =
    (letter === 'C' || letter === 'P' ? Timing.ASYNCHRONOUS : 0) |
    (cell.type.endsWith('_1') ? Timing.FALLING : 0) |
    (latch ? Timing.LATCH : 0)
  const enable = latch
    ? latchGate(builder, cell)
    : builder.flipFlopClocked(cell)
      ? builder.input(cell, 'CE')
      : LOW
  const [q, d] = [builder.output(cell, 'Q'), builder.input(cell, 'D')]
  builder.circuit.wiring.flipFlops.push([q, d, enable, reset, resetTo, timing])
  // Without an initial value, Vivado takes the value after reset.
  const given = cell.parameters.INIT?.at(-1)
  builder.circuit.flipFlops.push({ name, initial: given === '0' || given === '1' ? Number(given) : resetTo })
}

/** Stage n of a shift register is bits 2n and 2n + 1 of its LUT. */
export function lowerShiftRegister(builder: ImageBuilder, cell: Cell): void {
  const { contents, enable, data, tap, output, lastStage } = shiftRegisterPorts(cell)
  const lut = builder.lut('shift', (index) => contents[index >> 1] ?? 0)
  builder.memoryGroup(cell, 'CLK', [lut])
  builder.circuit.wiring.shifts.push([lut, builder.net(enable), builder.net(data)])
  builder.gate(lut, builder.drivenNet(output), [HIGH, ...netsOf(builder, tap)])
  builder.gate(lut, builder.drivenNet(lastStage), Array<number>(tap.length + 1).fill(HIGH))
}

/** RAM32M and RAM64M are four LUTs. A RAM32M has one bit in each half. */
export function lowerQuadRam(builder: ImageBuilder, cell: Cell): void {
  const halves = cell.type === 'RAM32M' ? [[LOW], [HIGH]] : [[]]
  const ports = ramPorts(cell)
  const group = [0, 1, 2, 3].map((letter) => {
    const own = ports.slice(letter * halves.length, (letter + 1) * halves.length)
    const table = own.flatMap(({ contents }) => [...contents])
    const lut = builder.lut('ram', (index) => table[index]!)
    const data = own.map((port) => builder.net(port.data))
    const outputs = own.map((port) => builder.drivenNet(port.output))
    own.forEach(({ written, read }, bit) => {
      const half = halves[bit]!
      builder.circuit.wiring.writes.push([
        lut,
        builder.input(cell, 'WE'),
        data[bit]!,
        ...netsOf(builder, written),
        ...half,
      ])
      builder.gate(lut, outputs[bit]!, [...netsOf(builder, read), ...half])
    })
    return lut
  })
  builder.memoryGroup(cell, 'WCLK', group)
}

/** RAM32X1S to RAM256X1S and RAM32X1D to RAM128X1D: a LUT for each 64 bits of each port. */
export function lowerBitRam(builder: ImageBuilder, cell: Cell): void {
  const ports = ramPorts(cell)
  const written = netsOf(builder, ports[0]!.written)
  const data = builder.net(ports[0]!.data)
  const enables = written
    .slice(6)
    .reduce(
      (each, bit) => [
        ...each.map((enable) => builder.mux(enable, LOW, bit)),
        ...each.map((enable) => builder.mux(LOW, enable, bit)),
      ],
      [builder.input(cell, 'WE')],
    )

  const group: number[] = []
  for (const port of ports) {
    const address = netsOf(builder, port.read)
    let read = enables.map((enable, part) => {
      const lut = builder.lut('ram', (index) => port.contents[64 * part + index] ?? 0)
      group.push(lut)
      builder.circuit.wiring.writes.push([lut, enable, data, ...[...written, LOW].slice(0, 6)])
      return builder.gate(lut, builder.newNet(), address)
    })
    for (const select of address.slice(6))
      read = read.flatMap((net, at) => (at % 2 ? [] : builder.mux(net, read[at + 1]!, select)))
    builder.buffer(read[0]!, builder.drivenNet(port.output))
  }
  builder.memoryGroup(cell, 'WCLK', group)
}
