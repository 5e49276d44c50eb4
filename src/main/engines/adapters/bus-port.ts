// Chooses how to drive a core's own bus port, and connects it.
import { hex, plural } from '#engines/base/text'
import type { Netlist } from '#engines/netlist/core'
import { bitsFor } from '#engines/netlist/rtl'
import { byteBitsOf, chooseAddressing, dataWidthOf, type Addressing } from './addressing.ts'
import { connectAxi } from './axi.ts'
import { fitData } from './data-lanes.ts'
import { readBits } from './netlist-evidence.ts'
import type { BusShape, CoreSettings, Fault, Interfaces } from './types.ts'
import type { Request, Response, Wiring } from './wiring.ts'
import { canProbe, takesEveryStrobe } from './wishbone-probe.ts'
import { connectWishbone, type WishboneStyle } from './wishbone.ts'

export interface BusPlan extends WishboneStyle {
  /** How many of the bus's words make one of the core's. */
  lanes: number
  /** The bytes of the window that the core's address can tell apart. It may be more than the window has. */
  span: number
  summary: string
  assumed: string[]
}

const PROBED_WORDS = 8

function countLanes(
  { bus, core, isCanonical }: Interfaces,
  shape: BusShape,
  assumed: string[],
  faults: Fault[],
): number {
  const { signals } = bus!
  const width = dataWidthOf(signals)
  if (width <= shape.dataWidth) return 1
  if (isCanonical) {
    assumed.push(
      `Widen bus.dataWidth: its ${shape.dataWidth} bits leave out the upper data bits of ${core.name}.`,
    )
    return 1
  }
  const lanes = width / shape.dataWidth
  const written = signals.dat_w ?? signals.wdata
  const selects = signals.sel ?? signals.wstrb
  if (Number.isInteger(Math.log2(lanes)) && (!written || selects?.width === width / 8)) return lanes
  const { name } = (written ?? signals.dat_r ?? signals.rdata)!
  faults.push({
    port: name,
    message: `${name} has ${width} bits, but the bus has ${shape.dataWidth}, and the module has no byte selects with which to take a part of its word. Widen bus.dataWidth, or narrow the module with parameters.`,
  })
  return 1
}

function chooseHandshake(
  found: Interfaces,
  shape: BusShape,
  byteBits: number,
  netlist?: Netlist,
): BusPlan['handshake'] {
  const { signals } = found.bus!
  if (signals.stall) return 'pipelined'
  if (found.isCanonical || shape.zeroWait) return 'direct'
  const addresses = Array.from({ length: PROBED_WORDS }, (_, word) => word << byteBits)
  return netlist && canProbe(netlist) && takesEveryStrobe(netlist, found, addresses) ? 'pipelined' : 'classic'
}

export function planBusPort(
  found: Interfaces,
  settings: CoreSettings,
  shape: BusShape,
  netlist: Netlist | undefined,
  faults: Fault[],
): BusPlan {
  const { protocol, signals } = found.bus!
  const assumed: string[] = []
  const lanes = countLanes(found, shape, assumed, faults)
  const width = dataWidthOf(signals)
  const address = signals.adr ?? signals.araddr ?? signals.awaddr

  let addressing: Addressing = { byteBits: byteBitsOf(width), reason: 'the protocol says so' }
  if (signals.adr) addressing = chooseAddressing(found, settings, shape, netlist)
  else if (settings.addressing === 'word') addressing = { byteBits: 0, reason: 'addressing says so' }
  else if (address?.offset) addressing = { byteBits: 0, reason: `its range starts at bit ${address.offset}` }
  const { byteBits, reason, isGuess } = addressing
  const [unit, other] = byteBits > 0 ? ['byte', 'word'] : ['word', 'byte']
  if (isGuess) {
    assumed.push(
      `Check that ${address!.name} of ${found.core.name} counts ${unit}s, and say so with addressing: ${unit}. If it does not, write addressing: ${other}.`,
    )
  }

  const usedBits = !address
    ? 0
    : netlist
      ? readBits(netlist, address.name).lastIndexOf(true) + 1
      : address.width
  const wordBytes = 2 ** (byteBitsOf(shape.dataWidth) + bitsFor(lanes))
  const span = wordBytes * 2 ** Math.max(usedBits - byteBits, 0)
  const handshake = protocol === 'axi' ? 'pipelined' : chooseHandshake(found, shape, byteBits, netlist)
  const kind =
    protocol === 'axi'
      ? `An ${signals.awlen || signals.arlen ? 'AXI4' : 'AXI4-Lite'}`
      : `A ${handshake === 'pipelined' ? 'pipelined' : 'classic'} Wishbone`
  const sentences = [`${kind} slave${width > 0 ? ` of ${plural(width, 'bit')}` : ''}.`]
  if (address && (signals.adr || byteBits === 0)) {
    const placing = byteBits > 0 && width > 16 ? '' : ` Register n is at offset ${wordBytes}n.`
    sentences.push(`${address.name} counts ${unit}s, because ${reason}.${placing}`)
  }
  if (span > 2 ** shape.offsetBits && !found.isCanonical)
    sentences.push(`The window ends at ${hex(2 ** shape.offsetBits - 1, 1)}, and bus.addressWidth widens it.`)
  return { handshake, byteBits, lanes, span, summary: sentences.join(' '), assumed }
}

export function connectBusPort(wiring: Wiring, found: Interfaces, plan: BusPlan, request: Request): Response {
  const { circuit } = wiring
  const { protocol, signals } = found.bus!
  const lanes = fitData(wiring, request, plan.lanes)
  const readAddress = found.passed.find(({ name }) => name === 'read_adr_i')
  if (readAddress)
    wiring.drive(
      readAddress,
      lanes.address(circuit.input(readAddress.name, request.address.width), plan.byteBits),
    )
  return protocol === 'axi'
    ? connectAxi(wiring, signals, request, lanes, plan.byteBits)
    : connectWishbone(wiring, signals, request, lanes, plan)
}
