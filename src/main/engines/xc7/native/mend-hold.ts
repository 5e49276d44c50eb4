// Times a layout from its frames, and lengthens its routes until no path is too quick. Only the analyser knows the
// clocks' skew, so the router is told what to mend and does not judge that for itself.
import { DoesNotRoute } from '#engines/pnr'
import type { Extraction } from '#engines/xc7/extract'
import { analyseTiming, findHoldShortfalls, type TimingOptions } from '#engines/xc7/timing'
import type { TimingReport } from '#shared/bitstream/timing.ts'
import type { Layout } from './lay-out.ts'

/** One or two are usual. */
const MAX_ATTEMPTS = 6

export interface TimedLayout {
  layout: Layout
  extraction: Extraction
  timing: TimingReport
}

const worstHoldSlack = ({ timing }: TimedLayout): number =>
  Math.min(...timing.clocks.map(({ worstHoldSlackNs }) => worstHoldSlackNs))

/**
 * `extract` gives the circuit in a layout's frames, as `verify` does. If the wires run out, or a path has no route to
 * lengthen, the result is the best that was reached, and its timing shows the violation.
 */
export function mendHold(
  first: Layout,
  extract: (layout: Layout) => Extraction,
  given: Omit<TimingOptions, 'falsePaths'> = {},
): TimedLayout {
  const options = { ...given, falsePaths: first.falsePaths }
  function time(layout: Layout): TimedLayout {
    const extraction = extract(layout)
    return { layout, extraction, timing: analyseTiming(extraction, options) }
  }

  let latest = time(first)
  let best = latest
  for (let attempt = 0; attempt < MAX_ATTEMPTS && worstHoldSlack(best) < 0; attempt++) {
    const shortfalls = findHoldShortfalls(latest.extraction, options)
    if (shortfalls.size === 0) break
    try {
      latest = time(latest.layout.lengthen(shortfalls))
    } catch (error) {
      if (error instanceof DoesNotRoute) break
      throw error
    }
    if (worstHoldSlack(latest) > worstHoldSlack(best)) best = latest
  }
  return best
}
