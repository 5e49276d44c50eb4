// Learns how a Wishbone slave behaves by running seeded transfers on its netlist.
import { seededRandom } from '#engines/base/random'
import type { Netlist } from '#engines/netlist/core'
import { HIGH, LOW, Simulator } from '#engines/netlist/simulator'
import { PRIMITIVES } from '#engines/xc7/primitives'
import type { Interfaces, SizedPort } from './types.ts'

const SEED = 1
const RESET_CYCLES = 4
const MAX_WAIT_CYCLES = 12
/** Registers are looked for in this many groups of four addresses from 0, and as many again anywhere. */
const PROBED_GROUPS = 24
/** A larger core takes seconds to load into the simulator. */
const MAX_CELLS = 50_000

interface Transfer {
  address: number
  /** Absent for a read. */
  data?: number
}

interface Outcome {
  /** Every output of the core, as the transfer ended. */
  outputs: string
  /** It was acknowledged again after the strobe had ended. */
  hasLateAck: boolean
}

export const canProbe = ({ cells }: Netlist): boolean =>
  Object.keys(cells).length <= MAX_CELLS && Object.values(cells).every(({ type }) => type in PRIMITIVES)

/** From power-up. With `isPulsed`, a strobe lasts until it is not stalled. Otherwise it lasts until the answer. */
function play(netlist: Netlist, found: Interfaces, transfers: Transfer[], isPulsed: boolean): Outcome[] {
  const { signals } = found.bus!
  const simulator = new Simulator(PRIMITIVES)
  simulator.replaceCells(Object.entries(netlist.cells))
  const outputBits = Object.values(netlist.ports).flatMap(({ direction, bits }) =>
    direction === 'output' ? bits : [],
  )
  function set(port: SizedPort | undefined, value: number | bigint): void {
    if (!port) return
    for (const [index, bit] of netlist.ports[port.name]!.bits.entries())
      simulator.drive(bit, (BigInt(value) >> BigInt(index)) & 1n ? HIGH : LOW)
  }
  const isHigh = (port?: SizedPort): boolean =>
    !!port && simulator.level(netlist.ports[port.name]!.bits[0]!) === HIGH
  function tick(): void {
    for (const level of [1, 0]) {
      simulator.settle()
      for (const clock of found.clocks) set(clock, level)
    }
  }

  for (const port of found.core.ports) if (port.direction === 'input') set(port, 0)
  for (const { port, value } of found.constants) set(port, value)
  set(signals.sel, -1)
  for (const level of [1, 0]) {
    for (const { port, isActiveLow } of found.resets) set(port, level ^ Number(isActiveLow))
    for (let cycle = 0; cycle < RESET_CYCLES; cycle++) tick()
  }

  return transfers.map(({ address, data }) => {
    set(signals.adr, address)
    set(signals.dat_w, data ?? 0)
    set(signals.we, data === undefined ? 0 : -1)
    set(signals.cyc, 1)
    set(signals.stb, 1)
    let outputs = ''
    for (let cycle = 0; cycle < MAX_WAIT_CYCLES && !outputs; cycle++) {
      if (isHigh(signals.ack) || isHigh(signals.err))
        outputs = outputBits.map((bit) => simulator.level(bit)).join('')
      const isTaken = isPulsed && !isHigh(signals.stall)
      tick()
      if (isTaken) set(signals.stb, 0)
    }
    set(signals.stb, 0)
    const hasLateAck = isHigh(signals.ack)
    set(signals.cyc, 0)
    tick()
    tick()
    return { outputs, hasLateAck }
  })
}

const traceOf = (outcomes: Outcome[]): string => outcomes.map(({ outputs }) => outputs).join()

/**
 * A core that decodes all of a byte address treats those that end in 01, 10 and 11 alike: none is a register. One
 * whose address counts words has different registers there.
 */
export function tellsLowAddressesApart(netlist: Netlist, found: Interfaces, addressBits: number): boolean {
  const groups = 2 ** (addressBits - 2)
  const traces = [1, 2, 3].map((low) => {
    const random = seededRandom(SEED)
    const word = (): number => random.below(2 ** 32)
    const first = Array.from({ length: Math.min(groups, PROBED_GROUPS) }, (_, group) => 4 * group)
    const bases = [...first, ...first.map(() => 4 * random.below(groups))]
    // A core with only registers 0 and 1 may ignore bit 1, so that 10 is 0 again. That differs from 01 too.
    const transfers = bases.flatMap((base) => [
      { address: base + low },
      { address: base, data: word() },
      { address: base + low, data: word() },
      { address: base + low },
      { address: base },
    ])
    return traceOf(play(netlist, found, transfers, !!found.bus!.signals.stall))
  })
  return new Set(traces).size > 1
}

/**
 * A pipelined slave that never stalls need not have a port for it. It takes each cycle of a strobe for a transfer, so
 * a classic master would push a FIFO twice. It is known by its second acknowledgement.
 */
export function takesEveryStrobe(netlist: Netlist, found: Interfaces, addresses: number[]): boolean {
  function run(seed: number, isPulsed: boolean): Outcome[] {
    const random = seededRandom(seed)
    const transfers = addresses.flatMap((address) => [{ address, data: random.below(2 ** 32) }, { address }])
    return play(netlist, found, transfers, isPulsed)
  }
  const held = run(SEED, false)
  if (!held.some(({ hasLateAck }) => hasLateAck)) return false
  const pulsed = run(SEED, true)
  if (pulsed.some(({ outputs }, index) => !outputs && held[index]!.outputs)) return false
  // A careless classic slave acknowledges twice too, but may store only while both the strobe and its answer stand.
  const stores = (first: Outcome[], isPulsed: boolean): boolean =>
    traceOf(first) !== traceOf(run(SEED + 1, isPulsed))
  return stores(pulsed, true) || !stores(held, false)
}
