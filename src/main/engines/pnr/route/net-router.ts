// Routes one net's connections. Each is an A* search backward from the sink until it meets the net's tree, so that its
// cost does not grow with the tree, and every input of a LUT can be a start.
import { Heap } from './heap.ts'
import type { WireGraph, WireIndex } from './wire-graph.ts'

/** Above 1, a search is quicker and may miss the best route. */
const LOOK_AHEAD = 1.35
/** What a wire costs, on average, for each nanosecond of its delay. */
const COST_PER_DELAY = 0.8
/** A branch slows the path that it leaves. On the longest path, that counts this many times a delay of its own. */
const BRANCH_WEIGHT = 10

export class NetRouter {
  /** By wire: how many nets use it, and what its past overuse adds to its cost. */
  readonly users: Uint16Array
  readonly history: Float32Array
  /** How much dearer a wire is for each other net that uses it. */
  pressure = 0
  readonly #graph: WireGraph
  readonly #width: number
  readonly #distanceCosts: Float32Array
  readonly #heap = new Heap()

  /** The tree of the net at hand. By wire: its mark if it is in it, its driver or -1, and its delay from the source. */
  readonly #treeMarks: Int32Array
  readonly #parents: Int32Array
  readonly #arrivals: Float32Array
  /** By wire of the tree: how many wires it drives, and the criticality of the most critical path through it. */
  readonly #branches: Uint16Array
  readonly #urgencies: Float32Array
  #treeMark = 0
  /** The places at which the tree is known to be within reach: a column, a row and a delay from the source. */
  #taps: number[] = []

  /** The search at hand. By wire: its mark if it was reached, the cost from it to the sink, and the wire that it drives. */
  readonly #searchMarks: Int32Array
  readonly #costs: Float32Array
  readonly #children: Int32Array
  #searchMark = 0

  /** `delayTable` is that of `tabulateDelays`. */
  constructor(graph: WireGraph, delayTable: Float32Array, width: number) {
    const { capacity } = graph
    this.#graph = graph
    this.#width = width
    this.#distanceCosts = delayTable.map((delay) => delay - delayTable[0]!)
    this.users = new Uint16Array(capacity)
    this.history = new Float32Array(capacity)
    this.#treeMarks = new Int32Array(capacity)
    this.#parents = new Int32Array(capacity)
    this.#arrivals = new Float32Array(capacity)
    this.#branches = new Uint16Array(capacity)
    this.#urgencies = new Float32Array(capacity)
    this.#searchMarks = new Int32Array(capacity)
    this.#costs = new Float32Array(capacity)
    this.#children = new Int32Array(capacity)
  }

  /** Takes a net off the chip, and starts its tree again from its sources. */
  begin(sources: WireIndex[], paths: (Int32Array | undefined)[]): void {
    const removed = ++this.#treeMark
    for (const path of paths) {
      for (let step = 1; path && step < path.length; step++) {
        if (this.#treeMarks[path[step]!] !== removed) this.users[path[step]!]!--
        this.#treeMarks[path[step]!] = removed
      }
    }
    this.#treeMark++
    this.#taps = []
    const { positions } = this.#graph
    for (const source of sources) {
      this.#treeMarks[source] = this.#treeMark
      this.#parents[source] = -1
      this.#arrivals[source] = 0
      this.#branches[source] = 0
      this.#urgencies[source] = 0
      this.#taps.push(positions[4 * source]!, positions[4 * source + 1]!, 0)
    }
  }

  /** Adds a path, from a source to a sink, to the tree. */
  keep(path: Int32Array, criticality: number): void {
    const { positions, delays } = this.#graph
    const urgencies = this.#urgencies
    for (let step = 1; step < path.length; step++) {
      const wire = path[step]!
      const parent = path[step - 1]!
      if (criticality > urgencies[parent]!) urgencies[parent] = criticality
      if (this.#treeMarks[wire] === this.#treeMark) continue
      this.#treeMarks[wire] = this.#treeMark
      this.#parents[wire] = parent
      this.#arrivals[wire] = this.#arrivals[parent]! + delays[wire]!
      this.#branches[wire] = 0
      this.#branches[parent]!++
      urgencies[wire] = 0
      this.users[wire]!++
      if (step > 1) this.#taps.push(positions[4 * wire]!, positions[4 * wire + 1]!, this.#arrivals[parent]!)
    }
  }

  /** Of a path of the tree, with what the tree's other branches add to it. */
  loadedDelayOf(path: Int32Array): number {
    const { branchDelays } = this.#graph
    let delay = this.#arrivals[path[path.length - 1]!]!
    for (let step = 0; step < path.length - 1; step++)
      delay += branchDelays[path[step]!]! * (this.#branches[path[step]!]! - 1)
    return delay
  }

  /** The cheapest path to any of the wires, or undefined if there is none. `criticality` weighs delay against cost. */
  search(sinks: WireIndex[], criticality: number): Int32Array | undefined {
    const graph = this.#graph
    const { positions, delays, branchDelays, costs: baseCosts } = graph
    const { users, history, pressure } = this
    const heap = this.#heap
    const marks = this.#searchMarks
    const treeMarks = this.#treeMarks
    const costs = this.#costs
    const children = this.#children
    const distanceCosts = this.#distanceCosts
    const width = this.#width
    const mark = ++this.#searchMark
    const rate = criticality + (1 - criticality) * COST_PER_DELAY
    const tap = this.#bestTap(positions[4 * sinks[0]!]!, positions[4 * sinks[0]! + 1]!, criticality, rate)
    const tapX = this.#taps[tap]!
    const tapY = this.#taps[tap + 1]!
    const tapCost = criticality * this.#taps[tap + 2]!
    const eagerness = LOOK_AHEAD * rate
    let bestCost = Infinity
    let joint = -1
    let jointChild = -1

    const reach = (wire: WireIndex, child: WireIndex, before: number): void => {
      if (treeMarks[wire] === this.#treeMark) {
        const slowing = BRANCH_WEIGHT * branchDelays[wire]! * this.#urgencies[wire]! ** 2
        const whole = before + criticality * this.#arrivals[wire]! + slowing
        if (whole >= bestCost) return
        bestCost = whole
        joint = wire
        jointChild = child
        return
      }
      const congestion = (baseCosts[wire]! + history[wire]!) * (1 + pressure * users[wire]!)
      const cost = before + criticality * delays[wire]! + (1 - criticality) * congestion
      if (marks[wire] === mark && cost >= costs[wire]! - 1e-4) return
      const at = 4 * wire
      const ahead = Math.min(
        distanceCosts[Math.abs(positions[at]! - tapX) + width * Math.abs(positions[at + 1]! - tapY)]!,
        distanceCosts[Math.abs(positions[at + 2]! - tapX) + width * Math.abs(positions[at + 3]! - tapY)]!,
      )
      const key = cost + tapCost + eagerness * ahead
      if (key >= bestCost) return
      marks[wire] = mark
      costs[wire] = cost
      children[wire] = child
      heap.push(key, wire)
    }

    heap.size = 0
    for (const sink of sinks) reach(sink, -1, 0)
    while (heap.size > 0 && heap.leastKey < bestCost - 1e-4) {
      const wire = heap.pop()
      const cost = costs[wire]!
      let next = graph.firstDriverOf(wire)
      for (const { drivers } = graph; drivers[next]! >= 0; next++) reach(drivers[next]!, wire, cost)
    }
    if (joint < 0) return undefined

    const path: WireIndex[] = []
    for (let wire = joint; wire >= 0; wire = this.#parents[wire]!) path.push(wire)
    path.reverse()
    for (let wire = jointChild; wire >= 0; wire = children[wire]!) path.push(wire)
    return Int32Array.from(path)
  }

  isInTree(wire: WireIndex): boolean {
    return this.#treeMarks[wire] === this.#treeMark
  }

  /** By another net. */
  isTaken(wire: WireIndex): boolean {
    return this.users[wire]! > Number(this.isInTree(wire))
  }

  /** What a search pays for the wire. */
  priceOf(wire: WireIndex): number {
    return (this.#graph.costs[wire]! + this.history[wire]!) * (1 + this.pressure * this.users[wire]!)
  }

  #bestTap(x: number, y: number, criticality: number, rate: number): number {
    const taps = this.#taps
    let best = 0
    let least = Infinity
    for (let tap = 0; tap < taps.length; tap += 3) {
      const distance =
        this.#distanceCosts[Math.abs(taps[tap]! - x) + this.#width * Math.abs(taps[tap + 1]! - y)]!
      const cost = rate * distance + criticality * taps[tap + 2]!
      if (cost >= least) continue
      least = cost
      best = tap
    }
    return best
  }
}
