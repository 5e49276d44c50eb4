// What can be done to a virtual board besides configuring it: the part of a person with a probe, or of its processor.
import { setImmediate } from 'node:timers/promises'
import { Status } from '#engines/xc7/bitstream'
import { HIGH, UNKNOWN } from '#engines/netlist/simulator'
import type { Unmodelled } from '#shared/bitstream/audit.ts'
import { InputError } from '#shared/problems.ts'
import type { PinLevel } from '#shared/run/console.ts'
import type { VirtualBoard } from '../virtual/board.ts'

export interface DesignSummary {
  /** The pads that have an oscillator on them. */
  clockPads: string[]
  /** By pad, the levels of those that the design drives. */
  outputs: Record<string, PinLevel>
  unmodelled: Unmodelled[]
}

/** Pads go by their sites' names. */
export interface Bench {
  /** Whether it runs a whole design. A routed one needs the chip database where the board is. */
  executes(): Promise<boolean>
  summary(): Promise<DesignSummary>
  /** `stop` ends it early, with the signal's reason. */
  step(cycles: number, stop?: AbortSignal): Promise<void>
  /** Stands in for the clock gate where the design has a block of its own on USER4. False, with nothing done, elsewhere. */
  gateClock(running: boolean): Promise<boolean>
  drive(pad: string, level: PinLevel): Promise<void>
  /** As `drive`, unless something drives the pad already. */
  rest(pad: string, level: 0 | 1): Promise<void>
  levels(pads: string[]): Promise<PinLevel[]>
  /** Reads a word at an address of a Zynq's processor, or with `data` writes one. Unknown bits are 0 in `value`. */
  access(address: number, data?: number): Promise<{ value: number; unknownBits: number }>
}

const GATE_USER = 4

/** Long work pauses this often, so that a cancel and a link's traffic are seen. */
const SLICE_MS = 20
const CYCLES_BETWEEN_CHECKS = 32

export function localBench(board: VirtualBoard, signal: AbortSignal): Bench {
  function requireRunning(): void {
    if (!(board.status & Status.DONE))
      throw new InputError('The board is not configured. Load a full bitstream first.')
    if (!board.clockRunning)
      throw new InputError("The board's clock is stopped. Start it with refab board clock.")
  }

  let sliceStart = performance.now()
  async function pause(): Promise<void> {
    if (performance.now() - sliceStart < SLICE_MS) return
    await setImmediate()
    signal.throwIfAborted()
    sliceStart = performance.now()
  }

  return {
    executes: async () => !!board.design,

    async summary() {
      const { design } = board
      if (!design) return { clockPads: [], outputs: {}, unmodelled: [] }
      return { clockPads: design.clockPads, outputs: design.pads.outputs(), unmodelled: design.unmodelled() }
    },

    async step(cycles, stop) {
      requireRunning()
      for (let left = cycles; left > 0; left -= CYCLES_BETWEEN_CHECKS) {
        board.run(Math.min(left, CYCLES_BETWEEN_CHECKS))
        await pause()
        stop?.throwIfAborted()
      }
    },

    async gateClock(running) {
      if (!board.design?.boundaryScan.users.includes(GATE_USER)) return false
      if (running) board.startClock()
      else board.stopClock()
      return true
    },

    drive: async (pad, level) => board.drivePad(pad, level),
    async rest(pad, level) {
      if (!board.isPadDriven(pad)) board.drivePad(pad, level)
    },
    levels: async (pads) => pads.map((pad) => board.padLevel(pad)),

    async access(address, data) {
      requireRunning()
      const processor = board.design?.processor
      if (!processor)
        throw new InputError('This board has no processor with a routed design, so there is no bus to reach.')
      const access = processor.access(address, data)
      let step = access.next()
      for (; !step.done; step = access.next()) {
        board.run(1)
        await pause()
      }
      const levels = step.value
      const bitsAt = (wanted: number): number =>
        levels.reduceRight((sum, level) => 2 * sum + Number(level === wanted), 0)
      return { value: bitsAt(HIGH), unknownBits: bitsAt(UNKNOWN) }
    },
  }
}
