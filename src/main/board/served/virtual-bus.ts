// How the virtual agent reaches the bus: by the design's processor port if it has one, and else by its JTAG bridge.
import { localBench } from '../bench/bench.ts'
import type { BusAnswer, BusLink, BusTransfer } from '../port.ts'
import type { BusRequest } from '../serial/bus-payloads.ts'
import type { VirtualBoard } from '../virtual/board.ts'
import { ResponseError } from '../virtual/processor/processor.ts'
import { openVirtualBridge } from './virtual-bridge.ts'

const GP0 = { name: 'MAXIGP0', base: 0x40000000 }
/** IDLE answers after this long, with however many cycles have passed. */
const IDLE_MS = 50
const CYCLES_BETWEEN_CHECKS = 32

export class VirtualBus {
  readonly #board: VirtualBoard
  #bridge: BusLink | undefined

  constructor(board: VirtualBoard) {
    this.#board = board
  }

  /** Undefined if there is no way to the bus. A request with no transfers looks for one afresh. */
  async carryOut({ processor, transfers }: BusRequest): Promise<BusAnswer[] | undefined> {
    const { design, clockRunning } = this.#board
    if (!design || !clockRunning) return undefined
    if (processor && design.processor?.usesMaster(GP0.name)) return this.#byProcessor(transfers)
    if (!this.#bridge || transfers.length === 0) this.#bridge = await openVirtualBridge(this.#board)
    return this.#bridge?.transfer(transfers)
  }

  /** Gives the number of cycles that have passed. */
  idle(cycles: number): number {
    const deadline = performance.now() + IDLE_MS
    let passed = 0
    do {
      const count = Math.min(cycles - passed, CYCLES_BETWEEN_CHECKS)
      this.#board.run(count)
      passed += count
    } while (passed < cycles && performance.now() < deadline)
    return passed
  }

  async #byProcessor(transfers: BusTransfer[]): Promise<BusAnswer[]> {
    const bench = localBench(this.#board, new AbortController().signal)
    const answers: BusAnswer[] = []
    try {
      for (const { address, value } of transfers)
        answers.push({ ...(await bench.access(GP0.base + address, value)), failed: false })
    } catch (error) {
      if (!(error instanceof ResponseError)) throw error
      answers.push({ value: 0, failed: true })
    }
    return answers
  }
}
