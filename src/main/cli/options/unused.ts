import type { Job } from '#shared/job.ts'
import { warningAt } from '#shared/problems.ts'

/** `options` are by flag, and undefined where they were not given. */
export function warnOfUnused(job: Job, options: Record<string, unknown>, because: string): void {
  for (const [flag, value] of Object.entries(options))
    if (value !== undefined) job.warn(warningAt({}, `--${flag} has no effect with ${because}.`))
}
