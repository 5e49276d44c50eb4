import { InputError } from '#shared/problems.ts'
import { exclusively } from './exchange.ts'
import type { ConfigurationPort } from './port.ts'
import { findControl } from './system/control.ts'

export const NO_CLOCK_GATE =
  'The design on the board has no clock gate, and JTAG alone cannot stop a clock. Add the core that ' +
  'refab board clock-gate writes, or reach a Zynq through its agent with serial:PATH.'

/** Through the gate of Refab's static design, or else any that the link has. False, with nothing done, if there is none. */
export async function setClock(port: ConfigurationPort, running: boolean): Promise<boolean> {
  const control = await findControl(port)
  await control?.setClock(running)
  return !!control || exclusively(port, () => port.setClock(running))
}

/** Throws if the design has no clock gate. */
export async function stopClock(port: ConfigurationPort): Promise<void> {
  if (!(await setClock(port, false))) throw new InputError(NO_CLOCK_GATE)
}

const holds = new WeakMap<ConfigurationPort, number>()

export const isClockHeld = (port: ConfigurationPort): boolean => !!holds.get(port)

/** Stops the clock until the function that it returns is called, and every other hold has ended too. */
export async function holdClock(port: ConfigurationPort): Promise<() => Promise<void>> {
  if (!holds.get(port)) await stopClock(port)
  holds.set(port, (holds.get(port) ?? 0) + 1)
  return async () => {
    holds.set(port, holds.get(port)! - 1)
    if (holds.get(port) === 0) await setClock(port, true)
  }
}

/** The clock is started again however `work` ends. */
export const withClockStopped = async <T>(port: ConfigurationPort, work: () => Promise<T>): Promise<T> =>
  thenRestarting(work, await holdClock(port))

/** Calls `release`, which starts the clock, however `work` ends. If even that fails, the error says so. */
export async function thenRestarting<T>(work: () => Promise<T>, release: () => Promise<void>): Promise<T> {
  const [outcome] = await Promise.allSettled([work()])
  try {
    await release()
  } catch (error) {
    const cause: unknown = outcome.status === 'rejected' ? outcome.reason : error
    if (!(cause instanceof InputError)) throw cause
    throw new InputError(
      `${cause.message} The clock could not be started again, so the design may be stopped. ` +
        'Once the link is back, refab board clock start lets it go on.',
    )
  }
  if (outcome.status === 'rejected') throw outcome.reason
  return outcome.value
}
