// From frames to cells, tile by tile. Nets and cells are named after their sites, so a tile can be extracted again by
// itself, and after a write that is done only for the written tiles and for those that a changed route leads to.
import type { Bit, NetNames } from '#engines/netlist/core'
import type { Node, Tile } from '#engines/xc7/chipdb'
import { BelSettings, Configuration, type ChipMap } from '#engines/xc7/features'
import type { Column } from '#shared/device/die.ts'
import type { BelPin } from './blank-drivers.ts'
import { ALWAYS_PRESENT, extractTile } from './extract-tile.ts'
import { Routing, type Origin } from './routing.ts'
import { siteName } from './sites.ts'
import { sliceOutput } from './slices.ts'
import type { TileLogic } from './tile-logic.ts'
import { TileReader, pinNet, type ExtractionSources } from './tile-reader.ts'

export interface TileChange {
  tile: Tile
  before: TileLogic | undefined
  after: TileLogic | undefined
}

/** Where the frames hold only a part of a circuit: the wires at which that part meets the rest. */
export interface OpenWires {
  /** Those that the rest drives, each with a name for its net. */
  entries: ReadonlyMap<Node, string>
  /** Those that the rest reads. */
  exits: Node[]
}

export class Extraction implements ExtractionSources {
  readonly configuration: Configuration
  readonly routing: Routing
  readonly nets: NetNames
  readonly expected: ReadonlySet<string>
  readonly openWires: OpenWires | undefined
  /** Only the tiles that have any. */
  readonly logic = new Map<Tile, TileLogic>()
  readonly #dependants = new Map<Tile, Set<Tile>>()
  /** By tile: the nets on the output pins that have been asked for, by the pin's node. */
  readonly #outputs = new Map<Tile, Map<number, Bit>>()

  /** `words` holds every frame of the device, and is read in place. Nothing is extracted until `update`. */
  constructor(
    map: ChipMap,
    words: Uint32Array,
    nets: NetNames,
    expected: ReadonlySet<string> = new Set(),
    openWires?: OpenWires,
  ) {
    this.openWires = openWires
    this.expected = expected
    this.configuration = new Configuration(map, words)
    this.routing = new Routing(this.configuration, openWires?.entries)
    this.nets = nets
  }

  /** Takes in the frames of some columns, or of all. */
  update(columns?: Iterable<Column>): TileChange[] {
    const { map } = this.configuration
    const written = new Set(columns ? [] : map.grid.tiles)
    for (const column of columns ?? []) for (const { tile } of map.rectanglesIn(column)) written.add(tile)

    const stale = this.routing.update(written).readers
    for (const tile of written) {
      if (tile.tileClass.bels.size === 0) continue
      stale.add(tile)
      for (const dependant of this.#dependants.get(tile) ?? []) stale.add(dependant)
      this.#dependants.delete(tile)
      this.#outputs.delete(tile)
    }
    const changes: TileChange[] = []
    for (const tile of [...stale].sort((a, b) => a.index - b.index)) {
      const before = this.logic.get(tile)
      const after = this.#extract(tile)
      if (after) this.logic.set(tile, after)
      else this.logic.delete(tile)
      if (before || after) changes.push({ tile, before, after })
    }
    return changes
  }

  netFrom(origin: Origin): Bit {
    if (origin.kind === 'bel') return this.#outputOf(origin)
    if (origin.kind === 'entry') return this.nets.net(origin.net)
    return origin.kind === 'low' ? '0' : origin.kind === 'high' ? '1' : 'x'
  }

  #outputOf({ tile, bel, pin, node }: BelPin & { node: number }): Bit {
    let known = this.#outputs.get(tile)
    if (!known) this.#outputs.set(tile, (known = new Map()))
    let bit = known.get(node)
    if (bit === undefined) {
      const site = siteName(this.configuration.map, tile, bel.name)
      bit = bel.name.startsWith('SLICE')
        ? sliceOutput(this.nets, site, new BelSettings(this.configuration, tile, bel.name), pin)
        : pinNet(this.nets, site, pin)
      known.set(node, bit)
    }
    return bit
  }

  addDependency(tile: Tile, reader: Tile): void {
    const dependants = this.#dependants.get(tile)
    if (dependants) dependants.add(reader)
    else this.#dependants.set(tile, new Set([reader]))
  }

  #extract(tile: Tile): TileLogic | undefined {
    if (!this.configuration.hasSettings(tile) && !ALWAYS_PRESENT.includes(tile.tileClass.name))
      return undefined
    const reader = new TileReader(this, tile)
    extractTile(reader)
    return reader.logic
  }
}
