// Where the periphery meets the general routing.
import type { Bit, Cell } from '#engines/netlist/core'
import { positionOfWire, type Grid, type Node, type Tile } from '#engines/xc7/chipdb'

/** `x` and `y` are the position of the switch box that serves the wire. */
export interface Terminal {
  wire: Node
  x: number
  y: number
  /**
   * Where a register lies beyond it, the paths through it are placed and routed for speed too. A source changes `delay`
   * nanoseconds after a rising edge of the net `clock`, and a sink must be steady that long before one.
   */
  timing?: { clock: Bit; delay: number }
}

/** `net` may be '0' or '1'. `cell` is the cell's name. */
export interface Sink extends Terminal {
  net: Bit
  cell: string
}

/** What each part of the periphery adds to as it is planned. */
export interface Boundary {
  /** By net: where it enters the general routing. */
  sources: Map<Bit, Terminal>
  /** What the general routing must bring. */
  sinks: Sink[]
  /** By cell name: the name that extraction gives the cell that stands for it. */
  extractedNames: Map<string, string>
  warnings: string[]
}

export type NamedCell = [name: string, cell: Cell]

export function terminalAt({ width }: Grid, wire: Node): Terminal {
  const position = positionOfWire(wire)
  return { wire, x: position % width, y: Math.floor(position / width) }
}

export const inputNode = (grid: Grid, tile: Tile, bel: string, pin: string): Node =>
  grid.node(tile, tile.tileClass.bels.get(bel)!.inputs.get(pin)!.wire)

export const outputNode = (grid: Grid, tile: Tile, bel: string, pin: string): Node =>
  grid.node(tile, tile.tileClass.bels.get(bel)!.outputs.get(pin)![0]!)

/** What an input pin must be given. One that is open or undefined gets `fallback`. */
export function inputBit({ connections }: Cell, pin: string, fallback: '0' | '1'): Bit {
  const bit = connections[pin]?.[0]
  return typeof bit === 'number' || bit === '0' || bit === '1' ? bit : fallback
}

/** Undefined if the pin has no net. */
export function netAt({ connections }: Cell, pin: string): number | undefined {
  const bit = connections[pin]?.[0]
  return typeof bit === 'number' ? bit : undefined
}
