// The one netlist of Refab, which synthesis and extraction give and every later stage reads. It is a flattened module
// in the form of Yosys's JSON ("write_json" in Yosys's manual), so it goes to and from that with no conversion.

/** A net's number, or a constant: "0", "1", "x" or "z". */
export type Bit = number | string

export type Direction = 'input' | 'output' | 'inout'

export interface NetlistPort {
  direction: Direction
  /** Lowest first, as everywhere in a netlist. */
  bits: Bit[]
}

export interface Cell {
  type: string
  /** A number is written in binary, highest digit first. Anything else is text. */
  parameters: Record<string, string>
  connections: Record<string, Bit[]>
  /** `src` is where in the sources Yosys found it. */
  attributes?: Record<string, string>
}

export interface Netlist {
  top: string
  ports: Record<string, NetlistPort>
  cells: Record<string, Cell>
  /** `offset` is the index of a vector's lowest bit. A hidden name is one that a tool made up. */
  netnames: Record<string, { hide_name: number; bits: Bit[]; offset?: number }>
}

/** The ports PREFIX0, PREFIX1 and so on, each with one of the nets. */
export const numberedPorts = <Net>(prefix: string, nets: Net[]): Record<string, Net> =>
  Object.fromEntries(nets.map((net, index) => [`${prefix}${index}`, net]))

/** A parameter's bits, lowest first. Undefined bits are 0, as they are in a bitstream. */
export function parameterBits({ parameters }: Cell, name: string, count: number): Uint8Array {
  const text = parameters[name] ?? ''
  const bits = new Uint8Array(count)
  for (let bit = Math.min(count, text.length) - 1; bit >= 0; bit--)
    if (text[text.length - 1 - bit] === '1') bits[bit] = 1
  return bits
}

export function parameterNumber({ parameters }: Cell, name: string, fallback: number): number {
  const text = parameters[name]
  return text === undefined ? fallback : Number.parseInt(text.replace(/[xz]/g, '0'), 2)
}

export const parameterText = ({ parameters }: Cell, name: string, fallback: string): string =>
  parameters[name]?.trim() ?? fallback

/** The parameter that has these bits, which are given lowest first. */
export function bitsParameter(bits: ArrayLike<number>): string {
  let text = ''
  for (let bit = bits.length - 1; bit >= 0; bit--) text += bits[bit] ? '1' : '0'
  return text
}

export const numberParameter = (value: number, width = 32): string => value.toString(2).padStart(width, '0')
