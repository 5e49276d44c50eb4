// The cells of a configuration, each with what its place adds to its timing and with the routes to its inputs.
import { groupBy } from '#engines/base/collections'
import type { Bit, Cell } from '#engines/netlist/core'
import { siteName, type Extraction, type RoutedPin, type TileLogic } from '#engines/xc7/extract'
import type { Node, Tile } from '#engines/xc7/chipdb'
import type { CellPin } from './cell-paths.ts'
import { NO_DELAY, delay, sum, type Delay } from './corners.ts'
import { RouteDelays } from './route-delays.ts'
import { blockPins, slicePins } from './site-pins.ts'

/** The way from a net's driver to one pin of a cell. */
export interface Connection {
  net: number
  isRouted: boolean
  /** Where its routes end. */
  nodes: Node[]
  route: Delay
  /** The mux by which the net leaves its driver's slice, if it takes one. */
  outputMux: Delay
}

export interface PlacedCell {
  name: string
  /** An input that a LUT holds constant is shown as that constant. */
  cell: Cell
  /** The end of its name, if it lies in a slice. */
  part: string | undefined
  isInSliceM: boolean
  connectionTo(pin: CellPin): Connection
}

/** From most signals of a slice to its pins AMUX to DMUX. */
export const OUTPUT_MUX = delay(0.202, 0.065)

/** By the end of the net's name. Vivado counts the mux as part of the route for a LUT's O6 and for the last carry. */
const OUTPUT_MUXES: [RegExp, Delay, isRoute?: true][] = [
  [/_[A-D]$/, delay(0.206, 0.071), true],
  [/DCY$/, delay(0.305, 0.105), true],
  [/ACY$/, delay(0.249, 0.081)],
  [/(5Q|XOR|F7)$/, delay(0.177, 0.06)],
  [/$/, OUTPUT_MUX],
]

/** For each block RAM that an address passes on its way along a column. */
const ADDRESS_CASCADE = delay(0.338, 0.106)

const SLICE_CELL = /^(SLICE_X(\d+)Y\d+)_(.*)$/

function findConstants({ logic }: Extraction): Map<Bit, Bit> {
  const constants = new Map<Bit, Bit>()
  for (const { cells } of logic.values())
    for (const { type, connections } of cells.values()) {
      if (type === 'GND') constants.set(connections.G![0]!, '0')
      if (type === 'VCC') constants.set(connections.P![0]!, '1')
    }
  // A DSP's controls have inverters behind their pins.
  for (const { cells } of logic.values())
    for (const { type, connections } of cells.values()) {
      const level = type === 'INV' && constants.get(connections.I![0]!)
      if (level) constants.set(connections.O![0]!, level === '0' ? '1' : '0')
    }
  return constants
}

function withConstants(cell: Cell, constants: Map<Bit, Bit>): Cell {
  let { connections } = cell
  for (const port in connections) {
    const bits = connections[port]!
    if (bits.some((bit) => constants.has(bit)))
      connections = { ...connections, [port]: bits.map((bit) => constants.get(bit) ?? bit) }
  }
  return connections === cell.connections ? cell : { ...cell, connections }
}

/** The processor is no cell of the netlist, but paths start and end in it. */
function cellsOf(tile: Tile, { cells, ports }: TileLogic): Iterable<[string, Cell]> {
  if (tile.tileClass.name !== 'PS') return cells
  const connections = Object.fromEntries([...ports].map(([port, { bits }]) => [port, bits]))
  return [...cells, ['PS7', { type: 'PS7', parameters: {}, connections }]]
}

/** For a net that reaches a cell at two pins: the slower way at the slow corner, and the quicker at the fast one. */
function worstOf(one: Connection, other: Connection | undefined): Connection {
  if (!other) return one
  const pick = (a: Delay, b: Delay): Delay => delay(Math.max(a.slow, b.slow), Math.min(a.fast, b.fast))
  return {
    ...one,
    nodes: [...one.nodes, ...other.nodes],
    route: pick(one.route, other.route),
    outputMux: pick(one.outputMux, other.outputMux),
  }
}

/** `route` is the delay of the wires that bring the net to the node. */
export function connectionOver(
  { routing, nets }: Extraction,
  net: number,
  node: Node,
  route: Delay,
): Connection {
  const { origin } = routing.trace(node)
  if (origin.kind !== 'bel' || !origin.pin.endsWith('MUX'))
    return { net, isRouted: true, nodes: [node], route, outputMux: NO_DELAY }
  const [, mux, isRoute] = OUTPUT_MUXES.find(([end]) => end.test(nets.name(net)))!
  return {
    net,
    isRouted: true,
    nodes: [node],
    route: isRoute ? sum(route, mux) : route,
    outputMux: isRoute ? NO_DELAY : mux,
  }
}

export function placedCells(extraction: Extraction): PlacedCell[] {
  const { logic, configuration } = extraction
  const routes = new RouteDelays(extraction)
  const constants = findConstants(extraction)

  function connect(tile: Tile, pin: RoutedPin): Connection {
    const { net, node, bel } = pin
    const passed = Math.abs(bel.tile.y - tile.y) / tile.tileClass.positions
    const route = sum(routes.to(pin), delay(passed * ADDRESS_CASCADE.slow, passed * ADDRESS_CASCADE.fast))
    return connectionOver(extraction, net, node, route)
  }

  const placed: PlacedCell[] = []
  for (const [tile, tileLogic] of logic) {
    const pinsByNet = groupBy(tileLogic.routedPins, ({ net }) => net)
    const sites = new Map(
      [...tile.tileClass.bels.values()].map((bel) => [bel, siteName(configuration.map, tile, bel.name)]),
    )
    for (const [name, extracted] of cellsOf(tile, tileLogic)) {
      const cell = withConstants(extracted, constants)
      const [, slice, x, part] = SLICE_CELL.exec(name) ?? []
      const site = slice ?? (cell.type === 'DSP48E1' ? name : undefined)
      const isInSliceM = tile.tileClass.name === 'CLBLM' && Number(x) % 2 === 0
      const connectionTo = (pin: CellPin): Connection => {
        const net = cell.connections[pin.port]![pin.bit] as number
        const fits = part ? slicePins(part, pin) : blockPins(cell.type, pin)
        let worst: Connection | undefined
        for (const routed of pinsByNet.get(net) ?? [])
          if ((!site || sites.get(routed.bel.bel) === site) && fits(routed))
            worst = worstOf(connect(tile, routed), worst)
        return worst ?? { net, isRouted: false, nodes: [], route: NO_DELAY, outputMux: NO_DELAY }
      }
      placed.push({ name, cell, part, isInSliceM, connectionTo })
    }
  }
  return placed
}
