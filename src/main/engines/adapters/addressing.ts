// Whether a Wishbone slave's address counts bytes or words. The standard asks for a range such as [31:2], but most
// cores start at bit 0 either way.
import type { Netlist } from '#engines/netlist/core'
import { bitsFor } from '#engines/netlist/rtl'
import { readBits } from './netlist-evidence.ts'
import type { BusShape, CoreSettings, Interfaces, Signals } from './types.ts'
import { canProbe, tellsApart } from './wishbone-probe.ts'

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

export function chooseAddressing(
  found: Interfaces,
  { addressing }: CoreSettings,
  shape: BusShape,
  netlist: Netlist | undefined,
): Addressing {
  const { signals } = found.bus!
  const { name, width, offset, lowestSelected } = signals.adr!
  const coreWidth = dataWidthOf(signals)
  const busBits = byteBitsOf(shape.dataWidth)
  // The bytes of an 8-bit core are its words, so counting bytes can only mean that it decodes the bus's own offsets.
  const ownBits = found.isCanonical || coreWidth <= 8 ? busBits : byteBitsOf(coreWidth)
  const bytes = (reason: string): Addressing => ({ byteBits: ownBits, reason })
  const words = (reason: string): Addressing => ({ byteBits: 0, reason })

  if (addressing) return (addressing === 'byte' ? bytes : words)('addressing says so')
  if (offset) return words(`its range starts at bit ${offset}`)
  if (ownBits === 0) return words('a word is one byte')
  if (width <= ownBits) return words('it is too narrow to count bytes')
  // Modules written for the wrapper's own port names have been given the byte offset, and may rely on it.
  const named = bytes('the ports have the names of the bus')
  if (found.isCanonical && (!netlist || shape.dataWidth !== 32)) return named

  const read = netlist && readBits(netlist, name)
  const lowest = read ? read.indexOf(true) : (lowestSelected ?? 0)
  if (lowest < 0) return bytes('nothing reads it')
  if (lowest > 0)
    return { byteBits: Math.min(lowest, Math.max(ownBits, busBits)), reason: 'nothing reads its lowest bits' }
  if (coreWidth <= (netlist ? 8 : 16) && !found.isCanonical) return words(`the data has ${coreWidth} bits`)
  if (!netlist || !read) {
    const guess = width >= PROCESSOR_ADDRESS_BITS && lowestSelected === undefined ? bytes : words
    return { ...guess(`it has ${width} bits`), isGuess: true }
  }
  if (read.lastIndexOf(true) < ownBits) return words('only its lowest bits are read')
  if (found.isCanonical && coreWidth > 16 && width >= shape.offsetBits) return named
  if (!canProbe(netlist))
    return { ...(found.isCanonical ? named : words('its lowest bits are read')), isGuess: true }
  if (!tellsApart(netlist, found, [0b01, 0b10, 0b11]))
    return {
      byteBits: Math.max(ownBits, 2),
      reason: 'the module treats addresses that end in 01, 10 and 11 alike',
    }
  if (coreWidth === 16 && read[1] && !tellsApart(netlist, found, [0b01, 0b11]))
    return { byteBits: 1, reason: 'the module treats odd addresses alike' }
  return { ...words('the module tells neighbouring addresses apart'), isGuess: found.isCanonical }
}
