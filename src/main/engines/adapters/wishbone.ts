// Drives a core's Wishbone slave port, classic or pipelined, one transfer at a time.
import { LOW, and, constant, gate, not, or, repeat, resize, type Expression } from '#engines/netlist/rtl'
import type { DataLanes } from './data-lanes.ts'
import type { Signals } from './types.ts'
import type { Request, Response, Wiring } from './wiring.ts'

export interface WishboneStyle {
  /** `direct` puts nothing between the bus and the core. */
  handshake: 'direct' | 'classic' | 'pipelined'
  byteBits: number
}

/** A cycle type of 0 is a classic cycle. */
const TIED_LOW = ['lock', 'cti', 'bte', 'tga', 'tgc', 'tgd_w']

export function connectWishbone(
  wiring: Wiring,
  signals: Signals,
  request: Request,
  lanes: DataLanes,
  { handshake, byteBits }: WishboneStyle,
): Response {
  const { circuit, reset } = wiring
  const output = (role: string): Expression => (signals[role] ? wiring.read(signals[role]) : LOW)
  const answered = or(output('ack'), output('err'), output('rty'))
  let cycle = request.strobe
  let strobe = request.strobe
  let selects: Expression = request.bytes

  if (handshake !== 'direct') {
    circuit.note(
      'A cycle of rest follows each answer, since some slaves repeat it. After rty, the transfer starts again.',
    )
    const resting = circuit.register('resting')
    cycle = circuit.wire('cycle', and(request.strobe, not(resting)))
    strobe = cycle
    circuit.update(resting, and(cycle, answered), { reset })
    selects = circuit.wire('selects', or(request.bytes, repeat(not(request.write), request.bytes.width)))
  }
  if (handshake === 'pipelined') {
    circuit.note(
      'The slave takes the request in the first cycle in which it does not stall, and must see it only once.',
    )
    const taken = circuit.register('taken')
    strobe = and(cycle, not(taken))
    circuit.update(taken, and(cycle, not(answered), or(taken, not(output('stall')))), { reset })
  }

  const bytes = lanes.bytes(selects)
  // A slave with no stb takes cyc for it.
  wiring.drive(signals.cyc, signals.stb ? cycle : strobe)
  wiring.drive(signals.stb, strobe)
  const enables = signals.we?.width ?? 1
  wiring.drive(signals.we, enables > 1 ? gate(request.write, resize(bytes, enables)) : request.write)
  wiring.drive(signals.adr, lanes.address(request.address, byteBits))
  wiring.drive(signals.dat_w, lanes.data)
  wiring.drive(signals.sel, bytes)
  for (const role of TIED_LOW) wiring.drive(signals[role], constant(1))

  const during = (answer: Expression): Expression => (handshake === 'direct' ? answer : and(cycle, answer))
  return {
    ack: during(and(output('ack'), not(output('err')))),
    error: signals.err && during(output('err')),
    data: lanes.readData(signals.dat_r && wiring.read(signals.dat_r)),
  }
}
