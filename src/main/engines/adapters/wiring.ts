// What the parts of an adapter share: the bus's request, and the nets at the core's ports.
import { legalIdentifiers } from '#engines/base/text'
import {
  concat,
  resize,
  slice,
  type Expression,
  type Outline,
  type RtlModule,
  type Signal,
} from '#engines/netlist/rtl'
import type { SizedPort } from './types.ts'

/** A classic Wishbone cycle. All of it stands until the response. */
export interface Request {
  strobe: Expression
  write: Signal
  /** A byte offset. */
  address: Signal
  data: Signal
  bytes: Signal
}

export interface Response {
  ack: Expression
  /** It ends a cycle in place of `ack`. */
  error?: Expression
  data: Expression
}

export interface Wiring {
  circuit: RtlModule
  reset: Signal
  /** A port's name in a form that can follow a prefix. */
  identifierOf(port: SizedPort): string
  /** One of `lanes` equal parts of an output of the core. */
  read(port: SizedPort, lane?: number, lanes?: number): Expression
  /** Cuts or extends `value` to fit. Does nothing if the core lacks the port. */
  drive(port: SizedPort | undefined, value: Expression, lane?: number, lanes?: number): void
  /** To be called last, when every input is driven. */
  instantiate(): void
}

export function createWiring(circuit: RtlModule, reset: Signal, core: Outline): Wiring {
  const names = core.ports.map(({ name }) => name)
  const identifiers = new Map(legalIdentifiers(names).map((identifier, index) => [names[index]!, identifier]))
  const identifierOf = ({ name }: { name: string }): string => identifiers.get(name)!
  const nets = new Map<string, Signal>()
  for (const port of core.ports)
    if (port.direction !== 'input') nets.set(port.name, circuit.net(`from_${identifierOf(port)}`, port.width))
  const driven = new Map<string, Expression[]>()

  return {
    circuit,
    reset,
    identifierOf,
    read: ({ name, width }, lane = 0, lanes = 1) =>
      slice(nets.get(name)!, (lane * width) / lanes, width / lanes),
    drive(port, value, lane = 0, lanes = 1) {
      if (!port) return
      const width = port.width / lanes
      const canSlice = value.width <= width || ['signal', 'slice', 'constant', 'concat'].includes(value.kind)
      const whole = canSlice ? value : circuit.wire(`whole${lane}_${identifierOf(port)}`, value)
      const parts = driven.get(port.name) ?? []
      parts[lane] = resize(whole, width)
      driven.set(port.name, parts)
    },
    instantiate() {
      const inputs = [...driven].map(([name, parts]) => {
        const value = concat(...parts)
        const isPlain = ['signal', 'slice', 'constant'].includes(value.kind)
        return [name, isPlain ? value : circuit.wire(`to_${identifierOf({ name })}`, value)] as const
      })
      circuit.instance('core', core, Object.fromEntries(inputs), Object.fromEntries(nets))
    },
  }
}
