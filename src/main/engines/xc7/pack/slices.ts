// What is packed into a slice, or into a part of one. Each of a slice's four lanes has a LUT, a stage of the carry chain,
// two flip-flops, a bypass pin and an output mux (UG474, figures 2-3 and 2-4).
import type { Bit } from '#engines/netlist/core'
import { pinOf, type Circuit, type NamedCell } from './circuit.ts'
import { BUFFER, addLut, isLut, lutInputs, lutTable } from './luts.ts'
import type { Controls } from './registers.ts'

/** The signals within a lane, by the chip database's names for them. */
export type LaneSignal = 'O6' | 'O5' | 'XOR' | 'CY' | 'F7' | 'F8'

export interface Lane {
  /** A LUT, a RAM or a shift register, or a constant. With both, the two share five inputs. */
  O6?: NamedCell | '0' | '1'
  O5?: NamedCell | '0' | '1'
  /** The nets that start here. */
  signals: Partial<Record<LaneSignal, Bit>>
  wideMux?: NamedCell
  bypass?: { net: Bit; reader: NamedCell }
  /** Each takes a signal of the lane, or else the bypass pin. */
  flipFlop?: { cell: NamedCell; from?: LaneSignal }
  secondFlipFlop?: { cell: NamedCell; from?: LaneSignal }
}

export interface Slice {
  /** One lane may lie at any letter, and two at A or C. Any more start at A. */
  lanes: Lane[]
  /** Its carry comes from the slice below if it is not the first of its cluster. */
  carry?: NamedCell
  /** One of its RAMs or shift registers, which all have the same clock and write enable. */
  memory?: NamedCell
  controls?: Controls
}

/** Slices above each other. Only a carry chain has more than one. */
export type Cluster = Slice[]

export const LANES = 4
export const DUAL_INPUTS = 5

export const outputOf = (cell: NamedCell): Bit => pinOf(cell, cell.type === 'SRLC32E' ? 'Q' : 'O')

export function laneOf(O6: Lane['O6'], O5?: Lane['O5']): Lane {
  const signals: Lane['signals'] = {}
  if (typeof O6 === 'object') signals.O6 = outputOf(O6)
  if (typeof O5 === 'object') signals.O5 = outputOf(O5)
  return { O6, O5, signals }
}

export const cellsOf = ({ O6, O5, wideMux, flipFlop, secondFlipFlop }: Lane): NamedCell[] =>
  [O6, O5, wideMux, flipFlop?.cell, secondFlipFlop?.cell].filter((cell) => typeof cell === 'object')

export const countInputs = (...inputs: Bit[][]): number => new Set(inputs.flat()).size

/** The state of packing. */
export class Packing {
  readonly circuit: Circuit
  readonly clusters: Cluster[] = []
  /** The cells that have their lane. */
  readonly packed = new Set<NamedCell>()

  constructor(circuit: Circuit) {
    this.circuit = circuit
  }

  /** Those that have no lane yet. */
  remaining(matches: (cell: NamedCell) => boolean): NamedCell[] {
    return [...this.circuit.cells].filter((cell) => matches(cell) && !this.packed.has(cell))
  }

  /**
   * Packing a carry chain can leave LUTs and LUT RAM that nothing reads. As a LUT's second output, one would not be in the
   * bitstream at all.
   */
  removeUnread(): void {
    const { circuit } = this
    const unread = this.remaining(
      (cell) => (isLut(cell) || cell.type.startsWith('RAMD')) && circuit.loadsOf(outputOf(cell)).length === 0,
    )
    for (const cell of unread) circuit.remove(cell)
    if (unread.length > 0) this.removeUnread()
  }

  /**
   * What is to drive a pin that only the LUT beside it can reach: its own driver if that is a free LUT, or else a new
   * LUT. `maxInputs` leaves room for a second function.
   */
  claimDriver(cell: NamedCell, port: string, bit = 0, maxInputs = 6): NonNullable<Lane['O6']> {
    const { circuit } = this
    const net = pinOf(cell, port, bit)
    if (typeof net !== 'number') return net === '1' ? '1' : '0'
    const driver = circuit.driverOf(net)?.cell
    const isUsable = driver && isLut(driver) && lutInputs(driver).length <= maxInputs
    let lut = driver!
    if (!isUsable || this.packed.has(driver)) {
      lut = isUsable ? addLut(circuit, driver, lutTable(driver), lutInputs(driver)) : this.buffer(cell, net)
      circuit.connect({ cell, port, bit }, outputOf(lut))
    }
    this.packed.add(lut)
    return lut
  }

  buffer(reader: NamedCell, net: Bit): NamedCell {
    const lut = addLut(this.circuit, reader, BUFFER, [net])
    this.packed.add(lut)
    return lut
  }
}
