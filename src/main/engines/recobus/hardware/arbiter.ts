// The round-robin arbiter. A master's transfer is split, so that slow memory never holds the bus: in one clock the
// master is granted and its request is read off the chains, the static system then carries it out, and in one more
// clock the answer goes back on the shared write signals.
import {
  HIGH,
  LOW,
  and,
  any,
  bitsFor,
  concat,
  constant,
  not,
  or,
  pick,
  slice,
  type RtlModule,
  type Expression,
  type Memory,
} from '#engines/netlist/rtl'
import type { Bus } from '../parameters.ts'
import type { Protocol } from './host.ts'

interface ArbiterInputs {
  reset: Expression
  /** One bit for each request line. */
  requests: Expression
  /** The address of the module on each line. */
  owners: Memory
  /** A slot is being armed. */
  arm: Expression
  /** The static side is in the middle of a transfer, or the modules have no clock. */
  held: Expression
  /** The aligned chains. */
  fetched: { data: Expression; addressAndBytes: Expression }
}

export interface Arbiter {
  grant: Expression
  reply: Expression
  refused: Expression
  replyData: Expression
  /** The select value of the master being served. */
  address: Expression
}

export const lineBits = (bus: Bus): number => Math.max(bitsFor(bus.modules), 2)

/** The number of the lowest set bit. */
function lowest(bits: Expression, width: number): Expression {
  function among(first: number, level: number): Expression {
    const half = 2 ** (level - 1)
    if (level === 0) return constant(0)
    if (first + half >= bits.width) return concat(among(first, level - 1), LOW)
    const inLower = any(slice(bits, first, half))
    return pick(inLower, concat(among(first, level - 1), LOW), concat(among(first + half, level - 1), HIGH))
  }
  return among(0, width)
}

/** Spelled out bit by bit, since synthesis would give a comparison a carry chain of its own. */
function isBelow(value: Expression, limit: number): Expression {
  let below = LOW
  for (let bit = 0; bit < value.width; bit++)
    below = ((limit >> bit) & 1 ? or : and)(not(slice(value, bit)), below)
  return below
}

export function addArbiter(circuit: RtlModule, bus: Bus, protocol: Protocol, inputs: ArbiterInputs): Arbiter {
  const { reset, requests, held, fetched } = inputs
  const [serving, granting] = [circuit.register('serving'), circuit.register('granting')]
  const [busy, replying] = [circuit.register('busy'), circuit.register('replying')]
  const line = circuit.register('served_line', lineBits(bus))

  circuit.note('The next line above the last one served wins, and failing that the lowest.')
  const above = Array.from({ length: bus.modules }, (_, index) => isBelow(line, index))
  const later = circuit.wire('later', and(requests, concat(...above)))
  // Arming a slot shifts its route one clock before its request falls, which would ask on a neighbour's line.
  const settling = circuit.delay('settling', inputs.arm)
  const start = circuit.wire('start', and(not(serving), not(settling), any(requests)))
  circuit.update(line, pick(any(later), lowest(later, line.width), lowest(requests, line.width)), {
    enable: start,
  })

  circuit.note("A grant or a reply takes the bus for one clock, between two of the static side's transfers.")
  const grant = circuit.wire('grant', and(granting, not(held)))
  const reply = circuit.wire('reply', and(replying, not(held)))
  const capture = bus.pipelined ? circuit.delay('capture', grant, { reset }) : grant
  const take = (name: string, value: Expression): Expression =>
    circuit.delay(name, value, { enable: capture })
  const bytes = slice(fetched.addressAndBytes, bus.addressWidth, bus.dataWidth / 8)
  circuit.note(
    'A write selects some bytes. A read selects none and sets data bit 0, and is for the whole word.',
  )
  const writes = circuit.wire('master_writes', any(bytes))
  const selected = circuit.register('master_bytes', bytes.width, -1)
  circuit.update(selected, bytes, { enable: capture, reset: and(capture, not(writes)) })
  const outgoing = {
    busy,
    write: take('master_write', writes),
    address: take('master_address', slice(fetched.addressAndBytes, 0, bus.addressWidth)),
    data: take('master_data', fetched.data),
    bytes: selected,
  }
  const answer = protocol.masterPort(circuit, outgoing, reset)

  circuit.note('A master that was isolated after it asked does neither, and nothing is sent for it.')
  const wanted = circuit.wire('wanted', or(writes, slice(fetched.data, 0)))
  circuit.update(serving, or(start, and(serving, not(reply))), { reset })
  circuit.update(granting, or(start, and(granting, held)), { reset })
  circuit.update(busy, or(and(capture, wanted), and(busy, not(answer.done))), { reset })
  circuit.update(replying, or(and(capture, not(wanted)), and(busy, answer.done), and(replying, held)), {
    reset,
  })
  return {
    grant,
    reply,
    refused: circuit.delay('refused', answer.failed, { enable: busy, reset: capture }),
    replyData: circuit.delay('reply_data', answer.data, { enable: busy }),
    address: inputs.owners.read(line),
  }
}
