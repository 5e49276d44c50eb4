// Which routes must be slower, and by how much, for every path within a clock to meet hold.
import { groupBy } from '#engines/base/collections'
import type { Node } from '#engines/xc7/chipdb'
import type { Extraction } from '#engines/xc7/extract'
import type { TimingOptions } from './analyse.ts'
import { HOLD, SETUP } from './checks.ts'
import { buildGraph, type Capture, type Graph, type PathStart } from './graph.ts'
import type { Connection } from './placed-cells.ts'
import { PathSearch } from './search.ts'

/** The hold slack that is aimed at. Routing again also changes the neighbours' delays a little. */
const MARGIN = 0.05
/** A wire takes from 2.3 to 3.5 times as long at the slow corner as at the fast one. */
const SLOW_PER_FAST = 3

/** What the worst path through a connection adds from its net onward, for each check. */
interface Onward {
  hold: number
  setup: number
}

/** One clock's paths from one edge to the same edge. A slower clock cures those between two edges. */
class HoldPaths {
  readonly #graph: Graph
  readonly #launched: Set<number>
  readonly #hold: PathSearch<PathStart>
  readonly #setup: PathSearch<PathStart>
  /** By net. */
  readonly #setupOnward: Float64Array
  readonly #period: number

  /** With no period, the clock is taken to run as fast as it can now. */
  constructor(graph: Graph, launches: PathStart[], captures: Capture[], period: number | undefined) {
    const { size, arcs } = graph
    this.#graph = graph
    this.#launched = new Set(launches.map(({ net }) => net))
    this.#hold = new PathSearch(graph)
    this.#hold.run(launches, HOLD.launch, Float64Array.from(arcs, HOLD.arc))
    this.#setup = new PathSearch(graph)
    this.#setup.run(launches, SETUP.launch, Float64Array.from(arcs, SETUP.arc))

    const onward = new Float64Array(size).fill(-Infinity)
    for (const capture of captures)
      onward[capture.input.net] = Math.max(onward[capture.input.net]!, SETUP.capture(capture))
    for (const arc of arcs.toReversed())
      onward[arc.from] = Math.max(onward[arc.from]!, SETUP.arc(arc) + onward[arc.to]!)
    this.#setupOnward = onward
    this.#period =
      period ?? launches.reduce((most, each) => Math.max(most, SETUP.launch(each) + onward[each.net]!), 0)
  }

  /**
   * Walks back from registers that hang on one branch of the clock. A path that is too quick is slowed at its last route
   * that has the setup slack for it, or else at its first.
   */
  findShortfalls(
    branch: number,
    captures: Capture[],
    note: (input: Connection, delay: number) => void,
  ): void {
    const { size, arcs } = this.#graph
    const unmended = new Float64Array(size).fill(-Infinity)
    const visit = (input: Connection, onward: Onward): void => {
      const { net } = input
      const early = this.#hold.worstAt(net, branch, HOLD.betweenBranches).cost + onward.hold + MARGIN
      if (early <= 0) return
      const needed = SLOW_PER_FAST * early
      const slack = this.#period - this.#setup.worstAt(net, branch, SETUP.betweenBranches).cost - onward.setup
      if (input.isRouted && (slack >= needed || this.#launched.has(net))) note(input, needed)
      else unmended[net] = Math.max(unmended[net]!, onward.hold)
    }
    for (const capture of captures)
      visit(capture.input, { hold: HOLD.capture(capture), setup: SETUP.capture(capture) })
    for (const arc of arcs.toReversed()) {
      if (unmended[arc.to] === -Infinity) continue
      visit(arc.input, {
        hold: HOLD.arc(arc) + unmended[arc.to]!,
        setup: SETUP.arc(arc) + this.#setupOnward[arc.to]!,
      })
    }
  }
}

/** Nets that registers outside the circuit drive, `delay` after the rising edge of one of its clocks. */
export interface Entries {
  names: string[]
  clock: string
  delay: PathStart['delay']
}

export interface HoldOptions extends TimingOptions {
  entries?: Entries
}

/** No register of the circuit hangs on this branch of a clock. */
const OUTSIDE_BRANCH = -2

function startsOf({ nets }: Extraction, { names, clock: name, delay }: Entries): PathStart[] {
  const clock = { name, falling: false, latency: { slow: 0, fast: 0 }, branch: OUTSIDE_BRANCH }
  return names.map((entry) => ({ net: nets.net(entry), clock, delay }))
}

/** By the node at which a route ends: the delay that it lacks, in nanoseconds at the slow corner. */
export function findHoldShortfalls(extraction: Extraction, options: HoldOptions = {}): Map<Node, number> {
  const graph = buildGraph(extraction, options.falsePaths)
  const shortfalls = new Map<Node, number>()
  function note({ nodes }: Connection, delay: number): void {
    for (const node of nodes) shortfalls.set(node, Math.max(shortfalls.get(node) ?? 0, delay))
  }
  const edgeOf = ({ clock }: PathStart | Capture): string => `${clock.name} ${clock.falling}`
  const capturesByEdge = groupBy(graph.captures, edgeOf)
  const starts = [...graph.launches, ...(options.entries ? startsOf(extraction, options.entries) : [])]
  for (const [edge, launches] of groupBy(
    starts.filter(({ net }) => net < graph.size),
    edgeOf,
  )) {
    const captures = capturesByEdge.get(edge) ?? []
    const paths = new HoldPaths(graph, launches, captures, options.periods?.get(launches[0]!.clock.name))
    for (const [branch, ends] of groupBy(captures, ({ clock }) => clock.branch))
      paths.findShortfalls(branch, ends, note)
  }
  return shortfalls
}
