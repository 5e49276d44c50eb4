// The part of the TAP that a design's BSCAN blocks see, clock by clock.
import type { TapState } from '../jtag/tap.ts'
import { USER_INSTRUCTIONS, VIRTUAL_CYCLES_PER_TCK } from '../jtag/xc7.ts'
import type { VirtualBoard } from '../virtual/board.ts'
import type { BoundaryScan } from '../virtual/boundary-scan.ts'
import type { DataRegister, TapListener } from './scan-chain.ts'

/** Under any other instruction, a design sees only this many clocks in one state. A load has millions. */
const MAX_IDLE_CLOCKS = 64

export class UserScans implements TapListener {
  readonly #board: VirtualBoard
  #user = 0
  #clocksInState = 0
  /** As the last falling edge of TCK has latched it. */
  #tdo = 1

  constructor(board: VirtualBoard) {
    this.#board = board
  }

  /** To be told of every instruction. Gives its register, if the design has one. */
  select(instruction: number): DataRegister | undefined {
    const user = USER_INSTRUCTIONS.indexOf(instruction) + 1
    this.#user = user > 0 && this.#board.design?.boundaryScan.users.includes(user) ? user : 0
    return this.#user ? { capture() {}, shift: () => this.#tdo } : undefined
  }

  isListening(): boolean {
    return this.#user > 0 || this.#clocksInState < MAX_IDLE_CLOCKS
  }

  clock(state: TapState, next: TapState, tms: number, tdi: number): void {
    this.#clocksInState = next === state ? this.#clocksInState + 1 : 0
    if (!this.isListening()) return
    // Polling the status after a load must not wait for the design to be extracted.
    const scan = this.#board.needsExtraction ? undefined : this.#board.design?.boundaryScan
    if (scan?.users.length) this.#pulse(scan, state, next, tms, tdi)
  }

  /** Clocks with TMS and TDI low in Run-Test/Idle, where a host waits for the design. Only TCK moves. */
  idle(clocks: number): void {
    const scan = this.#user && !this.#board.needsExtraction ? this.#board.design?.boundaryScan : undefined
    if (!scan) {
      for (let clock = 0; clock < clocks && this.isListening(); clock++) this.clock('idle', 'idle', 0, 0)
      return
    }
    scan.drive({ state: 'idle', user: this.#user, tms: 0, tdi: 0, tck: 0 })
    const driveTck = scan.tckDriver()
    for (let clock = 0; clock < clocks; clock++) {
      driveTck(1)
      this.#board.run(VIRTUAL_CYCLES_PER_TCK / 2)
      driveTck(0)
      this.#board.run(VIRTUAL_CYCLES_PER_TCK / 2)
    }
  }

  /** The controller moves just after the rising edge, so the design samples the pins of the state that it leaves. */
  #pulse(scan: BoundaryScan, state: TapState, next: TapState, tms: number, tdi: number): void {
    if (next === 'reset') this.#user = 0
    const user = this.#user
    const wait = (): void => this.#board.run(user ? VIRTUAL_CYCLES_PER_TCK / 2 : 0)
    scan.drive({ state, user, tms, tdi, tck: 0 })
    scan.drive({ state, user, tms, tdi, tck: 1 })
    scan.drive({ state: next, user, tms, tdi, tck: 1 })
    wait()
    if (scan.users.includes(user)) this.#tdo = scan.tdo(user)
    scan.drive({ state: next, user, tms, tdi, tck: 0 })
    wait()
  }
}
