// The paths between the static design and a module. Each side is timed once, up to the socket's wires, and the two parts
// are added for each position. Times are in nanoseconds from the clock's edge at the slot, and -Infinity is no path.
import type { Node } from '#engines/xc7/chipdb'
import { crossingCosts, type OpenWireTiming, type PathPart } from '#engines/xc7/timing'
import type { SlotPosition } from './shapes.ts'
import { CLOCK_PORT, socketBits, type Socket } from './socket.ts'
import type { OpenWire } from './socket-drivers.ts'
import type { Template } from './template.ts'

/** By bit of the socket, in the order of `socketBits`: the worst path between its wire and the registers of one side. */
export interface SocketTiming {
  setup: Float32Array
  hold: Float32Array
}

export interface ModuleSocketTiming extends SocketTiming {
  /** As `setup`, for registers on the falling edge. */
  fallingSetup: Float32Array
  /** For each input and then each output: the longest path from the one to the other that meets no register. */
  through: Float32Array
}

/** The wires of a socket's inputs, and those of its outputs. */
export interface SocketWires {
  inputs: OpenWire[]
  outputs: OpenWire[]
}

const tabulate = (parts: PathPart[]): SocketTiming => ({
  setup: Float32Array.from(parts, ({ setup }) => setup),
  hold: Float32Array.from(parts, ({ hold }) => hold),
})

/** By slot. `leaves` has a clock leaf of each. */
export function timeStaticSockets(
  timing: OpenWireTiming,
  sockets: SocketWires[],
  leaves: Node[],
): SocketTiming[] {
  const clocks = timing.clocksAt(leaves)
  const arrivalAt = timing.fromRegisters(clocks[0]!.name, false)
  const onwardFrom = timing.toRegisters(clocks[0]!.name, false)
  return sockets.map(({ inputs, outputs }, slot) => {
    const { slow, fast } = clocks[slot]!.latency
    const arrivals = inputs.map(({ wire }) => arrivalAt(wire))
    const onward = outputs.map(({ name }) => onwardFrom(name))
    return tabulate([
      ...arrivals.map(({ setup, hold }) => ({ setup: setup - slow, hold: hold + fast })),
      ...onward.map(({ setup, hold }) => ({ setup: setup + slow, hold: hold - fast })),
    ])
  })
}

export function timeModuleSocket(
  timing: OpenWireTiming,
  { inputs, outputs }: SocketWires,
): ModuleSocketTiming {
  function onEdge(falling: boolean): SocketTiming {
    const onwardFrom = timing.toRegisters(CLOCK_PORT, falling)
    const arrivalAt = timing.fromRegisters(CLOCK_PORT, falling)
    return tabulate([
      ...inputs.map(({ name }) => onwardFrom(name)),
      ...outputs.map(({ wire }) => arrivalAt(wire)),
    ])
  }
  const through = inputs.flatMap(({ name }) => {
    const delayTo = timing.fromEntries([name])
    return outputs.map(({ wire }) => delayTo(wire))
  })
  return { ...onEdge(false), fallingSetup: onEdge(true).setup, through: Float32Array.from(through) }
}

export interface ModuleTiming {
  /** The least period for the module's own paths and for those through its socket, at the worst of the positions. */
  minPeriodNs: number
  /** Null for a module with no timed path. */
  fmaxMHz: number | null
  /** What sets that period, in words. */
  limit: string
  /** The least period for the module's own paths alone. */
  ownPeriodNs: number
  /** Below 0, a path is too quick, which no slower clock cures. Null for a module with no timed path. */
  worstHoldSlackNs: number | null
}

const toPicosecond = (nanoseconds: number): number => Math.round(nanoseconds * 1000) / 1000

/** The static design's own paths are not in it. They are in its `timing`. */
export function timeModule(
  { socket, socketTiming: slots }: { socket: Socket; socketTiming: SocketTiming[] },
  { timing, socketTiming: own }: Pick<Template, 'timing' | 'socketTiming'>,
  positions: SlotPosition[],
): ModuleTiming {
  const bits = socketBits(socket)
  const inputCount = bits.filter(({ direction }) => direction === 'input').length
  const outputCount = bits.length - inputCount
  const nameOf = (index: number): string => `${bits[index]!.port}[${bits[index]!.bit}]`
  const inner = timing.clocks.find(({ name }) => name === CLOCK_PORT)
  const ownPeriodNs = inner?.minPeriodNs ?? 0
  let worst = { period: ownPeriodNs, limit: 'a path within the module' }
  let holdSlack = inner?.worstHoldSlackNs ?? Infinity

  for (const { slot, socket: socketSlot } of positions) {
    const { setup, hold } = slots[socketSlot]!
    bits.forEach(({ direction }, bit) => {
      const outside = setup[bit]! + crossingCosts.setup
      const period = Math.max(outside + own.setup[bit]!, 2 * (outside + own.fallingSetup[bit]!))
      const way = direction === 'input' ? 'in at' : 'out at'
      if (period > worst.period) worst = { period, limit: `the path ${way} ${nameOf(bit)}, at slot ${slot}` }
      holdSlack = Math.min(holdSlack, -(hold[bit]! + own.hold[bit]! + crossingCosts.hold))
    })
    own.through.forEach((delay, index) => {
      const input = Math.floor(index / outputCount)
      const output = inputCount + (index % outputCount)
      const period = setup[input]! + delay + setup[output]!
      if (period > worst.period)
        worst = {
          period,
          limit: `the path in at ${nameOf(input)} and out at ${nameOf(output)}, at slot ${slot}`,
        }
    })
  }
  return {
    minPeriodNs: toPicosecond(worst.period),
    fmaxMHz: worst.period > 0 ? Number((1000 / worst.period).toFixed(1)) : null,
    limit: worst.limit,
    ownPeriodNs,
    worstHoldSlackNs: holdSlack === Infinity ? null : toPicosecond(holdSlack),
  }
}

/**
 * Neither side knows the other when it is placed. So each takes a path from a register to the socket to need this share of
 * the period, and one from the socket to a register to need the rest.
 */
export const LAUNCH_SHARE = 0.4
/** A module takes its inputs to change no sooner than this after the clock. A flip-flop and the socket's quad take longer. */
export const EARLIEST_INPUT_NS = 0.44
export const DEFAULT_PERIOD_NS = 10

/** For the placer and the router: when the other side drives a wire of the socket, or must be able to read one. */
export const budgetAt = (isRead: boolean, periodNs: number): number =>
  periodNs * (isRead ? LAUNCH_SHARE : 1 - LAUNCH_SHARE)
