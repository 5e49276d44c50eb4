// Carries the state of a simulation image to a region of another footprint, where its cells have other sites.
import type { Snapshot } from '#engines/xc7/context'
import { refreshEcc } from '#engines/xc7/bitstream'
import { copyFrames, type Device } from '#engines/xc7/device'
import {
  bramBit,
  flipFlopBit,
  lutBit,
  readConfigBit,
  writeConfigBit,
  type ConfigBit,
} from '#engines/xc7/features'
import type { Region } from '#shared/geometry.ts'
import { assignSites } from './sites.ts'
import { DATA_BITS, LUT_BITS, type Wiring } from './wiring.ts'

/** In an order that depends on the wiring alone. */
function stateBits(device: Device, region: Region, wiring: Wiring): ConfigBit[] {
  const { flipFlops, luts, blockRams } = assignSites(device, region, wiring)
  const each = (count: number, bit: (index: number) => ConfigBit): ConfigBit[] =>
    Array.from({ length: count }, (_, index) => bit(index))
  return [
    ...flipFlops.map(({ site, flipFlop }) => flipFlopBit(device, site, flipFlop)),
    ...wiring.memoryGroups
      .flat()
      .flatMap((index) => each(LUT_BITS, (bit) => lutBit(device, luts[index]!.site, luts[index]!.lut, bit))),
    ...blockRams.flatMap((site, index) => {
      const bits = DATA_BITS[wiring.blockRams[index]!.kind]
      return [
        ...each(bits, (bit) => bramBit(device, site, 'data', bit)),
        ...each(bits / 8, (bit) => bramBit(device, site, 'parity', bit)),
      ]
    }),
  ]
}

/** `fresh` is the same module just after a load into the other region. */
export function withStateOf(saved: Snapshot, fresh: Snapshot, wiring: Wiring): Snapshot {
  const { device } = saved.frames
  const frames = copyFrames(fresh.frames)
  const from = stateBits(device, saved.region, wiring)
  stateBits(device, fresh.region, wiring).forEach((bit, index) =>
    writeConfigBit(frames, bit, readConfigBit(saved.frames, from[index]!)),
  )
  refreshEcc(frames)
  return { ...fresh, frames }
}
