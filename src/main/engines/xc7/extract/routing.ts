// The routing of a configuration: which pips are on, and so where each node gets its signal from. Traced routes are
// kept as a tree, so that after a write only the nodes downstream of the written tiles are traced again.
import { NO_NODE, nameOfWire, type Grid, type Node, type Tile } from '#engines/xc7/chipdb'
import { BelSettings, ILLEGAL, type Configuration } from '#engines/xc7/features'
import { blankDrivers, type BelPin, type BlankDrivers } from './blank-drivers.ts'

/** A mux that has any bit set. */
export interface Switch {
  tile: Tile
  node: Node
  /** NO_NODE if the mux is off or has an illegal pattern. */
  source: Node
  inverts: boolean
  illegal: boolean
}

/** Where a signal starts. `node` is the last one that could be followed. */
export type Origin = { node: Node } & (
  | ({ kind: 'bel' } & BelPin)
  | { kind: 'low' | 'high' }
  | { kind: 'entry'; net: string }
  | { kind: 'undriven' | 'illegal' | 'conflict' | 'loop' }
)

interface Traced {
  origin: Origin
  inverted: boolean
  /** One hop upstream. An origin has none. */
  source?: Node
  /** The nodes that were traced through this one, and the tiles that asked for it. */
  children?: Node[]
  readers?: Set<Tile>
}

/** What an update may have changed. */
export interface Stale {
  /** Traced nodes whose origin has been forgotten. */
  nodes: Node[]
  /** The tiles that had asked for any of those. */
  readers: Set<Tile>
}

/** Their outputs float until they are enabled. */
const CLOCK_BUFFER = /^BUF/

export class Routing {
  readonly #configuration: Configuration
  readonly #grid: Grid
  readonly #blankDrivers: BlankDrivers
  readonly #entries: ReadonlyMap<Node, string> | undefined
  readonly #switchesByTile = new Map<Tile, Switch[]>()
  readonly #switchesByNode = new Map<Node, Switch[]>()
  readonly #traced = new Map<Node, Traced>()
  /** By tile: the nodes that were traced to its bels. */
  readonly #outputs = new Map<Tile, Node[]>()

  /** It starts as that of a blank device. A trace ends at any of `entries`, whatever drives it. */
  constructor(configuration: Configuration, entries?: ReadonlyMap<Node, string>) {
    this.#entries = entries
    this.#configuration = configuration
    this.#grid = configuration.map.grid
    this.#blankDrivers = blankDrivers(this.#grid)
  }

  *switches(): Generator<Switch> {
    for (const switches of this.#switchesByTile.values()) yield* switches
  }

  driversOf(node: Node): Switch[] {
    return this.#switchesByNode.get(node) ?? []
  }

  switchesIn(tile: Tile): Switch[] {
    return this.#switchesByTile.get(tile) ?? []
  }

  /** Reads the muxes of some tiles again. */
  update(tiles: Iterable<Tile>): Stale {
    const stale: Stale = { nodes: [], readers: new Set() }
    for (const tile of tiles) {
      const before = this.switchesIn(tile)
      const after = this.#readSwitches(tile)
      const isIn = (switches: Switch[], { node, source, inverts, illegal }: Switch): boolean =>
        switches.some(
          (each) =>
            each.node === node &&
            each.source === source &&
            each.inverts === inverts &&
            each.illegal === illegal,
        )
      const kept = before.filter((each) => isIn(after, each))
      const added = after.filter((each) => !isIn(before, each))
      for (const each of before) if (!kept.includes(each)) this.#remove(each, stale)
      for (const each of added) this.#add(each, stale)
      if (after.length > 0) this.#switchesByTile.set(tile, kept.concat(added))
      else this.#switchesByTile.delete(tile)

      for (const node of this.#outputs.get(tile) ?? []) this.#forget(node, stale)
      this.#outputs.delete(tile)
    }
    return stale
  }

  /** `reader` is given back by `update` once the answer may no longer hold. */
  trace(node: Node, reader?: Tile): Pick<Traced, 'origin' | 'inverted'> {
    const traced = this.#traced.get(node) ?? this.#follow(node)
    if (reader) (traced.readers ??= new Set()).add(reader)
    return traced
  }

  /** The node that feeds one that has been traced, unless its signal starts there. */
  sourceOf(node: Node): Node | undefined {
    return this.#traced.get(node)?.source
  }

  #follow(start: Node): Traced {
    const path: { node: Node; inverts: boolean }[] = []
    let node = start
    let upstream = this.#traced.get(node)
    while (!upstream) {
      const step = this.#step(node)
      if ('kind' in step) this.#traced.set(node, (upstream = { origin: step, inverted: false }))
      else if (path.some((each) => each.node === step.source)) {
        this.#traced.set(node, (upstream = { origin: { kind: 'loop', node }, inverted: false }))
        path.push({ node, inverts: false })
        return this.#closeLoop(path, upstream)
      } else {
        path.push({ node, inverts: step.inverts })
        node = step.source
        upstream = this.#traced.get(node)
      }
    }
    for (let index = path.length - 1; index >= 0; index--) {
      const { node: downstream, inverts } = path[index]!
      ;(upstream.children ??= []).push(downstream)
      upstream = { origin: upstream.origin, inverted: upstream.inverted !== inverts, source: node }
      this.#traced.set(downstream, upstream)
      node = downstream
    }
    return upstream
  }

  /** The nodes on the way into a loop share one record, so that a change to any of them is a change to all. */
  #closeLoop(path: { node: Node }[], loop: Traced): Traced {
    loop.children = path.map(({ node }) => node)
    for (const { node } of path) this.#traced.set(node, loop)
    return loop
  }

  /** One hop upstream, or the origin if there is none. */
  #step(node: Node): Origin | { source: Node; inverts: boolean } {
    if (node === NO_NODE) return { kind: 'undriven', node }
    const net = this.#entries?.get(node)
    if (net !== undefined) return { kind: 'entry', node, net }
    const switches = this.#switchesByNode.get(node)
    if (switches) {
      if (switches.length > 1) return { kind: 'conflict', node }
      return switches[0]!.illegal ? { kind: 'illegal', node } : switches[0]!
    }
    const { kind } = this.#grid.database.wireKinds[nameOfWire(node)]!
    if (kind === 'low' || kind === 'high') return { kind, node }
    const driver = this.#blankDrivers.find(node)
    if (!driver) return { kind: 'undriven', node }
    if ('source' in driver)
      return { source: this.#grid.node(driver.tile, driver.source), inverts: driver.inverts }

    const outputs = this.#outputs.get(driver.tile)
    if (outputs) outputs.push(node)
    else this.#outputs.set(driver.tile, [node])
    const floats =
      CLOCK_BUFFER.test(driver.bel.name) &&
      !new BelSettings(this.#configuration, driver.tile, driver.bel.name).flag('ENABLE')
    return floats ? { kind: 'undriven', node } : { kind: 'bel', node, ...driver }
  }

  #readSwitches(tile: Tile): Switch[] {
    const { destinations, pipSources, pipInverts } = tile.tileClass.muxes
    return this.#configuration.muxStates(tile).map(({ mux, pip }) => ({
      tile,
      node: this.#grid.node(tile, destinations[mux]!),
      source: pip < 0 ? NO_NODE : this.#grid.node(tile, pipSources[pip]!),
      inverts: pipInverts[pip] === 1,
      illegal: pip === ILLEGAL,
    }))
  }

  #add(added: Switch, stale: Stale): void {
    const others = this.#switchesByNode.get(added.node)
    if (others) others.push(added)
    else this.#switchesByNode.set(added.node, [added])
    this.#forget(added.node, stale)
  }

  #remove(removed: Switch, stale: Stale): void {
    const others = this.driversOf(removed.node).filter((each) => each !== removed)
    if (others.length > 0) this.#switchesByNode.set(removed.node, others)
    else this.#switchesByNode.delete(removed.node)
    this.#forget(removed.node, stale)
  }

  #forget(node: Node, stale: Stale): void {
    const traced = this.#traced.get(node)
    if (!traced) return
    this.#traced.delete(node)
    stale.nodes.push(node)
    for (const reader of traced.readers ?? []) stale.readers.add(reader)
    for (const child of traced.children ?? []) this.#forget(child, stale)
  }
}
