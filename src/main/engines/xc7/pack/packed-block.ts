// A block as the 7 series has it: what the placer needs, and how it is wired and set up once it has its sites.
import type { Bit } from '#engines/netlist/core'
import type { Block } from '#engines/pnr'
import type { Tile } from '#engines/xc7/chipdb'
import type { ConfigurationWriter } from '#engines/xc7/features'
import type { NamedCell } from './circuit.ts'

export const SiteKind = { SLICEL: 1, SLICEM: 2, BLOCK_RAM: 4, DSP: 8 } as const

/** `name` is Vivado's. A block RAM's site is the whole RAMB36. */
export interface BelSite {
  tile: Tile
  bel: string
  name: string
}

export interface BlockPin {
  net: Bit
  /** Which of the block's sites has it. */
  part: number
  /** Absent for the site's own bel. */
  bel?: string
  /** In nanoseconds: what the way between the pin and its cells adds, such as a slice's output mux. */
  delay?: number
  /** In a layout: the names of the bel's pins, of which any one will do. With none, it is not routed. */
  pinsIn(layout: number): string[]
}

export interface BlockInput extends BlockPin {
  /** The cells that read it. */
  readers: NamedCell[]
}

export interface Situation {
  sites: BelSite[]
  layout: number
  /** The pin that the router chose. */
  pinOf(input: BlockInput): string
}

export interface PackedBlock extends Block {
  /** How many rows each of its sites lies above the one before. */
  pitch: number
  inputs: BlockInput[]
  outputs: BlockPin[]
  /** Gives, for each of its cells, the name that extraction will give it. */
  encode(writer: ConfigurationWriter, situation: Situation): [NamedCell, string][]
}
