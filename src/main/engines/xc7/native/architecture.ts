// A 7-series die, or a rectangle of one, as the placer and the router see it. A wire is a node of the chip database.
import type { Architecture, Area, Site, Wire, WireTraits } from '#engines/pnr'
import { NO_NODE, indexPips, nameOfWire, positionOfWire, tileWire } from '#engines/xc7/chipdb'
import type { Grid, PipIndex, Tile, TileMux } from '#engines/xc7/chipdb'
import { siteName } from '#engines/xc7/extract'
import type { ChipMap } from '#engines/xc7/features'
import { SiteKind, type BelSite } from '#engines/xc7/pack'
import { branchDelay, wireDelay } from '#engines/xc7/timing'
import { rectanglesOverlap } from '#shared/geometry.ts'
import { estimateBranchDelay, estimateDelays } from './delay-estimates.ts'

/** By class of tile: its sites, each with its bel, its kind and the row in the tile at which it is taken to lie. */
const SITES: Record<string, [bel: string, kind: number, row: number][]> = {
  CLBLL: [
    ['SLICE[0]', SiteKind.SLICEL, 0],
    ['SLICE[1]', SiteKind.SLICEL, 0],
  ],
  CLBLM: [
    ['SLICE[0]', SiteKind.SLICEM, 0],
    ['SLICE[1]', SiteKind.SLICEL, 0],
  ],
  BRAM: [['BRAM_F', SiteKind.BLOCK_RAM, 2]],
  DSP: [
    ['DSP[0]', SiteKind.DSP, 1],
    ['DSP[1]', SiteKind.DSP, 3],
  ],
}

/** By the start of a wire's name. Those that lead to a slice's own pins are dear, so that few routes pass through them. */
const COSTS: [RegExp, number][] = [
  [/^(SNG|DBL)_/, 0.11],
  [/^(QUAD|HEX)_/, 0.15],
  [/^(LH|LVB?)\[/, 0.26],
  [/^IMUX_(BYP|FAN)\[/, 0.16],
  [/^IMUX_(IMUX|GFAN|CTRL|CLK)\[/, 0.11],
  // Nothing that the router may set drives these, so they are of use only to the net that starts there.
  [/^(OUT|LCLK)\[|^TIE_/, Infinity],
]
const LEAST_COST = 0.001

export class Xc7Architecture implements Architecture {
  readonly map: ChipMap
  readonly width: number
  readonly height: number
  readonly wireLimit: number
  readonly maxWires: number | undefined
  readonly sites: (Site & BelSite)[] = []
  /** Wires that something outside the design drives, each with where it is read. No route may drive one. */
  readonly entries = new Map<Wire, { x: number; y: number }>()
  readonly #grid: Grid
  readonly #pips: PipIndex
  readonly #estimates: Float32Array
  /** By the number of a wire's name. */
  readonly #delays: number[]
  readonly #branchDelays: number[]
  readonly #costs: number[]
  readonly #isInside: ((position: number) => boolean) | undefined

  /** In a `region`, only the wires that never leave it are used, and these are the same wherever it lies. */
  constructor(map: ChipMap, region?: Area, keepOut: Area[] = []) {
    const { grid } = map
    const { wireNames } = grid.database
    this.map = map
    this.width = grid.width
    this.height = grid.height
    this.wireLimit = tileWire(grid.width * grid.height, 0)
    // A position has fewer than half of all the names, which leaves room for the terminals outside the region.
    this.maxWires = region && region.width * region.height * wireNames.length
    this.#grid = grid
    this.#pips = indexPips(grid)
    this.#estimates = estimateDelays(grid.width, grid.height)
    this.#delays = wireNames.map(wireDelay)
    this.#branchDelays = wireNames.map(branchDelay)
    this.#costs = wireNames.map((name) => COSTS.find(([pattern]) => pattern.test(name))?.[1] ?? LEAST_COST)
    this.#isInside =
      region &&
      ((position) => {
        const [x, y] = [(position % grid.width) - region.x, Math.floor(position / grid.width) - region.y]
        return x >= 0 && x < region.width && y >= 0 && y < region.height
      })
    this.#addSites(keepOut)
  }

  readonly estimateDelay = (columns: number, rows: number): number =>
    this.#estimates[columns + rows * this.width]!

  readonly estimateBranchDelay = estimateBranchDelay

  driversOf(wire: Wire): Wire[] {
    const drivers: Wire[] = []
    if (this.entries.has(wire)) return drivers
    const muxes = this.#pips.muxesOf(wire)
    const isInside = this.#isInside
    if (isInside && !muxes.every(({ tile }) => isInside(tile.positions[0]!))) return drivers
    for (const { tile, mux } of muxes) {
      if (!isGeneral({ tile, mux })) continue
      const { firstPip, pipSources } = tile.tileClass.muxes
      for (let pip = firstPip[mux]!; pip < firstPip[mux + 1]!; pip++) {
        const source = this.#grid.node(tile, pipSources[pip]!, isInside)
        if (source !== NO_NODE) drivers.push(source)
        else if (isInside && this.entries.has(this.#grid.node(tile, pipSources[pip]!)))
          drivers.push(this.#grid.node(tile, pipSources[pip]!))
      }
    }
    return drivers
  }

  traitsOf(wire: Wire): WireTraits {
    const name = nameOfWire(wire)
    const entry = this.entries.get(wire)
    if (entry) return { delay: this.#delays[name]!, cost: this.#costs[name]!, positions: [entry] }
    const muxes = this.#pips.muxesOf(wire)
    const position = positionOfWire(wire)
    const isLongLine = muxes.length > 1
    const positions =
      muxes.length > 0 && (isLongLine || muxes[0]!.tile.positions.length === 1)
        ? muxes.map(({ tile }) => tile)
        : [{ x: position % this.width, y: Math.floor(position / this.width) }]
    return {
      delay: this.#delays[name]!,
      branchDelay: this.#branchDelays[name]!,
      cost: this.#costs[name]!,
      positions,
    }
  }

  nameOfWire(wire: Wire): string {
    return this.#grid.describeNode(wire)
  }

  #addSites(keepOut: Area[]): void {
    const lastInColumn = new Map<string, { site: Site; tile: Tile }>()
    for (const tile of this.#grid.tiles.toSorted((a, b) => a.y - b.y)) {
      const { name, positions } = tile.tileClass
      if (!SITES[name] || !tile.positions.every(this.#isInside ?? (() => true))) continue
      if (
        keepOut.some((area) => rectanglesOverlap(area, { x: tile.x, y: tile.y, width: 1, height: positions }))
      )
        continue
      for (const [bel, kind, row] of SITES[name]) {
        const site = {
          x: tile.x,
          y: tile.y + row,
          kind,
          above: -1,
          tile,
          bel,
          name: siteName(this.map, tile, bel),
        }
        // The two slices of a tile are in two chains, and its two DSPs in one.
        const column = `${tile.x} ${kind === SiteKind.DSP ? '' : bel}`
        const below = lastInColumn.get(column)
        if (below && tile.y - below.tile.y <= positions) below.site.above = this.sites.length
        lastInColumn.set(column, { site, tile })
        this.sites.push(site)
      }
    }
  }
}

/** A mux of a switch box, or a buffer that is always on. The other muxes are for clocks and for the factory's tests. */
function isGeneral({ tile: { tileClass }, mux }: TileMux): boolean {
  return tileClass.name === 'INT' || tileClass.muxes.firstBit[mux] === tileClass.muxes.firstBit[mux + 1]
}
