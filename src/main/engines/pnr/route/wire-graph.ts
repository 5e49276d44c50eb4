// The part of a chip's wiring that the router has looked at. A whole chip has tens of millions of pips, so wires are
// numbered, and their drivers listed, only as a search reaches them.
import type { Architecture, Wire } from '../architecture.ts'

/** A wire's number in the graph. */
export type WireIndex = number

/** Memory is reserved for this many, and is not used until it is touched. */
const MAX_WIRES = 1 << 23
const END = -1

export class WireGraph {
  /** By index. */
  readonly wires: Int32Array
  readonly delays: Float32Array
  readonly branchDelays: Float32Array
  readonly costs: Float32Array
  /** Four for each wire: the column and the row at which it is driven, and those of its other end or the same again. */
  readonly positions: Int16Array
  /** Each wire's drivers, and then END. It is replaced as it grows. */
  drivers = new Int32Array(1 << 16)
  readonly capacity: number
  count = 0
  readonly #architecture: Architecture
  readonly #reserved: ReadonlySet<Wire>
  /** Both hold one more than their value, so that 0 means none. */
  readonly #indexes: Int32Array
  readonly #firstDriver: Int32Array
  #driverCount = 0

  constructor(architecture: Architecture, reserved: ReadonlySet<Wire>) {
    this.capacity = Math.min(MAX_WIRES, architecture.maxWires ?? architecture.wireLimit)
    this.wires = new Int32Array(this.capacity)
    this.delays = new Float32Array(this.capacity)
    this.branchDelays = new Float32Array(this.capacity)
    this.costs = new Float32Array(this.capacity)
    this.positions = new Int16Array(4 * this.capacity)
    this.#architecture = architecture
    this.#reserved = reserved
    this.#indexes = new Int32Array(architecture.wireLimit)
    this.#firstDriver = new Int32Array(this.capacity)
  }

  indexOf(wire: Wire): WireIndex {
    if (this.#indexes[wire] !== 0) return this.#indexes[wire]! - 1
    if (this.count === this.capacity)
      throw new RangeError('The router has reached more wires than it can hold.')
    const index = this.count++
    const { delay, branchDelay = 0, cost, positions } = this.#architecture.traitsOf(wire)
    const near = positions[0]!
    const far = positions[positions.length - 1]!
    this.#indexes[wire] = index + 1
    this.wires[index] = wire
    this.delays[index] = delay
    this.branchDelays[index] = branchDelay
    this.costs[index] = cost
    this.positions[4 * index] = near.x
    this.positions[4 * index + 1] = near.y
    this.positions[4 * index + 2] = far.x
    this.positions[4 * index + 3] = far.y
    return index
  }

  /** From the source, which itself takes no time. */
  delayOf(path: Int32Array): number {
    return path.subarray(1).reduce((sum, wire) => sum + this.delays[wire]!, 0)
  }

  driversOf(index: WireIndex): WireIndex[] {
    const first = this.firstDriverOf(index)
    return [...this.drivers.subarray(first, this.drivers.indexOf(END, first))]
  }

  /** Where the wire's drivers start in `drivers`. */
  firstDriverOf(index: WireIndex): number {
    if (this.#firstDriver[index] !== 0) return this.#firstDriver[index]! - 1
    const found = this.#architecture.driversOf(this.wires[index]!)
    const first = this.#driverCount
    if (first + found.length >= this.drivers.length) {
      const grown = new Int32Array(2 * (first + found.length))
      grown.set(this.drivers)
      this.drivers = grown
    }
    const hasReserved = this.#reserved.size > 0
    for (const wire of found)
      if (!hasReserved || !this.#reserved.has(wire)) this.drivers[this.#driverCount++] = this.indexOf(wire)
    this.drivers[this.#driverCount++] = END
    this.#firstDriver[index] = first + 1
    return first
  }
}
