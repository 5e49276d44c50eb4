// A static design for any number of slots, with the shape of a pipelined bus, and modules that fit its socket.
import { numberedPorts, type Bit, type Cell, type Netlist } from '#engines/netlist/core'
import { findPackagePads } from '#engines/xc7/chipdb'
import { parsePart } from '#engines/xc7/device'
import { implementStatic, staticFrames, type SlotArea, type Socket } from '#engines/xc7/slots'
import { chipDatabase, chipMapOf } from './chip-database.ts'

export const socketWith = (pinLines: number): Socket => [
  { name: 'dat_i', direction: 'input', width: 32 },
  { name: 'adr_i', direction: 'input', width: 12 },
  { name: 'sel_i', direction: 'input', width: 4 },
  { name: 'own_i', direction: 'input', width: 4 },
  { name: 'tied_i', direction: 'input', width: 2 },
  { name: 'pins_i', direction: 'input', width: pinLines },
  { name: 'dat_o', direction: 'output', width: 32 },
  { name: 'flags_o', direction: 'output', width: 4 },
  { name: 'pins_o', direction: 'output', width: pinLines },
]

/** The bits of the static design's port `in`, from the lowest. One for each slot follows, which lets its outputs through. */
export const INPUT_BITS = { unregistered: 4, data: 16, clockEnable: 1 }

const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index))
const groupsOf = <T>(size: number, items: T[]): T[][] =>
  times(Math.ceil(items.length / size), (group) => items.slice(size * group, size * (group + 1)))

class Builder {
  readonly cells: Record<string, Cell> = {}
  #nextNet = 2
  #nextCell = 0

  nets = (count: number): number[] => times(count, () => this.#nextNet++)

  /** Gives the net on `output`. */
  add(type: string, parameters: Cell['parameters'], pins: Record<string, Bit>, output = 'O'): number {
    const net = this.#nextNet++
    const connections = Object.entries({ ...pins, [output]: net }).map(([port, bit]) => [port, [bit]])
    this.cells[`cell${this.#nextCell++}`] = { type, parameters, connections: Object.fromEntries(connections) }
    return net
  }

  lut(inputs: Bit[], isHigh: (row: number) => boolean): number {
    const rows = times(1 << inputs.length, (row) => Number(isHigh(row)))
    return this.add(`LUT${inputs.length}`, { INIT: rows.reverse().join('') }, numberedPorts('I', inputs))
  }

  register = (C: Bit, D: Bit): number => this.add('FDRE', { INIT: '0' }, { C, D, CE: '1', R: '0' }, 'Q')
}

/** Its ports are clk, in and out. The cell `slotN` has the type `typeOf(N)`. */
export function staticNetlist(
  slots: number,
  socket: Socket,
  typeOf = (_slot: number) => 'partition',
): Netlist {
  const builder = new Builder()
  const [pad] = builder.nets(1)
  const inputPads = builder.nets(INPUT_BITS.unregistered + INPUT_BITS.data + INPUT_BITS.clockEnable + slots)
  const inputs = inputPads.map((I) => builder.add('IBUF', {}, { I }))
  const oscillator = builder.add('IBUF', {}, { I: pad! })
  const free = builder.add('BUFG', {}, { I: oscillator })
  const unregistered = inputs.splice(0, INPUT_BITS.unregistered)
  const data = inputs.splice(0, INPUT_BITS.data)
  const gated = builder.add('BUFGCE', {}, { I: oscillator, CE: inputs.shift()! })

  // All is on the gated clock that the modules read, so that they see the same inputs however often it is stopped.
  const delayed = (bits: Bit[], clock = gated): Bit[] => bits.map((bit) => builder.register(clock, bit))
  const first = delayed(delayed(data))
  const second = delayed(first)
  const third = delayed(second)
  const outputs = times(slots, (slot) => {
    const connections: Cell['connections'] = {
      clk_i: [gated],
      dat_i: [...first, ...second],
      adr_i: third.slice(0, 12),
      sel_i: third.slice(12),
      own_i: delayed(times(4, (bit) => first[(slot + 4 * bit) % first.length]!)),
      tied_i: ['0', '1'],
    }
    for (const { name, direction, width } of socket)
      connections[name] ??=
        direction === 'output'
          ? builder.nets(width)
          : times(width, (bit) => unregistered[bit] ?? third[bit % third.length]!)
    builder.cells[`slot${slot}`] = { type: typeOf(slot), parameters: {}, connections }
    return socket.flatMap(({ name, direction }) => (direction === 'output' ? connections[name]! : []))
  })

  const enables = delayed(delayed(inputs, free), free)
  const isAnyPairHigh = (row: number): boolean => (row & (row >> 1) & 0b010101) !== 0
  const merged = outputs[0]!.map((_, bit) => {
    const pairs = outputs.map((bits, slot) => [enables[slot]!, bits[bit]!])
    let level: Bit[] = groupsOf(3, pairs).map((group) => builder.lut(group.flat(), isAnyPairHigh))
    while (level.length > 1) level = groupsOf(6, level).map((group) => builder.lut(group, Boolean))
    return builder.register(free, level[0]!)
  })
  return {
    top: 'source',
    ports: {
      clk: { direction: 'input', bits: [pad!] },
      in: { direction: 'input', bits: inputPads },
      out: { direction: 'output', bits: delayed(merged, free).map((I) => builder.add('OBUF', {}, { I })) },
    },
    cells: builder.cells,
    netnames: { clk: { hide_name: 0, bits: [pad!] } },
  }
}

/**
 * Gives the socket's ports to a netlist that has clk, in and out, and takes its pads away. Its first inputs are the ones
 * that no register stands before. The outputs that it leaves over are constants and inputs, in turn.
 */
export function withSocket({ ports, cells, netnames }: Netlist, top: string, socket: Socket): Netlist {
  const used = [
    ...Object.values(ports).flatMap(({ bits }) => bits),
    ...Object.values(cells).flatMap(({ connections }) => Object.values(connections).flat()),
  ]
  let nextNet =
    1 + used.reduce((most: number, bit) => (typeof bit === 'number' ? Math.max(most, bit) : most), 1)
  const unregistered = ports.in!.bits.slice(0, INPUT_BITS.unregistered)
  const registered = ports.in!.bits.slice(INPUT_BITS.unregistered)
  const outputs = [...ports.out!.bits]
  const own: Netlist['ports'] = { clk_i: ports.clk! }
  for (const { name, direction, width } of socket) {
    const input = (): Bit => (name === 'pins_i' ? unregistered : registered).shift() ?? nextNet++
    const spare = (bit: number): Bit =>
      [own.own_i!.bits[(bit >> 2) & 3]!, own.tied_i!.bits[(bit >> 2) & 1]!, '0', '1'][bit % 4]!
    own[name] = {
      direction,
      bits: times(width, direction === 'input' ? input : (bit) => outputs.shift() ?? spare(bit)),
    }
  }
  const withoutPad = (cell: Cell): Cell =>
    /^(IBUF|OBUFT?)$/.test(cell.type)
      ? {
          type: 'LUT1',
          parameters: { INIT: '10' },
          connections: { I0: cell.connections.I!, O: cell.connections.O! },
        }
      : cell
  return {
    top,
    ports: own,
    netnames: Object.fromEntries(Object.entries(netnames).filter(([name]) => !(name in ports))),
    cells: Object.fromEntries(Object.entries(cells).map(([name, cell]) => [name, withoutPad(cell)])),
  }
}

/** Each with a pin that has a dedicated route to the clock buffers. */
export const TARGETS = {
  xc7a35t: { packageName: 'csg324', clockPin: 'E3' },
  xc7a100t: { packageName: 'csg324', clockPin: 'E3' },
  xc7z010: { packageName: 'clg400', clockPin: 'K17' },
  xc7z020: { packageName: 'clg484', clockPin: 'Y9' },
}

/** On the first pins of the package, at 100 MHz. */
export function buildStatic(part: keyof typeof TARGETS, area: SlotArea, socket: Socket, seed = 1) {
  const { device } = parsePart(part)
  const { packageName, clockPin } = TARGETS[part]
  const netlist = staticNetlist(area.slots.length, socket)
  const free = [...findPackagePads(chipDatabase(), device, packageName)!.keys()].filter(
    (pin) => pin !== clockPin,
  )
  const pins = {
    clk: [clockPin],
    in: free.splice(0, netlist.ports.in!.bits.length),
    out: free.splice(0, netlist.ports.out!.bits.length),
  }
  const settings = Object.entries(pins).flatMap(([port, names]) =>
    names.map((pin, bit) => [netlist.ports[port]!.bits[bit]!, { pin, standard: 'LVCMOS33' }] as const),
  )
  const map = chipMapOf(device)
  const design = implementStatic(map, netlist, {
    area,
    socket,
    slotCells: area.slots.map((_, slot) => `slot${slot}`),
    packageName,
    pins: new Map(settings),
    periods: new Map([[netlist.ports.clk!.bits[0]!, 10]]),
    seed,
  })
  return { device, map, packageName, pins, design, base: staticFrames(device, design) }
}
