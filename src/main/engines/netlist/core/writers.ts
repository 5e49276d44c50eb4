// A netlist as structural Verilog-2001, and as Yosys's JSON.
import type { Bit, Cell, Direction, Netlist } from './netlist.ts'
import { verilogName } from './verilog-names.ts'

/** A netlist does not hold the directions of its cells' ports. */
export type PortDirections = (type: string, port: string) => Direction

export function writeYosysJson(
  { top, ports, cells, netnames }: Netlist,
  directionOf: PortDirections,
): string {
  const described = Object.entries(cells).map(([name, { type, parameters, connections }]) => {
    const directions = Object.fromEntries(
      Object.keys(connections).map((port) => [port, directionOf(type, port)]),
    )
    return [
      name,
      { hide_name: 0, type, parameters, attributes: {}, port_directions: directions, connections },
    ] as const
  })
  const section = (entries: (readonly [string, unknown])[]): string =>
    `{\n${entries.map(([name, value]) => `  ${JSON.stringify(name)}: ${JSON.stringify(value)}`).join(',\n')}\n}`
  return `{"creator": "Refab", "modules": {${JSON.stringify(top)}: {
"attributes": {"top": "1"},
"ports": ${section(Object.entries(ports))},
"cells": ${section(described)},
"netnames": ${section(Object.entries(netnames))}
}}}
`
}

const identifier = (name: string): string => (name.includes('$') ? `\\${name} ` : verilogName(name))
const range = (width: number): string => (width > 1 ? `[${width - 1}:0] ` : '')

const INTEGER_BITS = 32

function parameterValue(value: string): string {
  if (/^-?\d+\.\d+$/.test(value)) return value
  if (!/^[01]+$/.test(value)) return JSON.stringify(value.trim())
  return value.length === INTEGER_BITS && value.startsWith('0'.repeat(INTEGER_BITS / 2))
    ? `32'd${Number.parseInt(value, 2)}`
    : `${value.length}'h${BigInt(`0b${value}`).toString(16)}`
}

/** An input's nets go by the port's name, and so do an output's unless they have a name of their own. */
function nameNets({ ports, netnames }: Netlist): { names: Map<Bit, string>; wires: string[] } {
  const names = new Map<Bit, string>()
  const wires: string[] = []
  function nameBus(name: string, bits: Bit[]): void {
    bits.forEach((bit, index) => {
      if (typeof bit === 'number' && !names.has(bit))
        names.set(bit, identifier(name) + (bits.length > 1 ? `[${index}]` : ''))
    })
  }
  for (const [name, { direction, bits }] of Object.entries(ports))
    if (direction !== 'output') nameBus(name, bits)
  for (const [name, { bits }] of Object.entries(netnames)) {
    if (name in ports || bits.every((bit) => typeof bit !== 'number' || names.has(bit))) continue
    wires.push(`  wire ${range(bits.length)}${identifier(name)};`)
    nameBus(name, bits)
  }
  for (const [name, { bits }] of Object.entries(ports)) nameBus(name, bits)
  return { names, wires }
}

/** A netlist may pull an input up, leave pins open, have no time unit, and have loops. Verilator would stop at each. */
const PREAMBLE = ['ASSIGNIN', 'PINMISSING', 'TIMESCALEMOD', 'UNOPTFLAT'].map(
  (warning) => `// verilator lint_off ${warning}`,
)

export function writeVerilog(netlist: Netlist): string {
  const { names, wires } = nameNets(netlist)
  function bitText(bit: Bit): string {
    if (typeof bit === 'string') return `1'b${bit}`
    if (!names.has(bit)) {
      names.set(bit, `net$${bit}`)
      wires.push(`  wire net$${bit};`)
    }
    return names.get(bit)!
  }
  const busText = (bits: Bit[]): string =>
    bits.length === 1 ? bitText(bits[0]!) : `{${bits.map(bitText).reverse().join(', ')}}`
  function instance([name, { type, parameters, connections }]: [string, Cell]): string {
    const values = Object.entries(parameters).map(([key, value]) => `.${key}(${parameterValue(value)})`)
    const pins = Object.entries(connections).flatMap(([port, bits]) =>
      bits.length > 0 ? `.${port}(${busText(bits)})` : [],
    )
    return `  ${type} ${values.length > 0 ? `#(${values.join(', ')}) ` : ''}${identifier(name)} (${pins.join(', ')});`
  }

  const ports = Object.entries(netlist.ports)
  const instances = Object.entries(netlist.cells).map(instance)
  const assignments = ports.flatMap(([name, { direction, bits }]) =>
    bits.flatMap((bit, index) => {
      const target = identifier(name) + (bits.length > 1 ? `[${index}]` : '')
      return direction === 'output' && bitText(bit) !== target ? `  assign ${target} = ${bitText(bit)};` : []
    }),
  )
  const header = ports.map(
    ([name, { direction, bits }]) => `  ${direction} wire ${range(bits.length)}${identifier(name)}`,
  )
  return [
    [...PREAMBLE, `module ${identifier(netlist.top)} (`, header.join(',\n'), ');'],
    wires,
    instances,
    assignments,
    'endmodule\n',
  ]
    .flat()
    .join('\n')
}
