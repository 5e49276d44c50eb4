// The delay of each route of a configuration, from the pin that drives it to a pin that it feeds.
import { nameOfWire, type Bel, type Node } from '#engines/xc7/chipdb'
import type { Extraction, RoutedPin, Routing } from '#engines/xc7/extract'
import { NO_DELAY, delay, sum, type Delay } from './corners.ts'
import { LUT_INPUTS, wireTiming, type WireTiming } from './wire-delays.ts'

const LUT_PIN = /^[A-D][1-6]$/

/** Between the switch boxes and a block's pins, by the start of the bel's name. */
export const BLOCK_WIRES = {
  BRAM: { input: delay(0.16, 0.052), output: delay(0.206, 0.067) },
  DSP: { input: delay(0.08, 0.08), output: delay(0.153, 0.05) },
}
const blockWires = ({ name }: Bel) =>
  Object.entries(BLOCK_WIRES).find(([start]) => name.startsWith(start))?.[1]

function pinDelay({ bel: { bel }, pin }: RoutedPin): Delay {
  if (bel.name.startsWith('SLICE')) return LUT_PIN.test(pin) ? LUT_INPUTS[Number(pin[1]) - 1]! : NO_DELAY
  return (!pin.includes('CLK') && blockWires(bel)?.input) || NO_DELAY
}

export class RouteDelays {
  readonly #routing: Routing
  readonly #wireNames: string[]
  /** By the number of a wire's name. */
  readonly #wires: (WireTiming | undefined)[] = []
  /** How many others each node feeds. */
  readonly #branches = new Map<Node, number>()
  readonly #delays = new Map<Node, Delay>()

  constructor({ routing, logic, configuration, openWires }: Extraction) {
    this.#routing = routing
    this.#wireNames = configuration.map.grid.database.wireNames
    for (const { routedPins } of logic.values()) for (const { node } of routedPins) this.#countBranches(node)
    for (const node of openWires?.exits ?? []) this.#countBranches(node)
  }

  to(pin: RoutedPin): Delay {
    return sum(this.#delayAt(pin.node), pinDelay(pin))
  }

  /** Up to an open wire. Whoever reads it counts its own delay, so only what the branches on this side add is counted here. */
  toExit(node: Node): Delay {
    const { branch } = wireTiming(this.#wireNames[nameOfWire(node)]!)
    const branches = this.#branches.get(node)!
    const source = this.#routing.sourceOf(node)
    const before = source === undefined ? NO_DELAY : this.#delayAt(source)
    return sum(before, delay(branches * branch.slow, branches * branch.fast))
  }

  #countBranches(end: Node): void {
    if (this.#branches.has(end)) return
    this.#branches.set(end, 0)
    for (let node = this.#routing.sourceOf(end); node !== undefined; node = this.#routing.sourceOf(node)) {
      const known = this.#branches.get(node)
      this.#branches.set(node, (known ?? 0) + 1)
      if (known !== undefined) return
    }
  }

  #originDelay(node: Node): Delay {
    const { origin } = this.#routing.trace(node)
    return (origin.kind === 'bel' && blockWires(origin.bel)?.output) || NO_DELAY
  }

  /** Each switch is a buffer, so a branch slows only the wire that it leaves. */
  #delayAt(node: Node): Delay {
    let total = this.#delays.get(node)
    if (total) return total
    const name = nameOfWire(node)
    const { slow, fast, branch } = (this.#wires[name] ??= wireTiming(this.#wireNames[name]!))
    const extra = Math.max(0, this.#branches.get(node)! - 1)
    const source = this.#routing.sourceOf(node)
    const before = source === undefined ? this.#originDelay(node) : this.#delayAt(source)
    total = delay(before.slow + slow + extra * branch.slow, before.fast + fast + extra * branch.fast)
    this.#delays.set(node, total)
    return total
  }
}
