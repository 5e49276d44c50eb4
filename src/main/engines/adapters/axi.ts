// Drives a core's AXI4-Lite slave port, or a full AXI4 one with single beats.
import { HIGH, LOW, and, constant, not, or, slice, type Expression } from '#engines/netlist/rtl'
import { byteBitsOf, dataWidthOf } from './addressing.ts'
import type { DataLanes } from './data-lanes.ts'
import { AXI_SIGNALS } from './roles.ts'
import type { Signals } from './types.ts'
import type { Request, Response, Wiring } from './wiring.ts'

const INCREMENTING_BURST = 1

/**
 * Offers a request on each of `channels` until that channel takes it, and gives the cycle of the response. The channels
 * start together, since a slave may wait for AW and W both, and end apart, since it may take one first.
 */
function transact(
  wiring: Wiring,
  signals: Signals,
  wanted: Expression,
  channels: string[],
  reply: string,
): Expression {
  const { circuit, reset } = wiring
  const replied = wiring.read(signals[`${reply}valid`]!)
  // If the bus gives up on a transfer that the slave has taken, its response must not end the next one.
  const abandoned = circuit.register(`${reply}_abandoned`)
  const active = circuit.wire(`${reply}_wanted`, and(wanted, not(abandoned)))
  const done = circuit.net(`${reply}_done`)
  const progress = channels.map((channel) => {
    const taken = circuit.register(`${channel}_taken`)
    const isOver = circuit.wire(`${channel}_over`, or(taken, wiring.read(signals[`${channel}ready`]!)))
    wiring.drive(signals[`${channel}valid`], and(active, not(taken)))
    circuit.update(taken, and(active, isOver, not(done)), { reset })
    return { taken, isOver }
  })
  circuit.drive(done, and(active, replied, ...progress.map(({ isOver }) => isOver)))
  const givenUp = and(not(wanted), ...progress.map(({ taken }) => taken))
  circuit.update(abandoned, and(or(abandoned, givenUp), not(replied)), { reset })
  wiring.drive(signals[`${reply}ready`], HIGH)
  return done
}

export function connectAxi(
  wiring: Wiring,
  signals: Signals,
  request: Request,
  lanes: DataLanes,
  byteBits: number,
): Response {
  const size = constant(3, byteBitsOf(dataWidthOf(signals)))
  const address = lanes.address(request.address, byteBits)
  const values: Partial<Record<string, Expression>> = {
    awaddr: address,
    araddr: address,
    wdata: lanes.data,
    wstrb: lanes.bytes(request.bytes),
    wlast: HIGH,
    awsize: size,
    arsize: size,
    awburst: constant(2, INCREMENTING_BURST),
    arburst: constant(2, INCREMENTING_BURST),
  }
  for (const { role, direction } of AXI_SIGNALS)
    if (direction === 'input') wiring.drive(signals[role], values[role] ?? LOW)

  /** A direction that the slave lacks fails at once. */
  function outcome(wanted: Expression, channels: string[], reply: string) {
    if (!signals[`${reply}valid`]) return { ack: LOW, error: wanted }
    const done = transact(wiring, signals, wanted, channels, reply)
    const status = signals[`${reply}resp`]
    // SLVERR and DECERR have the upper bit set.
    const failed = status ? slice(wiring.read(status), status.width - 1) : LOW
    return { ack: and(done, not(failed)), error: and(done, failed) }
  }
  const write = outcome(and(request.strobe, request.write), ['aw', 'w'], 'b')
  const read = outcome(and(request.strobe, not(request.write)), ['ar'], 'r')
  return {
    ack: or(write.ack, read.ack),
    error: or(write.error, read.error),
    data: lanes.readData(signals.rdata && wiring.read(signals.rdata)),
  }
}
