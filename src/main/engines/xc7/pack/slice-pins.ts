// Which nets enter and leave the slices of a cluster, and at which pins.
import type { Bit } from '#engines/netlist/core'
import { LUTS } from '#engines/xc7/features'
import { busOf } from '#engines/xc7/primitives'
import { OUTPUT_MUX } from '#engines/xc7/timing'
import { pinOf, type CellPin, type Circuit, type NamedCell } from './circuit.ts'
import { addressOf, writeEnableOf } from './lut-memories.ts'
import { isLut, lutInputs } from './luts.ts'
import type { BlockInput, BlockPin } from './packed-block.ts'
import { DUAL_INPUTS, LANES, type Cluster, type Lane, type LaneSignal, type Slice } from './slices.ts'

/** For each layout: how many letters the cluster's lanes are moved on. */
export function shiftsOf(cluster: Cluster): number[] {
  const { lanes, carry } = cluster[0]!
  return carry || lanes.length > 2 ? [0] : lanes.length === 2 ? [0, 2] : [0, 1, 2, 3]
}

/** The loads of a lane's signal that only the routing can reach. */
export function routedLoads(
  circuit: Circuit,
  cluster: Cluster,
  part: number,
  stage: number,
  signal: LaneSignal,
): CellPin[] {
  const { lanes, carry } = cluster[part]!
  const lane = lanes[stage]!
  function isDirect({ cell, port, bit }: CellPin): boolean {
    if ([lane.flipFlop, lane.secondFlipFlop].some((each) => each?.cell === cell && each.from === signal))
      return port === 'D'
    if (signal === 'CY') return stage === LANES - 1 && cell === cluster[part + 1]?.carry && port === 'CI'
    if (signal === 'F7') return cell === lanes[1]?.wideMux && port === (stage === 0 ? 'I1' : 'I0')
    if (signal === 'O6' && cell === lanes[stage & 2]?.wideMux) return port === (stage % 2 === 0 ? 'I1' : 'I0')
    return cell === carry && bit === stage && port === (signal === 'O6' ? 'S' : signal === 'O5' ? 'DI' : '')
  }
  return circuit.loadsOf(lane.signals[signal] ?? 'x').filter((load) => !isDirect(load))
}

/** The signals that need the lane's one output mux. */
export const muxedSignals = (circuit: Circuit, cluster: Cluster, part: number, stage: number): LaneSignal[] =>
  (['XOR', 'CY', 'F7', 'F8', 'O5'] as const).filter(
    (signal) => routedLoads(circuit, cluster, part, stage, signal).length > 0,
  )

/** The RAM of a lane that takes its data at the lane's I pin: the whole LUT, or its lower half. */
export function lowerMemory({ O6, O5 }: Lane): NamedCell | undefined {
  const cell = typeof O6 === 'object' && O6.type === 'RAMD32' ? O5 : O6
  return typeof cell === 'object' && !isLut(cell) ? cell : undefined
}

/** Lanes B and C can take lane D's data, and lane A that of lane B, with no route of their own. */
export function sharesData({ lanes }: Slice, stage: number): boolean {
  const [own, other] = [stage, stage === 0 ? 1 : 3].map((each) => lanes[each] && lowerMemory(lanes[each]))
  return lanes.length === LANES && stage < 3 && !!own && !!other && pinOf(own, 'I') === pinOf(other, 'I')
}

export class SlicePins {
  readonly inputs: BlockInput[] = []
  readonly outputs: BlockPin[] = []
  /** For the lanes of plain LUTs: their inputs, whose pins the router chooses. */
  readonly lutInputs = new Map<Lane, BlockInput[]>()
  /** For the lanes that use their output mux. */
  readonly muxed = new Map<Lane, LaneSignal | '5Q'>()
  readonly #shifts: number[]

  constructor(circuit: Circuit, cluster: Cluster) {
    this.#shifts = shiftsOf(cluster)
    cluster.forEach((slice, part) => {
      this.#addControls(slice, part)
      slice.lanes.forEach((lane, stage) => {
        const pin = (net: Bit, ...suffixes: (string | number)[]): BlockPin => ({
          net,
          part,
          pinsIn: (layout) => suffixes.map((suffix) => `${LUTS[stage + this.#shifts[layout]!]}${suffix}`),
        })
        this.#addLaneInputs(slice, stage, pin)
        const [muxed] = muxedSignals(circuit, cluster, part, stage)
        if (routedLoads(circuit, cluster, part, stage, 'O6').length > 0)
          this.outputs.push(pin(lane.signals.O6!, ''))
        if (lane.flipFlop) this.outputs.push(pin(pinOf(lane.flipFlop.cell, 'Q'), 'Q'))
        if (!muxed && !lane.secondFlipFlop) return
        this.muxed.set(lane, muxed ?? '5Q')
        const net = muxed ? lane.signals[muxed]! : pinOf(lane.secondFlipFlop!.cell, 'Q')
        this.outputs.push({ ...pin(net, 'MUX'), delay: OUTPUT_MUX.slow })
      })
    })
  }

  #addControls({ lanes, controls, memory }: Slice, part: number): void {
    const add = (net: Bit, name: string, readers: NamedCell[]): unknown =>
      this.inputs.push({ net, part, readers, pinsIn: () => [name] })
    const flipFlops = lanes.flatMap((lane) =>
      [lane.flipFlop?.cell ?? [], lane.secondFlipFlop?.cell ?? []].flat(),
    )
    const memories = lanes.flatMap(({ O6, O5 }) => [O6, O5].filter((cell) => typeof cell === 'object'))
    if (controls || memory) add(controls?.clock ?? pinOf(memory!, 'CLK'), 'CLK', [])
    if (controls && controls.enable !== '1') add(controls.enable, 'CE', flipFlops)
    if (controls && controls.reset !== '0') add(controls.reset, 'SR', flipFlops)
    if (memory) add(writeEnableOf(memory), 'WE', memories)
  }

  #addLaneInputs(
    slice: Slice,
    stage: number,
    pin: (net: Bit, ...suffixes: (string | number)[]) => BlockPin,
  ): void {
    const lane = slice.lanes[stage]!
    const cells = [lane.O6, lane.O5].filter((cell) => typeof cell === 'object')
    const [first] = cells
    if (lane.bypass) this.inputs.push({ ...pin(lane.bypass.net, 'X'), readers: [lane.bypass.reader] })
    if (!first) return
    if (isLut(first)) {
      // With both outputs in use, A6 stays at 1.
      const choices = [6, 5, 4, 3, 2, 1].filter((number) => lane.O5 === undefined || number <= DUAL_INPUTS)
      const inputs = [...new Set(cells.flatMap(lutInputs))].map((net) => ({
        ...pin(net, ...choices),
        readers: cells,
      }))
      this.lutInputs.set(lane, inputs)
      this.inputs.push(...inputs)
      return
    }
    const isShift = first.type === 'SRLC32E'
    const all = slice.lanes.flatMap(({ O6, O5 }) => [O6, O5].filter((cell) => typeof cell === 'object'))
    const address = isShift ? ['1', ...busOf(first, 'A', 5)] : addressOf(first, 'RADR')
    address.forEach((net, bit) =>
      this.inputs.push({ ...pin(net, bit + 1), readers: stage === LANES - 1 ? all : cells }),
    )
    const lower = lowerMemory(lane)
    if (lower && !sharesData(slice, stage))
      this.inputs.push({ ...pin(pinOf(lower, isShift ? 'D' : 'I'), 'I'), readers: all })
  }
}
