// RAMB18E1 and RAMB36E1. A RAMB36 is the two halves of a tile, set up and wired alike, with the even bits of each word in
// the lower half (L) and the odd bits in the upper (U).
import {
  bitsParameter,
  numberParameter,
  parameterBits,
  parameterNumber,
  parameterText,
} from '#engines/netlist/core'
import type { Bit, Cell } from '#engines/netlist/core'
import type { SettingValue } from '#engines/xc7/features'
import {
  BLOCK_RAM_PINS,
  SIDES,
  contentParameters,
  dataBitsOf,
  readContents,
  writeModeOf,
  type Side,
  busOf,
} from '#engines/xc7/primitives'
import { CellError } from './cell-error.ts'
import { pinOf, type Circuit, type NamedCell } from './circuit.ts'

export type Half = 'L' | 'U'
type Use = 'READ' | 'WRITE'

const USES: Use[] = ['READ', 'WRITE']
/** The data and the parity pins of one side of a half. */
export const DATA_PINS = [
  ['', 16],
  ['P', 2],
] as const

export const halvesIn = ({ type }: Cell): number => (type === 'RAMB36E1' ? 2 : 1)
export const hasRegister = (cell: Cell, side: Side): boolean =>
  parameterNumber(cell, `DO${side}_REG`, 0) === 1
const widthOf = (cell: Cell, use: Use, side: Side): number => parameterNumber(cell, `${use}_WIDTH_${side}`, 0)
/** The widest port takes the pins of both sides. It reads on A, and writes on B. */
const isWidest = (cell: Cell, use: Use): boolean =>
  widthOf(cell, use, use === 'READ' ? 'A' : 'B') === 36 * halvesIn(cell)

function refuseUnknownModes(cell: NamedCell): void {
  for (const name of ['EN_ECC_READ', 'EN_ECC_WRITE'])
    if (parameterText(cell, name, 'FALSE') === 'TRUE')
      throw new CellError(cell, `Refab cannot place a block RAM with ${name}. Build this design with Vivado.`)
  if (parameterText(cell, 'INIT_FILE', 'NONE') !== 'NONE')
    throw new CellError(
      cell,
      'Refab does not read the INIT_FILE of a block RAM. Give its INIT_00 and so on, or use $readmemh.',
    )
  for (const use of USES) {
    for (const side of SIDES) {
      const width = widthOf(cell, use, side)
      const legal = [
        0,
        1,
        2,
        4,
        9,
        18,
        18 * halvesIn(cell),
        ...((use === 'READ') === (side === 'A') ? [36 * halvesIn(cell)] : []),
      ]
      if (!legal.includes(width))
        throw new CellError(cell, `${cell.type} cannot have a ${use}_WIDTH_${side} of ${width}.`)
    }
  }
}

/** The lowered cell has every pin and parameter that matters, and no others. A pin at "x" is one that does not. */
export function lowerBlockRam(circuit: Circuit, cell: NamedCell): void {
  refuseUnknownModes(cell)
  const halves = halvesIn(cell)
  const parameters: Cell['parameters'] = {
    ...contentParameters('INIT', readContents(cell, 'INIT', dataBitsOf(cell))),
    ...contentParameters('INITP', readContents(cell, 'INITP', dataBitsOf(cell) / 8)),
  }
  const pins: Record<string, Bit[]> = {}
  const known = (bits: Bit[], fallback: Bit): Bit[] =>
    bits.map((bit) => (bit === 'x' || bit === 'z' ? fallback : bit))
  for (const side of SIDES) {
    const { clock, enable, address, writeEnables, reset, registerEnable, registerReset } =
      BLOCK_RAM_PINS[side]
    for (const use of USES)
      if (widthOf(cell, use, side) > 0 && (!isWidest(cell, use) || (use === 'READ') === (side === 'A')))
        parameters[`${use}_WIDTH_${side}`] = numberParameter(widthOf(cell, use, side))
    const readWidth = Math.min(18 * halves, widthOf(cell, 'READ', isWidest(cell, 'READ') ? 'A' : side))
    for (const name of readWidth > 0 ? ['INIT', 'SRVAL'] : [])
      parameters[`${name}_${side}`] = bitsParameter(parameterBits(cell, `${name}_${side}`, readWidth))
    parameters[`WRITE_MODE_${side}`] = writeModeOf(cell, side)
    parameters[`DO${side}_REG`] = numberParameter(Number(hasRegister(cell, side)))
    parameters[`RSTREG_PRIORITY_${side}`] = parameterText(cell, `RSTREG_PRIORITY_${side}`, 'RSTREG')
    parameters[`IS_${clock}_INVERTED`] = `${parameterNumber(cell, `IS_${clock}_INVERTED`, 0)}`

    for (const port of [
      clock,
      enable,
      reset,
      ...(hasRegister(cell, side) ? [registerEnable, registerReset] : []),
    ])
      pins[port] = known([pinOf(cell, port)], '0')
    pins[address] = known(busOf(cell, address, halves === 2 ? 16 : 14), '1')
    const writes = `WRITE_WIDTH_${side}` in parameters
    const enables = halves * (side === 'B' && isWidest(cell, 'WRITE') ? 4 : 2)
    pins[writeEnables] = known(busOf(cell, writeEnables, enables), '0').map((net) => (writes ? net : '0'))
    const writeWidth = isWidest(cell, 'WRITE') ? 18 * halves : widthOf(cell, 'WRITE', side)
    for (const [kind, count] of DATA_PINS) {
      const used = kind === 'P' ? Math.floor(writeWidth / 9) : writeWidth - Math.floor(writeWidth / 9)
      pins[`DI${kind}${side}DI${kind}`] = busOf(cell, `DI${kind}${side}DI${kind}`, used)
      pins[`DO${kind}${side}DO${kind}`] = busOf(cell, `DO${kind}${side}DO${kind}`, count * halves)
    }

    const extension = parameterText(cell, `RAM_EXTENSION_${side}`, 'NONE')
    if (extension === 'NONE' && halves === 2) pins[address][15] = '1'
    if (extension === 'NONE') continue
    const cascade = `CASCADE${extension === 'LOWER' ? 'OUT' : 'IN'}${side}`
    parameters[`RAM_EXTENSION_${side}`] = extension
    pins[cascade] = [pinOf(cell, cascade)]
  }
  const collisions = parameterText(cell, 'RDADDR_COLLISION_HWCONFIG', 'DELAYED_WRITE')
  circuit.add(cell.name, cell.type, parameters, pins, { ...cell.attributes, collisions })
}

/** INIT or SRVAL, as 16 data bits and then 2 parity bits for each half. A narrow word is repeated, as either half may give it. */
function outputValue(cell: Cell, name: string, side: Side): Uint8Array {
  const halves = halvesIn(cell)
  const width = Math.max(1, Math.min(18 * halves, widthOf(cell, 'READ', isWidest(cell, 'READ') ? 'A' : side)))
  const parity = Math.floor(width / 9)
  const bits = parameterBits(cell, `${name}_${side}`, width)
  const data = width - parity
  return Uint8Array.from({ length: 18 * halves }, (_, at) =>
    at < 16 * halves ? bits[at % data]! : parity > 0 ? bits[data + (at % parity)]! : 0,
  )
}

/** The settings of the tile, for a cell that lies in these halves. */
export function blockRamSettings(cell: NamedCell, halves: Half[]): Map<string, SettingValue> {
  const settings = new Map<string, SettingValue>()
  // These belong to the FIFO, which is part of the lower half.
  if (halves.includes('L'))
    for (const name of ['ALMOST_EMPTY_OFFSET', 'ALMOST_FULL_OFFSET']) settings.set(name, 0)
  const isWhole = halves.length === 2
  halves.forEach((half, index) => {
    const set = (name: string, value: SettingValue): unknown => settings.set(`${name}_${half}`, value)
    const ownBits = (bits: Uint8Array): Uint8Array => bits.filter((_, at) => at % halves.length === index)
    set('EN_PWRGATE', 'NONE')
    set('RDADDR_COLLISION_HWCONFIG', cell.attributes!.collisions!)
    set('DATA', ownBits(readContents(cell, 'INIT', dataBitsOf(cell))))
    set('DATAP', ownBits(readContents(cell, 'INITP', dataBitsOf(cell) / 8)))
    for (const use of USES) set(`${use}_SDP`, isWidest(cell, use))
    for (const side of SIDES) {
      for (const name of ['WRITE_MODE', 'RSTREG_PRIORITY'])
        set(`${name}_${side}`, cell.parameters[`${name}_${side}`]!)
      for (const name of ['INIT', 'SRVAL']) set(`${name}_${side}`, ownBits(outputValue(cell, name, side)))
      set(`DO${side}_REG`, `${Number(hasRegister(cell, side))}`)
      for (const use of USES) {
        const width = widthOf(cell, use, side)
        set(
          `${use}_WIDTH_${side}`,
          `${isWidest(cell, use) ? 18 : Math.max(1, Math.floor(width / halves.length))}`,
        )
        // In these widths an address bit chooses between the halves.
        if (isWhole && !isWidest(cell, use) && width % 2 === 1) settings.set(`${use}_MUX_UL_${side}`, true)
      }
      if (cell.parameters[`RAM_EXTENSION_${side}`] === 'LOWER') settings.set(`RAM_EXTENSION_${side}`, 'LOWER')
    }
    // Vivado leaves this one blank in a lower half that stands alone.
    if (!isWhole && half === 'L' && isWidest(cell, 'READ')) set('READ_WIDTH_A', '1')
  })
  return settings
}
