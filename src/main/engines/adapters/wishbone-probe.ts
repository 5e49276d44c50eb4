// Learns how a Wishbone slave behaves by running seeded transfers on its netlist.
import { seededRandom } from '#engines/base/random'
import type { Bit, Netlist } from '#engines/netlist/core'
import { HIGH, LOW, Simulator } from '#engines/netlist/simulator'
import { PRIMITIVES } from '#engines/xc7/primitives'
import { leafCells } from './leaf-cells.ts'
import type { Interfaces, SizedPort } from './types.ts'

const SEED = 1
const RESET_CYCLES = 4
const MAX_WAIT_CYCLES = 12
/** Registers are looked for in this many groups of four addresses from 0, and as many again anywhere. */
const PROBED_GROUPS = 24
const MAX_PROBED_BITS = 16
/** A larger core takes seconds to load into the simulator. */
const MAX_CELLS = 50_000

interface Transfer {
  address: number
  /** Absent for a read. */
  data?: number
  showsState?: boolean
}

interface Outcome {
  /** Every output of the core, as the transfer ended. */
  outputs: string
  /** Every flip-flop, afterwards, if the transfer asks for that. */
  state?: string
  /** It was acknowledged again after the strobe had ended. */
  hasLateAck: boolean
}

export const canProbe = (netlist: Netlist): boolean => (leafCells(netlist)?.length ?? Infinity) <= MAX_CELLS

/** From power-up. With `isPulsed`, a strobe lasts until it is not stalled. Otherwise it lasts until the answer. */
function play(netlist: Netlist, found: Interfaces, transfers: Transfer[], isPulsed: boolean): Outcome[] {
  const { signals } = found.bus!
  const simulator = new Simulator(PRIMITIVES)
  simulator.replaceCells(leafCells(netlist)!.map((cell, index) => [`${index}`, cell]))
  const outputBits = Object.values(netlist.ports).flatMap(({ direction, bits }) =>
    direction === 'output' ? bits : [],
  )
  const stateBits = Object.values(netlist.cells).flatMap(({ connections }) => connections.Q ?? [])
  const levelsOf = (bits: Bit[]): string => bits.map((bit) => simulator.level(bit)).join('')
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

  return transfers.map(({ address, data, showsState }) => {
    set(signals.adr, address)
    set(signals.dat_w, data ?? 0)
    set(signals.we, data === undefined ? 0 : -1)
    set(signals.cyc, 1)
    set(signals.stb, 1)
    let outputs = ''
    for (let cycle = 0; cycle < MAX_WAIT_CYCLES && !outputs; cycle++) {
      if (isHigh(signals.ack) || isHigh(signals.err)) outputs = levelsOf(outputBits)
      const isTaken = isPulsed && !isHigh(signals.stall)
      tick()
      if (isTaken) set(signals.stb, 0)
    }
    set(signals.stb, 0)
    const hasLateAck = isHigh(signals.ack)
    set(signals.cyc, 0)
    tick()
    tick()
    return { outputs, hasLateAck, state: showsState ? levelsOf(stateBits) : undefined }
  })
}

const traceOf = (outcomes: Outcome[]): string =>
  outcomes.map(({ outputs, state = '' }) => outputs + state).join()

/**
 * Whether it matters which of `endings` the two lowest bits of an address are. A core that decodes all of a byte address
 * treats those that lie inside a word alike: none is a register. One that counts words has different registers there.
 */
export function tellsApart(netlist: Netlist, found: Interfaces, endings: number[]): boolean {
  const addressBits = Math.min(found.bus!.signals.adr!.width, MAX_PROBED_BITS)
  const groups = 2 ** (addressBits - 2)
  const traces = endings.map((low) => {
    const random = seededRandom(SEED)
    const word = (): number => random.below(2 ** 32)
    const first = Array.from({ length: Math.min(groups, PROBED_GROUPS) }, (_, group) => 4 * group)
    const bases = [...first, ...first.map(() => 4 * random.below(groups))]
    const transfers = bases.flatMap((base) => [
      { address: base + low },
      { address: base + low, data: word() },
      { address: base + low },
      { address: base },
      // The state shows registers that cannot be read back. By then any copy of the address holds `base`.
      { address: base, data: word() },
      { address: base, showsState: true },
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
