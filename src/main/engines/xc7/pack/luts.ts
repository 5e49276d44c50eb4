// LUT cells as truth tables. Row r of a table has input i at bit i of r.
import { bitsParameter, numberedPorts, parameterBits, type Bit, type Cell } from '#engines/netlist/core'
import { pinOf, type Circuit, type NamedCell } from './circuit.ts'

export const isLut = (cell: Cell | undefined): boolean => !!cell && /^LUT[1-6]$/.test(cell.type)

export const lutInputs = (cell: Cell): Bit[] =>
  Array.from({ length: Number(cell.type[3]) }, (_, input) => pinOf(cell, `I${input}`))

export const lutTable = (cell: Cell): Uint8Array => parameterBits(cell, 'INIT', 1 << Number(cell.type[3]))

export const tableOf = (inputs: number, valueAt: (row: number) => number | boolean): Uint8Array =>
  Uint8Array.from({ length: 1 << inputs }, (_, row) => Number(valueAt(row)))

export const BUFFER = Uint8Array.of(0, 1)
export const INVERTER = Uint8Array.of(1, 0)
/** The inputs are: when low, when high, select. */
export const MULTIPLEXER = tableOf(3, (row) => (row & 4 ? row >> 1 : row) & 1)

/** The same function, as a table over `nets`. An input that is not among them is a constant, and 0 unless it is "1". */
export function tableOver(table: Uint8Array, inputs: Bit[], nets: (Bit | undefined)[]): Uint8Array {
  const places = inputs.map((input) => nets.indexOf(input))
  const result = new Uint8Array(1 << nets.length)
  for (let row = 0; row < result.length; row++) {
    let own = 0
    for (let input = 0; input < places.length; input++)
      if (places[input]! < 0 ? inputs[input] === '1' : (row >> places[input]!) & 1) own |= 1 << input
    result[row] = table[own]!
  }
  return result
}

/** With no constant input, none twice, and none that it does not depend on. */
export function reduceFunction(table: Uint8Array, inputs: Bit[]): { table: Uint8Array; inputs: Bit[] } {
  const nets = [...new Set(inputs.filter((input) => typeof input === 'number'))]
  const merged = nets.length === inputs.length ? table : tableOver(table, inputs, nets)
  const used = nets.filter((_, input) => merged.some((value, row) => value !== merged[row ^ (1 << input)]))
  return { table: used.length === nets.length ? merged : tableOver(merged, nets, used), inputs: used }
}

/** `origin` is the cell that it stands for or serves, which gives it its name and its place in the source. */
export function addLut(
  circuit: Circuit,
  origin: Pick<NamedCell, 'name' | 'attributes'>,
  table: Uint8Array,
  inputs: Bit[],
  output: Bit = circuit.newNet(),
): NamedCell {
  return circuit.add(
    origin.name,
    `LUT${inputs.length}`,
    { INIT: bitsParameter(table) },
    { O: output, ...numberedPorts('I', inputs) },
    origin.attributes,
  )
}
