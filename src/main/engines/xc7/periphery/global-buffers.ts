// Places the global clock buffers (UG472) and brings each its input.
import { parameterNumber, parameterText, type Bit, type Netlist } from '#engines/netlist/core'
import { indexPips, type Grid, type Node, type Pip, type Tile } from '#engines/xc7/chipdb'
import type { ConfigurationWriter } from '#engines/xc7/features'
import { GLOBAL_ENABLE_LEAD } from '#engines/xc7/timing'
import { InputError } from '#shared/problems.ts'
import { DedicatedRoutes, wireName } from './dedicated-routes.ts'
import type { Pad } from './pads.ts'
import {
  inputBit,
  inputNode,
  netAt,
  outputNode,
  terminalAt,
  type Boundary,
  type NamedCell,
  type Terminal,
} from './terminals.ts'

export const BUFFER_TYPES = ['BUFG', 'BUFGCE']

/** A clock region has this many row clocks, and each global clock keeps one of them in every region. */
const MAX_CLOCKS = 12

const FROM_PAD = /^(IMUX_BUFG_O|HROW_|OMUX_CCIO|CCIO_CMT)/

interface BufferCell {
  name: string
  input: Bit
  enable: Bit
  invertsEnable: boolean
  output: number | undefined
}

export interface GlobalBuffer extends BufferCell {
  tile: Tile
  bel: string
}

function readBuffer([name, cell]: NamedCell): BufferCell {
  const refuse = (what: string): InputError =>
    new InputError(`The ${cell.type} ${name} has ${what}, which a 7-series global buffer lacks.`)
  if (parameterNumber(cell, 'IS_I_INVERTED', 0)) throw refuse('IS_I_INVERTED')
  const enableType = parameterText(cell, 'CE_TYPE', 'SYNC')
  if (enableType !== 'SYNC') throw refuse(`CE_TYPE ${enableType}`)
  return {
    name,
    input: inputBit(cell, 'I', '0'),
    enable: inputBit(cell, 'CE', '1'),
    invertsEnable: parameterNumber(cell, 'IS_CE_INVERTED', 0) === 1,
    output: netAt(cell, 'O'),
  }
}

class BufferPlacer {
  readonly placed: GlobalBuffer[] = []
  readonly routes: DedicatedRoutes
  readonly #grid: Grid
  readonly #pads: Pad[]
  readonly #buffers: BufferCell[]
  readonly #boundary: Boundary
  /** The buffers of the lower half of the die, and those of the upper half if it has one. */
  readonly #tiles: Tile[]

  constructor(grid: Grid, pads: Pad[], buffers: BufferCell[], boundary: Boundary) {
    this.routes = new DedicatedRoutes(grid)
    this.#grid = grid
    this.#pads = pads
    this.#buffers = buffers
    this.#boundary = boundary
    this.#tiles = grid.tiles.filter(({ tileClass }) => /^CLK_BUFG_[SN]$/.test(tileClass.name))
  }

  place(cell: BufferCell): void {
    const { name, input, enable } = cell
    const pad = this.#pads.find((each) => each.input?.net === input)
    // A pad reaches only the buffers of its own half.
    const besidePad = pad && this.#tiles.find((tile) => this.#connectPad(pad, tile, this.#freeBel(tile)))
    const tile = besidePad ?? this.#tiles[0]!
    const bel = this.#freeBel(tile)
    const buffer = { ...cell, tile, bel }
    this.placed.push(buffer)
    this.#boundary.extractedNames.set(name, `${bel.replace(/[[\]]/g, '')}_X${tile.x}Y${tile.y}`)
    const timing = { clock: input, delay: GLOBAL_ENABLE_LEAD }
    if (enable !== '1') this.#addSink(inputNode(this.#grid, tile, bel, 'CE0'), enable, name, timing)
    if (!besidePad) this.#connectFabric(buffer, pad)
  }

  #freeBel(tile: Tile): string {
    return `BUFGCTRL[${this.placed.filter((buffer) => buffer.tile === tile).length}]`
  }

  #connectPad({ site }: Pad, tile: Tile, bel: string): boolean {
    const logic = `ILOGIC[${site.index}]`
    if (!site.tile.tileClass.bels.get(logic)!.outputs.has('CLKPAD')) return false
    const source = outputNode(this.#grid, site.tile, logic, 'CLKPAD')
    return this.routes.connect(source, inputNode(this.#grid, tile, bel, 'I0'), FROM_PAD)
  }

  #connectFabric({ name, input, tile, bel }: GlobalBuffer, pad: Pad | undefined): void {
    const grid = this.#grid
    // Of its two wires from the switch box, the other is what a blank mux selects, and so also feeds the input I1.
    const pip = indexPips(grid)
      .pipsTo(inputNode(grid, tile, bel, 'I0'))
      .find(({ source }) => wireName(grid, source).startsWith('IMUX_IMUX'))!
    this.routes.pips.set(pip.destination, pip)
    this.#addSink(pip.source, input, name)

    const detour = 'It goes through the general routing, which adds delay and jitter.'
    const parent = this.#buffers.find(({ output }) => output === input)
    if (pad) {
      this.#boundary.warnings.push(
        `The clock ${pad.port} is on pin ${pad.setting.pin}, which has no dedicated route to a clock buffer. ${detour}`,
      )
    } else if (parent) {
      // The wire between two neighbouring buffers has an enable bit in Project Combine, and none in Project X-Ray.
      this.#boundary.warnings.push(`The clock buffer ${name} is fed by another, ${parent.name}. ${detour}`)
    }
  }

  #addSink(wire: Node, net: Bit, cell: string, timing?: Terminal['timing']): void {
    this.#boundary.sinks.push({ ...terminalAt(this.#grid, wire), net, cell, timing })
  }
}

/** `inputs` are the pips that lead to the buffers. */
export function placeGlobalBuffers(
  grid: Grid,
  { cells }: Netlist,
  pads: Pad[],
  boundary: Boundary,
): { buffers: GlobalBuffer[]; inputs: Pip[] } {
  const buffers = Object.entries(cells)
    .filter(([, { type }]) => BUFFER_TYPES.includes(type))
    .map(readBuffer)
  if (buffers.length > MAX_CLOCKS) {
    throw new InputError(
      `The design has ${buffers.length} global clocks, and Refab can route ${MAX_CLOCKS}. ` +
        'Use clock enables in place of clocks that are made by logic.',
    )
  }
  const placer = new BufferPlacer(grid, pads, buffers, boundary)
  for (const buffer of buffers) placer.place(buffer)
  return { buffers: placer.placed, inputs: [...placer.routes.pips.values()] }
}

/** A control pin that is not routed reads 1, and a blank bit inverts it. So the pins that are left blank are 0. */
export function encodeGlobalBuffer(
  writer: ConfigurationWriter,
  { tile, bel, invertsEnable }: GlobalBuffer,
): void {
  const set = writer.bel(tile, bel)
  set('ENABLE', true)
  set('CREATE_EDGE', true)
  set('INV.S0', false)
  set('INV.CE0', invertsEnable)
  set('INV.IGNORE1', false)
}
