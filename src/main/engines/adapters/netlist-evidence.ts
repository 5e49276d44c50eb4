// What the structure of a core's netlist of 7-series primitives shows about its ports.
import { parameterBits, type Bit, type Cell, type Netlist } from '#engines/netlist/core'

const CLOCK_PIN = /^(C|CLK|WCLK|RDCLK|WRCLK|CLKARDCLK|CLKBWRCLK|CLKIN1)$/
const BUFFER = /^(INV|LUT1|BUFG|BUFGCE|BUFH|BUFR|IBUF|IBUFG)$/

/** The inputs that clock something, directly or through buffers and inverters. */
export function clockingPorts({ ports, cells }: Netlist): Set<string> {
  const sources = new Map<Bit, Bit>()
  const clocks = new Set<Bit>()
  for (const { type, connections } of Object.values(cells)) {
    const source = connections.I ?? connections.I0
    if (BUFFER.test(type) && source && connections.O) sources.set(connections.O[0]!, source[0]!)
    // A DSP's port C is an operand.
    for (const [pin, bits] of Object.entries(connections))
      if (CLOCK_PIN.test(pin) && bits.length === 1) clocks.add(bits[0]!)
  }
  for (const clock of clocks) if (sources.has(clock)) clocks.add(sources.get(clock)!)
  return new Set(
    Object.entries(ports).flatMap(([name, { direction, bits }]) =>
      direction === 'input' && clocks.has(bits[0]!) ? name : [],
    ),
  )
}

/** For each bit of an input, lowest first, whether anything depends on it. */
export function readBits({ ports, cells }: Netlist, port: string): boolean[] {
  const read = new Set([
    ...Object.values(cells).flatMap(({ connections }) => Object.values(connections).flat()),
    ...Object.values(ports).flatMap(({ direction, bits }) => (direction === 'input' ? [] : bits)),
  ])
  return ports[port]!.bits.map((bit) => read.has(bit))
}

export const isUnread = (netlist: Netlist, port: string): boolean => !readBits(netlist, port).includes(true)

type Levels = Map<Bit, number>

/** The level of a LUT's output, if the known inputs settle it. */
function lutLevel(cell: Cell, levels: Levels): number | undefined {
  const count = Number(cell.type.slice('LUT'.length))
  const inputs = Array.from({ length: count }, (_, pin) => levels.get(cell.connections[`I${pin}`]![0]!))
  const possible = parameterBits(cell, 'INIT', 2 ** count).filter((_, row) =>
    inputs.every((level, pin) => level === undefined || level === ((row >> pin) & 1)),
  )
  return possible.every((level) => level === possible[0]) ? possible[0] : undefined
}

/** The level that a cell's output comes to, whatever the unknown nets do. */
function forcedLevel(cell: Cell, levels: Levels): number | undefined {
  const at = (pin: string): number | undefined => levels.get(cell.connections[pin]?.[0] ?? 'x')
  if (/^LUT\d$/.test(cell.type)) return lutLevel(cell, levels)
  if (cell.type === 'INV') return at('I') === undefined ? undefined : 1 - at('I')!
  if (!cell.type.startsWith('FD')) return undefined
  if (at('R') === 1 || at('CLR') === 1) return 0
  if (at('S') === 1 || at('PRE') === 1) return 1
  const [control, controlLevel] = /^FD[RC]/.test(cell.type)
    ? [at('R') ?? at('CLR'), 0]
    : [at('S') ?? at('PRE'), 1]
  return at('CE') === 1 && (control === 0 || at('D') === controlLevel) ? at('D') : undefined
}

/** How many flip-flops come to a fixed value while `net` stays at `level`. */
function forcedFlipFlops(readers: Map<Bit, Cell[]>, net: Bit, level: number): number {
  const levels: Levels = new Map<Bit, number>([
    ['0', 0],
    ['1', 1],
    [net, level],
  ])
  const changed = [net]
  let count = 0
  for (const each of changed) {
    for (const cell of readers.get(each) ?? []) {
      const output = (cell.connections.Q ?? cell.connections.O)?.[0]
      const forced = output === undefined || levels.has(output) ? undefined : forcedLevel(cell, levels)
      if (forced === undefined) continue
      levels.set(output!, forced)
      changed.push(output!)
      if (cell.connections.Q) count++
    }
  }
  return count
}

/** The flip-flops of a synchroniser follow either level, so the low level must fix clearly more than the high one. */
export function resetsWhenLow({ ports, cells }: Netlist, port: string): boolean {
  const readers = new Map<Bit, Cell[]>()
  for (const cell of Object.values(cells)) {
    for (const bit of Object.values(cell.connections).flat()) {
      if (!readers.has(bit)) readers.set(bit, [])
      readers.get(bit)!.push(cell)
    }
  }
  const net = ports[port]!.bits[0]!
  return forcedFlipFlops(readers, net, 0) > 2 * forcedFlipFlops(readers, net, 1)
}
