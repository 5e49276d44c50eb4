// One synchronous module, described once. Verilog, VHDL and the netlist all start from here.
import {
  maskOf,
  requireWidth,
  type Expression,
  type NamedIndex,
  type Signal,
  type Target,
} from './expression.ts'

export interface Port {
  name: string
  direction: 'input' | 'output' | 'inout'
  width: number
  isVector?: boolean
}

export type ParameterValue = number | boolean | string

/** Enough of a module to instantiate it. */
export interface Outline {
  name: string
  ports: Port[]
  /** What its instances are given, with which it has these ports. Only Verilog can be written with them. */
  parameters?: Record<string, ParameterValue>
}

export type Declaration = Signal &
  ({ role: 'wire' } | { role: 'register'; initial: bigint } | { role: 'memory'; words: number })

type SignalOptions = Pick<Signal, 'isVector' | 'offset' | 'isOutput'>

interface Control {
  enable?: Expression
  /** Synchronous, and to the initial value. It wins over `enable`. */
  reset?: Expression
}

/** How an assignment is printed. */
interface Layout {
  /** A comment for the end of the line. */
  remark?: string
  /** Each operand of the outermost `and` or `or` gets its own line. */
  termPerLine?: boolean
}

export type Statement =
  | { kind: 'note'; text: string }
  | ({ kind: 'assign'; target: Target; value: Expression } & Layout)
  | ({ kind: 'update'; target: Target; value: Expression; initial: bigint } & Control)
  | { kind: 'store'; target: Signal; index: Expression; value: Expression; enable: Expression }
  | { kind: 'instance'; name: string; of: Outline; connections: Map<string, Expression> }

export interface Memory {
  read(index: Expression): Expression
  /** To be called once: a memory has one write port. */
  write(enable: Expression, index: Expression, value: Expression): void
}

export class RtlModule implements Outline {
  readonly name: string
  /** The comment above it, line by line. */
  readonly summary: string[]
  readonly ports: Port[] = []
  readonly indexes: NamedIndex[] = []
  readonly declarations = new Map<string, Declaration>()
  readonly statements: Statement[] = []
  readonly clock: Signal
  /** A Verilog body of 7-series primitives, for synthesis to take in place of the statements. */
  mapping?: string[]
  readonly #names = new Set<string>()

  constructor(name: string, summary: string[], clock = 'clk_i') {
    this.name = name
    this.summary = summary
    this.clock = this.input(clock)
  }

  #claim(name: string): void {
    if (this.#names.has(name)) throw new Error(`${this.name} has two signals named ${name}.`)
    this.#names.add(name)
  }

  #named(name: string, width: number, options: SignalOptions = {}): Signal {
    this.#claim(name)
    const signal: Signal = { kind: 'signal', name, width, ...options }
    if (signal.isOutput) this.#addPort(signal, 'output')
    return signal
  }

  #addPort({ name, width, isVector, offset }: Signal, direction: Port['direction']): void {
    if (offset) throw new Error(`The bits of the port ${name} must start at 0.`)
    this.ports.push({ name, width, direction, ...(isVector && { isVector }) })
  }

  note(text: string): void {
    this.statements.push({ kind: 'note', text })
  }

  index(name: string, value: number): NamedIndex {
    this.#claim(name)
    this.indexes.push({ name, value })
    return { name, value }
  }

  input(name: string, width = 1, options: Pick<SignalOptions, 'isVector'> = {}): Signal {
    const signal = this.#named(name, width, options)
    this.#addPort(signal, 'input')
    return signal
  }

  /** An output that the module does not read. One that it does is a net or a register with `isOutput`. */
  output(name: string, value: Expression): void {
    const signal = this.#named(name, value.width)
    this.drive(signal, value)
    this.#addPort(signal, 'output')
  }

  /** A wire to be driven later. */
  net(name: string, width = 1, options?: SignalOptions): Signal {
    const signal = this.#named(name, width, options)
    this.declarations.set(name, { ...signal, role: 'wire' })
    return signal
  }

  drive(target: Target, value: Expression, layout?: Layout): void {
    requireWidth(target.width, value)
    this.statements.push({ kind: 'assign', target, value, ...layout })
  }

  wire(name: string, value: Expression, layout?: Layout): Signal {
    const signal = this.net(name, value.width)
    this.drive(signal, value, layout)
    return signal
  }

  /** A register to be updated later. An initial value of -1 is all ones. */
  register(name: string, width = 1, initial = 0, options?: SignalOptions): Signal {
    const signal = this.#named(name, width, options)
    this.declarations.set(name, { ...signal, role: 'register', initial: BigInt(initial) & maskOf(width) })
    return signal
  }

  update(target: Target, value: Expression, control: Control = {}): void {
    requireWidth(target.width, value)
    const { of, low } = target.kind === 'slice' ? target : { of: target, low: 0 }
    const declaration = this.declarations.get(of.name)
    if (declaration?.role !== 'register') throw new Error(`${of.name} is not a register.`)
    const initial = (declaration.initial >> BigInt(low)) & maskOf(target.width)
    this.statements.push({ kind: 'update', target, value, initial, ...control })
  }

  /** `value`, one clock later. */
  delay(name: string, value: Expression, control: Control = {}): Signal {
    const signal = this.register(name, value.width)
    this.update(signal, value, control)
    return signal
  }

  /** Distributed RAM that starts as zeros: written on the clock, and read at once. */
  memory(name: string, width: number, indexBits: number): Memory {
    const target = this.#named(name, width)
    this.declarations.set(name, { ...target, role: 'memory', words: 2 ** indexBits })
    return {
      read: (index) => ({ kind: 'wordAt', of: target, index, width }),
      write: (enable, index, value) => {
        requireWidth(width, value)
        requireWidth(indexBits, index)
        this.statements.push({ kind: 'store', target, index, value, enable })
      },
    }
  }

  /**
   * Gives the instance's outputs by port. `inputs` may hold more than it takes. An output drives its entry in `nets`,
   * or else a new net.
   */
  instance(
    name: string,
    of: Outline,
    inputs: Record<string, Expression>,
    nets: Record<string, Signal> = {},
  ): Record<string, Signal> {
    const connections = new Map<string, Expression>()
    const outputs: Record<string, Signal> = {}
    for (const port of of.ports) {
      const netName = `${name}_${port.name.replace(/_[io]$/, '')}`
      if (port.direction === 'input') {
        const value = inputs[port.name]
        if (!value) throw new Error(`Nothing drives ${port.name} of ${name}.`)
        requireWidth(port.width, value)
        // VHDL-93 takes no expression in a port map.
        const plain = ['signal', 'slice', 'constant'].includes(value.kind)
        connections.set(port.name, plain ? value : this.wire(`${netName}_in`, value))
      } else {
        const net = nets[port.name] ?? this.net(netName, port.width)
        requireWidth(port.width, net)
        outputs[port.name] = net
        connections.set(port.name, net)
      }
    }
    this.statements.push({ kind: 'instance', name, of, connections })
    return outputs
  }

  /** The finished module under another name, with each instance being of the module that `replace` gives. */
  copyAs(name: string, replace: (of: Outline) => Outline): RtlModule {
    const statements = this.statements.map((each) =>
      each.kind === 'instance' ? { ...each, of: replace(each.of) } : each,
    )
    return Object.assign(new RtlModule(name, this.summary), this, { name, statements })
  }
}

/** `top` and the circuits below it, each after those that it instantiates. */
export function hierarchyOf(top: RtlModule): RtlModule[] {
  const children = new Set(top.statements.flatMap((each) => (each.kind === 'instance' ? each.of : [])))
  const below = [...children].flatMap((child) => (child instanceof RtlModule ? hierarchyOf(child) : []))
  return [...new Set([...below, top])]
}

/** What a statement reads. */
export function sourcesOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'note':
      return []
    case 'assign':
      return [statement.value]
    case 'update':
      return [statement.value, statement.enable, statement.reset].filter((each) => each !== undefined)
    case 'store':
      return [statement.value, statement.enable, statement.index]
    case 'instance':
      return statement.of.ports.flatMap(({ name, direction }) =>
        direction === 'input' ? statement.connections.get(name)! : [],
      )
  }
}
