// Whether a Wishbone slave's address counts bytes or words. The standard asks for a range such as [31:2], but most
// cores start at bit 0 either way.
import type { Netlist } from '#engines/netlist/core'
import { bitsFor } from '#engines/netlist/rtl'
import { readBits } from './netlist-evidence.ts'
import type { BusShape, CoreSettings, Interfaces, Signals } from './types.ts'
import { canProbe, tellsLowAddressesApart } from './wishbone-probe.ts'

export interface Addressing {
  /** How many low bits of the core's address lie within one of its words. With none, it counts words. */
  byteBits: number
  /** It goes on from "because". */
  reason: string
  isGuess?: boolean
}

/** The bits of a byte address that lie within a word of `width` bits. */
export const byteBitsOf = (width: number): number => bitsFor(width / 8)

export const dataWidthOf = ({ dat_w, dat_r, wdata, rdata }: Signals): number =>
  Math.max(...[dat_w, dat_r, wdata, rdata].map((port) => port?.width ?? 0))

/** From this width, an address that shows nothing else is taken to be a processor's, which counts bytes. */
const PROCESSOR_ADDRESS_BITS = 32
const MAX_PROBED_BITS = 16

export function chooseAddressing(
  found: Interfaces,
  { addressing }: CoreSettings,
  shape: BusShape,
  netlist: Netlist | undefined,
): Addressing {
  const { signals } = found.bus!
  const { name, width, offset } = signals.adr!
  const coreWidth = dataWidthOf(signals)
  const busBits = byteBitsOf(shape.dataWidth)
  // The bytes of an 8-bit core are its words, so counting bytes can only mean that it decodes the bus's own offsets.
  const ownBits = found.isCanonical || coreWidth <= 8 ? busBits : byteBitsOf(coreWidth)
  const bytes = (reason: string): Addressing => ({ byteBits: ownBits, reason })
  const words = (reason: string): Addressing => ({ byteBits: 0, reason })

  if (addressing) return (addressing === 'byte' ? bytes : words)('addressing says so')
  if (offset) return words(`its range starts at bit ${offset}`)
  if (ownBits === 0) return words('a word is one byte')
  if (width <= ownBits && !(found.isCanonical && width > byteBitsOf(coreWidth) && coreWidth > 8))
    return words('it is too narrow to count bytes')
  if (found.isCanonical && (width >= shape.offsetBits || !netlist || shape.dataWidth !== 32))
    return bytes('the ports have the names of the bus')

  if (!netlist) {
    if (coreWidth <= 16) return words(`the data has ${coreWidth} bits`)
    const guess = width >= PROCESSOR_ADDRESS_BITS ? bytes : words
    return { ...guess(`it has ${width} bits`), isGuess: true }
  }
  const lowest = readBits(netlist, name).indexOf(true)
  const mostBits = Math.max(ownBits, busBits)
  if (lowest < 0) return bytes('nothing reads it')
  if (lowest >= ownBits)
    return { byteBits: Math.min(lowest, mostBits), reason: 'nothing reads its lowest bits' }
  if (ownBits < 2 || lowest > 0) return words('its low bits are in use')
  if (!canProbe(netlist)) return { ...words('its low bits are in use'), isGuess: true }
  if (!tellsLowAddressesApart(netlist, found, Math.min(width, MAX_PROBED_BITS)))
    return bytes('the module treats addresses that end in 01, 10 and 11 alike')
  // Ports with these names always got a byte offset before there was a choice.
  return { ...words('the module tells neighbouring addresses apart'), isGuess: found.isCanonical }
}
