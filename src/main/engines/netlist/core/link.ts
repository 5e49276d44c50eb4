// Puts one netlist in place of a black box in another, so that the two can be synthesised and cached apart.
import type { Bit, Cell, Netlist } from './netlist.ts'

function lastNet({ ports, cells, netnames }: Netlist): number {
  let last = 1
  const note = (bits: Bit[]): void => {
    for (const bit of bits) if (typeof bit === 'number' && bit > last) last = bit
  }
  for (const { connections } of Object.values(cells)) Object.values(connections).forEach(note)
  for (const { bits } of [...Object.values(ports), ...Object.values(netnames)]) note(bits)
  return last
}

/** Gives a new net at each call. */
export function freshNets(netlist: Netlist): () => number {
  let last = lastNet(netlist)
  return () => ++last
}

const mapValues = <From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]))

function withBits(netlist: Netlist, change: (bit: Bit) => Bit): Netlist {
  const changed = <Holder extends { bits: Bit[] }>(holder: Holder): Holder => ({
    ...holder,
    bits: holder.bits.map(change),
  })
  const changedCell = (cell: Cell): Cell => ({
    ...cell,
    connections: mapValues(cell.connections, (bits) => bits.map(change)),
  })
  return {
    top: netlist.top,
    ports: mapValues(netlist.ports, changed),
    cells: mapValues(netlist.cells, changedCell),
    netnames: mapValues(netlist.netnames, changed),
  }
}

/**
 * `box` names a cell of `outer` that has the ports of `inner`. The inner cells and nets keep their names, and the outer
 * ones get `outerPrefix`. An input of the box that is left open is unknown.
 */
export function linkNetlists(outer: Netlist, box: string, inner: Netlist, outerPrefix = ''): Netlist {
  const shift = lastNet(outer)
  const moved = withBits(inner, (bit) => (typeof bit === 'number' ? bit + shift : bit))
  const { [box]: cell, ...others } = outer.cells
  /** By net: the bit that drives it from the other side of the box. */
  const sources = new Map<Bit, Bit>()
  for (const [name, { direction, bits }] of Object.entries(moved.ports)) {
    bits.forEach((bit, index) => {
      const outside = cell!.connections[name]?.[index]
      if (direction !== 'output') sources.set(bit, outside ?? 'x')
      else if (typeof outside === 'number') sources.set(outside, bit)
    })
  }
  function resolve(bit: Bit): Bit {
    let source = bit
    // Wires alone can form a ring through the box, which nothing drives.
    for (let hops = 0; typeof source === 'number' && sources.has(source); hops++)
      source = hops > sources.size ? 'x' : sources.get(source)!
    return source
  }
  const prefixed = <Value>(record: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [outerPrefix + name, value]))
  // Tools number the cells that have no name, so both sides may have the same ones.
  const innerCells = Object.entries(moved.cells).map(([name, each]) => [
    outerPrefix === '' && name in others ? `${box}.${name}` : name,
    each,
  ])
  return withBits(
    {
      top: outer.top,
      ports: outer.ports,
      cells: { ...prefixed(others), ...Object.fromEntries(innerCells) },
      netnames: { ...prefixed(outer.netnames), ...moved.netnames },
    },
    resolve,
  )
}
