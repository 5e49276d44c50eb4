// A constant or a clock can reach a pin, but not a wire of the general routing. At a socket, a LUT stands in for it.
import type { Bit } from '#engines/netlist/core'
import type { Wire } from '#engines/pnr'
import type { Extraction } from '#engines/xc7/extract'
import type { ChipMap } from '#engines/xc7/features'
import { verify, type Layout } from '#engines/xc7/native'
import { BUFFER, INVERTER, addLut, lutTable, pinOf, type Circuit, type NamedCell } from '#engines/xc7/pack'

/** `ports` are the cells of the output ports that end at a socket's wires. */
export function addSocketDrivers(circuit: Circuit, ports: NamedCell[], isClock: (net: Bit) => boolean): void {
  const drivers = new Map<Bit, Bit>()
  const pins = ports.flatMap((cell) => cell.connections.I!.map((_, bit) => ({ cell, port: 'I', bit })))
  for (const pin of pins) {
    const net = pinOf(pin.cell, pin.port, pin.bit)
    if (typeof net === 'number' && !isClock(net)) continue
    if (!drivers.has(net)) {
      // A pin that is not routed reads 1, so neither constant takes a wire to its LUT.
      const input = typeof net === 'number' ? net : '1'
      const lut = addLut(circuit, { name: 'socket driver' }, net === '0' ? INVERTER : BUFFER, [input])
      drivers.set(net, pinOf(lut, 'O'))
    }
    circuit.connect(pin, drivers.get(net)!)
  }
}

/** A wire at which a design meets the other side of a socket, with its net in the packed netlist. */
export interface OpenWire {
  wire: Wire
  name: string
  net: Bit
}

/** `verify`, for a design that is open at its sockets. `read` are the wires that the other side drives. */
export function verifyOpen(map: ChipMap, layout: Layout, read: OpenWire[], driven: OpenWire[]): Extraction {
  const { circuit } = layout
  const names = new Map(layout.names)
  const exits = new Map<Wire, Bit>()
  for (const { wire, net } of driven) {
    const lut = circuit.driverOf(net)?.cell
    // Extraction gives such a LUT as the constant that it makes.
    const isConstant = lut?.type === 'LUT1' && pinOf(lut, 'I0') === '1'
    if (isConstant) names.delete(lut)
    exits.set(wire, isConstant ? `${lutTable(lut)[1]}` : net)
  }
  return verify(map, layout.words, {
    circuit,
    names,
    entries: new Map(read.flatMap(({ name, net }) => (typeof net === 'number' ? [[name, net]] : []))),
    openWires: { entries: new Map(read.map(({ wire, name }) => [wire, name])), exits },
  })
}
