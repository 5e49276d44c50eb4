// The simulator has models of single LUTs as memory, but Yosys gives whole RAMs and plain shift registers.
import { bitsParameter, numberedPorts, type Bit, type Cell, type Netlist } from '#engines/netlist/core'
import { PRIMITIVES, ramPorts, shiftRegisterPorts } from '#engines/xc7/primitives'

const SHALLOW_RAM = /^RAM(32|64)(M|X1[SD])$/
const SHIFT_REGISTER = /^SRLC?(16|32)E$/

const onePerPin = (prefix: string, bits: Bit[]): Cell['connections'] =>
  numberedPorts(
    prefix,
    bits.map((bit) => [bit]),
  )

function ramLeaves(cell: Cell): Cell[] {
  const { WCLK = [], WE = [] } = cell.connections
  return ramPorts(cell)
    .filter(({ output }) => typeof output === 'number')
    .map(({ contents, data, written, read, output }) => ({
      type: 'RAMD64E',
      parameters: { INIT: bitsParameter(contents) },
      connections: {
        CLK: WCLK,
        WE,
        I: [data],
        O: [output],
        ...onePerPin('WADR', written),
        ...onePerPin('RADR', read),
      },
    }))
}

const shiftRegisterLeaf = (cell: Cell): Cell => ({
  ...cell,
  type: `SRLC${shiftRegisterPorts(cell).contents.length}E`,
})

/** Undefined if the netlist has a cell that the simulator cannot be given. */
export function leafCells({ cells }: Netlist): Cell[] | undefined {
  const leaves = Object.values(cells).flatMap((cell) => {
    if (SHALLOW_RAM.test(cell.type)) return ramLeaves(cell)
    return SHIFT_REGISTER.test(cell.type) ? shiftRegisterLeaf(cell) : cell
  })
  return leaves.every(({ type }) => Object.hasOwn(PRIMITIVES, type)) ? leaves : undefined
}
