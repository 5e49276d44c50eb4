// What an extractor sees of the device, and how it adds to its tile's logic.
import type { Bit, Cell, NetNames } from '#engines/netlist/core'
import type { Tile } from '#engines/xc7/chipdb'
import { BelSettings, type ChipMap, type Configuration } from '#engines/xc7/features'
import type { Origin, Routing } from './routing.ts'
import { siteName } from './sites.ts'
import type { TileLogic } from './tile-logic.ts'

export interface ExtractionSources {
  configuration: Configuration
  routing: Routing
  nets: NetNames
  /** Names of cells that are known to be there. They settle what the bits leave open. */
  expected: ReadonlySet<string>
  /** The net or the constant with which a route starts. */
  netFrom(origin: Origin): Bit
  /** Notes that the logic of `reader` must be extracted again whenever `tile` is written. */
  addDependency(tile: Tile, reader: Tile): void
}

/** The net on a bel's output pin, unless the bel only passes another net on. */
export const pinNet = (nets: NetNames, site: string, pin: string): number => nets.net(`${site}_${pin}`)

export class TileReader {
  readonly tile: Tile
  readonly map: ChipMap
  readonly nets: NetNames
  readonly logic: TileLogic = {
    cells: new Map(),
    stored: [],
    ports: new Map(),
    pads: [],
    routedPins: [],
    unmodelled: [],
  }
  readonly #sources: ExtractionSources

  constructor(sources: ExtractionSources, tile: Tile) {
    this.#sources = sources
    this.tile = tile
    this.map = sources.configuration.map
    this.nets = sources.nets
  }

  bel(name: string, tile = this.tile): BelSettings {
    if (tile !== this.tile) this.#sources.addDependency(tile, this.tile)
    return new BelSettings(this.#sources.configuration, tile, name)
  }

  /** The tile of the same class just above or below another, with which it shares a carry chain or a cascade. */
  neighbour(direction: 'above' | 'below', { x, y, tileClass } = this.tile): Tile | undefined {
    return this.map.grid.findTile(
      x,
      y + (direction === 'above' ? 1 : -1) * tileClass.positions,
      tileClass.name,
    )
  }

  site({ tile, bel }: BelSettings): string {
    return siteName(this.map, tile, bel.name)
  }

  output(bel: BelSettings, pin: string): number {
    return pinNet(this.nets, this.site(bel), pin)
  }

  /** What the routing brings to an input pin. A route with a fault brings the unknown level. */
  input(settings: BelSettings, pin: string): Bit {
    const { tile, bel } = settings
    const { wire, inverted: isFixedInverse } = bel.inputs.get(pin)!
    const node = this.map.grid.node(tile, wire)
    const { origin, inverted } = this.#sources.routing.trace(node, this.tile)
    const bit = this.#sources.netFrom(origin)
    if (typeof bit === 'number') this.logic.routedPins.push({ bel: settings, pin, node, net: bit })
    return inverted === isFixedInverse
      ? bit
      : this.invert(bit, `${siteName(this.map, tile, bel.name)}_${pin}_ROUTE`)
  }

  /** The same, after the pin's own inverter if it has one. */
  invertibleInput(bel: BelSettings, pin: string, settings = bel, setting = `INV.${pin}`): Bit {
    const bit = this.input(bel, pin)
    return settings.has(setting) && settings.flag(setting)
      ? this.invert(bit, `${this.site(bel)}_${pin}`)
      : bit
  }

  /** `name` starts the name of the inverter, if one is needed. */
  invert(bit: Bit, name: string): Bit {
    if (typeof bit === 'string') return bit === '0' ? '1' : bit === '1' ? '0' : bit
    const inverse = this.nets.net(`${name}_N`)
    this.add(`${name}_INV`, 'INV', {}, { I: bit, O: inverse })
    return inverse
  }

  add(name: string, type: string, parameters: Cell['parameters'], pins: Record<string, Bit | Bit[]>): void {
    const connections: Cell['connections'] = {}
    for (const port in pins) {
      const bits = pins[port]!
      connections[port] = Array.isArray(bits) ? bits : [bits]
    }
    this.logic.cells.set(name, { type, parameters, connections })
  }

  /** Makes an output pin of a bel follow a net. */
  pass(bel: BelSettings, pin: string, bit: Bit): void {
    this.add(`${this.site(bel)}_${pin}_BUF`, 'BUF', {}, { I: bit, O: this.output(bel, pin) })
  }

  isExpected(bel: BelSettings): boolean {
    return this.#sources.expected.has(this.site(bel))
  }

  leaveOut(bel: BelSettings, what: string): void {
    this.logic.unmodelled.push({ site: this.site(bel), what })
  }
}

export const sequence = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index))
