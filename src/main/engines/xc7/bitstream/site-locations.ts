// The lines that an .ll file has for a site's memory, in Vivado's numbering.
import type { Device, Site } from '#engines/xc7/device'
import { bramBit, lutBit, siteName, type ConfigBit, type Lut } from '#engines/xc7/features'
import type { LogicLocation } from './logic-locations.ts'

const LUT_BITS = 64
/** In a RAMB18, and twice as many in a RAMB36. */
const BLOCK_VECTORS = [
  { vector: 'data', name: 'BIT', count: 16384 },
  { vector: 'parity', name: 'PARBIT', count: 2048 },
] as const

export function locateBit(device: Device, site: Site, { frameIndex, bit }: ConfigBit): LogicLocation {
  return { address: device.frameMap.addresses[frameIndex]!, bit, block: siteName(site) }
}

/** For a LUT that is a RAM or a shift register. */
export function locateLutMemory(device: Device, site: Site, lut: Lut): LogicLocation[] {
  return Array.from({ length: LUT_BITS }, (_, bit) => ({
    ...locateBit(device, site, lutBit(device, site, lut, LUT_BITS - 1 - bit)),
    ram: `${lut}:${bit}`,
  }))
}

export function locateBlockRam(device: Device, site: Site): LogicLocation[] {
  return BLOCK_VECTORS.flatMap(({ vector, name, count }) =>
    Array.from({ length: site.type === 'RAMB36' ? 2 * count : count }, (_, bit) => ({
      ...locateBit(device, site, bramBit(device, site, vector, bit)),
      ram: `B:${name}${bit}`,
    })),
  )
}
