// Records a virtual board's pins, and the signals that its design shows, across any number of loads.
import { VcdWriter, levelText, type Address, type VcdSignal } from '#engines/netlist/simulator'
import type { VirtualBoard } from '../virtual/board.ts'
import type { DeviceLogic } from '../virtual/device-logic.ts'

/** A bitstream does not know its clock's rate, so every cycle is drawn as 10 ns. */
const CYCLE_PS = 10_000
export const MAX_VCD_MIB = 256

export class Waveforms {
  readonly #board: VirtualBoard
  readonly #writer = new VcdWriter()
  #logic: DeviceLogic | undefined
  /** In cycles: where the present simulator's time 0 lies in the dump. Undefined while time follows the gated clock. */
  #offset: number | undefined = 0
  #now = 0
  #pins: { signal: VcdSignal; pad: string }[] = []
  #buses: { signal: VcdSignal; bits: Address[] }[] = []

  constructor(board: VirtualBoard) {
    this.#board = board
  }

  /** Recording ends at the limit. */
  get isFull(): boolean {
    return this.#writer.length > MAX_VCD_MIB * 2 ** 20
  }

  /**
   * To be called after each load, since that may bring other signals. `pinOf` names a pad. With `byGatedClock`, time
   * passes only with the modules' clock, so that the traffic of the link leaves no gaps in their waveforms.
   */
  follow(pinOf: (pad: string) => string, { byGatedClock = false } = {}): void {
    const logic = this.#board.logic
    this.#logic = logic
    const design = logic?.design
    const before = [...this.#pins, ...this.#buses]
    const pads = (design?.pads.inUse ?? []).filter(
      ({ name }) => !byGatedClock || !design!.clockPads.includes(name),
    )
    this.#pins = pads.map(({ name }) => ({ signal: this.#writer.declare('pins', pinOf(name), 1), pad: name }))
    const scopes = { ...design?.signals() }
    if (byGatedClock && design?.gatedClock) scopes.modules = new Map([['clock', [design.gatedClock]]])
    this.#buses = Object.entries(scopes).flatMap(([scope, signals]) =>
      [...signals].map(([name, bits]) => ({
        signal: this.#writer.declare(scope, name, bits.length),
        bits: bits.map((bit) => logic!.simulator.addressOf(bit)).reverse(),
      })),
    )
    for (const { signal } of before) this.#writer.change(signal, 'x'.repeat(signal.width))
    if (!logic) return
    this.#offset = byGatedClock ? undefined : this.#now - logic.simulator.time
    logic.simulator.onSettled = byGatedClock ? undefined : () => this.sample()
    if (byGatedClock) logic.gatedClockListeners.add(this.#passHalfCycle)
    this.sample()
  }

  readonly #passHalfCycle = (): void => {
    this.#now += 0.5
    this.sample()
  }

  sample(): void {
    const logic = this.#logic
    if (!logic?.design || this.isFull) return
    const { simulator, design } = logic
    simulator.settle()
    if (this.#offset !== undefined) this.#now = this.#offset + simulator.time
    this.#writer.moveTo(Math.round(this.#now * CYCLE_PS))
    for (const { signal, pad } of this.#pins) this.#writer.change(signal, `${design.pads.level(pad)}`)
    for (const { signal, bits } of this.#buses) {
      let value = ''
      for (const bit of bits) value += levelText(simulator.levels[bit]!)
      this.#writer.change(signal, value)
    }
  }

  text(): string {
    this.sample()
    return this.#writer.text()
  }
}
