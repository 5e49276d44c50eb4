// LUT RAM and shift registers (UG953), as the cells that one LUT can be: RAMD32, RAMD64E and SRLC32E.
import { bitsParameter, numberedPorts, parameterBits, parameterNumber, type Bit } from '#engines/netlist/core'
import { pinOf, type Circuit, type NamedCell } from './circuit.ts'
import { MULTIPLEXER, addLut, tableOf } from './luts.ts'

const LUT_ADDRESS_BITS = 6

/** A bus is either one port, or one port for each bit. */
export const busOf = (cell: NamedCell, name: string, count: number): Bit[] =>
  Array.from({ length: count }, (_, bit) =>
    name in cell.connections ? pinOf(cell, name, bit) : pinOf(cell, `${name}${bit}`),
  )

interface Port {
  contents: Uint8Array
  enable: Bit
  data: Bit
  written: Bit[]
  read: Bit[]
  output: Bit
}

function addPort(
  circuit: Circuit,
  cell: NamedCell,
  { contents, enable, data, written, read, output }: Port,
): void {
  const isFalling = cell.type.endsWith('_1') !== !!parameterNumber(cell, 'IS_WCLK_INVERTED', 0)
  circuit.add(
    cell.name,
    written.length === LUT_ADDRESS_BITS ? 'RAMD64E' : 'RAMD32',
    { INIT: bitsParameter(contents), IS_CLK_INVERTED: `${Number(isFalling)}` },
    {
      CLK: pinOf(cell, 'WCLK'),
      WE: enable,
      I: data,
      ...numberedPorts('WADR', written),
      ...numberedPorts('RADR', read),
      O: output,
    },
    cell.attributes,
  )
}

/** RAM32M and RAM64M: four ports that are all written at port D's address. A RAM32M has two bits in each. */
export function lowerQuadRam(circuit: Circuit, cell: NamedCell): void {
  const width = cell.type === 'RAM32M' ? 2 : 1
  const addressOf = (port: string): Bit[] => busOf(cell, `ADDR${port}`, LUT_ADDRESS_BITS + 1 - width)
  for (const port of 'ABCD') {
    for (let bit = 0; bit < width; bit++) {
      addPort(circuit, cell, {
        contents: parameterBits(cell, `INIT_${port}`, 64).filter((_, at) => at % width === bit),
        enable: pinOf(cell, 'WE'),
        data: pinOf(cell, `DI${port}`, bit),
        written: addressOf('D'),
        read: addressOf(port),
        output: pinOf(cell, `DO${port}`, bit),
      })
    }
  }
}

/** RAM16X1S to RAM256X1S, and RAM16X1D to RAM128X1D. A deep one is a LUT for each 64 bits, with logic around them. */
export function lowerBitRam(circuit: Circuit, cell: NamedCell): void {
  const depth = Number.parseInt(cell.type.slice('RAM'.length))
  const addressOf = (name: string): Bit[] => [
    ...busOf(cell, name, Math.log2(depth)),
    ...(depth === 16 ? ['0'] : []),
  ]
  const lutBits = Math.min(Math.max(depth, 32), 64)
  const contents = parameterBits(cell, 'INIT', Math.max(depth, lutBits))
  const written = addressOf('A')
  const upper = written.slice(LUT_ADDRESS_BITS)
  const enables = Array.from({ length: 1 << upper.length }, (_, part) => {
    const table = tableOf(upper.length + 1, (row) => row === 2 * part + 1)
    return pinOf(addLut(circuit, cell, table, [pinOf(cell, 'WE'), ...upper]), 'O')
  })

  function addReader(port: string, address: Bit[]): void {
    const outputs = enables.map(() => (upper.length > 0 ? circuit.newNet() : pinOf(cell, port)))
    enables.forEach((enable, part) =>
      addPort(circuit, cell, {
        contents: contents.subarray(part * lutBits, (part + 1) * lutBits),
        enable,
        data: pinOf(cell, 'D'),
        written: written.slice(0, LUT_ADDRESS_BITS),
        read: address.slice(0, LUT_ADDRESS_BITS),
        output: outputs[part]!,
      }),
    )
    if (upper.length === 0) return
    const table = upper.length === 1 ? MULTIPLEXER : tableOf(6, (row) => (row >> (row >> 4)) & 1)
    addLut(circuit, cell, table, [...outputs, ...address.slice(LUT_ADDRESS_BITS)], pinOf(cell, port))
  }
  const isDual = /D(_1)?$/.test(cell.type)
  addReader(isDual ? 'SPO' : 'O', written)
  if (isDual) addReader('DPO', addressOf('DPRA'))
}

/**
 * Every shift register gets a whole LUT. Its last stage is read like any other, from a copy, since the two databases
 * disagree over the mux that would bring that stage out.
 */
export function lowerShiftRegister(circuit: Circuit, cell: NamedCell): void {
  const stages = cell.type.includes('32') ? 32 : 16
  const isFalling = cell.type.endsWith('_1') !== !!parameterNumber(cell, 'IS_CLK_INVERTED', 0)
  const parameters = {
    INIT: bitsParameter(parameterBits(cell, 'INIT', stages)),
    IS_CLK_INVERTED: `${Number(isFalling)}`,
  }
  const common = {
    CLK: pinOf(cell, 'CLK'),
    CE: /E(_1)?$/.test(cell.type) ? pinOf(cell, 'CE') : '1',
    D: pinOf(cell, 'D'),
  }
  const address = busOf(cell, 'A', Math.log2(stages))
  for (const [output, tap] of [
    [pinOf(cell, 'Q'), address],
    [pinOf(cell, `Q${stages - 1}`), address.map(() => '1')],
  ] as const)
    circuit.add(
      cell.name,
      'SRLC32E',
      { ...parameters },
      { ...common, A: [...tap, '0'].slice(0, 5), Q: output },
      cell.attributes,
    )
}
