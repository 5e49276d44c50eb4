// The paths of a packed circuit, for the placer and the router to weigh their connections by.
import { groupBy } from '#engines/base/collections'
import type { Bit } from '#engines/netlist/core'
import type { TimingArc, TimingGraph } from '#engines/pnr'
import { pinOf, type Circuit, type NamedCell } from '#engines/xc7/pack'
import { cellTiming, type CellPin, type FalsePaths } from '#engines/xc7/timing'
import type { FabricNet } from './fabric-nets.ts'

/** Through the buffers, gated or not. */
function clockOrigin(circuit: Circuit, net: Bit): Bit {
  const passed = new Set<Bit>()
  for (
    let driver = circuit.driverOf(net);
    driver && /^I?BUFG?(CE)?$/.test(driver.cell.type) && !passed.has(net);
  ) {
    passed.add(net)
    net = pinOf(driver.cell, 'I')
    driver = circuit.driverOf(net)
  }
  return net
}

/** An edge of the clock that starts at the net `origin`. */
interface Edge {
  origin: Bit
  falling: boolean
}

type ClockedEnd = Edge & { node: number; delay: number }

/**
 * The paths from each edge of a clock count as a clock of their own. One that ends at the other edge has only half a
 * period, so the other half is added to it where the period is known.
 */
function sortByEdge(
  launches: ClockedEnd[],
  captures: ClockedEnd[],
  periods: ReadonlyMap<Bit, number>,
): Pick<TimingGraph, 'launches' | 'captures' | 'periods'> {
  const sorted: ReturnType<typeof sortByEdge> = { launches: [], captures: [], periods: [] }
  const capturesByOrigin = groupBy(captures, ({ origin }) => origin)
  for (const [origin, all] of groupBy(launches, (launch) => launch.origin)) {
    const period = periods.get(origin)
    for (const [edge, starts] of groupBy(all, ({ falling }) => falling)) {
      const clock = sorted.periods.push(period) - 1
      for (const { node, delay } of starts) sorted.launches.push({ node, clock, delay })
      for (const { node, delay, falling } of capturesByOrigin.get(origin) ?? [])
        sorted.captures.push({ node, clock, delay: falling === edge ? delay : delay + (period ?? 0) / 2 })
    }
  }
  return sorted
}

/** `cells` are those in the blocks. `periods` is in nanoseconds, by the origin of a clock. */
export function buildTimingGraph(
  circuit: Circuit,
  cells: NamedCell[],
  nets: FabricNet[],
  periods: ReadonlyMap<Bit, number>,
  falsePaths: FalsePaths<NamedCell>,
): TimingGraph {
  const arcs: TimingArc[] = []
  const launches: ClockedEnd[] = []
  const captures: ClockedEnd[] = []
  let nodeCount = 0
  const netNodes: number[] = []
  const nodeOf = (net: number): number => (netNodes[net] ??= nodeCount++)
  const origins = new Map<Bit, Bit>()
  function endAt(node: number, delay: number, clock: Bit, falling = false): ClockedEnd {
    if (!origins.has(clock)) origins.set(clock, clockOrigin(circuit, clock))
    return { node, delay, origin: origins.get(clock)!, falling }
  }

  /** By cell and net: the node at the end of the route that brings it. A net with none is wired within the site. */
  const routed = new Map<NamedCell, Map<Bit, number>>(cells.map((cell) => [cell, new Map()]))
  let connections = 0
  for (const { bit, ends, source } of nets) {
    const firstConnection = connections
    connections += ends.length
    if (!source) continue
    const from = nodeOf(bit as number)
    const toOutput = 'output' in source ? (source.output.delay ?? 0) : 0
    const entry = 'terminal' in source ? source.terminal.timing : undefined
    if (entry) launches.push(endAt(from, entry.delay, entry.clock))
    ends.forEach((end, sink) => {
      const to = nodeCount++
      const fromInput = 'input' in end ? (end.input.delay ?? 0) : 0
      arcs.push({ from, to, delay: toOutput + fromInput, connection: firstConnection + sink })
      if ('input' in end) for (const reader of end.input.readers) routed.get(reader)!.set(bit, to)
      else if (end.terminal.timing)
        captures.push(endAt(to, end.terminal.timing.delay, end.terminal.timing.clock))
    })
  }

  for (const cell of cells) {
    const timing = cellTiming(cell)
    const nodeAt = ({ port, bit }: CellPin, isInput: boolean): number => {
      const net = pinOf(cell, port, bit) as number
      return (isInput ? routed.get(cell)!.get(net) : undefined) ?? nodeOf(net)
    }
    for (const { from, to, delay } of timing.arcs)
      arcs.push({ from: nodeAt(from, true), to: nodeAt(to, false), delay, connection: -1 })
    for (const { pin, clock, falling, delay } of falsePaths.from.has(cell) ? [] : timing.launches)
      launches.push(endAt(nodeAt(pin, false), delay, pinOf(cell, clock), falling))
    for (const { pin, clock, falling, setup } of falsePaths.to.has(cell) ? [] : timing.captures)
      captures.push(endAt(nodeAt(pin, true), setup, pinOf(cell, clock), falling))
  }
  return { nodeCount, arcs, ...sortByEdge(launches, captures, periods) }
}
