// The worst path from a set of registers to each net, by one pass over the arcs.
//
// A path between two branches of a clock tree is charged more than one within a branch. So each net keeps two
// entries, at 2 * net and the next index: its worst path, and the worst of those that start on another branch.
import type { Arc, Graph, Launch, PathStart } from './graph.ts'

export interface Path<Start extends PathStart = Launch> {
  launch: Start
  arcs: Arc[]
}

export class PathSearch<Start extends PathStart = Launch> {
  readonly #arcs: Arc[]
  readonly #costs: Float64Array
  readonly #branches: Int32Array
  /** The arc into the net, or for a path that starts there, the complement of its launch's index. */
  readonly #steps: Int32Array
  readonly #previous: Int32Array
  /** By arc. They are read for every clock, and most arcs are then passed over. */
  readonly #sources: Int32Array
  #launches: Start[] = []

  constructor({ size, arcs }: Graph) {
    this.#arcs = arcs
    this.#costs = new Float64Array(2 * size)
    this.#branches = new Int32Array(2 * size)
    this.#steps = new Int32Array(2 * size)
    this.#previous = new Int32Array(2 * size)
    this.#sources = new Int32Array(arcs.length).map((_, arc) => arcs[arc]!.from)
  }

  /** The worst path is the one of the greatest cost. */
  run(launches: Start[], launchCost: (launch: Start) => number, arcCosts: Float64Array): void {
    const costs = this.#costs.fill(-Infinity)
    this.#launches = launches
    launches.forEach((launch, index) =>
      this.#offer(launch.net, launchCost(launch), launch.clock.branch, ~index, -1),
    )
    for (let arc = 0; arc < arcCosts.length; arc++) {
      const first = 2 * this.#sources[arc]!
      for (let entry = first; entry < first + 2 && costs[entry] !== -Infinity; entry++)
        this.#offer(this.#arcs[arc]!.to, costs[entry]! + arcCosts[arc]!, this.#branches[entry]!, arc, entry)
    }
  }

  /** For a register on `branch`, where a path from any other costs `penalty` more. With no path it is -Infinity. */
  worstAt(net: number, branch: number, penalty: number): { cost: number; entry: number } {
    const costOf = (entry: number): number =>
      this.#costs[entry]! + (this.#branches[entry] === branch ? 0 : penalty)
    const entry = costOf(2 * net + 1) > costOf(2 * net) ? 2 * net + 1 : 2 * net
    return { cost: costOf(entry), entry }
  }

  pathTo(last: number): Path<Start> {
    const arcs: Arc[] = []
    let entry = last
    for (; this.#steps[entry]! >= 0; entry = this.#previous[entry]!)
      arcs.push(this.#arcs[this.#steps[entry]!]!)
    return { launch: this.#launches[~this.#steps[entry]!]!, arcs: arcs.reverse() }
  }

  #offer(net: number, cost: number, branch: number, step: number, previous: number): void {
    const first = 2 * net
    const isOtherBranch = this.#branches[first] !== branch
    if (cost > this.#costs[first]!) {
      if (isOtherBranch)
        this.#store(
          first + 1,
          this.#costs[first]!,
          this.#branches[first]!,
          this.#steps[first]!,
          this.#previous[first]!,
        )
      this.#store(first, cost, branch, step, previous)
    } else if (isOtherBranch && cost > this.#costs[first + 1]!)
      this.#store(first + 1, cost, branch, step, previous)
  }

  #store(entry: number, cost: number, branch: number, step: number, previous: number): void {
    this.#costs[entry] = cost
    this.#branches[entry] = branch
    this.#steps[entry] = step
    this.#previous[entry] = previous
  }
}
