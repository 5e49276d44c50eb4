// Who owns which of a slot's switches, and the wires of its socket. docs/slots.md gives the reasons.
import { indexPips, nameOfWire, tileWire, type Grid, type Node, type Pip } from '#engines/xc7/chipdb'
import type { Terminal } from '#engines/xc7/periphery'
import { TILES_PER_ROW } from '#shared/device/die.ts'
import type { Rectangle } from '#shared/geometry.ts'
import type { SocketBit } from './socket.ts'

/**
 * By a slot's column: the wires that the static design drives there. A module of one slot could use none of them but the
 * vertical long lines. Those have a switch at each end, and without them no two loads can ever drive one wire.
 */
const STATIC_WIRES = [/^(QUAD_|HEX_[NS][EW]|L[HV]|DBL_[NS]W)/, /^(QUAD_|HEX_[NS][EW]|L[HV]|DBL_[NS]E)/]

/** The leaf that has the modules' clock in every slot, whichever row clock the static design feeds it from. */
const CLOCK_LEAF = 'LCLK[0]'

/** In columns. The static design has the western end of each. */
const SOCKET_WIRE_LENGTH = 4

export type Side = 'static' | 'module'

/** A socket's column, and its row of clock regions. */
export interface SocketPlace {
  x: number
  y: number
}

/** In tiles. */
export const tilesOfRectangle = ({ x, y, width, height }: Rectangle): Rectangle => ({
  x,
  y: y * TILES_PER_ROW,
  width,
  height: height * TILES_PER_ROW,
})

/** The wires that one side may drive from the switch boxes of some slots. */
export function wiresOwnedBy(owner: Side, grid: Grid, region: Rectangle[]): Set<Node> {
  const { wireNames, tileClasses } = grid.database
  const byColumn = STATIC_WIRES.map((pattern) =>
    tileClasses
      .get('INT')!
      .muxes.destinations.filter(
        (wire) => pattern.test(wireNames[nameOfWire(wire)]!) === (owner === 'static'),
      ),
  )
  const wires = new Set<Node>()
  for (const { x: left, y: bottom, width, height } of region.map(tilesOfRectangle)) {
    for (let x = left; x < left + width; x++) {
      for (let y = bottom; y < bottom + height; y++) {
        const tile = grid.findTile(x, y, 'INT')!
        for (const wire of byColumn[x % 2]!) wires.add(grid.node(tile, wire))
      }
    }
  }
  return wires
}

const nodeNamed = (grid: Grid, x: number, y: number, name: string): Node =>
  grid.node(grid.findTile(x, y, 'INT')!, tileWire(0, grid.database.wireNames.indexOf(name)))

/** Entries come from the west, and exits go there, so that no slot's exit is another's entry. */
export function socketTerminal(
  grid: Grid,
  place: SocketPlace,
  { direction, row, track }: SocketBit,
  side: Side,
): Terminal {
  const y = place.y * TILES_PER_ROW + row
  const name = direction === 'input' ? `QUAD_EE4[${track}]` : `QUAD_WW0[${track}]`
  return {
    wire: nodeNamed(grid, place.x, y, name),
    x: side === 'module' ? place.x : Math.max(0, place.x - SOCKET_WIRE_LENGTH),
    y,
  }
}

/** At a tile. */
export const clockLeafAt = (grid: Grid, x: number, y: number): Node => nodeNamed(grid, x, y, CLOCK_LEAF)

/** Each slot has one in its lower half and one in its upper. */
export function clockLeaves(grid: Grid, region: Rectangle[]): Node[] {
  const leaves: Node[] = []
  for (const { x: left, y: bottom, width, height } of region.map(tilesOfRectangle))
    for (let x = left; x < left + width; x += 2)
      for (let y = bottom; y < bottom + height; y += TILES_PER_ROW / 2) leaves.push(clockLeafAt(grid, x, y))
  return leaves
}

/** The pips that drive a socket's exits while no module does, each from a LUT beside it. A blank LUT gives 0. */
export function idleExitPips(grid: Grid, place: SocketPlace, bits: SocketBit[]): Pip[] {
  const slice = grid.database.tileClasses.get('CLBLL')!.bels.get('SLICE[1]')!
  const lutOutputs = [...'ABCD'].map((pin) => nameOfWire(slice.outputs.get(pin)![0]!))
  return bits
    .filter(({ direction }) => direction === 'output')
    .map((bit) =>
      indexPips(grid)
        .pipsTo(socketTerminal(grid, place, bit, 'module').wire)
        .find(({ source }) => lutOutputs.includes(nameOfWire(source)))!,
    )
}
