// Routing by negotiated congestion (McMurchie and Ebeling, "PathFinder"). After the first round only the connections
// that share a wire with another net, or that lie on the longest paths, are routed again.
import { seededRandom } from '#engines/base/random'
import { listOf, plural } from '#engines/base/text'
import { InputError } from '#shared/problems.ts'
import type { Architecture, Wire } from '../architecture.ts'
import { estimateBranchDelays, tabulateDelays } from '../delay-table.ts'
import { countConnections, type PackedDesign, type Place, type Progress } from '../design.ts'
import { PinTable } from '../place/pins.ts'
import { Criticalities } from '../timing.ts'
import { findDetour } from './detour.ts'
import { NetRouter } from './net-router.ts'
import { WireGraph, type WireIndex } from './wire-graph.ts'

/** The wires ran out. Another placement, or a looser one, may do. */
export class DoesNotRoute extends InputError {}

const HISTORY_COST = 0.04
const MAX_CRITICALITY = 0.995
/** Where this much pressure has not cleared the wires, even the longest paths must make way. */
const STUCK = { pressure: 1000, criticality: 0.9 }
/** The share of a connection's urgency that is kept from round to round. */
const MEMORY = 0.95
/** The last wires of a path, to which its pin may have no alternative. */
const PIN_WIRES = 3
const PLACES_NAMED = 3

interface RoutedNet {
  name(): string
  firstConnection: number
  sources: WireIndex[]
  sinks: WireIndex[][]
  paths: (Int32Array | undefined)[]
  /** Clocks and constants have no criticality of their own. */
  isTimed: boolean
}

export class Negotiation {
  readonly #nets: RoutedNet[]
  /** In which they are routed: those with most sinks first. */
  readonly #order: RoutedNet[]
  readonly #graph: WireGraph
  readonly #architecture: Architecture
  readonly #router: NetRouter
  readonly #criticalities: Criticalities
  readonly #delays: Float32Array
  /** By connection: its criticality, with some memory of earlier rounds. */
  readonly #urgency: Float32Array
  /** For the connections that were too quick: the least delay that they must have. */
  readonly #leastDelays = new Map<number, number>()
  /** Those of them that have not been routed again yet. */
  readonly #tooQuick = new Set<number>()
  /** Those, and the others that must be routed again with them. */
  readonly #displaced = new Set<number>()

  constructor(
    architecture: Architecture,
    design: PackedDesign,
    placement: Place[],
    reserved: ReadonlySet<Wire>,
    seed: number,
  ) {
    const graph = (this.#graph = new WireGraph(architecture, reserved))
    const table = tabulateDelays(architecture)
    const indexes = (wires: Wire[]): WireIndex[] => wires.map((wire) => graph.indexOf(wire))
    let connections = 0
    this.#nets = design.terminalsAt(placement).map(({ sources, sinks }, net) => ({
      name: design.nets[net]!.name,
      firstConnection: (connections += sinks.length) - sinks.length,
      sources: indexes(sources),
      sinks: sinks.map(indexes),
      paths: sinks.map((wires) => (wires.length > 0 ? undefined : new Int32Array())),
      isTimed: !!design.nets[net]!.driver,
    }))
    const random = seededRandom(seed)
    this.#order = this.#nets
      .map((net) => ({ net, rank: net.sinks.length + random.next() }))
      .sort((a, b) => b.rank - a.rank)
      .map(({ net }) => net)
    const pins = new PinTable(design)
    const positions = [...placement.map(({ site }) => architecture.sites[site]!), ...pins.terminals]
    this.#architecture = architecture
    this.#router = new NetRouter(graph, table, architecture.width)
    this.#criticalities = new Criticalities(design.timing, countConnections(design.nets))
    this.#delays = pins.estimateDelays(
      positions.map(({ x }) => x),
      positions.map(({ y }) => y),
      table,
      architecture.width,
    )
    estimateBranchDelays(architecture, design.nets).forEach(
      (delay, connection) => (this.#delays[connection]! += delay),
    )
    this.#urgency = new Float32Array(this.#delays.length)
    this.#criticalities.update(this.#delays)
  }

  /** See `Criticalities`. It is 0 if nothing is timed. */
  get badness(): number {
    return this.#criticalities.badness
  }

  /** Gives a function that brings the present routes back. */
  save(): () => void {
    const saved = this.#nets.map(({ paths }) => [...paths])
    const delays = this.#delays.slice()
    return () => {
      this.#nets.forEach((net, index) => {
        this.#router.begin(net.sources, net.paths)
        net.paths = [...saved[index]!]
        for (const path of net.paths) this.#router.keep(path!, 0)
      })
      this.#delays.set(delays)
      this.#criticalities.update(delays)
    }
  }

  /** By net and by sink. */
  paths(): Wire[][][] {
    const { wires } = this.#graph
    return this.#nets.map(({ paths }) => paths.map((path) => Array.from(path!, (wire) => wires[wire]!)))
  }

  /** From now on, the connections that end at these wires must take so much longer than they do. */
  demandDelays(extraDelays: ReadonlyMap<Wire, number>): void {
    for (const { paths, firstConnection } of this.#nets) {
      paths.forEach((path, sink) => {
        const extra = path!.length > 0 && extraDelays.get(this.#graph.wires[path!.at(-1)!]!)
        if (!extra) return
        this.#leastDelays.set(firstConnection + sink, this.#graph.delayOf(path!) + extra)
        this.#tooQuick.add(firstConnection + sink)
        // Another sink of the net may hang on a wire that this one cannot do without, and would hold that in place.
        const lastWires = path!.subarray(1).subarray(-PIN_WIRES)
        paths.forEach((other, sibling) => {
          if (lastWires.some((wire) => other!.includes(wire))) this.#displaced.add(firstConnection + sibling)
        })
      })
    }
  }

  /**
   * `pressure` is how much dearer a wire is for each other net that uses it. A connection whose criticality is
   * above `nearLongest` is routed again even if nothing is in its way. Gives the wires that are then overused.
   */
  round(pressure: number, nearLongest: number, progress: Progress): WireIndex[] {
    const router = this.#router
    router.pressure = pressure
    const most = pressure < STUCK.pressure ? MAX_CRITICALITY : STUCK.criticality
    this.#criticalities.values.forEach((value, connection) => {
      const urgency = Math.min(most, value ** 4)
      const remembered = MEMORY * this.#urgency[connection]! + (1 - MEMORY) * urgency
      this.#urgency[connection] = Math.min(most, Math.max(urgency, remembered))
    })
    this.#order.forEach((net, index) => {
      if (index % 256 === 0) progress(index / this.#order.length)
      this.#reroute(net, nearLongest)
    })
    this.#tooQuick.clear()
    this.#displaced.clear()
    this.#criticalities.update(this.#delays)
    const overused: WireIndex[] = []
    for (let wire = 0; wire < this.#graph.count; wire++) {
      if (router.users[wire]! < 2) continue
      overused.push(wire)
      router.history[wire]! += HISTORY_COST * (router.users[wire]! - 1)
    }
    return overused
  }

  #reroute(net: RoutedNet, nearLongest: number): void {
    const router = this.#router
    const { users } = router
    const { paths, firstConnection } = net
    const criticality = this.#criticalities.values
    const again: number[] = []
    for (let sink = 0; sink < paths.length; sink++) {
      const path = paths[sink]
      if (path?.length === 0) continue
      let isSound = !!path && criticality[firstConnection + sink]! <= nearLongest
      for (let step = 1; isSound && step < path!.length; step++) isSound = users[path![step]!]! < 2
      if (!isSound || this.#displaced.has(firstConnection + sink)) again.push(sink)
    }
    if (again.length === 0) return

    router.begin(net.sources, paths)
    for (const sink of again) paths[sink] = undefined
    const urgencyOf = (sink: number): number => this.#urgency[firstConnection + sink]!
    paths.forEach((path, sink) => path && router.keep(path, urgencyOf(sink)))
    const rankOf = (sink: number): number =>
      urgencyOf(sink) + Number(this.#tooQuick.has(firstConnection + sink))
    for (const sink of again.sort((a, b) => rankOf(b) - rankOf(a))) {
      const leastDelay = this.#leastDelays.get(firstConnection + sink)
      const path = leastDelay
        ? findDetour(router, this.#graph, net.sinks[sink]!, leastDelay)
        : router.search(net.sinks[sink]!, urgencyOf(sink))
      paths[sink] = path
      if (!path) {
        const end = this.#architecture.nameOfWire(this.#graph.wires[net.sinks[sink]![0]!]!)
        throw new DoesNotRoute(
          `The design does not route: no wires that may be used lead ${net.name()} to ${end}.`,
        )
      }
      router.keep(path, urgencyOf(sink))
    }
    if (!net.isTimed) return
    paths.forEach((path, sink) => {
      if (path!.length > 0) this.#delays[firstConnection + sink] = router.loadedDelayOf(path!)
    })
  }

  explain(overused: WireIndex[], rounds: number): DoesNotRoute {
    const places = overused.slice(0, PLACES_NAMED).map((wire) => {
      const rivals = this.#nets.filter(({ paths }) => paths.some((path) => path!.includes(wire)))
      return `${this.#architecture.nameOfWire(this.#graph.wires[wire]!)}, wanted by ${listOf(rivals.map(({ name }) => name()))}`
    })
    return new DoesNotRoute(
      `The design does not route: after ${rounds} rounds, more than one net still needs ${plural(overused.length, 'wire')}. ` +
        `They ran out at ${places.join('; ')}.`,
    )
  }
}
