// A static design as the virtual board runs it with no routing: its cells, its pads, and a socket for each partition.
import { z } from 'zod'
import { parameterNumber, type Bit, type Cell, type Netlist } from '#engines/netlist/core'
import { INTERNAL_OSCILLATOR } from '#engines/xc7/extract'
import { lowerNetlist as lowerPrimitives, pinOf, type Circuit } from '#engines/xc7/pack'
import type { Region } from '#shared/geometry.ts'

const MAX_NETS = 1 << 24

const net = z.int().min(2).max(MAX_NETS)
const bit = z.union([net, z.enum(['0', '1', 'x', 'z'])])
const buses = z.record(z.string(), z.array(bit))
const rectangle = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() })

export const staticImageSchema = z.object({
  cells: z.array(
    z.object({ type: z.string(), parameters: z.record(z.string(), z.string()), connections: buses }),
  ),
  /** Each is named after its package pin. */
  pads: z.array(
    z.object({
      name: z.string(),
      net,
      isInput: z.boolean(),
      driver: z.object({ level: bit, release: bit }).optional(),
    }),
  ),
  /** The pins of the JTAG blocks, the processor and the start-up logic, as extraction names them. */
  blocks: buses,
  sockets: z.array(z.object({ region: z.array(rectangle), ports: buses })),
  /** What waveforms show beside the pins. */
  signals: buses,
})

export type StaticImage = z.output<typeof staticImageSchema>

/** The port of a socket that has the modules' clock. */
export const SOCKET_CLOCK = 'clk_i'

export interface StaticImageSettings {
  /** By the type of a partition's black box. */
  regions: Map<string, Region>
  /** The package pin of a bit of the top's ports. */
  padName(port: string, bit: number): string
  signals: Record<string, Bit[]>
}

const SCAN_OUTPUTS = ['CAPTURE', 'DRCK', 'RESET', 'RUNTEST', 'SEL', 'SHIFT', 'TCK', 'TDI', 'TMS', 'UPDATE']
const OUTSIDE = /^(I?O?BUFT?|IBUFG|BUFG(CE)?|BUFH(CE)?|BSCANE2|STARTUPE2|PS7|MMCME2_ADV|PLLE2_ADV)$/

function padsOf(circuit: Circuit, { ports }: Netlist, { padName }: StaticImageSettings): StaticImage['pads'] {
  const buffers = [...circuit.cells].filter(({ type }) => /^(OBUFT?|IOBUF)$/.test(type))
  const byPad = new Map(buffers.map((cell) => [pinOf(cell, cell.type === 'IOBUF' ? 'IO' : 'O'), cell]))
  return Object.entries(ports).flatMap(([port, { direction, bits }]) =>
    bits.flatMap((padNet, index) => {
      if (typeof padNet !== 'number') return []
      const buffer = byPad.get(padNet)
      const driver = buffer && { level: pinOf(buffer, 'I'), release: buffer.connections.T?.[0] ?? '0' }
      return { name: padName(port, index), net: padNet, isInput: direction !== 'output', driver }
    }),
  ) as StaticImage['pads']
}

/** Throws a CellError for a primitive that has no model. */
export function lowerStaticDesign(netlist: Netlist, settings: StaticImageSettings): StaticImage {
  const { regions, signals } = settings
  const circuit = lowerPrimitives(netlist, (type) => OUTSIDE.test(type) || regions.has(type))
  const cells: Cell[] = []
  const blocks: Record<string, Bit[]> = {}
  const sockets = new Map<string, Cell>()
  for (const cell of Object.values(circuit.toNetlist().cells)) {
    const { type, parameters, connections } = cell
    if (regions.has(type)) sockets.set(type, cell)
    else if (type === 'PS7') Object.assign(blocks, connections)
    else if (type === 'STARTUPE2') blocks[INTERNAL_OSCILLATOR] = connections.CFGMCLK ?? []
    else if (type === 'BSCANE2') {
      const prefix = `BSCAN${parameterNumber(cell, 'JTAG_CHAIN', 1)}_`
      blocks[`${prefix}TDO`] = [pinOf(cell, 'TDO')]
      for (const pin of SCAN_OUTPUTS) blocks[prefix + pin] = [connections[pin]?.[0] ?? circuit.newNet()]
    } else if (/^(IBUFG|BUF[GH])$/.test(type)) cells.push({ type: 'BUF', parameters: {}, connections })
    else cells.push({ type: type === 'BUFGCE' ? 'BUFHCE' : type, parameters, connections })
  }
  return {
    cells,
    pads: padsOf(circuit, netlist, settings),
    blocks,
    sockets: [...regions].map(([type, region]) => ({ region, ports: sockets.get(type)?.connections ?? {} })),
    signals,
  } as StaticImage
}
