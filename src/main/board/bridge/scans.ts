// The bridge's scans and waits as clockings of a cable, with the other devices of the chain in BYPASS.
import { setImmediate as yieldToEvents } from 'node:timers/promises'
import { bytesFor, takeBits } from '../jtag/bits.ts'
import type { Clocking, JtagCable } from '../jtag/cable.ts'
import { instructionScan, type Target } from '../jtag/chain.ts'
import { ENTER_DR, LEAVE_DR, RESET } from '../jtag/tap.ts'
import { Instruction, VIRTUAL_CYCLES_PER_TCK } from '../jtag/xc7.ts'
import { findBridge } from './probe.ts'
import type { Scan } from './protocol.ts'

/** A wait goes in pieces of about this long. A model may be far slower than its TCK, so the first is short. */
const PIECE_MS = 200
const FIRST_PIECE_CLOCKS = 256
const MAX_PIECE_CLOCKS = 1 << 18
/** What a virtual board may take to simulate its design during one exchange. */
const VIRTUAL_BUSY_MS = 60_000
/** On silicon the rate of the bridge's clock is not known. A guess that is too high only costs a poll. */
const LIKELY_CLOCK_HZ = 50e6

export class BridgeScans {
  readonly cable: JtagCable
  readonly #target: Target
  readonly #virtual: boolean
  #pieceClocks = FIRST_PIECE_CLOCKS
  #needsReset = false

  constructor(cable: JtagCable, target: Target, virtual: boolean) {
    this.cable = cable
    this.#target = target
    this.#virtual = virtual
  }

  /** The longest wait that is known to fit one exchange. */
  get pieceClocks(): number {
    return this.#pieceClocks
  }

  /** After damage the TAP may be in any state, so the next exchange resets it first. */
  noteDamage(): void {
    this.#needsReset = true
  }

  /** Does scans, and waits of a number of clocks, in one exchange with the cable. Gives what came out of each scan. */
  async run(...steps: (Scan | number)[]): Promise<Uint8Array[]> {
    const delay = this.#target.towardTdi.devices + this.#target.towardTdo.devices
    const clockings: Clocking[] = this.#needsReset ? [RESET] : []
    clockings.push(...instructionScan(this.#target, Instruction.USER3))
    const captures: { tdo: Uint8Array; count: number }[] = []
    for (const step of steps) {
      if (typeof step === 'number') {
        clockings.push({ count: step })
        continue
      }
      const count = step.count + delay
      const tdi = new Uint8Array(bytesFor(count))
      const tdo = new Uint8Array(bytesFor(count))
      tdi.set(step.tdi)
      clockings.push(ENTER_DR, { count, tdi, tdo, exit: true }, LEAVE_DR)
      captures.push({ tdo, count: step.count })
    }
    await this.#runOnCable(clockings)
    return captures.map(({ tdo, count }) => {
      const aligned = new Uint8Array(bytesFor(count))
      takeBits(aligned, tdo, delay, count)
      return aligned
    })
  }

  /** Clocks TCK in Run-Test/Idle with USER3 selected, since a model's clock may advance only then. */
  async wait(clocks: number, signal?: AbortSignal): Promise<void> {
    for (let left = clocks; left > 0;) {
      signal?.throwIfAborted()
      const piece = Math.min(left, this.#pieceClocks)
      const startedAt = performance.now()
      await this.run(piece)
      const tookMs = performance.now() - startedAt
      if (tookMs > PIECE_MS) this.#pieceClocks = Math.ceil(this.#pieceClocks / 2)
      else if (tookMs < PIECE_MS / 2 && piece === this.#pieceClocks)
        this.#pieceClocks = Math.min(
          2 * piece,
          MAX_PIECE_CLOCKS,
          Math.ceil((this.cable.hz * PIECE_MS) / 1000),
        )
      left -= piece
      // A cable onto a model in this process never waits, so a cancel would not be heard.
      await yieldToEvents()
    }
  }

  /** The clocks of TCK that take about as long as that many cycles of the bridge's clock. */
  clocksFor(cycles: number): number {
    const onModel = 1 / VIRTUAL_CYCLES_PER_TCK
    return Math.ceil(cycles * (this.#virtual ? onModel : Math.min(onModel, this.cable.hz / LIKELY_CLOCK_HZ)))
  }

  findBridge(): Promise<boolean> {
    return findBridge((clockings) => this.#runOnCable(clockings), this.#target)
  }

  #runOnCable(clockings: Clocking[]): Promise<void> {
    this.#needsReset = false
    return this.cable.run(clockings, this.#virtual ? VIRTUAL_BUSY_MS : 0)
  }
}
