// Makes the checks in order on one board, and leaves it in a known state.
import { readStatus } from '#board/exchange.ts'
import { LinkError } from '#board/link/link.ts'
import type { ConfigurationPort } from '#board/port.ts'
import { hex, listOf } from '#engines/base/text'
import type { CheckResult, SelftestReport } from '#shared/board/selftest.ts'
import type { Job } from '#shared/job.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import type { Check } from './check.ts'
import type { TestDesign } from './design.ts'
import { EvidenceLog } from './evidence.ts'
import { LOAD_CHECKS } from './load-checks.ts'
import { BLOCK_RAM_CHECKS, LUT_MEMORY_CHECKS } from './memory-checks.ts'
import { AuditRefusal, Rig } from './rig.ts'
import { RELOCATION_CHECKS, STATE_CHECKS } from './state-checks.ts'

/** From the least daring to the most. */
export const CHECKS: Check[] = [
  ...LOAD_CHECKS,
  ...STATE_CHECKS,
  ...LUT_MEMORY_CHECKS,
  ...RELOCATION_CHECKS,
  ...BLOCK_RAM_CHECKS,
]

const BOARD_STATES = {
  idle: "The board holds the self-test's static design, with every slot empty. It drives no pin.",
  unknown:
    "The board may be blank, or hold a part of the self-test's design. Switch it off and on, or press its PROG button.",
}

export type Findings = Pick<SelftestReport, 'status' | 'outcome' | 'checks' | 'boardState'>

class Trial {
  readonly results: CheckResult[] = []
  /** Why the remaining checks are not made, if the cause is no fault of the chip's. */
  interruption: string | undefined
  readonly rig: Rig
  readonly #job: Job
  /** A failed check may have left anything behind, so the next starts from the static design. */
  #needsReload = false

  constructor(rig: Rig, job: Job) {
    this.rig = rig
    this.#job = job
  }

  async make(check: Check): Promise<void> {
    const { name, belief } = check
    const evidence = (this.rig.evidence = new EvidenceLog())
    if (this.#job.signal.aborted) this.interruption ??= 'The self-test was cancelled.'
    const reason = this.#whySkipped(check)
    const verdict = reason ? { outcome: 'skipped' as const, reason } : await this.#run(check)
    this.results.push({ name, belief, ...verdict, evidence: evidence.entries })
  }

  #whySkipped({ needs }: Check): string | undefined {
    const failedAmong = (names: string[]): string[] =>
      CHECKS.filter(({ name }) => names.includes(name)).flatMap((check) =>
        this.results.some(({ name, outcome }) => name === check.name && outcome === 'failed')
          ? check.name
          : failedAmong(check.needs),
      )
    const failed = [...new Set(failedAmong(needs))]
    return failed.length > 0 ? `It rests on ${listOf(failed)}, which failed.` : this.interruption
  }

  async #run(check: Check): Promise<Pick<CheckResult, 'outcome' | 'reason'>> {
    this.#job.progress(`Checking ${check.name}`)
    try {
      if (this.#needsReload) {
        await this.rig.loadStatic()
        await this.rig.findBus()
        this.#needsReload = false
      }
      await check.run(this.rig)
      return { outcome: 'passed' }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      this.interruption = await this.#findOtherCause(error)
      if (this.interruption) return { outcome: 'skipped', reason: this.interruption }
      this.#needsReload = true
      return { outcome: 'failed', reason: error.message }
    }
  }

  /** Undefined if the check's own belief is to blame. */
  async #findOtherCause(error: InputError): Promise<string | undefined> {
    if (error instanceof AuditRefusal) return `${error.message} It was not loaded. This is a fault in Refab.`
    const isLinkLost = error instanceof LinkError || (await this.rig.port.idcode().catch(() => 0)) === 0
    if (!isLinkLost && !this.#needsReload) return undefined
    // A link's messages name its address, so they go to the user and not into the report.
    this.#job.warn(warningAt({}, error.message))
    return isLinkLost ? 'The link failed.' : 'The static design did not start again after a failed check.'
  }
}

/** Loads the static design once more, unless the chip has not taken it before. */
async function leaveSafe({ rig, results }: Trial, job: Job): Promise<string> {
  if (results[0]?.outcome !== 'passed') return BOARD_STATES.unknown
  job.progress('Emptying the slots')
  rig.evidence = new EvidenceLog()
  try {
    await rig.loadStatic()
    return BOARD_STATES.idle
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return BOARD_STATES.unknown
  }
}

/** A cancel takes effect between two checks. */
export async function runChecks(port: ConfigurationPort, design: TestDesign, job: Job): Promise<Findings> {
  const before = hex(await readStatus(port))
  const trial = new Trial(new Rig(port, design), job)
  let boardState: string
  job.signal.throwIfAborted()
  try {
    for (const check of CHECKS) await trial.make(check)
  } finally {
    boardState = await leaveSafe(trial, job)
  }
  const after = await readStatus(port).then(hex, () => undefined)
  const hasFailed = trial.results.some(({ outcome }) => outcome === 'failed')
  const outcome = hasFailed ? 'failed' : trial.interruption ? 'interrupted' : 'passed'
  return { status: { before, after }, outcome, checks: trial.results, boardState }
}
