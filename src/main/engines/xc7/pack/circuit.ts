// A netlist that is being changed, with each net's driver and loads at hand.
import type { Bit, Cell, Netlist } from '#engines/netlist/core'
import { portDirection, registerNames } from '#engines/xc7/primitives'

export interface NamedCell extends Cell {
  name: string
}

export interface CellPin {
  cell: NamedCell
  port: string
  bit: number
}

/** A cell of this type reads an output port, so that the port's net counts as used and follows any replacement. */
export const OUTPUT_PORT = '$output'

/** The ports of the primitives that extraction never gives, and so `portDirection` does not know. */
const OTHER_OUTPUTS: Record<string, RegExp> = { BSCANE2: /^(?!TDO$)/ }

export const isOutput = ({ type }: Cell, port: string): boolean =>
  OTHER_OUTPUTS[type]?.test(port) ?? portDirection(type, port) === 'output'

/** The first bit of a port. One that is left open is unknown. */
export const pinOf = ({ connections }: Cell, port: string, bit = 0): Bit => connections[port]?.[bit] ?? 'x'

const outputsOf = (cell: Cell): Bit[] =>
  Object.entries(cell.connections).flatMap(([port, nets]) => (isOutput(cell, port) ? nets : []))

const MAX_NETS_SEARCHED = 500

export class Circuit {
  readonly cells = new Set<NamedCell>()
  readonly #source: Netlist
  readonly #drivers: (CellPin | undefined)[] = []
  readonly #loads: (CellPin[] | undefined)[] = []
  readonly #takenNames = new Set<string>()
  #netNames: Map<Bit, string> | undefined
  #nextNet = 2

  /** It starts with no cells but those of the output ports. */
  constructor(source: Netlist) {
    this.#source = source
    const note = (bits: Bit[]): void => {
      for (const bit of bits) if (typeof bit === 'number' && bit >= this.#nextNet) this.#nextNet = bit + 1
    }
    for (const { connections } of Object.values(source.cells)) Object.values(connections).forEach(note)
    for (const { bits } of [...Object.values(source.ports), ...Object.values(source.netnames)]) note(bits)
    for (const [name, { direction, bits }] of Object.entries(source.ports))
      if (direction === 'output') this.add(`port ${name}`, OUTPUT_PORT, {}, { I: [...bits] })
  }

  newNet(): number {
    return this.#nextNet++
  }

  /** A number is added to a name that is taken. */
  add(
    wanted: string,
    type: string,
    parameters: Cell['parameters'],
    pins: Record<string, Bit | Bit[]>,
    attributes?: Cell['attributes'],
  ): NamedCell {
    let name = wanted
    for (let copy = 2; this.#takenNames.has(name); copy++) name = `${wanted}_${copy}`
    this.#takenNames.add(name)
    const cell: NamedCell = { name, type, parameters, connections: {}, attributes }
    this.cells.add(cell)
    for (const port in pins) {
      const given = pins[port]!
      cell.connections[port] = []
      if (Array.isArray(given)) given.forEach((net, bit) => this.connect({ cell, port, bit }, net))
      else this.connect({ cell, port, bit: 0 }, given)
    }
    return cell
  }

  remove(cell: NamedCell): void {
    for (const port in cell.connections)
      cell.connections[port]!.forEach((_, bit) => this.#disconnect({ cell, port, bit }))
    this.cells.delete(cell)
  }

  connect(pin: CellPin, net: Bit): void {
    const { cell, port, bit } = pin
    this.#disconnect(pin)
    ;(cell.connections[port] ??= [])[bit] = net
    if (typeof net !== 'number') return
    if (isOutput(cell, port)) this.#drivers[net] = pin
    else (this.#loads[net] ??= []).push(pin)
  }

  /** Gives every load of a net another one. */
  replaceNet(net: Bit, replacement: Bit): void {
    if (typeof net !== 'number') return
    const loads = this.loadsOf(net)
    this.#loads[net] = undefined
    for (const load of loads) this.connect(load, replacement)
  }

  driverOf(net: Bit): CellPin | undefined {
    return typeof net === 'number' ? this.#drivers[net] : undefined
  }

  loadsOf(net: Bit): readonly CellPin[] {
    return (typeof net === 'number' && this.#loads[net]) || []
  }

  /** A register's own name, or else the source's shortest for a net. One that synthesis has made is named after the nearest that it leads to. */
  nameOf(net: Bit): string {
    if (typeof net !== 'number') return `the constant ${net}`
    const names = (this.#netNames ??= nameNets(this.#source))
    const reached = new Set<Bit>([net])
    for (const each of reached) {
      if (names.has(each)) return each === net ? names.get(each)! : `(before ${names.get(each)})`
      if (reached.size < MAX_NETS_SEARCHED)
        for (const { cell } of this.loadsOf(each)) outputsOf(cell).forEach((next) => reached.add(next))
    }
    return this.driverOf(net)?.cell.name ?? `net ${net}`
  }

  /** After its output, since synthesis keeps the names of few cells. */
  describe(cell: NamedCell): string {
    const [output] = outputsOf(cell).filter((net) => this.loadsOf(net).length > 0)
    return (/^(RAMB|DSP)/.test(cell.type) && !cell.name.startsWith('$')) || output === undefined
      ? cell.name
      : this.nameOf(output)
  }

  toNetlist(): Netlist {
    const { top, ports, netnames } = this.#source
    const netlist: Netlist = { top, ports: { ...ports }, netnames, cells: {} }
    for (const cell of this.cells) {
      if (cell.type !== OUTPUT_PORT) netlist.cells[cell.name] = cell
      else netlist.ports[cell.name.slice('port '.length)] = { direction: 'output', bits: cell.connections.I! }
    }
    return netlist
  }

  #disconnect({ cell, port, bit }: CellPin): void {
    const net = cell.connections[port]?.[bit]
    if (typeof net !== 'number') return
    const isPin = (pin: CellPin | undefined): boolean =>
      pin?.cell === cell && pin.port === port && pin.bit === bit
    if (isPin(this.#drivers[net])) this.#drivers[net] = undefined
    const index = this.#loads[net]?.findLastIndex(isPin) ?? -1
    if (index >= 0) this.#loads[net]!.splice(index, 1)
  }
}

function nameNets(netlist: Netlist): Map<Bit, string> {
  const names = new Map<Bit, string>()
  for (const [name, { hide_name: isHidden, bits, offset = 0 }] of Object.entries(netlist.netnames)) {
    if (isHidden) continue
    bits.forEach((bit, index) => {
      const own = bits.length > 1 ? `${name}[${offset + index}]` : name
      if (typeof bit === 'number' && own.length < (names.get(bit)?.length ?? Infinity)) names.set(bit, own)
    })
  }
  return new Map([...names, ...registerNames(netlist)])
}
