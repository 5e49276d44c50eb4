// What the pins and the parameters of LUT RAM and shift registers mean (UG953), for every back end that lowers them.
import { parameterBits, type Bit, type Cell } from '#engines/netlist/core'

/** A bus is either one port, or one port for each bit. A pin that is left open is unknown. */
export const busOf = ({ connections }: Cell, name: string, count: number): Bit[] =>
  Array.from(
    { length: count },
    (_, bit) => (name in connections ? connections[name]![bit] : connections[`${name}${bit}`]?.[0]) ?? 'x',
  )

const pinOf = (cell: Cell, name: string): Bit => busOf(cell, name, 1)[0]!

/** A memory that is one bit wide, with one address to write at and one to read at. */
export interface RamPort {
  contents: Uint8Array
  data: Bit
  written: Bit[]
  read: Bit[]
  output: Bit
}

/** RAM32M and RAM64M: four ports that are all written at port D's address. A RAM32M has two bits in each. */
function quadRamPorts(cell: Cell): RamPort[] {
  const width = cell.type === 'RAM32M' ? 2 : 1
  const addressOf = (port: string): Bit[] => busOf(cell, `ADDR${port}`, width === 2 ? 5 : 6)
  return [...'ABCD'].flatMap((port) =>
    busOf(cell, `DO${port}`, width).map((output, bit) => ({
      contents: parameterBits(cell, `INIT_${port}`, 64).filter((_, at) => at % width === bit),
      data: busOf(cell, `DI${port}`, width)[bit]!,
      written: addressOf('D'),
      read: addressOf(port),
      output,
    })),
  )
}

/** RAM16X1S to RAM256X1S, and RAM16X1D to RAM128X1D, whose second port reads a copy. */
function bitRamPorts(cell: Cell): RamPort[] {
  const depth = Number.parseInt(cell.type.slice('RAM'.length))
  const addressOf = (name: string): Bit[] => busOf(cell, name, Math.log2(depth))
  const port = (address: string, output: string): RamPort => ({
    contents: parameterBits(cell, 'INIT', depth),
    data: pinOf(cell, 'D'),
    written: addressOf('A'),
    read: addressOf(address),
    output: pinOf(cell, output),
  })
  return /D(_1)?$/.test(cell.type) ? [port('A', 'SPO'), port('DPRA', 'DPO')] : [port('A', 'O')]
}

/** All are written by the cell's WCLK and WE. */
export const ramPorts = (cell: Cell): RamPort[] =>
  cell.type.endsWith('M') ? quadRamPorts(cell) : bitRamPorts(cell)

/** SRL16 to SRLC32E. `contents` has a bit for each stage. */
export function shiftRegisterPorts(cell: Cell) {
  const stages = cell.type.includes('32') ? 32 : 16
  return {
    contents: parameterBits(cell, 'INIT', stages),
    enable: /E(_1)?$/.test(cell.type) ? pinOf(cell, 'CE') : '1',
    data: pinOf(cell, 'D'),
    tap: busOf(cell, 'A', Math.log2(stages)),
    output: pinOf(cell, 'Q'),
    lastStage: pinOf(cell, `Q${stages - 1}`),
  }
}
