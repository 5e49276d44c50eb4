// The BSCAN blocks, which give a design the JTAG port under the instructions USER1 to USER4 (UG470, chapter 7).
import type { NetlistPort } from '#engines/netlist/core'
import { HIGH, LOW, type Simulator } from '#engines/netlist/simulator'
import type { TapState } from '../jtag/tap.ts'

const USERS = [1, 2, 3, 4]

/** These show the controller's state whatever the instruction is. Only SEL and DRCK belong to one block. */
const STATE_PINS: Record<string, TapState> = {
  RESET: 'reset',
  RUNTEST: 'idle',
  CAPTURE: 'captureDr',
  SHIFT: 'shiftDr',
  UPDATE: 'updateDr',
}

/** The JTAG port at one moment. `user` is the number of the USER instruction that is loaded, or 0. */
export interface ScanPins {
  state: TapState
  user: number
  tck: number
  tms: number
  tdi: number
}

const IDLE_SCAN: ScanPins = { state: 'reset', user: 0, tck: LOW, tms: HIGH, tdi: HIGH }

export class BoundaryScan {
  /** The numbers of the blocks that the design has enabled. */
  users: number[] = []
  readonly #simulator: Simulator
  readonly #ports: ReadonlyMap<string, NetlistPort>
  #pins = IDLE_SCAN

  constructor(simulator: Simulator, ports: ReadonlyMap<string, NetlistPort>) {
    this.#simulator = simulator
    this.#ports = ports
  }

  connect(): void {
    this.users = USERS.filter((user) => this.#ports.has(`BSCAN${user}_TDO`))
    this.#apply()
  }

  drive(pins: ScanPins): void {
    this.#pins = pins
    this.#apply()
    this.#simulator.settle()
  }

  /** Gives a quicker way to move TCK alone, outside a data scan. It holds until the next `drive` or `connect`. */
  tckDriver(): (level: number) => void {
    const addresses = this.users.map((user) =>
      this.#simulator.addressOf(this.#ports.get(`BSCAN${user}_TCK`)!.bits[0]!),
    )
    return (level) => {
      for (const address of addresses) this.#simulator.set(address, level)
      this.#simulator.settle()
    }
  }

  /** A wire has to carry something, so the unknown level is read as 1, like the pull-up of TDO. */
  tdo(user: number): number {
    return this.#simulator.level(this.#ports.get(`BSCAN${user}_TDO`)!.bits[0]!) === LOW ? 0 : 1
  }

  #apply(): void {
    const { state, user: selected, tck, tms, tdi } = this.#pins
    for (const user of this.users) {
      const drive = (pin: string, level: number): void =>
        this.#simulator.drive(this.#ports.get(`BSCAN${user}_${pin}`)!.bits[0]!, level)
      for (const pin in STATE_PINS) drive(pin, Number(state === STATE_PINS[pin]))
      drive('SEL', Number(user === selected))
      drive('TMS', tms)
      drive('TDI', tdi)
      drive('TCK', tck)
      drive('DRCK', user !== selected ? LOW : state === 'captureDr' || state === 'shiftDr' ? tck : HIGH)
    }
  }
}
