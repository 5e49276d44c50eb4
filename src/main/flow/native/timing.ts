// Static timing of a design of our own, in its source's names, and what follows if it misses a clock.
import type { Bit } from '#engines/netlist/core'
import type { Extraction } from '#engines/xc7/extract'
import { mendHold, sourceNames, type Layout, type TimedLayout } from '#engines/xc7/native'
import type { ClockTiming, TimingReport } from '#shared/bitstream/timing.ts'
import { describeClock } from '#shared/bitstream/timing-wording.ts'
import type { Job } from '#shared/job.ts'
import { InputError, errorAt, warningAt } from '#shared/problems.ts'

/** A bit of a port. `period` is in nanoseconds. */
export interface PortPad {
  net: Bit
  pad: string
  period: number | undefined
}

/** Lengthens the routes that are too quick, so the layout that it gives may be another. `extract` is as for `mendHold`. */
export function timeLayout(
  first: Layout,
  extract: (layout: Layout) => Extraction,
  ports: PortPad[],
): TimedLayout {
  const names = sourceNames(first)
  const { layout, extraction, timing } = mendHold(first, extract, {
    periods: new Map(ports.flatMap(({ pad, period }) => (period === undefined ? [] : [[pad, period]]))),
    nameOf: (cell) => names.get(cell)?.() ?? cell,
  })
  const portNames = new Map(ports.map(({ pad, net }) => [pad, layout.circuit.nameOf(net)]))
  const clocks = timing.clocks.map((clock) => ({ ...clock, name: portNames.get(clock.name) ?? clock.name }))
  return { layout, extraction, timing: { ...timing, clocks } }
}

function findViolations({
  name,
  periodNs,
  minPeriodNs,
  worstSetupSlackNs = 0,
  worstHoldSlackNs,
}: ClockTiming): string[] {
  return [
    ...(worstSetupSlackNs < 0
      ? [`The clock ${name} has a period of ${periodNs} ns, but the design needs ${minPeriodNs} ns.`]
      : []),
    ...(worstHoldSlackNs < 0
      ? [`A path on the clock ${name} is ${-worstHoldSlackNs} ns too quick, which no slower clock cures.`]
      : []),
  ]
}

/** Throws for a violation, unless the user has accepted that. */
export function judgeTiming(
  { clocks, loops }: TimingReport,
  { xdc, isAccepted }: { xdc: string; isAccepted: boolean },
  job: Job,
): void {
  if (loops.length > 0)
    job.warn(warningAt({}, `The design has a combinational loop at ${loops[0]}, which is not timed.`))
  for (const { name, periodNs, minPeriodNs } of clocks) {
    if (periodNs === undefined)
      job.warn(
        warningAt(
          { file: xdc },
          `no create_clock gives the period of ${name}. It must be at least ${minPeriodNs} ns.`,
        ),
      )
  }
  const violations = clocks.flatMap(findViolations)
  if (isAccepted || violations.length === 0)
    return violations.forEach((message) => job.warn(warningAt({}, message)))
  for (const clock of clocks)
    if (findViolations(clock).length > 0) describeClock(clock).forEach((line) => job.log(line))
  const remedy = 'Nothing was saved. Change that path, try another --seed, or give --accept-timing.'
  throw new InputError([...violations, remedy].map((message) => errorAt({}, message)))
}
