import type { Bit } from '#engines/netlist/core'
import { HIGH, LOW, type Simulator } from '#engines/netlist/simulator'
import { resetLevel } from './reset-port.ts'
import type { Wiring } from './wiring.ts'
import { OVERRIDE_PORT, OWN_PORT } from './wrapped-module.ts'

/** A module as the logic around it sees it. */
export interface Pins {
  /** An input keeps its value until it is driven again. A port that the module lacks is ignored. */
  drive(port: string, value: number | bigint): void
  /** Takes the inputs over and drives each low, except that a reset, known by its name, is asserted or not as asked. */
  rest(inReset: boolean): void
  /** Gives the inputs back to the module's wrapper, if it has one. */
  release(): void
  /** The output ports, once the logic has settled. An unknown bit counts as 0. */
  outputs(): Map<string, bigint>
}

/** The ports of the module in a simulation image that is running. */
export class ImagePorts implements Pins {
  readonly #simulator: Simulator
  readonly #inputs: Map<string, Bit[]>
  readonly #outputs: Map<string, Bit[]>
  /** Absent in an image of a bare module. */
  readonly #override: Bit | undefined

  constructor(simulator: Simulator, wiring: Wiring, bit: (net: number) => Bit) {
    const { inputs, outputs } = wiring
    const override = inputs.find(({ name }) => name === OVERRIDE_PORT)
    const prefix = override ? OWN_PORT : ''
    const byName = (ports: Wiring['inputs']): Map<string, Bit[]> =>
      new Map(
        ports
          .filter(({ name }) => name.startsWith(prefix))
          .map(({ name, nets }) => [name.slice(prefix.length), nets.map(bit)]),
      )
    this.#simulator = simulator
    this.#inputs = byName(inputs)
    this.#outputs = byName(outputs)
    this.#override = override && bit(override.nets[0]!)
  }

  rest(inReset: boolean): void {
    for (const name of this.#inputs.keys()) {
      const level = resetLevel(name)
      this.drive(name, level === undefined ? 0 : inReset ? level : 1 - level)
    }
    if (this.#override) this.#simulator.drive(this.#override, HIGH)
  }

  release(): void {
    if (this.#override) this.#simulator.drive(this.#override, LOW)
  }

  drive(port: string, value: number | bigint): void {
    const digits = value.toString(2)
    this.#inputs
      .get(port)
      ?.forEach((bit, index) => this.#simulator.drive(bit, Number(digits.at(-1 - index) === '1')))
  }

  outputs(): Map<string, bigint> {
    const valueOf = (bits: Bit[]): bigint =>
      bits.reduceRight<bigint>((value, bit) => 2n * value + BigInt(this.#simulator.level(bit) === HIGH), 0n)
    return new Map([...this.#outputs].map(([name, bits]) => [name, valueOf(bits)]))
  }
}
