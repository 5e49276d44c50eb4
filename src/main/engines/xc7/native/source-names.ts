// The cells of a bitstream, in the names of its source.
import { latchName, locateBlockRam, locateLutMemory, type LogicLocation } from '#engines/xc7/bitstream'
import { locateSite } from '#engines/xc7/device'
import type { Extraction } from '#engines/xc7/extract'
import { FRAME_BITS, type FlipFlop, type Lut } from '#engines/xc7/features'
import type { Layout } from './lay-out.ts'

/** By the name that extraction gives a cell. Few are ever asked for, so each is a function. */
export const sourceNames = ({ circuit, names }: Layout): Map<string, () => string> =>
  new Map([...names].map(([cell, name]) => [name, () => circuit.describe(cell)]))

/** Where each flip-flop and latch is captured, for an .ll file. */
export function locateRegisters(layout: Layout, { logic, configuration }: Extraction): LogicLocation[] {
  const names = sourceNames(layout)
  const { addresses } = configuration.map.device.frameMap
  const registers = [...logic.values()].flatMap(({ stored }) =>
    stored.filter(({ kind }) => kind === 'flip-flop'),
  )
  return registers
    .map(({ cell, places }) => ({ cell, place: places()[0]![0]! }))
    .sort((a, b) => a.place - b.place)
    .map(({ cell, place }) => {
      const [, block, bel] = /^(.*)_([A-D]5?)FF$/.exec(cell)!
      return {
        address: addresses[Math.floor(place / FRAME_BITS)]!,
        bit: place % FRAME_BITS,
        block: block!,
        latch: latchName((bel!.length === 1 ? `${bel}Q` : bel) as FlipFlop),
        net: names.get(cell)!(),
      }
    })
}

/** In RAMB36s. Each takes 2.5 MB of an .ll file. */
const MAX_BLOCK_RAMS_LOCATED = 16

/** Where each bit of the LUT RAM, the shift registers and the block RAM lies. Too many block RAMs are all left out. */
export function locateMemories({ resources }: Layout, { logic, configuration }: Extraction): LogicLocation[] {
  const { device } = configuration.map
  const stored = [...logic.values()].flatMap((tile) => tile.stored)
  const cellsOf = (wanted: string): string[] =>
    stored.flatMap(({ kind, cell }) => (kind === wanted ? cell : []))
  // The two halves of a LUT are two cells, such as SLICE_X2Y7_A5RAM32 and SLICE_X2Y7_A6RAM32.
  const luts = new Set(cellsOf('lut-memory').map((cell) => cell.replace(/[56](RAM|SRL)\d+$/, '')))
  const blocks = resources.bram <= MAX_BLOCK_RAMS_LOCATED ? cellsOf('block-ram') : []
  return [
    ...[...luts].flatMap((lut) =>
      locateLutMemory(device, locateSite(device, lut.slice(0, -2)), lut.at(-1) as Lut),
    ),
    ...blocks.flatMap((site) => locateBlockRam(device, locateSite(device, site))),
  ]
}
