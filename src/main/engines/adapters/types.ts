import type { Outline, ParameterValue, Port, RtlModule } from '#engines/netlist/rtl'

export interface CorePort extends Pick<Port, 'name' | 'direction'> {
  /** Absent where it could not be worked out. */
  width?: number
  /** The number of its lowest bit, if that is not 0. */
  offset?: number
  /** The lowest bit that the top's text takes of it, if every use there is a select with plain bounds. */
  lowestSelected?: number
  /** The top's text waits for it to fall. */
  hasFallingEdge?: boolean
}

/** A user's top module. Its ports are absent where they could not be read. */
export interface Core {
  name: string
  ports?: CorePort[]
}

export type SizedPort = CorePort & { width: number }

/** What the project file says of a module. */
export interface CoreSettings {
  parameters?: Record<string, ParameterValue>
  pins?: Record<string, string | string[]>
  /** A role, or a constant, of which -1 is all ones. A key may have `*` in it. */
  ports?: Record<string, string | number>
  addressing?: 'byte' | 'word'
}

/** The bus, as one module sees it. */
export interface BusShape {
  dataWidth: number
  /** The module's window has 2 ** offsetBits bytes. */
  offsetBits: number
  /** Of the whole bus, which a master drives. */
  addressWidth: number
  master?: boolean
  /** Reads may come in beside writes. */
  hasReadAddress?: boolean
  /** They cannot be made to take turns with writes. */
  needsReadPort?: boolean
  /** The bus does not wait for this module's acknowledgement. */
  zeroWait?: boolean
}

/** It lies at `setting` in the module's part of the project file, or else at `port`, or else at the module. */
export interface Fault {
  message: string
  port?: string
  setting?: string[]
}

export type ExposedPort = { name: string; direction: 'input' | 'output'; width: number } & (
  | { kind: 'pin'; port: string }
  /** `link` is the same on the producer's side and on the consumer's. */
  | { kind: 'link'; link: string }
)

export interface RegisterEntry {
  name: string
  /** In bytes, from the start of the module's window. */
  offset: number
  /** In bits. A register that is wider than the bus takes several words, the lowest first. */
  width: number
  access: 'read' | 'write' | 'read-write'
  description: string
  /** The plain port that it drives or shows. */
  port?: string
}

export interface Adapter {
  /** A classic Wishbone slave around the user's module, which is its instance `core`. */
  circuit: RtlModule
  core: Outline
  exposed: ExposedPort[]
  registers: RegisterEntry[]
  /** How the module was connected, in sentences. */
  summary: string
  /** What the user should check, each in whole sentences. */
  assumed: string[]
}

/** The ports of one interface, by their roles. */
export type Signals = Partial<Record<string, SizedPort>>

export interface BusPort {
  protocol: 'wishbone' | 'axi'
  signals: Signals
}

export interface Stream {
  name: string
  direction: 'input' | 'output'
  signals: Signals
  /** Ports may carry several streams side by side. This one is number `lane` of `lanes`. */
  lane: number
  lanes: number
}

export interface Reset {
  port: SizedPort
  isActiveLow: boolean
}

/** Every port of a core, sorted by what it is for. */
export interface Interfaces {
  core: { name: string; ports: SizedPort[] }
  clocks: SizedPort[]
  resets: Reset[]
  interrupts: { port: SizedPort; isActiveLow: boolean }[]
  bus?: BusPort
  /** The master port and the second read port, which the wrapper connects by their names. */
  passed: SizedPort[]
  streams: Stream[]
  pins: SizedPort[]
  constants: { port: SizedPort; value: bigint }[]
  plain: SizedPort[]
  /** Every port has the very name that a wrapper gives it. */
  isCanonical: boolean
  assumed: string[]
}
