// From the primitives that synthesis or a user gives, to the few that the packer knows. Those are the ones that
// extraction gives back, so that the two netlists can be compared cell by cell.
import { parameterBits, parameterNumber, type Bit, type Netlist } from '#engines/netlist/core'
import { busOf } from '#engines/xc7/primitives'
import { lowerBlockRam } from './block-rams.ts'
import { CellError } from './cell-error.ts'
import { Circuit, isOutput, pinOf, type NamedCell } from './circuit.ts'
import { lowerDsp } from './dsps.ts'
import { lowerRam, lowerShiftRegister } from './lower-memories.ts'
import { BUFFER, INVERTER, addLut, lutInputs, lutTable, tableOf } from './luts.ts'
import { isClockPort, flipFlopShape } from './registers.ts'

type Lowering = (circuit: Circuit, cell: NamedCell) => void

const keep: Lowering = (circuit, { name, type, parameters, connections, attributes }) =>
  void circuit.add(name, type, { ...parameters }, connections, attributes)

const asLut =
  (table: Uint8Array, inputs: (cell: NamedCell) => Bit[], output = 'O'): Lowering =>
  (circuit, cell) =>
    void addLut(circuit, cell, table, inputs(cell), pinOf(cell, output))

function lowerDualLut(circuit: Circuit, cell: NamedCell): void {
  const [table, inputs] = [parameterBits(cell, 'INIT', 64), busOf(cell, 'I', 6)]
  addLut(circuit, cell, table, inputs, pinOf(cell, 'O6'))
  addLut(circuit, cell, table.subarray(0, 32), inputs.slice(0, 5), pinOf(cell, 'O5'))
}

/** Without an initial value, Vivado takes the value after reset. */
function lowerFlipFlop(circuit: Circuit, cell: NamedCell): void {
  const type = cell.type.slice(0, 4)
  const { clock, enable, reset, resetLevel } = flipFlopShape(type)
  const given = cell.parameters.INIT?.at(-1)
  const isInverted = cell.type.endsWith('_1') !== !!parameterNumber(cell, `IS_${clock}_INVERTED`, 0)
  const parameters = {
    INIT: given === '0' || given === '1' ? given : `${resetLevel}`,
    [`IS_${clock}_INVERTED`]: `${Number(isInverted)}`,
  }
  const pins = Object.fromEntries([clock, reset, 'D', 'Q'].map((port) => [port, pinOf(cell, port)]))
  circuit.add(
    cell.name,
    type,
    parameters,
    { ...pins, [enable]: cell.connections[enable] ?? '1' },
    cell.attributes,
  )
}

/** The carry comes in as CI or CYINIT, whichever is not 0. Here it is always CI, and the packer chooses. */
function lowerCarry(circuit: Circuit, cell: NamedCell): void {
  const either = addLut(circuit, cell, tableOf(2, Boolean), [pinOf(cell, 'CI'), pinOf(cell, 'CYINIT')])
  const buses = Object.fromEntries(['DI', 'S', 'O', 'CO'].map((port) => [port, busOf(cell, port, 4)]))
  circuit.add(cell.name, 'CARRY4', {}, { ...buses, CI: pinOf(either, 'O') }, cell.attributes)
}

const LOWERINGS: [RegExp, Lowering][] = [
  [
    /^LUT[1-6]$/,
    (circuit, cell) => void addLut(circuit, cell, lutTable(cell), lutInputs(cell), pinOf(cell, 'O')),
  ],
  [/^LUT6_2$/, lowerDualLut],
  [/^INV$/, asLut(INVERTER, (cell) => [pinOf(cell, 'I')])],
  [/^BUF$/, asLut(BUFFER, (cell) => [pinOf(cell, 'I')])],
  [/^GND$/, asLut(BUFFER, () => ['0'], 'G')],
  [/^VCC$/, asLut(BUFFER, () => ['1'], 'P')],
  [/^(MUXF[78]|RAMD32|RAMD64E)$/, keep],
  [/^CARRY4$/, lowerCarry],
  [/^(FD[RSCP]E|LD[CP]E)(_1)?$/, lowerFlipFlop],
  [/^RAM(32|64)M$/, lowerRam],
  [/^RAM((16|32|64|128|256)X1S|(16|32|64|128)X1D)(_1)?$/, lowerRam],
  [/^(SRLC?16E?(_1)?|SRLC32E)$/, lowerShiftRegister],
  [/^RAMB(18|36)E1$/, lowerBlockRam],
  [/^DSP48E1$/, lowerDsp],
  // Yosys leaves these as a record of the hierarchy that it has flattened.
  [/^\$scopeinfo$/, () => {}],
]

/** Only a clock can be inverted at no cost in every cell. Any other pin gets a LUT. */
function withoutInversions(circuit: Circuit, cell: NamedCell): NamedCell {
  const connections = { ...cell.connections }
  for (const [port, bits] of Object.entries(connections)) {
    const name = `IS_${port}_INVERTED`
    if (!cell.parameters[name]?.includes('1') || port === 'WCLK' || isClockPort(cell.type, port)) continue
    const flags = parameterBits(cell, name, bits.length)
    connections[port] = bits.map((net, bit) =>
      flags[bit] ? pinOf(addLut(circuit, cell, INVERTER, [net]), 'O') : net,
    )
  }
  return { ...cell, connections }
}

/** Cells that `isOutside` takes are kept as they are. Throws a CellError for any other that cannot be packed. */
export function lowerNetlist(netlist: Netlist, isOutside: (type: string) => boolean): Circuit {
  const circuit = new Circuit(netlist)
  const byType = new Map<string, Lowering | undefined>()
  for (const [name, source] of Object.entries(netlist.cells)) {
    const cell = { ...source, name }
    const { type } = cell
    if (!byType.has(type))
      byType.set(type, isOutside(type) ? keep : LOWERINGS.find(([pattern]) => pattern.test(type))?.[1])
    const lowering = byType.get(type)
    if (!lowering)
      throw new CellError(
        cell,
        `${type} is a primitive that Refab cannot place. Build this design with Vivado.`,
      )
    lowering(circuit, lowering === keep ? cell : withoutInversions(circuit, cell))
  }
  for (const cell of circuit.cells) {
    for (const [port, bits] of Object.entries(cell.connections)) {
      const shared =
        isOutput(cell, port) && bits.find((net) => (circuit.driverOf(net)?.cell ?? cell) !== cell)
      if (shared && !isOutside(cell.type))
        throw new CellError(cell, `${circuit.nameOf(shared)} has more than one driver.`)
    }
  }
  return circuit
}
