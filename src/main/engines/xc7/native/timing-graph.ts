// The paths of a packed circuit, for the placer and the router to weigh their connections by.
import type { Bit } from '#engines/netlist/core'
import type { TimingGraph } from '#engines/pnr'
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

/** `cells` are those in the blocks. `periods` is in nanoseconds, by the origin of a clock. */
export function buildTimingGraph(
  circuit: Circuit,
  cells: NamedCell[],
  nets: FabricNet[],
  periods: ReadonlyMap<Bit, number>,
  falsePaths: FalsePaths<NamedCell>,
): TimingGraph {
  const graph: TimingGraph = { nodeCount: 0, arcs: [], launches: [], captures: [], periods: [] }
  const netNodes: number[] = []
  const nodeOf = (net: number): number => (netNodes[net] ??= graph.nodeCount++)
  /** By cell and net: the node at the end of the route that brings it. A net with none is wired within the site. */
  const routed = new Map<NamedCell, Map<Bit, number>>(cells.map((cell) => [cell, new Map()]))
  let connection = 0
  for (const { bit, ends, driver, source } of nets) {
    const toOutput = source && 'output' in source ? (source.output.delay ?? 0) : 0
    for (const end of ends) {
      if (driver && 'input' in end) {
        const node = graph.nodeCount++
        graph.arcs.push({
          from: nodeOf(bit as number),
          to: node,
          delay: toOutput + (end.input.delay ?? 0),
          connection,
        })
        for (const reader of end.input.readers) routed.get(reader)!.set(bit, node)
      }
      connection++
    }
  }

  const origins = new Map<Bit, number>()
  const clocks = new Map<Bit, number>()
  function clockAt(cell: NamedCell, port: string): number {
    const net = pinOf(cell, port)
    if (!clocks.has(net)) {
      const origin = clockOrigin(circuit, net)
      if (!origins.has(origin)) origins.set(origin, graph.periods.push(periods.get(origin)) - 1)
      clocks.set(net, origins.get(origin)!)
    }
    return clocks.get(net)!
  }
  for (const cell of cells) {
    const { arcs, launches, captures } = cellTiming(cell)
    const nodeAt = ({ port, bit }: CellPin, isInput: boolean): number | undefined => {
      const net = pinOf(cell, port, bit)
      return typeof net !== 'number'
        ? undefined
        : ((isInput ? routed.get(cell)!.get(net) : undefined) ?? nodeOf(net))
    }
    for (const arc of arcs) {
      const [from, to] = [nodeAt(arc.from, true), nodeAt(arc.to, false)]
      if (from !== undefined && to !== undefined)
        graph.arcs.push({ from, to, delay: arc.delay, connection: -1 })
    }
    for (const { pin, clock, delay } of falsePaths.from.has(cell) ? [] : launches) {
      const node = nodeAt(pin, false)
      if (node !== undefined) graph.launches.push({ node, clock: clockAt(cell, clock), delay })
    }
    for (const { pin, clock, setup } of falsePaths.to.has(cell) ? [] : captures) {
      const node = nodeAt(pin, true)
      if (node !== undefined) graph.captures.push({ node, clock: clockAt(cell, clock), delay: setup })
    }
  }
  return graph
}
