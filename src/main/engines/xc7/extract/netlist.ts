// The extracted tiles as one netlist.
import { listOf } from '#engines/base/text'
import { NetNames, type Bit, type Cell, type Netlist, type NetlistPort } from '#engines/netlist/core'
import type { ChipMap } from '#engines/xc7/features'
import { portDirection } from '#engines/xc7/primitives'
import type { Unmodelled } from '#shared/bitstream/audit.ts'
import { Extraction } from './extraction.ts'

/** The nets that a cell or a port reads, and those that one drives. */
function surveyNets({ logic, nets, openWires }: Extraction): { read: Set<Bit>; driven: Set<Bit> } {
  const read = new Set<Bit>()
  const driven = new Set<Bit>(Array.from(openWires?.entries.values() ?? [], (name) => nets.net(name)))
  for (const { cells, ports } of logic.values()) {
    for (const { type, connections } of cells.values())
      for (const port in connections)
        for (const bit of connections[port]!)
          (portDirection(type, port) === 'output' ? driven : read).add(bit)
    for (const { direction, bits } of ports.values())
      for (const bit of bits) (direction === 'output' ? read : driven).add(bit)
  }
  return { read, driven }
}

/** The ports that the design uses. The processor has some thousands of pins, of which most designs use few. */
export function usedPorts(
  extraction: Extraction,
  read = surveyNets(extraction).read,
): Map<string, NetlistPort> {
  const ports = [...extraction.logic.values()].flatMap((tile) => [...tile.ports])
  const isUsed = ({ direction, bits }: NetlistPort): boolean =>
    bits.some((bit) => (direction === 'output' ? typeof bit === 'number' : read.has(bit)))
  // A constant counts where it is part of an AXI port that is in use, or is the answer to a JTAG scan.
  const groupOf = (name: string): string => /^([MS]AXI(GP\d|HP\d|ACP)|BSCAN\d)/.exec(name)?.[0] ?? name
  const groups = new Set(ports.filter(([, port]) => isUsed(port)).map(([name]) => groupOf(name)))
  return new Map(
    ports.filter(([name, port]) => (port.direction === 'output' ? groups.has(groupOf(name)) : isUsed(port))),
  )
}

const MAX_PINS_NAMED = 4

/** Whatever gives the unknown level because it has no model: whole blocks, and single pins of blocks that have one. */
export function findUnmodelled(extraction: Extraction): Unmodelled[] {
  const named = [...extraction.logic.values()].flatMap(({ unmodelled }) => unmodelled)
  const { read, driven } = surveyNets(extraction)
  const pinsBySite = new Map<string, Set<string>>()
  for (const bit of read) {
    if (typeof bit !== 'number' || driven.has(bit)) continue
    const [, site, pin] = /^(.*?_X\d+Y\d+)_(.*?)(\[\d+\])?$/.exec(extraction.nets.name(bit))!
    if (!named.some((each) => each.site === site))
      pinsBySite.set(site!, (pinsBySite.get(site!) ?? new Set()).add(pin!))
  }
  const outputs = [...pinsBySite].map(([site, pins]) => {
    const shown = [...pins].sort().slice(0, MAX_PINS_NAMED)
    if (pins.size > shown.length) shown.push(`${pins.size - shown.length} more`)
    return { site, what: `the output${pins.size > 1 ? 's' : ''} ${listOf(shown)}` }
  })
  return [...named, ...outputs]
}

export interface ExtractedNetlist {
  netlist: Netlist
  unmodelled: Unmodelled[]
}

/** `words` holds every frame of the device. `pinNames` renames the ports of pads. A net with no driver becomes "x". */
export function extractNetlist(
  map: ChipMap,
  words: Uint32Array,
  pinNames = new Map<string, string>(),
): ExtractedNetlist {
  const extraction = new Extraction(map, words, new NetNames())
  extraction.update()
  const { read, driven } = surveyNets(extraction)
  const netlist: Netlist = { top: 'top', ports: {}, cells: {}, netnames: {} }
  const resolve = (bits: Bit[]): Bit[] =>
    bits.map((bit) => (typeof bit === 'number' && !driven.has(bit) ? 'x' : bit))

  const inPorts = new Set<Bit>()
  for (const [name, { direction, bits }] of usedPorts(extraction, read)) {
    const port = { direction, bits: resolve(bits) }
    netlist.ports[pinNames.get(name) ?? name] = port
    netlist.netnames[pinNames.get(name) ?? name] = { hide_name: 0, bits: port.bits }
    if (direction !== 'output' || extraction.nets.name(bits[0] as number) === name)
      for (const bit of bits) inPorts.add(bit)
  }
  for (const { cells } of extraction.logic.values()) {
    for (const [name, { type, parameters, connections: pins }] of cells) {
      const connections: Cell['connections'] = {}
      for (const port in pins) {
        connections[port] = resolve(pins[port]!)
        for (const bit of connections[port])
          if (typeof bit === 'number' && !inPorts.has(bit))
            netlist.netnames[extraction.nets.name(bit)] ??= { hide_name: 0, bits: [bit] }
      }
      netlist.cells[name] = { type, parameters, connections }
    }
  }
  return { netlist, unmodelled: findUnmodelled(extraction) }
}
