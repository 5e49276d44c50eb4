// Watches the pins of a virtual board that executes its design.
import type { Bench } from '#board/bench/bench.ts'
import { describeUnmodelled } from '#shared/bitstream/audit-wording.ts'
import type { Job } from '#shared/job.ts'
import { warningAt } from '#shared/problems.ts'
import type { PinLevel } from '#shared/run/console.ts'
import type { Implementation } from './plan.ts'

export class PinProbe {
  readonly #bench: Bench
  readonly #implementation: Implementation
  readonly #job: Job
  readonly #warned = new Set<string>()
  #outputs: Record<string, PinLevel> = {}

  constructor(bench: Bench, implementation: Implementation, job: Job) {
    this.#bench = bench
    this.#implementation = implementation
    this.#job = job
  }

  /** The pins that have changed since the last probe. It also warns, once each, of the blocks that are not modelled. */
  async probe(): Promise<Record<string, PinLevel>> {
    const { unmodelled, outputs } = await this.#bench.summary()
    for (const message of unmodelled.map(describeUnmodelled)) {
      if (!this.#warned.has(message)) this.#job.warn(warningAt({}, message))
      this.#warned.add(message)
    }
    const before = this.#outputs
    this.#outputs = outputs
    const changed = Object.keys({ ...before, ...outputs }).filter((pad) => before[pad] !== outputs[pad])
    return this.#byPin(changed, outputs)
  }

  /** Every pin that the design drives now. */
  async pins(): Promise<Record<string, PinLevel>> {
    const { outputs } = await this.#bench.summary()
    return this.#byPin(Object.keys(outputs), outputs)
  }

  #byPin(pads: string[], outputs: Record<string, PinLevel>): Record<string, PinLevel> {
    const levels = pads.map((pad) => [this.#implementation.pinOf(pad), outputs[pad] ?? 'z'] as const)
    return Object.fromEntries(levels.sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true })))
  }
}
