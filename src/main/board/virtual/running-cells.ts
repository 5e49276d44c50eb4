// The cells that run on the board, by the column that they lie in, and the traffic between their state and the frames.
import type { Cell } from '#engines/netlist/core'
import { HIGH, LOW, UNKNOWN, type Simulator } from '#engines/netlist/simulator'
import { FRAME_BITS, bitOf } from '#engines/xc7/features'
import type { PlacedLogic, StoredBits } from '#engines/xc7/primitives'
import type { Column } from '#shared/device/die.ts'

export interface LogicChange {
  column: Column
  before: PlacedLogic | undefined
  after: PlacedLogic | undefined
}

function sameCell(a: Cell, b: Cell): boolean {
  const count = ({ parameters, connections }: Cell): number =>
    Object.keys(parameters).length + Object.keys(connections).length
  if (a.type !== b.type || count(a) !== count(b)) return false
  for (const name in a.parameters) if (a.parameters[name] !== b.parameters[name]) return false
  for (const port in a.connections) {
    const bits = b.connections[port]
    if (
      bits?.length !== a.connections[port]!.length ||
      a.connections[port]!.some((bit, at) => bit !== bits[at])
    )
      return false
  }
  return true
}

export class RunningCells {
  readonly #simulator: Simulator
  readonly #words: Uint32Array
  readonly #byColumn = new Map<Column, Set<PlacedLogic>>()
  readonly #places = new WeakMap<StoredBits, Int32Array[]>()
  /** The columns whose memories have been put into the frames since the logic last ran. */
  readonly #flushed = new Set<Column>()

  /** `words` is the configuration memory. */
  constructor(simulator: Simulator, words: Uint32Array) {
    this.#simulator = simulator
    this.#words = words
  }

  /**
   * A cell at a site that had one keeps its state, except that a memory takes the bits of the frames that were written.
   * With `unknownIfNew`, a flip-flop that was not in use holds the unknown level until it is reset or restored.
   */
  replace(changes: LogicChange[], writtenFrames: ReadonlySet<number>, unknownIfNew = false): void {
    const simulator = this.#simulator
    const cells = new Map<string, Cell | undefined>()
    const kept: StoredBits[] = []
    const fresh: StoredBits[] = []
    for (const { column, before, after } of changes) {
      if (!this.#byColumn.has(column)) this.#byColumn.set(column, new Set())
      if (before) this.#byColumn.get(column)!.delete(before)
      if (after) this.#byColumn.get(column)!.add(after)
      for (const name of before?.cells.keys() ?? []) if (!after?.cells.has(name)) cells.set(name, undefined)
      for (const [name, cell] of after?.cells ?? []) {
        const running = simulator.cell(name)
        if (!running || !sameCell(running, cell)) cells.set(name, cell)
      }
      for (const stored of after?.stored ?? []) (simulator.cell(stored.cell) ? kept : fresh).push(stored)
    }
    simulator.replaceCells(cells)

    simulator.ignoreEdges()
    for (const stored of kept) {
      if (stored.kind === 'flip-flop') continue
      const state = simulator.stateOf(stored.cell)!
      this.#placesOf(stored)[0]!.forEach((place, bit) => {
        if (writtenFrames.has(Math.floor(place / FRAME_BITS))) state.write!(bit, bitOf(this.#words, place))
      })
    }
    for (const { cell, kind } of unknownIfNew ? fresh : [])
      if (kind === 'flip-flop') simulator.stateOf(cell)!.write!(0, UNKNOWN)
  }

  /**
   * Runs `work` with the logic of these columns gone, so that what it drove is unknown. Their wires and clock buffers
   * stay, since the static design's routes cross them. The logic then comes back with the state that it had.
   */
  without(columns: ReadonlySet<Column>, work: () => void): void {
    const simulator = this.#simulator
    const placed = [...columns].flatMap((column) => [...(this.#byColumn.get(column) ?? [])])
    const logic = placed.flatMap(({ cells }) => [...cells]).filter(([, { type }]) => !type.startsWith('BUF'))
    const states = placed
      .flatMap(({ stored }) => stored)
      .map((stored) => {
        const state = simulator.stateOf(stored.cell)!
        return { cell: stored.cell, levels: this.#placesOf(stored)[0]!.map((_, bit) => state.read!(bit)) }
      })
    simulator.replaceCells(logic.map(([name]) => [name, undefined]))
    work()
    simulator.replaceCells(logic)
    simulator.ignoreEdges()
    for (const { cell, levels } of states) {
      const state = simulator.stateOf(cell)!
      levels.forEach((level, bit) => state.write!(bit, level))
    }
  }

  /** For columns whose frames are newer than their logic, so that its memories are not put over them. */
  markFlushed(columns: Iterable<Column>): void {
    for (const column of columns) this.#flushed.add(column)
  }

  hasBlockRam(column: Column): boolean {
    return column.kind === 'BRAM' && !this.#stored(column, 'block-ram').next().done
  }

  /** To be called whenever the logic may have written to its memories. */
  markRunning(): void {
    if (this.#flushed.size > 0) this.#flushed.clear()
  }

  /** Puts a column's LUT RAM, shift registers and block RAM into its frames. An unknown bit has to be something: 0. */
  flush(column: Column): void {
    if (this.#flushed.has(column)) return
    this.#flushed.add(column)
    for (const stored of this.#stored(column, column.kind === 'BRAM' ? 'block-ram' : 'lut-memory')) {
      const state = this.#simulator.stateOf(stored.cell)!
      for (const places of this.#placesOf(stored))
        for (let bit = 0; bit < places.length; bit++) this.#write(places[bit]!, state.read!(bit) === HIGH)
    }
  }

  /** A flip-flop's bit holds its value inverted. */
  capture(column: Column): void {
    this.#simulator.settle()
    for (const stored of this.#stored(column, 'flip-flop'))
      this.#write(this.#placesOf(stored)[0]![0]!, this.#simulator.stateOf(stored.cell)!.read!(0) !== HIGH)
  }

  /** The registers in block RAMs, DSPs and pads have no such bits, so they go back to their initial values. */
  restore(column: Column): void {
    const simulator = this.#simulator
    simulator.ignoreEdges()
    for (const { cells } of this.#byColumn.get(column) ?? [])
      for (const name of cells.keys()) simulator.stateOf(name)?.reset?.()
    for (const stored of this.#stored(column, 'flip-flop'))
      simulator.stateOf(stored.cell)!.write!(
        0,
        bitOf(this.#words, this.#placesOf(stored)[0]![0]!) ? LOW : HIGH,
      )
  }

  *#stored(column: Column, kind: StoredBits['kind']): Generator<StoredBits> {
    for (const logic of this.#byColumn.get(column) ?? [])
      for (const stored of logic.stored) if (stored.kind === kind) yield stored
  }

  #placesOf(stored: StoredBits): Int32Array[] {
    let places = this.#places.get(stored)
    if (!places) this.#places.set(stored, (places = stored.places()))
    return places
  }

  #write(place: number, value: boolean): void {
    if (value) this.#words[place >> 5]! |= 1 << place
    else this.#words[place >> 5]! &= ~(1 << place)
  }
}
