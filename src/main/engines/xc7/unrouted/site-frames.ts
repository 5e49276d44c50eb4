// The contents of a circuit's sites in their true places in the frames, and the .ll file's account of them.
import {
  ROUTING_MINORS,
  blockRamSettingBits,
  bramBit,
  clockEnableBits,
  firstFrame,
  flipFlopBit,
  lutBit,
  lutModeBit,
  writeConfigBit,
} from '#engines/xc7/features'
import {
  latchName,
  locateBit,
  locateBlockRam,
  locateLutMemory,
  type LogicLocation,
} from '#engines/xc7/bitstream'
import { regionColumns, regionFrameIndexes } from '#engines/xc7/context'
import { BLOCK_LOGIC, emptyFrames, type Device, type Frames, type Site } from '#engines/xc7/device'
import type { Region } from '#shared/geometry.ts'
import type { ImageContents } from './image-builder.ts'
import { assignSites, type Sites } from './sites.ts'

function halvesOf(site: Site): Site[] {
  if (site.type === 'RAMB18') return [site]
  return [0, 1].map((upper) => ({
    ...site,
    type: 'RAMB18',
    y: 2 * site.y + upper,
    yInColumn: 2 * site.yInColumn + upper,
  }))
}

/** Every frame of the region is marked written. The routing frames are empty, and no frame has its ECC yet. */
export function siteFrames(
  device: Device,
  region: Region,
  circuit: ImageContents,
): { frames: Frames; sites: Sites } {
  const sites = assignSites(device, region, circuit.wiring)
  const frames = emptyFrames(device)
  for (const frameIndex of regionFrameIndexes(device, region)) frames.written[frameIndex] = 1

  circuit.luts.forEach(({ mode, table }, index) => {
    const { site, lut } = sites.luts[index]!
    table.forEach((value, bit) => value && writeConfigBit(frames, lutBit(device, site, lut, bit), 1))
    if (mode !== 'logic') writeConfigBit(frames, lutModeBit(device, site, lut, mode), 1)
  })
  circuit.flipFlops.forEach(({ initial }, index) => {
    const { site, flipFlop } = sites.flipFlops[index]!
    writeConfigBit(frames, flipFlopBit(device, site, flipFlop), !initial)
  })
  circuit.blockRams.forEach((contents, index) => {
    const site = sites.blockRams[index]!
    for (const vector of ['data', 'parity'] as const)
      contents[vector].forEach(
        (value, bit) => value && writeConfigBit(frames, bramBit(device, site, vector, bit), 1),
      )
    for (const half of halvesOf(site)) {
      for (const cell of blockRamSettingBits(device, half, 'inUse')) writeConfigBit(frames, cell, 1)
      blockRamSettingBits(device, half, 'outputRegister').forEach((cell, port) =>
        writeConfigBit(frames, cell, !!circuit.wiring.blockRams[index]!.ports[port]!.register),
      )
    }
  })
  // A DSP's settings are in the wiring. One bit in their place shows that its column holds registers.
  sites.dsps.forEach(({ column }, index) => {
    const { a, b, c, d, preAdder, product, p } = circuit.wiring.dsps[index]!
    if ([a, b, c, d, preAdder, product, p].some((stage) => stage?.enables.length))
      writeConfigBit(
        frames,
        { frameIndex: firstFrame(device, column, BLOCK_LOGIC) + ROUTING_MINORS, bit: 0 },
        1,
      )
  })
  const lines = clockEnableBits(device, regionColumns(device, region)[0]!)
  for (const cell of lines.slice(0, circuit.clocks.length)) writeConfigBit(frames, cell, 1)
  return { frames, sites }
}

export function flipFlopLocations(device: Device, circuit: ImageContents, sites: Sites): LogicLocation[] {
  return sites.flipFlops.map(({ site, flipFlop }, index) => ({
    ...locateBit(device, site, flipFlopBit(device, site, flipFlop)),
    latch: latchName(flipFlop),
    net: circuit.flipFlops[index]!.name,
  }))
}

export function memoryLocations(device: Device, circuit: ImageContents, sites: Sites): LogicLocation[] {
  const luts = circuit.wiring.memoryGroups.flat().flatMap((index) => {
    const { site, lut } = sites.luts[index]!
    return locateLutMemory(device, site, lut)
  })
  const blocks = sites.blockRams.flatMap((site) => locateBlockRam(device, site))
  return [...luts, ...blocks]
}
