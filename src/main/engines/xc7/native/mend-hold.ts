// Times a layout from its frames, and lengthens its routes until no path is too quick. Only the analyser knows the
// clocks' skew, so the router is told what to mend and does not judge that for itself.
import { DoesNotRoute } from '#engines/pnr'
import type { Extraction } from '#engines/xc7/extract'
import {
  OpenWireTiming,
  analyseTiming,
  crossingCosts,
  findHoldShortfalls,
  type Entries,
  type HoldOptions,
} from '#engines/xc7/timing'
import type { TimingReport } from '#shared/bitstream/timing.ts'
import type { Layout } from './lay-out.ts'

/** One or two are usual. */
const MAX_ATTEMPTS = 6

export interface TimedLayout {
  layout: Layout
  extraction: Extraction
  timing: TimingReport
}

function holdSlacksFrom({ names, clock, delay }: Entries, extraction: Extraction): number[] {
  const onwardFrom = new OpenWireTiming(extraction).toRegisters(clock, false)
  return names.map((name) => delay.fast - crossingCosts.hold - onwardFrom(name).hold)
}

/**
 * `extract` gives the circuit in a layout's frames, as `verify` does. If the wires run out, or a path has no route to
 * lengthen, the result is the best that was reached, and its timing shows the violation.
 */
export function mendHold(
  first: Layout,
  extract: (layout: Layout) => Extraction,
  given: Omit<HoldOptions, 'falsePaths'> = {},
): TimedLayout {
  const options = { ...given, falsePaths: first.falsePaths }
  function time(layout: Layout): TimedLayout & { holdSlack: number } {
    const extraction = extract(layout)
    const timing = analyseTiming(extraction, options)
    const holdSlack = Math.min(
      ...timing.clocks.map(({ worstHoldSlackNs }) => worstHoldSlackNs),
      ...(given.entries ? holdSlacksFrom(given.entries, extraction) : []),
    )
    return { layout, extraction, timing, holdSlack }
  }

  let latest = time(first)
  let best = latest
  for (let attempt = 0; attempt < MAX_ATTEMPTS && best.holdSlack < 0; attempt++) {
    const shortfalls = findHoldShortfalls(latest.extraction, options)
    if (shortfalls.size === 0) break
    try {
      latest = time(latest.layout.lengthen(shortfalls))
    } catch (error) {
      if (error instanceof DoesNotRoute) break
      throw error
    }
    if (latest.holdSlack > best.holdSlack) best = latest
  }
  return best
}
