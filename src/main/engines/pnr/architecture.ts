// All that the placer and the router know of a chip. Positions are columns and rows, and delays are in nanoseconds.

/** A place for blocks. Its bels are the bits of a mask. */
export interface Site {
  x: number
  y: number
  /** One bit. A block names the kinds of site that take it with a mask of these. */
  kind: number
  /** The site that a chain goes on in, or -1. */
  above: number
}

/** Any whole number below the architecture's `wireLimit`. */
export type Wire = number

export interface WireTraits {
  delay: number
  /** What each wire that it drives adds to that, after the first. */
  branchDelay?: number
  /** What using it takes from other nets, in the same unit as a delay. */
  cost: number
  /** Where it is driven. Only a wire with a switch at each end has two. */
  positions: { x: number; y: number }[]
}

export interface Architecture {
  width: number
  height: number
  /** Only those that may be used. */
  sites: Site[]
  wireLimit: number
  /** No search reaches more wires than this. The router's tables are cleared for so many, so it pays in a small region. */
  maxWires?: number
  /** The wires that a pip lets drive this one. Only those that may be used. */
  driversOf(wire: Wire): Wire[]
  traitsOf(wire: Wire): WireTraits
  /** Of a good route from an output pin to an input pin this many columns and rows away. */
  estimateDelay(columns: number, rows: number): number
  /** What a net's other branches add to that, if it has this many sinks. */
  estimateBranchDelay?(sinks: number): number
  nameOfWire(wire: Wire): string
}

/** A rectangle of positions. */
export interface Area {
  x: number
  y: number
  width: number
  height: number
}
