// Static timing over a graph of pins, which knows nothing of cells. It runs a hundred times on a design that has no
// routes yet, so it has one corner, an ideal clock and no paths to show. An architecture's own analyser has the last word.
import { orderArcs } from '#engines/base/collections'

export interface TimingArc {
  from: number
  to: number
  delay: number
  /** The connection whose routed delay is added, or -1. */
  connection: number
}

/** Where paths start, `delay` after a clock's edge, or where they end, that long before one. */
export interface TimingEnd {
  node: number
  clock: number
  delay: number
}

export interface TimingGraph {
  nodeCount: number
  arcs: TimingArc[]
  launches: TimingEnd[]
  captures: TimingEnd[]
  /** By clock: the period that it must meet, where one is given. */
  periods: (number | undefined)[]
}

/** Finds how near each connection is to the longest path of its clock. It is made once, and run many times. */
export class Criticalities {
  /** By connection, from 0 to 1. */
  readonly values: Float32Array
  /** By clock: its longest path, setup time included. */
  readonly longest: number[]
  readonly #graph: TimingGraph
  readonly #from: Int32Array
  readonly #to: Int32Array
  readonly #connection: Int32Array
  readonly #fixedDelay: Float32Array
  readonly #delay: Float32Array
  readonly #arrival: Float32Array
  readonly #remaining: Float32Array

  /** `offsets` are by connection, and are added to the delays of every update. */
  constructor(graph: TimingGraph, connections: number, offsets?: Float32Array) {
    const { nodeCount, periods } = graph
    const arcs = orderArcs(nodeCount, graph.arcs).ordered
    this.values = new Float32Array(connections)
    this.longest = periods.map(() => 0)
    this.#graph = graph
    this.#from = Int32Array.from(arcs, ({ from }) => from)
    this.#to = Int32Array.from(arcs, ({ to }) => to)
    this.#connection = Int32Array.from(arcs, ({ connection }) => connection)
    this.#fixedDelay = Float32Array.from(
      arcs,
      ({ delay, connection }) => delay + (offsets?.[connection] ?? 0),
    )
    this.#delay = new Float32Array(arcs.length)
    this.#arrival = new Float32Array(nodeCount)
    this.#remaining = new Float32Array(nodeCount)
  }

  /** One figure for all clocks, to be made small: each one's longest path against its period, or else as it is. */
  get badness(): number {
    const { periods } = this.#graph
    const ratios = this.longest.flatMap((path, clock) => (periods[clock] ? path / periods[clock] : []))
    return Math.max(0, ...(ratios.length > 0 ? ratios : this.longest))
  }

  update(connectionDelays: Float32Array): void {
    const { periods } = this.#graph
    for (let arc = 0; arc < this.#delay.length; arc++) {
      const connection = this.#connection[arc]!
      this.#delay[arc] = this.#fixedDelay[arc]! + (connection < 0 ? 0 : connectionDelays[connection]!)
    }
    // A clock with more slack than another matters less. That is judged by the figures of the update before.
    const worst = this.badness
    const isConstrained = periods.some(Boolean)
    this.values.fill(0)
    periods.forEach((period, clock) => {
      const longest = (this.longest[clock] = this.#propagate(clock))
      const allowed = period ? period * worst : isConstrained ? 0 : worst
      if (longest > 0) this.#rate(Math.max(longest, periods.length > 1 ? allowed : 0))
    })
  }

  #propagate(clock: number): number {
    const [from, to, delay] = [this.#from, this.#to, this.#delay]
    const arrival = this.#arrival.fill(-Infinity)
    const remaining = this.#remaining.fill(-Infinity)
    for (const start of this.#graph.launches)
      if (start.clock === clock) arrival[start.node] = Math.max(arrival[start.node]!, start.delay)
    for (let arc = 0; arc < delay.length; arc++) {
      const time = arrival[from[arc]!]! + delay[arc]!
      if (time > arrival[to[arc]!]!) arrival[to[arc]!] = time
    }
    let longest = 0
    for (const end of this.#graph.captures) {
      if (end.clock !== clock) continue
      remaining[end.node] = Math.max(remaining[end.node]!, end.delay)
      longest = Math.max(longest, arrival[end.node]! + end.delay)
    }
    for (let arc = delay.length - 1; arc >= 0; arc--) {
      const time = remaining[to[arc]!]! + delay[arc]!
      if (time > remaining[from[arc]!]!) remaining[from[arc]!] = time
    }
    return longest
  }

  #rate(reference: number): void {
    for (let arc = 0; arc < this.#delay.length; arc++) {
      const connection = this.#connection[arc]!
      if (connection < 0) continue
      const through = this.#arrival[this.#from[arc]!]! + this.#delay[arc]! + this.#remaining[this.#to[arc]!]!
      if (through / reference > this.values[connection]!)
        this.values[connection] = Math.min(1, through / reference)
    }
  }
}
