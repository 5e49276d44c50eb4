// A core's streams: through FIFOs on the bus, or out to another module.
import {
  HIGH,
  LOW,
  add,
  and,
  any,
  bitsFor,
  concat,
  constant,
  gate,
  not,
  ones,
  orAll,
  resize,
  slice,
  subtract,
  type Expression,
  type Signal,
} from '#engines/netlist/rtl'
import type { RegisterMap } from './register-map.ts'
import { SIDEBAND } from './roles.ts'
import type { ExposedPort, Stream } from './types.ts'
import type { Request, Wiring } from './wiring.ts'

/** The depth of the smallest LUT RAM. */
export const FIFO_DEPTH = 32

/** What joins a stream to one of another module. */
export interface Link {
  /** An identifier that no other link has. */
  name: string
  /** Those of the data and the sideband that both ends have. */
  roles: string[]
}

export const widthIn = ({ signals, lanes }: Stream, role: string): number => signals[role]!.width / lanes
export const payloadOf = ({ signals }: Stream): string[] =>
  ['tdata', ...SIDEBAND].filter((role) => signals[role])

const isByteMask = (role: string): boolean => role === 'tkeep' || role === 'tstrb'

function driveStream(
  wiring: Wiring,
  { signals, lane, lanes }: Stream,
  role: string,
  value: Expression,
): void {
  wiring.drive(signals[role], value, lane, lanes)
}

/** A consumer with no tready is always ready. */
const readStream = (wiring: Wiring, { signals, lane, lanes }: Stream, role: string): Expression =>
  signals[role] ? wiring.read(signals[role], lane, lanes) : HIGH

interface Fifo {
  level: Signal
  isFull: Expression
  hasBeat: Signal
  /** The oldest beat, by role. */
  head: Map<string, Expression>
}

/** A push is ignored while it is full, and a pop while it is empty. */
function addFifo(
  wiring: Wiring,
  name: string,
  beat: Map<string, Expression>,
  push: Expression,
  pop: Expression,
): Fifo {
  const { circuit, reset } = wiring
  const indexBits = bitsFor(FIFO_DEPTH)
  const pushed = circuit.register(`${name}_pushed`, indexBits + 1)
  const popped = circuit.register(`${name}_popped`, indexBits + 1)
  const level = circuit.wire(`${name}_level`, subtract(pushed, popped))
  const isFull = slice(level, indexBits)
  const hasBeat = circuit.wire(`${name}_has_beat`, any(level))
  const pushing = circuit.wire(`${name}_pushing`, and(push, not(isFull)))
  const one = constant(indexBits + 1, 1)
  circuit.update(pushed, add(pushed, one), { enable: pushing, reset })
  circuit.update(popped, add(popped, one), { enable: and(pop, hasBeat), reset })

  const word = concat(...beat.values())
  const memory = circuit.memory(`${name}_beats`, word.width, indexBits)
  memory.write(pushing, slice(pushed, 0, indexBits), word)
  const oldest = circuit.wire(`${name}_oldest`, memory.read(slice(popped, 0, indexBits)))
  const head = new Map<string, Expression>()
  let low = 0
  for (const [role, { width }] of beat) {
    head.set(role, slice(oldest, low, width))
    low += width
  }
  return { level, isFull, hasBeat, head }
}

const registerName = ({ name, signals, lanes }: Stream, role: string): string =>
  lanes > 1 ? `${name}_${role}` : signals[role]!.name

function addLevel(map: RegisterMap, { name }: Stream, { level }: Fifo): void {
  const word = map.allocate(level.width)
  map.show(word, level)
  const description = `The beats in the FIFO of ${name}, up to ${FIFO_DEPTH}`
  map.describe(word, { name: `${name}_fifo_level`, width: level.width, access: 'read', description })
}

function addInputFifo(
  wiring: Wiring,
  map: RegisterMap,
  request: Request,
  stream: Stream,
  first: number,
): void {
  const prefix = `fifo_${stream.name}`
  const width = widthIn(stream, 'tdata')
  const lowerWords = map.wordsFor(width) - 1
  const lowerBits = lowerWords * request.data.width
  const push = map.isWritten(first + lowerWords)
  const accepted = wiring.circuit.net(`${prefix}_accepted`)
  const lower = lowerWords > 0 ? map.store(first, `${prefix}_lower`, lowerBits) : constant(0)
  const beat = new Map([['tdata', resize(concat(lower, request.data), width)]])
  map.describe(first, {
    name: registerName(stream, 'tdata'),
    width,
    access: 'write',
    description: `Writing ${lowerWords > 0 ? 'its last word' : 'it'} sends a beat. That waits while the FIFO is full`,
  })
  for (const role of payloadOf(stream).slice(1)) {
    const bits = widthIn(stream, role)
    const word = map.allocate(bits)
    const isLast = role === 'tlast'
    const register = map.store(
      word,
      `${prefix}_${role}`,
      bits,
      isByteMask(role) ? -1 : 0,
      isLast ? accepted : LOW,
    )
    map.show(word, register)
    beat.set(role, register)
    const description = isLast
      ? 'Goes with the next beat, and then returns to 0'
      : `Goes with every later beat${isByteMask(role) ? '. It starts as all ones' : ''}`
    map.describe(word, { name: registerName(stream, role), width: bits, access: 'read-write', description })
  }

  const fifo = addFifo(wiring, prefix, beat, push, readStream(wiring, stream, 'tready'))
  wiring.circuit.drive(accepted, and(push, not(fifo.isFull)))
  map.waitWhile(and(push, fifo.isFull))
  driveStream(wiring, stream, 'tvalid', fifo.hasBeat)
  for (const [role, value] of fifo.head) driveStream(wiring, stream, role, value)
  addLevel(map, stream, fifo)
}

function addOutputFifo(wiring: Wiring, map: RegisterMap, stream: Stream, first: number): void {
  const prefix = `fifo_${stream.name}`
  const width = widthIn(stream, 'tdata')
  const reads = Array.from({ length: map.wordsFor(width) }, (_, index) => map.isRead(first + index))
  const beat = new Map(payloadOf(stream).map((role) => [role, readStream(wiring, stream, role)]))
  const fifo = addFifo(wiring, prefix, beat, readStream(wiring, stream, 'tvalid'), reads.at(-1)!)
  driveStream(wiring, stream, 'tready', not(fifo.isFull))
  map.waitWhile(and(orAll(reads), not(fifo.hasBeat)))
  map.show(first, fifo.head.get('tdata')!)
  map.describe(first, {
    name: registerName(stream, 'tdata'),
    width,
    access: 'read',
    description: `Reading ${reads.length > 1 ? 'its last word' : 'it'} takes a beat. That waits while the FIFO is empty`,
  })
  for (const [role, value] of [...fifo.head].slice(1)) {
    const word = map.allocate(value.width)
    map.show(word, wiring.circuit.wire(`${prefix}_${role}`, gate(fifo.hasBeat, value)))
    const description = 'Of the beat that will be read next, or 0 while the FIFO is empty'
    map.describe(word, { name: registerName(stream, role), width: value.width, access: 'read', description })
  }
  addLevel(map, stream, fifo)
}

/** The nth input stream and the nth output stream share the address of their data: one is written, the other read. */
export function addStreamFifos(wiring: Wiring, map: RegisterMap, request: Request, streams: Stream[]): void {
  const inputs = streams.filter(({ direction }) => direction === 'input')
  const outputs = streams.filter(({ direction }) => direction === 'output')
  for (let index = 0; index < Math.max(inputs.length, outputs.length); index++) {
    const input = inputs[index]
    const output = outputs[index]
    const widths = [input, output].map((stream) => (stream ? widthIn(stream, 'tdata') : 0))
    const first = map.allocate(Math.max(...widths))
    if (input) addInputFifo(wiring, map, request, input, first)
    if (output) addOutputFifo(wiring, map, output, first)
  }
}

/**
 * Nothing crosses a link during a reset, since a core may show a ready or a valid then and forget the beat. Where the
 * producer lacks a signal, the consumer sees whole beats that each end a packet.
 */
export function exposeStream(wiring: Wiring, stream: Stream, link: Link): ExposedPort[] {
  const { circuit, reset } = wiring
  for (const role of stream.direction === 'input' ? payloadOf(stream) : [])
    driveStream(
      wiring,
      stream,
      role,
      isByteMask(role) || role === 'tlast' ? ones(widthIn(stream, role)) : LOW,
    )

  return ['tvalid', 'tready', ...link.roles].map((role) => {
    const isHandshake = !link.roles.includes(role)
    const width = isHandshake ? 1 : widthIn(stream, role)
    const direction = (stream.direction === 'input') === (role === 'tready') ? 'output' : 'input'
    const name = `link_${stream.name}_${role}`
    if (direction === 'input') driveStream(wiring, stream, role, circuit.input(name, width))
    else {
      const value = readStream(wiring, stream, role)
      circuit.output(name, isHandshake ? and(value, not(reset)) : value)
    }
    return { name, direction, width, kind: 'link', link: `${link.name}_${role}` }
  })
}
