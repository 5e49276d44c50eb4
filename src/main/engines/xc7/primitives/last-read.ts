// Keeps the word that a block RAM last read across a restore. The RAM's output latch lies in no frame, and a restore
// sets it to its initial value. So each output bit gets a copy in a slice's latch, which is open and which a capture
// sees. A snapshot clears the port's `live` flag. That closes the copies and selects them, until the port next reads.
//
// The copies change only while nothing selects them, so no path through them needs timing.
import { bitsParameter, parameterNumber, type Bit, type Cell, type Netlist } from '#engines/netlist/core'
import { LIVE_FLAG, WRAPPER_PREFIX } from '#engines/xc7/context'
import { BLOCK_RAM_PINS, SIDES, portShape, writeModeOf, type Side } from './block-ram-ports.ts'

const COPY = `${WRAPPER_PREFIX}last_read_`
/** I2 ? I1 : I0. */
const MULTIPLEXER = '11001010'

export const isBlockRam = ({ type }: Cell): boolean => /^RAMB(18|36)E1$/.test(type)
export const hasOutputRegister = (cell: Cell, side: Side): boolean =>
  parameterNumber(cell, `DO${side}_REG`, 0) > 0

/** A LUT that is high when the port's next edge replaces its output. Only a write in NO_CHANGE mode does not. */
function readDetector(ram: Cell, side: Side, output: Bit): Cell {
  const { enable, reset, writeEnables } = BLOCK_RAM_PINS[side]
  const { data } = portShape(ram, 'WRITE', side)
  const bytes = writeModeOf(ram, side) === 'NO_CHANGE' ? Math.ceil(data / 8) : 0
  const writes = new Set(ram.connections[writeEnables]?.slice(0, bytes))
  const inputs = [ram.connections[enable]?.[0] ?? '0', ram.connections[reset]?.[0] ?? '0', ...writes]
  const inverted = (pin: string): number => parameterNumber(ram, `IS_${pin}_INVERTED`, 0)
  const table = Uint8Array.from({ length: 2 ** inputs.length }, (_, row) => {
    const isEnabled = (row & 1) !== inverted(enable)
    const isReset = ((row >> 1) & 1) !== inverted(reset)
    const isWriting = row >> 2 !== 0
    return Number(isEnabled && (isReset || !isWriting))
  })
  return {
    type: `LUT${inputs.length}`,
    parameters: { INIT: bitsParameter(table) },
    connections: { ...Object.fromEntries(inputs.map((net, pin) => [`I${pin}`, [net]])), O: [output] },
  }
}

/** How many pins and ports each net is on. */
function countPins({ cells, ports }: Netlist): Map<Bit, number> {
  const counts = new Map<Bit, number>()
  const nets = [
    ...Object.values(cells).flatMap(({ connections }) => Object.values(connections).flat()),
    ...Object.values(ports).flatMap(({ bits }) => bits),
  ]
  for (const net of nets) counts.set(net, (counts.get(net) ?? 0) + 1)
  return counts
}

/** It behaves as `source` does. A port with an output register is left as it is. */
export function withLastReadKept(source: Netlist): Netlist {
  if (!Object.values(source.cells).some(isBlockRam)) return source
  const netlist = structuredClone(source)
  const { cells, netnames } = netlist
  const pinCounts = countPins(netlist)
  let lastNet = 1
  for (const net of [...pinCounts.keys(), ...Object.values(netnames).flatMap(({ bits }) => bits)])
    if (typeof net === 'number') lastNet = Math.max(lastNet, net)

  function keepPort(ram: Cell, side: Side, number: number): void {
    const { sides, data } = portShape(ram, 'READ', side)
    if (data === 0 || hasOutputRegister(ram, side)) return
    const live = ++lastNet
    const copies: Bit[] = []
    for (const port of sides.flatMap((each) => [`DO${each}DO`, `DOP${each}DOP`])) {
      const pins = ram.connections[port] ?? []
      for (const [bit, output] of pins.entries()) {
        if (typeof output !== 'number' || pinCounts.get(output)! < 2) continue
        const read = ++lastNet
        const copy = ++lastNet
        const name = `${COPY}${number}_${copies.length}`
        pins[bit] = read
        copies.push(copy)
        cells[name] = {
          type: 'LDCE',
          parameters: { INIT: '0' },
          connections: { G: ['1'], GE: [live], CLR: ['0'], D: [read], Q: [copy] },
        }
        cells[`${name}_select`] = {
          type: 'LUT3',
          parameters: { INIT: MULTIPLEXER },
          connections: { I0: [copy], I1: [read], I2: [live], O: [output] },
        }
      }
    }
    if (copies.length === 0) return
    const { clock } = BLOCK_RAM_PINS[side]
    const reads = ++lastNet
    const flag = `${LIVE_FLAG}${number}`
    cells[`${flag}_enable`] = readDetector(ram, side, reads)
    cells[flag] = {
      type: parameterNumber(ram, `IS_${clock}_INVERTED`, 0) ? 'FDRE_1' : 'FDRE',
      parameters: { INIT: '1' },
      connections: { C: [...ram.connections[clock]!], CE: [reads], R: ['0'], D: ['1'], Q: [live] },
    }
    netnames[flag] = { hide_name: 0, bits: [live] }
    netnames[`${COPY}${number}`] = { hide_name: 0, bits: copies }
  }

  const ports = Object.values(cells)
    .filter(isBlockRam)
    .flatMap((ram) => SIDES.map((side) => ({ ram, side })))
  ports.forEach(({ ram, side }, number) => keepPort(ram, side, number))
  return netlist
}
