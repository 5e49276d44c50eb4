import type { Bit, Netlist } from '#engines/netlist/core'

export const FLIP_FLOP = /^(FD[RSCP]E(_1)?|LD[CP]E)$/

/** A net has many names. A register's own is taken to be the one with the most flip-flops, and not a port's. */
export function registerNames({ cells, netnames, ports }: Netlist): Map<Bit, string> {
  const stored = new Set(
    Object.values(cells).flatMap((cell) => (FLIP_FLOP.test(cell.type) ? cell.connections.Q! : [])),
  )
  const ranked = Object.entries(netnames)
    .filter(([, { hide_name }]) => !hide_name)
    .map(([name, net]) => ({ name, ...net, count: new Set(net.bits.filter((bit) => stored.has(bit))).size }))
    .sort(
      (a, b) =>
        b.count - a.count ||
        a.bits.length - b.bits.length ||
        Number(a.name in ports) - Number(b.name in ports) ||
        a.name.length - b.name.length,
    )
  const names = new Map<Bit, string>()
  for (const { name, bits, offset = 0 } of ranked) {
    bits.forEach((bit, index) => {
      if (stored.has(bit) && !names.has(bit))
        names.set(bit, bits.length > 1 ? `${name}[${offset + index}]` : name)
    })
  }
  return names
}

/** The netlist with only that name for each register, which therefore holds whatever it is linked into. */
export function withOwnRegisterNames(netlist: Netlist): Netlist {
  const names = registerNames(netlist)
  const netnames = Object.entries(netlist.netnames).map(([name, net]) => {
    const isAlias = (bit: Bit): boolean => {
      const own = names.get(bit)
      return own !== undefined && own !== name && !own.startsWith(`${name}[`)
    }
    return [name, { ...net, bits: net.bits.map((bit) => (isAlias(bit) ? 'x' : bit)) }] as const
  })
  return { ...netlist, netnames: Object.fromEntries(netnames) }
}
