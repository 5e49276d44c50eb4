// The bus of a static design has a second way in, for the run-time manager. It also runs on while the modules' clock
// is stopped, so the other masters must be kept from modules that cannot answer.
import {
  LOW,
  and,
  concat,
  constant,
  gate,
  not,
  ones,
  or,
  pick,
  repeat,
  resize,
  slice,
  type Expression,
  type RtlModule,
  type Signal,
} from '#engines/netlist/rtl'
import type { Bus } from '../parameters.ts'
import type { Channel, Host } from './host.ts'

export const SIDE_DATA_BITS = 32
const WORD_BYTES = SIDE_DATA_BITS / 8

/** On a bus of 64 bits, address bit 2 chooses the half that a word takes. */
function wordLanes(bus: Bus, address: Signal, data: Signal, readData: Signal) {
  if (bus.dataWidth <= SIDE_DATA_BITS) {
    return {
      data: resize(data, bus.dataWidth),
      bytes: ones(bus.dataWidth / 8),
      read: resize(readData, SIDE_DATA_BITS),
    }
  }
  const upper = slice(address, 2)
  return {
    data: concat(data, data),
    bytes: concat(repeat(not(upper), WORD_BYTES), repeat(upper, WORD_BYTES)),
    read: pick(upper, slice(readData, SIDE_DATA_BITS, SIDE_DATA_BITS), slice(readData, 0, SIDE_DATA_BITS)),
  }
}

const channelsOf = ({ reads, writes }: Host): Channel[] => [...new Set([reads, writes])]

/**
 * Drives `host` from the side port and, if there is one, from the protocol's port `outer`. A request at the side port
 * stands until `side_done_o`, and goes ahead of any that has not begun. `running` is high while the modules have their
 * clock. Without it, the outer port may finish a transfer but not begin one, and `busy_o` keeps the clock on meanwhile.
 */
export function addSidePort(
  circuit: RtlModule,
  bus: Bus,
  host: Host,
  outer: Host | undefined,
  running: Expression,
): void {
  circuit.note("The side port, which the run-time manager's transfers come in by.")
  const valid = circuit.input('side_valid_i')
  const write = circuit.input('side_write_i')
  const address = circuit.input('side_address_i', bus.addressWidth)
  const lanes = wordLanes(bus, address, circuit.input('side_data_i', SIDE_DATA_BITS), host.readData)

  const channels = channelsOf(host)
  const outers = outer ? channelsOf(outer) : []
  const begun = outers.map(({ prefix }) => circuit.register(`${prefix}begun`))
  const answerDue = bus.pipelined ? circuit.register('side_answer_due') : undefined
  const asking = circuit.wire('side_asking', and(valid, not(or(LOW, ...begun)), not(answerDue ?? LOW)))
  const answering = answerDue ?? asking
  const anyOf = (signal: (channel: Channel) => Expression): Expression => or(...channels.map(signal))
  if (answerDue)
    circuit.update(
      answerDue,
      and(
        asking,
        anyOf(({ accepted }) => accepted),
      ),
    )

  const outerRequests = channels.map((channel, index) => {
    const isForThisChannel = channels.length === 1 ? [] : [channel === host.writes ? write : not(write)]
    const own = and(asking, ...isForThisChannel)
    const other = outers[index]
    if (!other) {
      circuit.drive(channel.valid, own)
      circuit.drive(channel.address, address)
      return LOW
    }
    const request = circuit.wire(
      `${other.prefix}request`,
      and(other.valid, or(begun[index]!, and(running, not(valid)))),
    )
    circuit.update(begun[index]!, and(request, not(channel.accepted)))
    circuit.drive(channel.valid, or(own, request))
    circuit.drive(channel.address, pick(asking, address, other.address))
    circuit.drive(other.accepted, and(request, channel.accepted))
    circuit.drive(other.done, and(channel.done, not(answering)))
    circuit.drive(other.failed, channel.failed)
    return request
  })

  const shared = (own: Expression, other: Expression | undefined): Expression =>
    other ? pick(asking, own, other) : own
  if (host.write) circuit.drive(host.write, shared(write, outer?.write))
  circuit.drive(host.writeData, shared(lanes.data, outer?.writeData))
  // An idle bus carries zeros, also on its byte selects.
  circuit.drive(host.bytes, pick(asking, lanes.bytes, outer?.bytes ?? constant(lanes.bytes.width)))
  if (outer) circuit.drive(outer.readData, host.readData)

  circuit.output(
    'side_done_o',
    and(
      answering,
      anyOf(({ done }) => done),
    ),
  )
  circuit.output(
    'side_failed_o',
    anyOf(({ done, failed }) => and(done, failed)),
  )
  circuit.output('side_data_o', gate(not(write), lanes.read))
  circuit.output('busy_o', or(...outerRequests))
}
