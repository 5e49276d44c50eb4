// Between a protocol and the bus. The protocol drives the requests, and the bus the answers.
import type { RtlModule, Expression, Signal } from '#engines/netlist/rtl'
import type { Bus } from '../parameters.ts'

/** One address bus. A request stands until it is `accepted`. */
export interface Channel {
  /** Starts the names of its signals. */
  prefix: string
  valid: Signal
  address: Signal
  accepted: Signal
  /** With `accepted`, or on a pipelined bus one clock after it. */
  done: Signal
  /** With `done`: no module has that address. */
  failed: Signal
}

export interface Host {
  reset: Expression
  reads: Channel
  /** The same as `reads` where there is one address bus. `write` then tells them apart. */
  writes: Channel
  write?: Signal
  writeData: Signal
  bytes: Signal
  readData: Signal
}

/** A master module's transfer on its way to the static system. It stands while `busy`. */
export interface Outgoing {
  busy: Expression
  write: Expression
  address: Expression
  data: Expression
  bytes: Expression
}

export interface Answer {
  done: Expression
  failed: Expression
  data: Expression
}

export interface Protocol {
  clock: string
  /** Adds the reset port, and gives it as active high. */
  reset(circuit: RtlModule): Expression
  slavePort(circuit: RtlModule, bus: Bus, host: Host): void
  masterPort(circuit: RtlModule, outgoing: Outgoing, reset: Expression): Answer
}

/** `name` starts the names of its signals. */
export function declareHost(circuit: RtlModule, bus: Bus, reset: Expression, name = ''): Host {
  const channel = (prefix: string): Channel => ({
    prefix,
    valid: circuit.net(`${prefix}valid`),
    address: circuit.net(`${prefix}address`, bus.addressWidth),
    accepted: circuit.net(`${prefix}accepted`),
    done: circuit.net(`${prefix}done`),
    failed: circuit.net(`${prefix}failed`),
  })
  const reads = channel(name)
  return {
    reset,
    reads,
    ...(bus.addressBuses === 2
      ? { writes: channel(`${name}write_`) }
      : { writes: reads, write: circuit.net(`${name}writing`) }),
    writeData: circuit.net(`${name}write_data`, bus.dataWidth),
    bytes: circuit.net(`${name}byte_select`, bus.dataWidth / 8),
    readData: circuit.net(`${name}read_data`, bus.dataWidth),
  }
}
