// The ports that every slot has, and the wire that each of their bits takes.
import { TILES_PER_ROW } from '#shared/device/die.ts'
import { InputError } from '#shared/problems.ts'

/** Directions are the module's. The clock may be listed, or left out. */
export type Socket = { name: string; direction: 'input' | 'output'; width: number }[]

export const CLOCK_PORT = 'clk_i'

/** An input's wire ends in the slot, and is an entry. An output's starts there, and is an exit. */
export interface SocketBit {
  port: string
  bit: number
  direction: 'input' | 'output'
  /** Within the slot's clock region. */
  row: number
  /** Which of the row's wires of that direction it takes. */
  track: number
}

const TRACKS = 4
/** A wire may step one row aside on its way, so none is taken in the first row or the last. */
const ROWS = Array.from({ length: TILES_PER_ROW - 2 }, (_, row) => row + 1)
export const MAX_SOCKET_BITS = TRACKS * ROWS.length
/** A wide port is spread over this many rows in the middle of the slot. */
const MAX_SPREAD = 32

/** A word's bits lie in order. Those beyond it, such as a flag after the data, start again from the middle. */
function wantedRow(bit: number, width: number): number {
  const spread = Math.min(width, MAX_SPREAD)
  const place = (bit + (spread >> 1) * Math.floor(bit / spread)) % spread
  return TILES_PER_ROW / 2 + place - (spread >> 1)
}

function assignDirection(socket: Socket, direction: SocketBit['direction']): SocketBit[] {
  const ports = socket.filter((port) => port.direction === direction && port.name !== CLOCK_PORT)
  const count = ports.reduce((sum, { width }) => sum + width, 0)
  if (count > MAX_SOCKET_BITS) {
    throw new InputError(
      `A slot has wires for ${MAX_SOCKET_BITS} ${direction}s, and the bus and the pins need ${count}. Use a narrower bus, or fewer pins.`,
    )
  }
  const taken = new Array<number>(TILES_PER_ROW).fill(0)
  // The static design has few wires to and from each row, so the bits are shared out among the rows.
  const rowLimit = Math.min(TRACKS, Math.ceil(count / MAX_SPREAD) + 1)
  const bits: SocketBit[] = []
  // Narrow ports choose first. They are strobes and answers, whose paths are the longest, and so they lie together.
  for (const { name, width } of ports.toSorted((a, b) => a.width - b.width)) {
    for (let bit = 0; bit < width; bit++) {
      const wanted = wantedRow(bit, width)
      const row = ROWS.filter((each) => taken[each]! < rowLimit).reduce((best, each) =>
        Math.abs(each - wanted) < Math.abs(best - wanted) ? each : best,
      )
      // A route mostly keeps to its track, so neighbouring rows start on different ones.
      bits.push({ port: name, bit, direction, row, track: (row + taken[row]!++) % TRACKS })
    }
  }
  return bits
}

/** Every bit but the clock. Bit i of an input and bit i of an output of the same width lie in about the same row. */
export const socketBits = (socket: Socket): SocketBit[] => [
  ...assignDirection(socket, 'input'),
  ...assignDirection(socket, 'output'),
]
