// The last self-test of a physical board of each part, which is kept in the user's state folder.
import { z } from 'zod'
import { listOf } from '#engines/base/text'
import type { SelftestReport } from '#shared/board/selftest.ts'
import { userFolder } from './user-folders.ts'
import { readState } from './user-state.ts'

const fileOf = (part: string): string => `selftest/${part}.json`

const keptSchema = z.object({
  virtual: z.literal(false),
  outcome: z.enum(['passed', 'failed']),
  checks: z.array(z.object({ name: z.string(), outcome: z.string() })),
})

/** A model proves nothing of silicon, and a test that was cut short must not replace one that ended. */
export async function keepSelftest(report: SelftestReport): Promise<void> {
  if (report.virtual || report.outcome === 'interrupted') return
  await userFolder('state').write(fileOf(report.part), JSON.stringify(report))
}

/** The line to say before Refab's own frames go onto silicon, or undefined once a board of that part has passed. */
export async function unprovenNotice(part: string): Promise<string | undefined> {
  const kept = keptSchema.safeParse(await readState(fileOf(part))).data
  if (!kept)
    return `Refab's own bitstreams have not yet been shown to work on a real ${part}. Try refab board selftest first.`
  if (kept.outcome === 'passed') return undefined
  const failed = kept.checks.filter(({ outcome }) => outcome === 'failed').map(({ name }) => name)
  return `The last refab board selftest of a real ${part} failed at ${listOf(failed)}, so Refab's own bitstreams may not work on it.`
}
