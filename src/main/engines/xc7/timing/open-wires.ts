// The parts of paths that cross a circuit's open wires. The part that ends at a wire, and the part that starts there in
// another circuit, add up to what the analyser would find in the two together.
import type { Node } from '#engines/xc7/chipdb'
import type { Extraction } from '#engines/xc7/extract'
import { HOLD, SETUP, type Check } from './checks.ts'
import { findClocks, type ClockPin } from './clocks.ts'
import { buildGraph, type FalsePaths, type Graph } from './graph.ts'
import { connectionOver, type Connection } from './placed-cells.ts'
import { RouteDelays } from './route-delays.ts'

/** The costs of the worst paths for each check, in nanoseconds. They are -Infinity where there is no path. */
export interface PathPart {
  setup: number
  hold: number
}

/** What a path costs on top of its parts, since its two ends hang on different branches of the clock. */
export const crossingCosts: PathPart = { setup: SETUP.betweenBranches, hold: HOLD.betweenBranches }

export class OpenWireTiming {
  readonly #extraction: Extraction
  readonly #graph: Graph
  /** By exit. A constant has none. */
  readonly #exits = new Map<Node, Connection>()

  constructor(extraction: Extraction, falsePaths?: FalsePaths<string>) {
    const routes = new RouteDelays(extraction)
    this.#extraction = extraction
    this.#graph = buildGraph(extraction, falsePaths)
    for (const node of extraction.openWires?.exits ?? []) {
      const net = extraction.netFrom(extraction.routing.trace(node).origin)
      if (typeof net === 'number')
        this.#exits.set(node, connectionOver(extraction, net, node, routes.toExit(node)))
    }
  }

  /** For exits that carry a clock. */
  clocksAt(exits: Node[]): ClockPin[] {
    const connections = exits.map((exit) => this.#exits.get(exit)!)
    const find = findClocks(this.#graph.arcs, this.#extraction.nets, connections)
    return connections.map((connection) => find(connection, false)[0]!)
  }

  /** From the registers on one edge of a clock, by exit. */
  fromRegisters(clock: string, falling: boolean): (exit: Node) => PathPart {
    const launches = this.#graph.launches.filter((each) => isOn(each.clock, clock, falling))
    const [setups, holds] = [SETUP, HOLD].map((check) =>
      this.#forward(
        check,
        launches.map((launch) => [launch.net, check.launch(launch)]),
      ),
    )
    return (exit) => ({
      setup: this.#atExit(setups!, exit, 'slow'),
      hold: this.#atExit(holds!, exit, 'fast'),
    })
  }

  /** To the registers on one edge of a clock, by the name of an entry's net. */
  toRegisters(clock: string, falling: boolean): (entry: string) => PathPart {
    const { size, arcs, captures } = this.#graph
    const [setups, holds] = [SETUP, HOLD].map((check) => {
      const costs = new Float64Array(size).fill(-Infinity)
      for (const capture of captures)
        if (isOn(capture.clock, clock, falling))
          costs[capture.input.net] = Math.max(costs[capture.input.net]!, check.capture(capture))
      for (const arc of arcs.toReversed())
        costs[arc.from] = Math.max(costs[arc.from]!, check.arc(arc) + costs[arc.to]!)
      return costs
    })
    return (entry) => {
      const net = this.#extraction.nets.net(entry)
      return { setup: setups![net] ?? -Infinity, hold: holds![net] ?? -Infinity }
    }
  }

  /** The longest delay from any of these entries that meets no register, by exit. */
  fromEntries(entries: string[]): (exit: Node) => number {
    const costs = this.#forward(
      SETUP,
      entries.map((entry) => [this.#extraction.nets.net(entry), 0]),
    )
    return (exit) => this.#atExit(costs, exit, 'slow')
  }

  /** By net. Only those that are reached are in it. */
  #forward(check: Check, starts: [net: number, cost: number][]): number[] {
    const costs: number[] = []
    const offer = (net: number, cost: number): void => void (costs[net] = Math.max(costs[net] ?? cost, cost))
    for (const [net, cost] of starts) offer(net, cost)
    for (const arc of this.#graph.arcs)
      if (costs[arc.from] !== undefined) offer(arc.to, costs[arc.from]! + check.arc(arc))
    return costs
  }

  #atExit(costs: number[], exit: Node, corner: 'slow' | 'fast'): number {
    const connection = this.#exits.get(exit)
    if (!connection) return -Infinity
    const delay = connection.outputMux[corner] + connection.route[corner]
    return (costs[connection.net] ?? -Infinity) + (corner === 'slow' ? delay : -delay)
  }
}

const isOn = (pin: ClockPin, clock: string, falling: boolean): boolean =>
  pin.name === clock && pin.falling === falling
