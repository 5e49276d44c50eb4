// A configuration as a graph whose nodes are nets. An arc is a route to a cell's input and the way on to an output.
import { orderArcs } from '#engines/base/collections'
import type { Extraction } from '#engines/xc7/extract'
import type { CellPin, CellTiming } from './cell-paths.ts'
import { cellTiming } from './cell-timing.ts'
import { findClocks, type ClockPin } from './clocks.ts'
import { NO_DELAY, delay, steady, sum, type Delay, type Window } from './corners.ts'
import { placedCells, type Connection, type PlacedCell } from './placed-cells.ts'

export interface Arc {
  cell: PlacedCell
  pin: CellPin
  input: Connection
  output: CellPin
  from: number
  to: number
  /** Through the cell alone. */
  delay: Delay
}

/** A net that changes `delay` after a clock's edge. */
export interface PathStart {
  net: number
  clock: ClockPin
  delay: Delay
}

export interface Launch extends PathStart {
  cell: PlacedCell
  output: CellPin
}

export interface Capture {
  cell: PlacedCell
  input: Connection
  pin: CellPin
  clock: ClockPin
  window: Window
}

/** As set_false_path with -from or -to alone: no path from the first registers is timed, nor any to the second. */
export interface FalsePaths<Register> {
  from: ReadonlySet<Register>
  to: ReadonlySet<Register>
}

export interface Graph {
  /** Above the highest net. */
  size: number
  /** Each comes after those that lead to it. */
  arcs: Arc[]
  /** Left out of `arcs`, as each closes a combinational loop. */
  cutArcs: Arc[]
  launches: Launch[]
  captures: Capture[]
}

/** O5 is slower than O6. The LUT that decodes a deep RAM's write enable is extraction's own, and takes no time. */
function arcDelay({ part }: PlacedCell, base: Delay): Delay {
  return part?.endsWith('WE_LUT') ? NO_DELAY : part?.[1] === '5' ? sum(base, delay(0.026, 0)) : base
}

/** The clock takes longer to reach the flip-flops of a SLICEM, and a LUT's second flip-flop is the quicker. */
function launchDelay({ part, isInSliceM }: PlacedCell, base: Delay): Delay {
  if (!part?.endsWith('FF')) return base
  const inSlice = isInSliceM ? sum(base, delay(0.062, 0.023)) : base
  return part[1] === '5' ? sum(inSlice, delay(-0.037, -0.013)) : inSlice
}

/** X-Ray's figure for the data of a pad's output register. */
const OUTPUT_REGISTER = steady(0.834, -0.093)

function captureWindow(placed: PlacedCell, { port }: CellPin, input: Connection, base: Window): Window {
  const { name, part, isInSliceM } = placed
  if (name.startsWith('OLOGIC')) return OUTPUT_REGISTER
  if (!part?.endsWith('FF')) return base
  if (port !== 'D')
    return isInSliceM && port.length === 1 ? steady(base.setup + 0.095, base.hold + 0.027) : base
  const window = input.isRouted ? steady(base.setup + 0.097, base.hold - 0.021) : base
  return isInSliceM ? steady(window.setup - 0.045, window.hold + (input.isRouted ? -0.011 : 0.03)) : window
}

/** The ways to those of a cell's clock ports that are not tied, by port. */
function clockInputs(cell: PlacedCell, { launches, captures }: CellTiming): Map<string, Connection> {
  const inputs = new Map<string, Connection>()
  for (const { clock: port } of [...launches, ...captures])
    if (!inputs.has(port) && typeof cell.cell.connections[port]?.[0] === 'number')
      inputs.set(port, cell.connectionTo({ port, bit: 0 }))
  return inputs
}

export function buildGraph(extraction: Extraction, falsePaths?: FalsePaths<string>): Graph {
  let size = 0
  function netOn({ cell }: PlacedCell, { port, bit }: CellPin): number {
    const net = cell.connections[port]![bit] as number
    size = Math.max(size, net + 1)
    return net
  }

  const arcs: Arc[] = []
  const clocked: { cell: PlacedCell; timing: CellTiming; inputs: Map<string, Connection> }[] = []
  for (const cell of placedCells(extraction)) {
    const timing = cellTiming(cell.cell)
    let last: Arc | undefined
    for (const { from: pin, to: output, delay: slow, fastDelay } of timing.arcs) {
      const input = last?.pin === pin ? last.input : cell.connectionTo(pin)
      const through = arcDelay(cell, delay(slow, fastDelay))
      last = { cell, pin, input, output, from: netOn(cell, pin), to: netOn(cell, output), delay: through }
      arcs.push(last)
    }
    if (timing.launches.length + timing.captures.length > 0)
      clocked.push({ cell, timing, inputs: clockInputs(cell, timing) })
  }

  const clocksAt = findClocks(
    arcs,
    extraction.nets,
    clocked.flatMap(({ inputs }) => [...inputs.values()]),
  )
  const launches: Launch[] = []
  const captures: Capture[] = []
  for (const { cell, timing, inputs } of clocked) {
    const clocksOf = ({ clock, falling }: { clock: string; falling: boolean }): ClockPin[] =>
      inputs.has(clock) ? clocksAt(inputs.get(clock)!, falling) : []
    for (const launch of falsePaths?.from.has(cell.name) ? [] : timing.launches) {
      const toOutput = launchDelay(cell, delay(launch.delay, launch.fastDelay))
      for (const clock of clocksOf(launch))
        launches.push({ cell, output: launch.pin, net: netOn(cell, launch.pin), clock, delay: toOutput })
    }
    for (const capture of falsePaths?.to.has(cell.name) ? [] : timing.captures) {
      const { pin } = capture
      const input = cell.connectionTo(pin)
      const window = captureWindow(cell, pin, input, capture)
      size = Math.max(size, input.net + 1)
      for (const clock of clocksOf(capture)) captures.push({ cell, input, pin, clock, window })
    }
  }
  const { ordered, cut } = orderArcs(size, arcs)
  return { size, arcs: ordered, cutArcs: cut, launches, captures }
}
