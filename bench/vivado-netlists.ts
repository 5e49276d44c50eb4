// The netlist in one of Vivado's bitstreams, made ready to be placed and routed again with the same pins.
import type { Bit, Netlist } from '#engines/netlist/core'
import type { Area } from '#engines/pnr'
import { findPackagePads, positionOfWire } from '#engines/xc7/chipdb'
import type { Frames } from '#engines/xc7/device'
import { extractNetlist, type Extraction } from '#engines/xc7/extract'
import type { LayoutOptions } from '#engines/xc7/native'
import { PERIPHERAL_TYPES, planPeriphery, type PinSetting, type Terminal } from '#engines/xc7/periphery'
import { cellTiming } from '#engines/xc7/timing'
import { chipDatabase, chipMapOf } from './chip-database.ts'

export interface Replacement extends Pick<LayoutOptions, 'peripheralTypes' | 'planPeriphery'> {
  netlist: Netlist
  /** For `verify`: the processor's outputs. */
  entries: Map<string, Bit>
}

/** The least rectangle around the slices, block RAMs and DSPs that are in use. */
export function occupiedArea({ logic }: Extraction): Area {
  const tiles = [...logic].flatMap(([tile, { cells }]) =>
    /^(CLBL[LM]|BRAM|DSP)$/.test(tile.tileClass.name) && cells.size > 0 ? tile : [],
  )
  const x = Math.min(...tiles.map((tile) => tile.x))
  const y = Math.min(...tiles.map((tile) => tile.y))
  return {
    x,
    y,
    width: Math.max(...tiles.map((tile) => tile.x + 1)) - x,
    height: Math.max(...tiles.map((tile) => tile.y + tile.tileClass.positions)) - y,
  }
}

/** Four rectangles that cover any die but for this area. */
export function surroundingsOf({ x, y, width, height }: Area): Area[] {
  const FAR = 1000
  return [
    { x: 0, y: 0, width: x, height: FAR },
    { x: x + width, y: 0, width: FAR, height: FAR },
    { x, y: 0, width, height: y },
    { x, y: y + height, width, height: FAR },
  ]
}

/** The packer takes no clock from a Zynq's processor, so each of those comes from one of `clockPins` instead. */
export function prepareReplacement(
  { device, words }: Frames,
  packageName: string,
  clockPins: string[],
): Replacement {
  const map = chipMapOf(device)
  const { grid } = map
  const pads = findPackagePads(chipDatabase(), device, packageName)
  const { netlist } = extractNetlist(map, words, new Map([...pads].map(([pin, pad]) => [pad, pin])))
  const { cells, ports } = netlist
  const pins = new Map<Bit, PinSetting>()
  for (const [pin, { bits }] of Object.entries(ports))
    if (pads.has(pin)) pins.set(bits[0]!, { pin, standard: 'LVCMOS33' })

  let nextNet = 1 << 22
  const freePins = [...clockPins]
  const processorClocks = ports.FCLKCLK?.bits ?? []
  delete ports.FCLKCLK
  for (const [name, { type, connections }] of Object.entries(cells)) {
    const I = connections.I ?? connections.I0!
    if (type === 'BUFHCE')
      cells[name] = { type: 'BUF', parameters: {}, connections: { I, O: connections.O! } }
    if (type !== 'BUFGCTRL') continue
    cells[name] = { type: 'BUFG', parameters: {}, connections: { I, O: connections.O! } }
    if (!processorClocks.includes(I[0]!)) continue
    const pin = freePins.shift()!
    ports[pin] = { direction: 'input', bits: [nextNet] }
    pins.set(nextNet, { pin, standard: 'LVCMOS33' })
    cells[pin] = { type: 'IBUF', parameters: {}, connections: { I: [nextNet++], O: I } }
  }

  const processor = grid.tiles.find(({ tileClass }) => tileClass.name === 'PS')
  const bel = processor?.tileClass.bels.get('PS')
  const entries = new Map<string, Bit>()
  function processorPins(
    { ports: packed }: Netlist,
    direction: string,
  ): (Terminal & { net: Bit; cell: string })[] {
    const connections = Object.fromEntries(Object.entries(packed).map(([port, { bits }]) => [port, bits]))
    const { launches, captures } = cellTiming({ type: 'PS7', parameters: {}, connections })
    const timings = new Map(
      [...launches, ...captures].map((end) => [
        `${end.pin.port} ${end.pin.bit}`,
        { clock: connections[end.clock]?.[0] ?? 'x', delay: 'setup' in end ? end.setup : end.delay },
      ]),
    )
    return Object.entries(packed).flatMap(([port, { direction: own, bits }]) =>
      bits.flatMap((net, bit) => {
        const pin = [`${port}[${bit}]`, port].find((name) => bel?.inputs.has(name) || bel?.outputs.has(name))
        if (!pin || own !== direction || net === 'x') return []
        const wire = grid.node(processor!, bel!.inputs.get(pin)?.wire ?? bel!.outputs.get(pin)![0]!)
        if (direction === 'input') entries.set(`PS7_${pin}`, net)
        return {
          wire,
          x: positionOfWire(wire) % grid.width,
          y: Math.floor(positionOfWire(wire) / grid.width),
          timing: timings.get(`${port} ${bit}`),
          net,
          cell: 'PS7',
        }
      }),
    )
  }
  return {
    netlist,
    entries,
    peripheralTypes: PERIPHERAL_TYPES,
    planPeriphery(packed) {
      const periphery = planPeriphery(map, packageName, packed, pins)
      for (const terminal of processorPins(packed, 'input')) periphery.sources.set(terminal.net, terminal)
      periphery.sinks.push(...processorPins(packed, 'output'))
      return periphery
    },
  }
}
