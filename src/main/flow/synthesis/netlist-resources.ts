import type { Core } from '#engines/adapters'
import type { Netlist } from '#engines/netlist/core'
import { sumResources, type Resources } from '#shared/device/resources.ts'

const memory = (luts: number): Partial<Resources> => ({ lut: luts, lutram: luts })

// What each primitive occupies: UG953, and UG474 table 2-3 for the memories.
const COSTS: [RegExp, Partial<Resources>][] = [
  [/^(LUT[1-6]|LUT6_2|INV)$/, { lut: 1 }],
  [/^(FD[CPRS]E(_1)?|LD[CP]E)$/, { ff: 1 }],
  [/^(SRLC?16E|SRLC32E|CFGLUT5|RAM(32|64)X1S)$/, memory(1)],
  [/^(RAM(32|64)X1D|RAM128X1S)$/, memory(2)],
  [/^(RAM(32|64)M|RAM128X1D|RAM256X1S)$/, memory(4)],
  [/^(RAMB|FIFO)18E1$/, { bram: 0.5 }],
  [/^(RAMB|FIFO)36E1$/, { bram: 1 }],
  [/^DSP48E1$/, { dsp: 1 }],
]

export function netlistResources({ cells }: Netlist): Resources {
  const types = Object.values(cells).map(({ type }) => type)
  const sum = sumResources(types.map((type) => COSTS.find(([pattern]) => pattern.test(type))?.[1] ?? {}))
  // A carry chain takes its slice's four LUTs, even those that only pass a signal through.
  return { ...sum, lut: Math.max(sum.lut, 4 * types.filter((type) => type === 'CARRY4').length) }
}

export const netlistCore = ({ top, ports, netnames }: Netlist): Core => ({
  name: top,
  ports: Object.entries(ports).map(([name, { direction, bits }]) => ({
    name,
    direction,
    width: bits.length,
    ...(netnames[name]?.offset && { offset: netnames[name].offset }),
  })),
})
