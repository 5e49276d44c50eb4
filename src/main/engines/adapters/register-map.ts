// The registers that an adapter makes. Words are handed out from 0, and the block is given its place last.
import {
  LOW,
  and,
  bitsFor,
  constant,
  equals,
  gate,
  not,
  or,
  orAll,
  part,
  resize,
  slice,
  type Expression,
  type Signal,
} from '#engines/netlist/rtl'
import { byteBitsOf } from './addressing.ts'
import type { RegisterEntry } from './types.ts'
import type { Request, Response, Wiring } from './wiring.ts'

export class RegisterMap {
  readonly #wiring: Wiring
  readonly #request: Request
  /** For each word, whether the request is for it. */
  readonly #selects: Signal[] = []
  readonly #entries: { word: number; entry: Omit<RegisterEntry, 'offset'> }[] = []
  readonly #readTerms: Expression[] = []
  readonly #waits: Expression[] = []

  constructor(wiring: Wiring, request: Request) {
    this.#wiring = wiring
    this.#request = request
  }

  get words(): number {
    return this.#selects.length
  }

  wordsFor(width: number): number {
    return Math.ceil(width / this.#request.data.width)
  }

  /** Gives the first of the words that `width` bits take. */
  allocate(width: number): number {
    const first = this.words
    while (this.words < first + this.wordsFor(width))
      this.#selects.push(this.#wiring.circuit.net(`at_word_${this.words}`))
    return first
  }

  describe(word: number, entry: Omit<RegisterEntry, 'offset'>): void {
    this.#entries.push({ word, entry })
  }

  isWritten(word: number): Expression {
    return and(this.#selects[word]!, this.#request.write)
  }

  isRead(word: number): Expression {
    return and(this.#selects[word]!, not(this.#request.write))
  }

  /** Holds back the acknowledgement. */
  waitWhile(condition: Expression): void {
    this.#waits.push(condition)
  }

  show(first: number, value: Expression): void {
    const { width } = this.#request.data
    const padded = resize(value, this.wordsFor(value.width) * width)
    for (let index = 0; index * width < padded.width; index++)
      this.#readTerms.push(gate(this.#selects[first + index]!, slice(padded, index * width, width)))
  }

  /** A register that the bus writes byte by byte. It returns to `initial` on a reset, and on `clear`. */
  store(first: number, name: string, width: number, initial = 0, clear = LOW): Signal {
    const { circuit, reset } = this.#wiring
    const { data, bytes } = this.#request
    const register = circuit.register(name, width, initial)
    for (let low = 0; low < width; low += 8) {
      const bits = Math.min(8, width - low)
      const inWord = low % data.width
      const enable = and(this.isWritten(first + Math.floor(low / data.width)), slice(bytes, inWord / 8))
      circuit.update(part(register, low, bits), slice(data, inWord, bits), {
        enable,
        reset: or(reset, clear),
      })
    }
    return register
  }

  /** The bytes of the smallest aligned block that holds every word. */
  get blockBytes(): number {
    return 2 ** (bitsFor(this.words) + byteBitsOf(this.#request.data.width))
  }

  /** Places the block at the byte offset `base`. Words that hold nothing read as 0. */
  finish(strobe: Expression, base: number): { response: Response; entries: RegisterEntry[] } {
    const { circuit } = this.#wiring
    const { address, data } = this.#request
    const byteBits = byteBitsOf(data.width)
    const word = slice(address, byteBits, address.width - byteBits)
    for (const [index, select] of this.#selects.entries())
      circuit.drive(select, and(strobe, equals(word, BigInt(base / 2 ** byteBits) + BigInt(index))))
    const readData = circuit.wire('register_data', orAll([constant(data.width), ...this.#readTerms]), {
      termPerLine: true,
    })
    return {
      response: { ack: and(strobe, not(orAll([LOW, ...this.#waits]))), data: readData },
      entries: this.#entries.map(({ word, entry }) => ({ ...entry, offset: base + word * 2 ** byteBits })),
    }
  }
}
