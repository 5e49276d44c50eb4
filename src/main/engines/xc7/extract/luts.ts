// A slice's LUTs, as logic, RAM or shift registers (UG474, chapter 2).
import { bitsParameter, numberedPorts, type Bit } from '#engines/netlist/core'
import type { BelSettings, Lut } from '#engines/xc7/features'
import { sequence, type TileReader } from './tile-reader.ts'

export const lutMode = (slice: BelSettings, letter: Lut): string | undefined =>
  slice.has(`${letter}RAMMODE`) ? slice.choice(`${letter}RAMMODE`) : 'NONE'

/** A LUT with no table and no memory gives a constant 0, and needs no cell. */
export const isBlankLut = (slice: BelSettings, letter: Lut): boolean =>
  !slice.flag(`${letter}6LUT`) && lutMode(slice, letter) === 'NONE'

/** The rows of a table in which one input has a given value. */
const cofactor = (table: Uint8Array, input: number, value: number): Uint8Array =>
  table.filter((_, row) => ((row >> input) & 1) === value)

function dependsOn(table: Uint8Array, input: number): boolean {
  for (let row = 0; row < table.length; row++) if (table[row] !== table[row ^ (1 << input)]) return true
  return false
}

/** The cell has only the inputs that are not constant and that the table depends on. */
export function addLut(
  reader: TileReader,
  name: string,
  fullTable: Uint8Array,
  pins: Bit[],
  output: number,
): void {
  let table = fullTable
  const inputs = [...pins]
  const drop = (input: number, value: number): void => {
    table = cofactor(table, input, value)
    inputs.splice(input, 1)
  }
  for (let input = inputs.length - 1; input >= 0; input--)
    if (inputs[input] === '0' || inputs[input] === '1') drop(input, Number(inputs[input]))
  for (let input = inputs.length - 1; input >= 0; input--) if (!dependsOn(table, input)) drop(input, 0)

  if (inputs.length === 0)
    return reader.add(name, table[0] ? 'VCC' : 'GND', {}, { [table[0] ? 'P' : 'G']: output })
  const connections: Record<string, Bit> = {}
  inputs.forEach((bit, index) => (connections[`I${index}`] = bit))
  reader.add(name, `LUT${inputs.length}`, { INIT: bitsParameter(table) }, { ...connections, O: output })
}

const NEXT_LETTER = { A: 'B', B: 'C', C: 'D' } as const

/** The net of the last stage of a shift register. */
export const lastStage = (reader: TileReader, slice: BelSettings, letter: Lut): number =>
  reader.output(slice, `${letter}MC31`)

function writeData(reader: TileReader, slice: BelSettings, letter: Lut): Bit {
  if (letter === 'D' || slice.choice(`MUX_${letter}DI1`) !== 'ALT') return reader.input(slice, `${letter}I`)
  if (lutMode(slice, letter)?.startsWith('SRL')) return lastStage(reader, slice, NEXT_LETTER[letter])
  return writeData(reader, slice, letter === 'A' ? 'B' : 'D')
}

/** A deep RAM takes its top address bits from CX and BX. The earlier letters hold the higher addresses. */
function writeEnable(reader: TileReader, slice: BelSettings, letter: Lut): Bit {
  const pins = [reader.input(slice, slice.choice('MUX_WE') === 'CE' ? 'CE' : 'WE')]
  let wanted = 1
  for (const [setting, pin, letters] of [
    ['WA7USED', 'CX', 'AC'],
    ['WA8USED', 'BX', 'AB'],
  ] as const) {
    if (!slice.flag(setting)) continue
    if (letters.includes(letter)) wanted |= 1 << pins.length
    pins.push(reader.input(slice, pin))
  }
  if (pins.length === 1) return pins[0]!
  const enable = reader.output(slice, `${letter}WE`)
  const table = Uint8Array.from({ length: 1 << pins.length }, (_, row) => Number(row === wanted))
  addLut(reader, `${reader.site(slice)}_${letter}WE_LUT`, table, pins, enable)
  return enable
}

/** One memory cell, which is either the whole LUT or one half of it. */
interface MemoryPart {
  name: string
  /** The LUT's table bits that it holds. */
  first: number
  count: number
  /** For the pins A1 on. */
  address: Bit[]
  data: Bit
  output: number
  lastStage?: number
}

function addMemory(
  reader: TileReader,
  slice: BelSettings,
  letter: Lut,
  isShift: boolean,
  part: MemoryPart,
): void {
  const { first, count, address, data, output } = part
  const name = `${reader.site(slice)}_${part.name}`
  const table = slice.bits(`${letter}6LUT`).subarray(first, first + count)
  const places = (): Int32Array => slice.places(`${letter}6LUT`).subarray(first, first + count)
  const clock = { IS_CLK_INVERTED: `${slice.number('INV.CLK')}` }
  const CLK = reader.input(slice, 'CLK')
  const enable = writeEnable(reader, slice, letter)

  if (isShift) {
    // A stage is two bits of the table, of which A1, tied high, reads the odd one.
    const stages = count / 2
    const tap = stages === 32 ? { A: address.slice(1) } : numberedPorts('A', address.slice(1))
    const last = part.lastStage === undefined ? {} : { [`Q${stages - 1}`]: part.lastStage }
    const parameters = { INIT: bitsParameter(cofactor(table, 0, 1)), ...clock }
    reader.add(name, `SRLC${stages}E`, parameters, { CLK, CE: enable, D: data, ...tap, Q: output, ...last })
    const halves = (): Int32Array[] => [1, 0].map((odd) => places().filter((_, bit) => bit % 2 === odd))
    reader.logic.stored.push({ cell: name, kind: 'lut-memory', places: halves })
    return
  }
  const written = sequence(address.length, (bit) => reader.input(slice, `D${bit + 1}`))
  const pins = {
    CLK,
    WE: enable,
    I: data,
    ...numberedPorts('WADR', written),
    ...numberedPorts('RADR', address),
    O: output,
  }
  reader.add(name, count === 64 ? 'RAMD64E' : 'RAMD32', { INIT: bitsParameter(table), ...clock }, pins)
  reader.logic.stored.push({ cell: name, kind: 'lut-memory', places: () => [places()] })
}

/** The inputs are: when low, when high, select. */
export const MUX_TABLE = Uint8Array.of(0, 1, 0, 1, 0, 0, 1, 1)

/** O5 reads the lower half of the table. It gets a cell only if something uses it. */
export function extractLut(reader: TileReader, slice: BelSettings, letter: Lut, usesO5: boolean): void {
  const site = reader.site(slice)
  const mode = lutMode(slice, letter)
  const pins = sequence(6, (bit) => reader.input(slice, `${letter}${bit + 1}`))
  const lowerPins = pins.slice(0, 5)
  const o6 = reader.output(slice, letter)
  const o5 = (): number => reader.output(slice, `${letter}O5`)
  if (mode === undefined) return reader.leaveOut(slice, `LUT ${letter} in an illegal mode`)
  if (mode === 'NONE') {
    const table = slice.bits(`${letter}6LUT`)
    addLut(reader, `${site}_${letter}6LUT`, table, pins, o6)
    if (usesO5) addLut(reader, `${site}_${letter}5LUT`, table.subarray(0, 32), lowerPins, o5())
    return
  }

  const isShift = mode.startsWith('SRL')
  const data = writeData(reader, slice, letter)
  const last = isShift ? lastStage(reader, slice, letter) : undefined
  const add = (suffix: string, part: Omit<MemoryPart, 'name'>): void =>
    addMemory(reader, slice, letter, isShift, { ...part, name: `${letter}${suffix}${mode}` })
  if (mode === 'RAM64' || mode === 'SRL32') {
    add('6', { first: 0, count: 64, address: pins, data, output: o6, lastStage: last })
    if (usesO5) add('5', { first: 0, count: 64, address: [...lowerPins, '0'], data, output: o5() })
    return
  }
  const upper = pins[5] === '1' ? o6 : reader.output(slice, `${letter}UPPER`)
  const upperData = reader.input(slice, `${letter}X`)
  add('6', { first: 32, count: 32, address: lowerPins, data: upperData, output: upper, lastStage: last })
  if (usesO5 || upper !== o6) add('5', { first: 0, count: 32, address: lowerPins, data, output: o5() })
  if (upper !== o6) addLut(reader, `${site}_${letter}6LUT`, MUX_TABLE, [o5(), upper, pins[5]!], o6)
}
