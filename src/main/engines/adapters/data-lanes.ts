// Fits the bus's words to a core's. A narrower core has one of its words in each of the bus's. A wider core has
// several of the bus's side by side, and its byte selects choose among them.
import {
  bitsFor,
  concat,
  constant,
  equals,
  gate,
  orAll,
  resize,
  slice,
  type Expression,
} from '#engines/netlist/rtl'
import { byteBitsOf } from './addressing.ts'
import type { Request, Wiring } from './wiring.ts'

export interface DataLanes {
  data: Expression
  /** The core's byte selects, given the bus's. */
  bytes(selects: Expression): Expression
  /** The bus's word, given the core's. */
  readData(data: Expression | undefined): Expression
  /** The core's address for a byte offset. `byteBits` of it lie within a word. */
  address(offset: Expression, byteBits: number): Expression
}

/** `lanes` is a power of two. */
export function fitData({ circuit }: Wiring, request: Request, lanes: number): DataLanes {
  const { width } = request.data
  const busBits = byteBitsOf(width)
  const wordLow = busBits + bitsFor(lanes)
  const lane = slice(resize(request.address, wordLow), busBits, bitsFor(lanes))
  const each = (make: (index: number) => Expression): Expression[] =>
    Array.from({ length: lanes }, (_, index) => make(index))
  return {
    data: concat(...each(() => request.data)),
    bytes: (selects) =>
      lanes === 1
        ? selects
        : circuit.wire('lane_bytes', concat(...each((index) => gate(equals(lane, index), selects)))),
    readData(data = constant(width)) {
      const whole = resize(data, lanes * width)
      return lanes === 1
        ? whole
        : orAll(each((index) => gate(equals(lane, index), slice(whole, index * width, width))))
    },
    address(offset, byteBits) {
      if (lanes === 1 && byteBits === busBits) return offset
      return concat(constant(byteBits), slice(resize(offset, offset.width + wordLow), wordLow, offset.width))
    },
  }
}
