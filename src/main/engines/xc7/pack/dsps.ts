// DSP48E1, alone or in a cascade.
import {
  bitsParameter,
  numberParameter,
  parameterBits,
  parameterNumber,
  parameterText,
} from '#engines/netlist/core'
import type { Bit, Cell } from '#engines/netlist/core'
import type { SettingValue } from '#engines/xc7/features'
import {
  DSP_BUSES,
  DSP_CASCADES,
  DSP_CHOICES,
  DSP_CONTROLS,
  DSP_FLAGS,
  DSP_REGISTERS,
  busOf,
} from '#engines/xc7/primitives'
import { BLOCK_WIRES } from '#engines/xc7/timing'
import { CellError } from './cell-error.ts'
import { pinOf, type Circuit, type NamedCell } from './circuit.ts'
import { SiteKind, type BlockInput, type BlockPin, type PackedBlock } from './packed-block.ts'
import { isInverted } from './registers.ts'

const WIDTH = 48
const USUAL_MASK = bitsParameter(new Uint8Array(WIDTH).fill(1, 0, WIDTH - 2))
/** Two lie in five rows. */
const PITCH = 2.5
/** The pins that can be tied inside the tile, and those with an inverter. */
const TIED = /^(ALUMODE[23]|CARRYINSEL2|CE(AD|ALUMODE|D|INMODE)|D\d+|INMODE\d|OPMODE6|RSTD)$/
const INVERTIBLE = /^((ALU|IN|OP)MODE\d|CARRYIN|CLK)$/

/** The lowered cell has every pin and parameter. An operand's pin at "x" is one that does not matter. */
export function lowerDsp(circuit: Circuit, cell: NamedCell): void {
  const parameters: Cell['parameters'] = {
    USE_DPORT: parameterText(cell, 'USE_DPORT', 'FALSE'),
    USE_MULT: parameterText(cell, 'USE_MULT', 'MULTIPLY') === 'NONE' ? 'NONE' : 'DYNAMIC',
    MASK: 'MASK' in cell.parameters ? bitsParameter(parameterBits(cell, 'MASK', WIDTH)) : USUAL_MASK,
    PATTERN: bitsParameter(parameterBits(cell, 'PATTERN', WIDTH)),
    IS_CLK_INVERTED: `${Number(isInverted(cell, 'CLK'))}`,
  }
  for (const [name, usual] of Object.entries(DSP_CHOICES)) parameters[name] = parameterText(cell, name, usual)
  for (const name of DSP_REGISTERS)
    parameters[`${name}REG`] = numberParameter(parameterNumber(cell, `${name}REG`, 1))
  for (const operand of ['A', 'B']) {
    const stages = parameterNumber(cell, `${operand}REG`, 1)
    const cascaded = parameterNumber(cell, `${operand}CASCREG`, 1)
    parameters[`${operand}REG`] = numberParameter(stages)
    parameters[`${operand}CASCREG`] = numberParameter(stages < 2 ? stages : Math.max(1, cascaded))
  }

  const pins: Record<string, Bit[]> = {}
  const orZero = (net: Bit): Bit => (net === 'x' || net === 'z' ? '0' : net)
  for (const [port, width] of Object.entries({ ...DSP_BUSES.inputs, ...DSP_BUSES.outputs })) {
    const isCascaded = parameters[`${port}_INPUT`] === 'CASCADE'
    const bits = busOf(cell, port, width).map((net) => (isCascaded ? 'x' : net))
    pins[port] = /^([ABCP]|CARRYOUT)$/.test(port) ? bits : bits.map(orZero)
  }
  for (const port of DSP_CONTROLS) pins[port] = [orZero(pinOf(cell, port))]
  for (const port of DSP_FLAGS) pins[port] = [pinOf(cell, port)]
  for (const [name, width] of Object.entries(DSP_CASCADES)) {
    pins[`${name}OUT`] = busOf(cell, `${name}OUT`, width)
    pins[`${name}IN`] = busOf(cell, `${name}IN`, width).map((net) => (typeof net === 'number' ? net : 'x'))
  }
  circuit.add(cell.name, cell.type, parameters, pins, cell.attributes)
}

/** Each of the bel's input pins, with its net. */
const inputPins = ({ connections }: Cell): [pin: string, net: Bit][] => [
  ...Object.keys(DSP_BUSES.inputs).flatMap((port) =>
    connections[port]!.map((net, bit): [string, Bit] => [`${port}${bit}`, net]),
  ),
  ...DSP_CONTROLS.map((port): [string, Bit] => [port, connections[port]![0]!]),
]

export function dspSettings(cell: Cell): Map<string, SettingValue> {
  const { parameters } = cell
  const settings = new Map<string, SettingValue>([
    ['USE_DPORT', parameters.USE_DPORT === 'TRUE'],
    ['USE_MULT', parameters.USE_MULT !== 'NONE'],
    ['MASK', parameterBits(cell, 'MASK', WIDTH)],
    ['PATTERN', parameterBits(cell, 'PATTERN', WIDTH)],
  ])
  const stages = (name: string): number => parameterNumber(cell, `${name}REG`, 1)
  for (const name of Object.keys(DSP_CHOICES)) settings.set(name, parameters[name]!)
  for (const name of DSP_REGISTERS) settings.set(`${name}REG`, `${stages(name)}`)
  // A single register can be the second one alone, as long as INMODE never asks for the first.
  for (const [operand, bit] of [
    ['A', 0],
    ['B', 4],
  ] as const) {
    const isSecondOnly = stages(operand) === 1 && pinOf(cell, 'INMODE', bit) === '0'
    const choice = `${stages(operand)}_${stages(`${operand}CASC`)}${isSecondOnly ? `_INMODE${bit}_GND` : ''}`
    settings.set(`${operand}REG_${operand}CASCREG`, choice)
  }
  for (const [pin, net] of inputPins(cell)) {
    const isTied = TIED.test(pin) && typeof net !== 'number'
    if (isTied) settings.set(`MUX.${pin}`, net === '1' ? 'VCC' : 'GND')
    // A constant 0 is an inverted 1, which needs no route.
    if (INVERTIBLE.test(pin))
      settings.set(`INV.${pin}`, (!isTied && net === '0') !== (pin === 'CLK' && isInverted(cell, 'CLK')))
  }
  return settings
}

/** The DSP that this one's cascade outputs feed. */
function findNext(circuit: Circuit, cell: NamedCell): NamedCell | undefined {
  let next: NamedCell | undefined
  for (const name of Object.keys(DSP_CASCADES)) {
    for (const [bit, net] of cell.connections[`${name}OUT`]!.entries()) {
      for (const load of circuit.loadsOf(net)) {
        if ((next ??= load.cell) === load.cell && load.port === `${name}IN` && load.bit === bit) continue
        throw new CellError(cell, `${name}OUT of a DSP can feed only ${name}IN of the one DSP after it.`)
      }
    }
    if (
      cell.connections[`${name}IN`]!.some(
        (net) => net !== 'x' && circuit.driverOf(net)?.port !== `${name}OUT`,
      )
    )
      throw new CellError(cell, `${name}IN of a DSP can be fed only by ${name}OUT of another.`)
  }
  return next
}

function pinsOf(cell: NamedCell, part: number): { inputs: BlockInput[]; outputs: BlockPin[] } {
  const pin = (name: string, net: Bit): BlockInput => ({ net, part, readers: [cell], pinsIn: () => [name] })
  const inputs = inputPins(cell).flatMap(([name, net]) => {
    if (typeof net === 'number') return pin(name, net)
    return net === 'x' || TIED.test(name) ? [] : pin(name, INVERTIBLE.test(name) ? '1' : net)
  })
  const outputs = [
    ...Object.keys(DSP_BUSES.outputs).flatMap((port) =>
      cell.connections[port]!.map((net, bit) => pin(`${port}${bit}`, net)),
    ),
    ...DSP_FLAGS.map((port) => pin(port, pinOf(cell, port))),
  ]
  return { inputs, outputs: outputs.map((output) => ({ ...output, delay: BLOCK_WIRES.DSP.output.slow })) }
}

export function packDsps(circuit: Circuit): PackedBlock[] {
  const cells = [...circuit.cells].filter(({ type }) => type === 'DSP48E1')
  const nexts = new Map(cells.map((cell) => [cell, findNext(circuit, cell)]))
  const followers = new Set<NamedCell>()
  for (const next of nexts.values()) {
    if (next && followers.has(next))
      throw new CellError(next, 'The cascade inputs of a DSP must all come from one other.')
    if (next) followers.add(next)
  }
  return cells
    .filter((cell) => !followers.has(cell))
    .map((first): PackedBlock => {
      const chain = [first]
      for (let next = nexts.get(first); next; next = nexts.get(next)) chain.push(next)
      const pins = chain.map(pinsOf)
      return {
        name: () => circuit.describe(first),
        resource: 'DSPs',
        kinds: SiteKind.DSP,
        share: chain.length,
        layouts: [chain.map(() => 1)],
        controlSets: chain.map(() => 0),
        pitch: PITCH,
        inputs: pins.flatMap(({ inputs }) => inputs),
        outputs: pins.flatMap(({ outputs }) => outputs),
        encode: (writer, { sites }) =>
          chain.map((cell, part) => {
            const { tile, bel, name } = sites[part]!
            const set = writer.bel(tile, bel)
            for (const [setting, value] of dspSettings(cell)) set(setting, value)
            return [cell, name]
          }),
      }
    })
}
