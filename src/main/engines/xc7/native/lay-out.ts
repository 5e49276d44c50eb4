// From a netlist to frames: pack, place, route and encode.
import type { Bit, Netlist } from '#engines/netlist/core'
import {
  DoesNotFit,
  place,
  route,
  type Area,
  type PackedDesign,
  type PlaceOptions,
  type Routes,
  type Wire,
} from '#engines/pnr'
import type { ChipMap } from '#engines/xc7/features'
import {
  OUTPUT_PORT,
  SiteKind,
  bufferClocks,
  isFlipFlop,
  lowerNetlist,
  pack,
  pinOf,
  simplify,
} from '#engines/xc7/pack'
import type { Circuit, NamedCell, Packed } from '#engines/xc7/pack'
import type { Periphery } from '#engines/xc7/periphery'
import type { FalsePaths } from '#engines/xc7/timing'
import { RESOURCE_KINDS, RESOURCE_NAMES, type Resources } from '#shared/device/resources.ts'
import { Xc7Architecture } from './architecture.ts'
import { encode } from './encode.ts'
import { PlacedNets, listNets } from './fabric-nets.ts'
import { buildTimingGraph } from './timing-graph.ts'

export type Stage = 'pack' | 'place' | 'route' | 'encode'

export interface LayoutOptions extends Omit<PlaceOptions, 'progress'> {
  /** The types of cell that are not packed, but left to `planPeriphery`. */
  peripheralTypes: ReadonlySet<string>
  /** Makes the last changes before packing, and gives warnings. The default is `bufferClocks`. */
  prepare?(circuit: Circuit): string[]
  /** Is given the netlist as it will be packed, with a buffer on each clock. */
  planPeriphery(netlist: Netlist): Periphery
  /** In nanoseconds, by the net at which a clock enters. */
  periods?: ReadonlyMap<Bit, number>
  /** Flip-flops, by the nets that they drive. */
  falsePaths?: FalsePaths<Bit>
  /** Every site and every wire of the general routing lies within it. The default is the whole die. */
  region?: Area
  /** No site in these is used. Their wires are, unless they are reserved. */
  keepOut?: Area[]
  /** Wires that no route may pass through. */
  reserved?: ReadonlySet<Wire>
  /** It cancels the work by throwing. */
  progress?(stage: Stage, fraction: number): void
}

export interface Layout {
  /** Every frame of the device, with no ECC. */
  words: Uint32Array
  /** The packed netlist, and for each cell the name that extraction will give it. */
  circuit: Circuit
  names: Map<NamedCell, string>
  /** In those names. */
  falsePaths: FalsePaths<string>
  resources: Resources & { slices: number }
  warnings: string[]
  /** The same layout, with the routes that end at these wires slower by so many nanoseconds. See `mendHold`. */
  lengthen(extraDelays: ReadonlyMap<Wire, number>): Layout
}

/** Above this share of the slices, a design is packed tightly from the start. */
const CROWDED = 0.85
/** A longer carry chain is cut in two, since few columns could take it. */
const LONGEST_CHAIN = 50

function countResources(circuit: Circuit, { luts, memoryLuts }: Packed): Resources {
  const count = (matches: (cell: NamedCell) => boolean): number => [...circuit.cells].filter(matches).length
  const ofType = (wanted: string): number => count(({ type }) => type === wanted)
  return {
    lut: luts,
    lutram: memoryLuts,
    ff: count(isFlipFlop),
    bram: ofType('RAMB36E1') + ofType('RAMB18E1') / 2,
    dsp: ofType('DSP48E1'),
  }
}

/** A part may be sold with less than its die has. */
function checkPart({ device }: ChipMap, resources: Resources): void {
  const short = RESOURCE_KINDS.find((kind) => resources[kind] > device.capacity[kind])
  if (!short) return
  throw new DoesNotFit(
    `The design does not fit: it needs ${resources[short]} ${RESOURCE_NAMES[short]}, and the ${device.part} has ${device.capacity[short]}.`,
  )
}

function attempt(
  architecture: Xc7Architecture,
  netlist: Netlist,
  options: LayoutOptions,
  tightly: boolean,
): Layout {
  const { peripheralTypes, periods = new Map(), seed, region, reserved, progress = () => {} } = options
  const { map } = architecture
  progress('pack', 0)
  const circuit = lowerNetlist(netlist, (type) => peripheralTypes.has(type))
  const isOutside = ({ type }: NamedCell): boolean => peripheralTypes.has(type) || type === OUTPUT_PORT
  const inputs = Object.values(netlist.ports).flatMap(({ direction, bits }) =>
    direction === 'output' ? [] : bits,
  )
  simplify(circuit, new Set(inputs), isOutside)
  const warnings = (options.prepare ?? bufferClocks)(circuit)
  const packed = pack(circuit, { tightly, longestChain: Math.min(LONGEST_CHAIN, region?.height ?? Infinity) })
  const { blocks } = packed
  const resources = countResources(circuit, packed)
  checkPart(map, resources)
  const isSlice = (kinds: number): boolean => !!(kinds & (SiteKind.SLICEL | SiteKind.SLICEM))
  const demand = blocks.reduce((sum, { kinds, share }) => sum + (isSlice(kinds) ? share : 0), 0)
  if (!tightly && demand > CROWDED * architecture.sites.filter(({ kind }) => isSlice(kind)).length)
    throw new DoesNotFit('The design is too large to be packed loosely.')

  const periphery = options.planPeriphery(circuit.toNetlist())
  for (const terminal of periphery.sources.values()) architecture.entries.set(terminal.wire, terminal)
  const nets = listNets(circuit, blocks, periphery)
  const cells = [...circuit.cells].filter((cell) => !isOutside(cell))
  const driving = (outputs?: ReadonlySet<Bit>): Set<NamedCell> =>
    new Set(cells.filter((cell) => isFlipFlop(cell) && outputs?.has(pinOf(cell, 'Q'))))
  const falsePaths = { from: driving(options.falsePaths?.from), to: driving(options.falsePaths?.to) }
  let placed: PlacedNets | undefined
  const design: PackedDesign = {
    blocks,
    nets,
    timing: buildTimingGraph(circuit, cells, nets, periods, falsePaths),
    terminalsAt(placement) {
      placed = new PlacedNets(architecture, periphery, blocks, placement)
      return nets.map((net) => placed!.terminalsOf(net))
    },
  }
  const placement = place(architecture, design, {
    seed,
    effort: options.effort,
    isNarrow: options.isNarrow,
    progress: (fraction) => progress('place', fraction),
  })
  progress('route', 0)
  const first = route(architecture, design, placement, {
    seed,
    reserved,
    progress: (fraction) => progress('route', fraction),
  })
  const slices = new Set(
    placed!.sites.flatMap((sites, block) => (isSlice(blocks[block]!.kinds) ? sites : [])),
  ).size

  function finish(routes: Routes): Layout {
    progress('encode', 0)
    const { words, names } = encode(map, { blocks, periphery, nets, placement, placed: placed!, routes })
    for (const cell of circuit.cells) {
      const name = periphery.extractedNames.get(cell.name)
      if (name) names.set(cell, name)
    }
    const namesOf = (registers: Set<NamedCell>): Set<string> =>
      new Set([...registers].map((cell) => names.get(cell)!))
    return {
      words,
      circuit,
      names,
      falsePaths: { from: namesOf(falsePaths.from), to: namesOf(falsePaths.to) },
      resources: { ...resources, slices },
      warnings: [...warnings, ...periphery.warnings],
      lengthen: (extraDelays) => finish(routes.lengthen(extraDelays)),
    }
  }
  return finish(first)
}

/** Equal seeds give equal frames. The result is not yet checked: see `verify`. */
export function layOut(map: ChipMap, netlist: Netlist, options: LayoutOptions): Layout {
  const architecture = new Xc7Architecture(map, options.region, options.keepOut)
  try {
    return attempt(architecture, netlist, options, false)
  } catch (error) {
    if (!(error instanceof DoesNotFit)) throw error
    return attempt(architecture, netlist, options, true)
  }
}
