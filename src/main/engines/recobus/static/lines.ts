// Lines carry what is not the bus: the board's pins, and streams from one module straight to another. Every partition
// has them all, so a module reaches its pins from any of them. An outgoing line is the OR of the partitions that are
// connected, and an incoming line goes to every partition.
import {
  LOW,
  HIGH,
  concat,
  not,
  slice,
  type Expression,
  type Port,
  type RtlModule,
} from '#engines/netlist/rtl'
import type { OtherPorts } from '../hardware/wrapper.ts'

/** What one bit of a module's port is joined to. */
export type Junction =
  | { kind: 'link'; name: string }
  /** `idle` is what the pin carries while no module drives it. `enable` lets a pin that idles as "z" be driven. */
  | { kind: 'pin' | 'enable'; name: string; idle: 0 | 1 | 'z' }

/** A port of a module's adapter that goes to lines, with a junction for each bit. */
export interface LinedPort {
  name: string
  direction: Port['direction']
  bits: Junction[]
}

/** In the order of the bits of `lines_i` and `lines_o`. */
export interface Lines {
  incoming: Junction[]
  outgoing: Junction[]
}

const keyOf = ({ kind, name }: Junction): string => `${kind} ${name}`

export const indexOfLine = (lines: Junction[], junction: Junction): number =>
  lines.findIndex((each) => keyOf(each) === keyOf(junction))

const enableOf = (junction: Junction): Junction[] =>
  junction.kind === 'pin' && junction.idle === 'z' ? [{ ...junction, kind: 'enable' }] : []

/** Sorted, so that the static design does not depend on the order of modules and ports. */
export function planLines(ports: LinedPort[]): Lines {
  const distinct = (junctions: Junction[]): Junction[] =>
    [...new Map(junctions.map((each) => [keyOf(each), each]))]
      .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
      .map(([, junction]) => junction)
  const bitsOf = (direction: Port['direction']): Junction[] =>
    ports.flatMap((port) => (port.direction === direction ? port.bits : []))
  return {
    incoming: distinct(bitsOf('input')),
    outgoing: distinct(bitsOf('output').flatMap((junction) => [junction, ...enableOf(junction)])),
  }
}

export function linePorts({ incoming, outgoing }: Lines): Port[] {
  const ports: Port[] = [
    { name: 'lines_i', direction: 'input', width: incoming.length },
    { name: 'lines_o', direction: 'output', width: outgoing.length },
  ]
  return ports.filter(({ width }) => width > 0)
}

/** A line is 0 where nothing drives it, so a pin that idles high travels inverted. */
export const invertedIfIdleHigh = (junction: Junction, level: Expression): Expression =>
  junction.kind === 'pin' && junction.idle === 1 ? not(level) : level

/** Joins a module's ports to the lines of its wrapper. */
export function joinToLines({ incoming, outgoing }: Lines, ports: LinedPort[]): OtherPorts {
  return {
    inputs(wrapper: RtlModule) {
      if (incoming.length === 0) return {}
      const lines = wrapper.input('lines_i', incoming.length)
      const inputs = ports.filter(({ direction }) => direction === 'input')
      return Object.fromEntries(
        inputs.map(({ name, bits }) => [
          name,
          concat(...bits.map((junction) => slice(lines, indexOfLine(incoming, junction)))),
        ]),
      )
    },

    outputs(wrapper, fromCore) {
      if (outgoing.length === 0) return
      const levels: (Expression | undefined)[] = outgoing.map(() => undefined)
      for (const { name, bits } of ports.filter(({ direction }) => direction === 'output')) {
        bits.forEach((junction, bit) => {
          levels[indexOfLine(outgoing, junction)] = invertedIfIdleHigh(junction, slice(fromCore[name]!, bit))
          // A module that gives no enable for a pin drives it for as long as it is connected.
          for (const enable of enableOf(junction)) levels[indexOfLine(outgoing, enable)] ??= HIGH
        })
      }
      wrapper.output('lines_o', concat(...levels.map((level) => level ?? LOW)))
    },
  }
}
