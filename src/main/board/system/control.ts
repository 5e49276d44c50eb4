// The driver of refab_control, the block of Refab's static design that has the clock gate and leads to the bus.
import { CLOCK_BITS, CONTROL_SIGNATURE, controlAddress, type Digests } from '#engines/recobus'
import { InputError } from '#shared/problems.ts'
import { exclusively } from '../exchange.ts'
import type { BusAnswer, BusLink, BusTransfer, ConfigurationPort } from '../port.ts'

/** What the step counter holds. */
const MAX_STEP = 0xffffffff
/** Polls in a row that may show no progress. Each takes cycles of the clock that it waits for. */
const MAX_IDLE_POLLS = 20

const read = (name: Parameters<typeof controlAddress>[0]): BusTransfer => ({ address: controlAddress(name) })
const write = (name: Parameters<typeof controlAddress>[0], value: number): BusTransfer => ({
  ...read(name),
  value,
})

export class SystemControl {
  readonly #port: ConfigurationPort
  readonly #link: BusLink

  constructor(port: ConfigurationPort, link: BusLink) {
    this.#port = port
    this.#link = link
  }

  /** It ends after the first that fails. */
  transfer(transfers: BusTransfer[], signal?: AbortSignal): Promise<BusAnswer[]> {
    return exclusively(this.#port, () => this.#link.transfer(transfers, signal))
  }

  /** For transfers that cannot fail in a sound static design. They are never cancelled halfway. */
  async carryOut(transfers: BusTransfer[]): Promise<number[]> {
    const answers = await this.transfer(transfers)
    if (answers.some(({ failed, unknownBits }) => failed || unknownBits))
      throw new InputError('The static design on the board refused one of its own commands. Load it again.')
    return answers.map(({ value }) => value)
  }

  async digests(): Promise<Digests> {
    const [forInterface, forBuild] = await this.carryOut([read('interfaceDigest'), read('buildDigest')])
    return { interface: forInterface!, build: forBuild! }
  }

  /** Whether the last transfer over the bus failed because its module never answered. */
  async timedOut(): Promise<boolean> {
    return (await this.carryOut([read('timedOut')]))[0] === 1
  }

  async isClockRunning(): Promise<boolean> {
    return !!((await this.carryOut([read('clock')]))[0]! & (1 << CLOCK_BITS.running))
  }

  /** A stop waits for the end of any transfer that another master has begun. */
  async setClock(running: boolean): Promise<void> {
    for (let poll = 0; poll < MAX_IDLE_POLLS; poll++) {
      const [, , state] = await this.carryOut([
        write('step', 0),
        write('clock', Number(running)),
        read('clock'),
      ])
      if (!!(state! & (1 << CLOCK_BITS.gateOpen)) === running) return
    }
    throw new InputError(
      "The modules' clock does not stop, because another master's transfer does not end. Set bus.timeout to end such transfers.",
    )
  }

  /** Gives the modules exactly that many cycles. Their clock must be stopped. A cancel ends the step where it is. */
  async step(cycles: number, signal?: AbortSignal): Promise<void> {
    for (let left = cycles; left > 0; left -= MAX_STEP)
      await this.#countDown(Math.min(left, MAX_STEP), signal)
  }

  /** The transfer that says whether an isolated partition keeps its state, or is held in reset. */
  static keep(partition: number, keeps: boolean): BusTransfer {
    return write('keep', 2 * partition + Number(keeps))
  }

  async #countDown(cycles: number, signal?: AbortSignal): Promise<void> {
    let remaining = (await this.carryOut([write('step', cycles), read('step')]))[1]!
    try {
      for (let idlePolls = 0; remaining > 0;) {
        signal?.throwIfAborted()
        await exclusively(this.#port, () => this.#link.idle(remaining, signal))
        const before = remaining
        remaining = (await this.carryOut([read('step')]))[0]!
        idlePolls = remaining < before ? 0 : idlePolls + 1
        if (idlePolls > MAX_IDLE_POLLS) throw new InputError('The clock gate does not count its cycles down.')
      }
    } catch (error) {
      if (signal?.aborted) await this.carryOut([write('step', 0)])
      throw error
    }
  }
}

const known = new WeakMap<ConfigurationPort, SystemControl | undefined>()

/** To be called when the board may hold another static design. */
export const forgetControl = (port: ConfigurationPort): void => void known.delete(port)

/**
 * Undefined unless the board holds a static design of Refab's, and this link reaches it. `processor` says that the
 * design is known to take a Zynq's processor as a master.
 */
export async function findControl(
  port: ConfigurationPort,
  processor = false,
): Promise<SystemControl | undefined> {
  if (known.get(port) || (known.has(port) && !processor)) return known.get(port)
  const link = await exclusively(port, async () => port.bus?.({ processor }))
  const control = link && new SystemControl(port, link)
  const [signature] = (await control?.transfer([read('signature')])) ?? []
  known.set(port, signature?.value === CONTROL_SIGNATURE ? control : undefined)
  return known.get(port)
}
