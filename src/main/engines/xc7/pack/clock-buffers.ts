// Puts the design's clocks on the global network.
import { listOf } from '#engines/base/text'
import { pinOf, type CellPin, type Circuit, type NamedCell } from './circuit.ts'
import { isClockPort, isInverted } from './registers.ts'

/** As many as reach one clock region. */
const GLOBAL_CLOCKS = 12

const isBuffer = ({ type }: { type: string }): boolean => type.startsWith('BUFG')

/** Without a gate, and without the inverter that the periphery will refuse. */
const isPlainBuffer = (cell: NamedCell): boolean => cell.type === 'BUFG' && !isInverted(cell, 'I')

/**
 * Synthesis puts a buffer on a clock, and so before the user's own gated ones. Each of those is given the clock's source
 * instead, which has a dedicated route to it and so leaves no skew between them.
 */
function feedBuffersInParallel(circuit: Circuit): void {
  for (const parent of [...circuit.cells].filter(isPlainBuffer)) {
    const loads = circuit.loadsOf(pinOf(parent, 'O'))
    const children = loads.filter(({ cell, port }) => isBuffer(cell) && port === 'I' && cell !== parent)
    const isNeeded = children.length === 0 || children.length < loads.length
    for (const pin of children) circuit.connect(pin, pinOf(parent, 'I'))
    if (!isNeeded) circuit.remove(parent)
  }
}

/** The clocks with most loads get the buffers. A net that only opens latches gets none. Gives warnings. */
export function bufferClocks(circuit: Circuit): string[] {
  feedBuffersInParallel(circuit)
  const clocks = new Map<number, CellPin[]>()
  for (const cell of circuit.cells) {
    for (const port in cell.connections) {
      const net = pinOf(cell, port)
      const driver = circuit.driverOf(net)?.cell
      if (typeof net !== 'number' || !isClockPort(cell.type, port) || (driver && isBuffer(driver))) continue
      if (!clocks.has(net)) clocks.set(net, [])
      clocks.get(net)!.push({ cell, port, bit: 0 })
    }
  }
  const wanting = [...clocks]
    .filter(([, pins]) => pins.some(({ port }) => port !== 'G'))
    .sort(([, a], [, b]) => b.length - a.length)
  const free = Math.max(0, GLOBAL_CLOCKS - [...circuit.cells].filter(isBuffer).length)
  for (const [net, pins] of wanting.slice(0, free)) {
    const output = circuit.newNet()
    circuit.add(circuit.nameOf(net), 'BUFG', {}, { I: net, O: output })
    for (const pin of pins) circuit.connect(pin, output)
  }
  const left = wanting.slice(free).map(([net]) => circuit.nameOf(net))
  if (left.length === 0) return []
  return [
    `The ${GLOBAL_CLOCKS} global clock lines are taken, so ${listOf(left)} will use the general routing, with much skew.`,
  ]
}
