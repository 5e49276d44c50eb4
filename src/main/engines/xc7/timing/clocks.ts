// Which clocks a pin has: its net is followed back through buffers, inverters and gates to where it starts.
import { groupBy } from '#engines/base/collections'
import { parameterBits, type NetNames } from '#engines/netlist/core'
import { NO_DELAY, sum, type Delay } from './corners.ts'
import type { Arc } from './graph.ts'
import type { Connection } from './placed-cells.ts'

export interface ClockPin {
  /** That of the origin's net, such as IOB_X1Y26, FCLKCLK[0] or BSCAN1_DRCK. */
  name: string
  /** The edge at the origin that the cell acts on. */
  falling: boolean
  /** From the origin. */
  latency: Delay
  /** The output of the last buffer. Pins that share it share nearly all of their way from the origin. */
  branch: number
}

/** There is more than one behind a multiplexer of clocks. */
export type ClocksAt = (input: Connection, inverted: boolean) => ClockPin[]

const BUFFER = /^(I?O?BUF|INV|LUT1)/

/** For a LUT: whether a rise of the input can never raise the output. */
function inverts({ cell: { cell }, pin }: Arc): boolean {
  if (!cell.type.startsWith('LUT')) return cell.type === 'INV'
  const table = parameterBits(cell, 'INIT', 1 << Number(cell.type.at(-1)))
  const mask = 1 << Number(pin.port.at(-1))
  return table.every((level, row) => table[row | mask]! <= level)
}

/** A LUT passes on the clocks named in `gated`. If it gets none of them, it makes a clock of its own. */
function tracer(drivers: Map<number, Arc[]>, nets: NetNames, gated: Set<string>): ClocksAt {
  const known = new Map<number, ClockPin[]>()

  function clocksOn(net: number): ClockPin[] {
    const found = known.get(net)
    if (found) return found
    // This is noted first, so that a loop ends where it began.
    known.set(net, [
      { name: nets.name(net).replace(/^PS7_/, ''), falling: false, latency: NO_DELAY, branch: net },
    ])
    const passed: ClockPin[] = []
    for (const arc of drivers.get(net) ?? []) {
      const { type } = arc.cell.cell
      if (!BUFFER.test(type) && gated.size === 0) break
      for (const clock of clocksAt(arc.input, inverts(arc))) {
        if (!BUFFER.test(type) && !gated.has(clock.name)) continue
        if (passed.some(({ name, falling }) => name === clock.name && falling === clock.falling)) continue
        passed.push({
          ...clock,
          latency: sum(clock.latency, arc.delay),
          branch: type === 'INV' ? clock.branch : net,
        })
      }
    }
    if (passed.length > 0) known.set(net, passed)
    return known.get(net)!
  }

  const clocksAt: ClocksAt = ({ net, route, outputMux }, inverted) =>
    clocksOn(net).map(({ name, falling, latency, branch }) => ({
      name,
      falling: falling !== inverted,
      latency: sum(latency, sum(outputMux, route)),
      branch,
    }))
  return clocksAt
}

/**
 * No constraint says which input of a gate is the clock and which the enable. It is taken to be one that starts
 * outside the slices, and that reaches some other of the `clockPins` through buffers alone.
 */
export function findClocks(arcs: Arc[], nets: NetNames, clockPins: Connection[]): ClocksAt {
  const drivers = groupBy(
    arcs.filter(({ cell: { cell } }) => cell.type.startsWith('LUT') || BUFFER.test(cell.type)),
    ({ to }) => to,
  )
  const throughBuffers = tracer(drivers, nets, new Set())
  const names = new Set(clockPins.flatMap((pin) => throughBuffers(pin, false).map(({ name }) => name)))
  return tracer(drivers, nets, new Set([...names].filter((name) => !name.startsWith('SLICE'))))
}
