// LUT RAM and shift registers, as the cells that one LUT can be: RAMD32, RAMD64E and SRLC32E.
import { bitsParameter, numberedPorts, type Bit } from '#engines/netlist/core'
import { ramPorts, shiftRegisterPorts } from '#engines/xc7/primitives'
import { pinOf, type Circuit, type NamedCell } from './circuit.ts'
import { MULTIPLEXER, addLut, tableOf } from './luts.ts'
import { isInverted } from './registers.ts'

const LUT_ADDRESS_BITS = 6
const LUT_BITS = 1 << LUT_ADDRESS_BITS

const clockInversion = (cell: NamedCell, port: string): string =>
  `${Number(cell.type.endsWith('_1') !== isInverted(cell, port))}`

/** The address pins of one LUT. A RAM of 16 words takes half of a RAMD32. */
const lutAddress = (address: Bit[]): Bit[] =>
  address.length === 4 ? [...address, '0'] : address.slice(0, LUT_ADDRESS_BITS)

/** For each LUT of a deep RAM. `upper` are the address bits that choose among them. */
function writeEnables(circuit: Circuit, cell: NamedCell, upper: Bit[]): Bit[] {
  if (upper.length === 0) return [pinOf(cell, 'WE')]
  return Array.from({ length: 1 << upper.length }, (_, part) => {
    const table = tableOf(upper.length + 1, (row) => row === 2 * part + 1)
    return pinOf(addLut(circuit, cell, table, [pinOf(cell, 'WE'), ...upper]), 'O')
  })
}

/** A deep RAM is a LUT for each 64 bits, with logic around them. */
export function lowerRam(circuit: Circuit, cell: NamedCell): void {
  const ports = ramPorts(cell)
  const upper = ports[0]!.written.slice(LUT_ADDRESS_BITS)
  const enables = writeEnables(circuit, cell, upper)
  for (const { contents, data, written, read, output } of ports) {
    const outputs = upper.length > 0 ? enables.map(() => circuit.newNet()) : [output]
    const address = lutAddress(written)
    enables.forEach((enable, part) => {
      const table = tableOf(address.length, (row) => contents[part * LUT_BITS + row] ?? 0)
      circuit.add(
        cell.name,
        address.length === LUT_ADDRESS_BITS ? 'RAMD64E' : 'RAMD32',
        { INIT: bitsParameter(table), IS_CLK_INVERTED: clockInversion(cell, 'WCLK') },
        {
          CLK: pinOf(cell, 'WCLK'),
          WE: enable,
          I: data,
          ...numberedPorts('WADR', address),
          ...numberedPorts('RADR', lutAddress(read)),
          O: outputs[part]!,
        },
        cell.attributes,
      )
    })
    if (upper.length === 0) continue
    const table = upper.length === 1 ? MULTIPLEXER : tableOf(6, (row) => (row >> (row >> 4)) & 1)
    addLut(circuit, cell, table, [...outputs, ...read.slice(LUT_ADDRESS_BITS)], output)
  }
}

/**
 * Every shift register gets a whole LUT. Its last stage is read like any other, from a copy, since the two databases
 * disagree over the mux that would bring that stage out.
 */
export function lowerShiftRegister(circuit: Circuit, cell: NamedCell): void {
  const { contents, enable, data, tap, output, lastStage } = shiftRegisterPorts(cell)
  function addReader(address: Bit[], net: Bit): void {
    circuit.add(
      cell.name,
      'SRLC32E',
      { INIT: bitsParameter(contents), IS_CLK_INVERTED: clockInversion(cell, 'CLK') },
      { CLK: pinOf(cell, 'CLK'), CE: enable, D: data, A: [...address, '0'].slice(0, 5), Q: net },
      cell.attributes,
    )
  }
  addReader(tap, output)
  addReader(
    tap.map(() => '1'),
    lastStage,
  )
}
