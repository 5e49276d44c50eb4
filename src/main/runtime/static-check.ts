// Finds the bus of the static design that has just been loaded, and checks that it is the project's.
import type { ConfigurationPort } from '#board/port.ts'
import { findControl } from '#board/system/control.ts'
import { hex } from '#engines/base/text'
import type { Job } from '#shared/job.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import { BusDriver } from './bus-driver.ts'
import type { Implementation } from './plan.ts'

/** Undefined for a static design from elsewhere, or one from before Refab's had a bridge. */
export async function reachBus(
  port: ConfigurationPort,
  { staticDesign, system, bus }: Implementation,
  job: Job,
): Promise<BusDriver | undefined> {
  if (!staticDesign || !system || !bus) return undefined
  const control = await findControl(port, system.processor)
  if (!control && system.isCurrent)
    throw new InputError(
      `${staticDesign.file} was loaded, but its bus does not answer. ${system.silenceHint(port)}`,
    )
  if (!control && !port.virtual) {
    const message =
      "a run cannot reach this design's bus, so its modules stay in reset until your own bus master connects them. " +
      'A static design of release 0.1.0 has no bridge: build it again.'
    job.warn(warningAt({ file: staticDesign.file }, message))
  }
  if (!control) return undefined

  const found = await control.digests()
  if (found.interface !== system.digests.interface)
    throw new InputError(
      `${staticDesign.file} was built for another bus, other pins or other partitions than the project has now ` +
        `(its digest is ${hex(found.interface)}, not ${hex(system.digests.interface)}). No module was loaded. Build it again.`,
    )
  if (found.build !== system.digests.build)
    job.warn(
      warningAt(
        { file: staticDesign.file },
        "this was built from other static sources than the project's present ones.",
      ),
    )
  return new BusDriver(control, bus)
}
