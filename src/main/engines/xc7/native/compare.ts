// Whether the circuit that is extracted from a bitstream is the packed netlist, cell by cell and pin by pin. It goes by the
// frames alone, so it judges the packer's pins, the router and the encoder together.
import { parameterBits, type Bit, type Cell } from '#engines/netlist/core'
import {
  isLut,
  isOutput,
  lutInputs,
  lutTable,
  pinOf,
  tableOver,
  type Circuit,
  type NamedCell,
} from '#engines/xc7/pack'

/** A net of the packed netlist, a constant, or "x" for a signal that it does not have. */
interface Signal {
  net: Bit
  isInverse: boolean
}

const UNKNOWN: Signal = { net: 'x', isInverse: false }
const CONTENT_ROW = /^INITP?_[\dA-F]{2}$/

const withoutLeadingZeros = (value = ''): string => value.trim().replace(/^0+(?=[01]*$)/, '')

const isFlipped = (cell: Cell, port: string, bit: number): boolean =>
  `IS_${port}_INVERTED` in cell.parameters && parameterBits(cell, `IS_${port}_INVERTED`, bit + 1)[bit] === 1

function flipped({ net, isInverse }: Signal, flips: boolean): Signal {
  if (net === '0' || net === '1') return { net: flips ? `${1 - Number(net)}` : net, isInverse: false }
  return { net, isInverse: isInverse !== flips }
}

/** The periphery's cells, as the primitives that extraction gives for them. */
function asExtracted(cell: NamedCell): Cell {
  const { type, parameters, connections } = cell
  if (type === 'IBUFG') return { type: 'IBUF', parameters, connections }
  if (type === 'OBUFT' && pinOf(cell, 'T') === '0')
    return { type: 'OBUF', parameters, connections: { I: connections.I!, O: connections.O! } }
  if (!type.startsWith('BUFG')) return cell
  return {
    type: 'BUFGCTRL',
    parameters: { IS_CE0_INVERTED: parameters.IS_CE_INVERTED ?? '0' },
    connections: {
      I0: connections.I!,
      O: connections.O!,
      CE0: connections.CE ?? ['1'],
      S0: ['1'],
      S1: ['0'],
    },
  }
}

export class Comparison {
  readonly differences: string[] = []
  readonly #circuit: Circuit
  /** By extracted net: the packed net that it is. */
  readonly #known = new Map<Bit, Bit>()
  /** By extracted net: its driver, among the cells that the packed netlist does not have. */
  readonly #extraDrivers = new Map<Bit, Cell>()

  /** `outside` pairs the extracted nets of the blocks that are no cells, such as a BSCAN, with the packed ones. */
  constructor(
    circuit: Circuit,
    extracted: Map<string, Cell>,
    names: Map<NamedCell, string>,
    outside: [extracted: Bit, packed: Bit][],
  ) {
    this.#circuit = circuit
    for (const [net, packed] of outside) this.#known.set(net, packed)
    const matched = new Set(names.values())
    for (const [name, cell] of extracted) {
      if (matched.has(name)) continue
      if (/^(BUF|INV|BUFHCE|GND|VCC)$/.test(cell.type))
        this.#extraDrivers.set((cell.connections.O ?? cell.connections.G ?? cell.connections.P)![0]!, cell)
      else if (!/^(IBUF|PULLUP|PULLDOWN)$/.test(cell.type))
        this.differences.push(`${name} is a ${cell.type} that the design does not have`)
    }
    const pairs = [...names].flatMap(([cell, name]) => {
      const found = extracted.get(name)
      if (found?.type === asExtracted(cell).type) return [{ cell, found, name }]
      this.differences.push(
        `${name} should be the ${cell.type} ${cell.name}, but is ${found ? `a ${found.type}` : 'not there'}`,
      )
      return []
    })
    for (const { cell, found } of pairs) {
      for (const [port, nets] of Object.entries(asExtracted(cell).connections)) {
        const isPad = port === 'IO' || (port === 'I' && cell.type.startsWith('IBUF'))
        if (isPad || isOutput(cell, port))
          nets.forEach((net, bit) => typeof net === 'number' && this.#known.set(pinOf(found, port, bit), net))
      }
    }
    this.#known.delete('x')
    for (const { cell, found, name } of pairs) {
      const difference = isLut(cell)
        ? this.#compareFunctions(cell, found)
        : (this.#compareParameters(cell, found) ?? this.#comparePins(cell, found))
      if (difference) this.differences.push(`${name}, the ${cell.type} ${cell.name}, has ${difference}`)
    }
  }

  /** For a net that leaves the circuit by a port of the extracted netlist. */
  expect(extractedNet: Bit, packedNet: Bit, where: string): void {
    const { net, isInverse } = this.#resolve(extractedNet)
    if (net !== packedNet || isInverse)
      this.differences.push(`${where} does not have ${this.#circuit.nameOf(packedNet)}`)
  }

  #resolve(extractedNet: Bit): Signal {
    const net = typeof extractedNet === 'number' ? this.#known.get(extractedNet) : extractedNet
    if (net !== undefined) return { net, isInverse: false }
    const driver = this.#extraDrivers.get(extractedNet)
    if (!driver || (driver.type === 'BUFHCE' && pinOf(driver, 'CE') !== '1')) return UNKNOWN
    if (driver.type === 'GND' || driver.type === 'VCC')
      return { net: driver.type === 'GND' ? '0' : '1', isInverse: false }
    return flipped(this.#resolve(pinOf(driver, 'I')), driver.type === 'INV')
  }

  #compareFunctions(cell: NamedCell, found: Cell): string | undefined {
    const nets = lutInputs(cell)
    const signals = lutInputs(found).map((net) => this.#resolve(net))
    if (signals.some(({ net, isInverse }) => isInverse || !nets.includes(net))) return 'other inputs'
    const [wanted, table] = [
      lutTable(cell),
      tableOver(
        lutTable(found),
        signals.map(({ net }) => net),
        nets,
      ),
    ]
    return table.every((value, row) => value === wanted[row]) ? undefined : 'another truth table'
  }

  #compareParameters(cell: NamedCell, found: Cell): string | undefined {
    if (asExtracted(cell) !== cell || /^[IO]+BUF/.test(cell.type)) return undefined
    const names = [
      ...Object.keys(cell.parameters),
      ...Object.keys(found.parameters).filter((name) => CONTENT_ROW.test(name)),
    ]
    const wrong = names.find(
      (name) =>
        !name.startsWith('IS_') &&
        withoutLeadingZeros(cell.parameters[name]) !== withoutLeadingZeros(found.parameters[name]),
    )
    return wrong && `another ${wrong}`
  }

  #comparePins(cell: NamedCell, found: Cell): string | undefined {
    const expected = asExtracted(cell)
    for (const [port, nets] of Object.entries(expected.connections)) {
      if (isOutput(cell, port)) continue
      for (const [bit, net] of nets.entries()) {
        if (net === 'x') continue
        const wanted = flipped({ net, isInverse: false }, isFlipped(expected, port, bit))
        const signal = flipped(this.#resolve(pinOf(found, port, bit)), isFlipped(found, port, bit))
        if (signal.net !== wanted.net || signal.isInverse !== wanted.isInverse)
          return `something other than ${this.#circuit.nameOf(net)} at ${port}${nets.length > 1 ? `[${bit}]` : ''}`
      }
    }
    return undefined
  }
}
