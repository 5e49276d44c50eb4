// Block RAMs as blocks to place: a half of a tile, a whole one, or two in a cascade.
import type { Bit } from '#engines/netlist/core'
import { BLOCK_RAM_PINS, SIDES } from '#engines/xc7/primitives'
import { BLOCK_WIRES } from '#engines/xc7/timing'
import { DATA_PINS, blockRamSettings, halvesIn, hasRegister, type Half } from './block-rams.ts'
import { CellError } from './cell-error.ts'
import { pinOf, type Circuit, type NamedCell } from './circuit.ts'
import { SiteKind, type BlockInput, type BlockPin, type PackedBlock } from './packed-block.ts'
import { isInverted } from './registers.ts'

const HALVES: Half[] = ['L', 'U']
const TILE_ROWS = 5
const PIN_BEL = 'BRAM_F'
const REGISTER_CLOCKS = { A: 'REGCLKARDRCLK', B: 'REGCLKB' }

/** A control pin of each half. One with an inverter takes a constant 0 as an inverted 1, which needs no route. */
interface Control {
  name: string
  net: Bit
  inverts?: boolean
}

function controlsOf(cell: NamedCell): Control[] {
  const invertible = (name: string, net: Bit, isFlipped = false): Control =>
    net === '0' ? { name, net: '1', inverts: !isFlipped } : { name, net, inverts: isFlipped }
  return SIDES.flatMap((side) => {
    const { clock, enable, reset, registerEnable, registerReset } = BLOCK_RAM_PINS[side]
    const clocking = (name: string): Control => invertible(name, pinOf(cell, clock), isInverted(cell, clock))
    const controls = [
      clocking(clock),
      invertible(enable, pinOf(cell, enable)),
      invertible(reset, pinOf(cell, reset)),
    ]
    if (!hasRegister(cell, side)) return [...controls, { name: registerEnable, net: '0' }]
    return [
      ...controls,
      clocking(REGISTER_CLOCKS[side]),
      { name: registerEnable, net: pinOf(cell, registerEnable) },
      invertible(registerReset, pinOf(cell, registerReset)),
    ]
  })
}

function pinsOf(cell: NamedCell, part: number): { inputs: BlockInput[]; outputs: BlockPin[] } {
  const isWhole = halvesIn(cell) === 2
  const inputs: BlockInput[] = []
  const outputs: BlockPin[] = []
  const pin = (net: Bit, name: (layout: number) => string | undefined, bel = PIN_BEL): BlockInput => ({
    net,
    part,
    bel,
    readers: [cell],
    pinsIn: (layout) => [name(layout) ?? []].flat(),
  })
  const toHalves = (net: Bit, name: (half: Half) => string | undefined, bel?: string): void => {
    for (const half of isWhole ? HALVES : [undefined])
      inputs.push(pin(net, (layout) => name(half ?? HALVES[layout]!), bel))
  }
  for (const { name, net } of controlsOf(cell))
    toHalves(net, (half) => (name + half === 'RSTRAMARSTRAML' ? 'RSTRAMARSTRAMLRST' : name + half))
  if (isWhole) for (const name of ['INJECTDBITERR', 'INJECTSBITERR']) inputs.push(pin('0', () => name))

  for (const side of SIDES) {
    const { address, writeEnables } = BLOCK_RAM_PINS[side]
    // A RAMB18 has neither the lowest address bit nor the highest, which only the lower half has.
    const addressBits = isWhole ? cell.connections[address]! : ['1', ...cell.connections[address]!, '1']
    addressBits.forEach((net, bit) =>
      toHalves(
        net,
        (half) => (bit === 15 && half === 'U' ? undefined : `IMUX_${address}${half}${bit}`),
        'BRAM_ADDR',
      ),
    )
    // A half has an enable for each four bits.
    for (let bit = 0; bit < (side === 'A' ? 4 : 8); bit++)
      toHalves(
        cell.connections[writeEnables]![isWhole ? bit : bit >> 1] ?? '0',
        (half) => `${writeEnables}${half}${bit}`,
      )

    for (const [kind] of DATA_PINS) {
      const numbered = (port: string, bit: number) => (layout: number) =>
        `${port}${isWhole ? bit : 2 * bit + layout}`
      const [input, output] = [`DI${kind}${side}DI${kind}`, `DO${kind}${side}DO${kind}`]
      const data = cell.connections[input]!
      // A single bit may be meant for either half.
      for (const [bit, net] of (isWhole && data.length === 1 ? [...data, ...data] : data).entries())
        if (net !== 'x') inputs.push(pin(net, numbered(input, bit)))
      cell.connections[output]!.forEach((net, bit) =>
        outputs.push({ ...pin(net, numbered(output, bit)), delay: BLOCK_WIRES.BRAM.output.slow }),
      )
    }
  }
  return { inputs, outputs }
}

/** The upper block of a cascade, if this is a lower one. */
function findUpper(circuit: Circuit, lower: NamedCell): NamedCell | undefined {
  const loads = SIDES.flatMap((side) => circuit.loadsOf(pinOf(lower, `CASCADEOUT${side}`)))
  const upper = loads[0]?.cell
  if (loads.every(({ cell, port }) => cell === upper && port.startsWith('CASCADEIN'))) return upper
  throw new CellError(
    lower,
    'The cascade outputs of a block RAM can feed only the cascade inputs of one other.',
  )
}

export function packBlockRams(circuit: Circuit): PackedBlock[] {
  const cells = [...circuit.cells].filter(({ type }) => type.startsWith('RAMB'))
  const uppers = new Map(cells.map((cell) => [cell, findUpper(circuit, cell)]))
  const taken = new Set(uppers.values())
  return cells
    .filter((cell) => !taken.has(cell))
    .map((first): PackedBlock => {
      const chain = [first, uppers.get(first) ?? []].flat()
      const isWhole = halvesIn(first) === 2
      const pins = chain.map(pinsOf)
      return {
        name: () => circuit.describe(first),
        resource: 'block RAMs',
        kinds: SiteKind.BLOCK_RAM,
        share: isWhole ? chain.length : 0.5,
        layouts: isWhole ? [chain.map(() => 3)] : [[1], [2]],
        controlSets: chain.map(() => 0),
        pitch: TILE_ROWS,
        inputs: pins.flatMap(({ inputs }) => inputs),
        outputs: pins.flatMap(({ outputs }) => outputs),
        encode: (writer, { sites, layout }) =>
          chain.map((cell, part) => {
            const { tile, name } = sites[part]!
            const halves = isWhole ? HALVES : [HALVES[layout]!]
            const set = writer.bel(tile, 'BRAM')
            for (const [setting, value] of blockRamSettings(cell, halves)) set(setting, value)
            for (const { name: pin, inverts } of controlsOf(cell))
              for (const half of inverts === undefined ? [] : halves) set(`INV.${pin}${half}`, inverts!)
            return [
              cell,
              isWhole
                ? name
                : name.replace(
                    /36(_X\d+Y)(\d+)/,
                    (_, x: string, y: string) => `18${x}${2 * Number(y) + layout}`,
                  ),
            ]
          }),
      }
    })
}
