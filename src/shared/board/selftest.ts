// The report of `refab board selftest`. It is meant to be sent to others, so it names no path, address or serial number.

export type CheckOutcome = 'passed' | 'failed' | 'skipped'

/** One thing that was done to the board, or seen on it. Words are in hexadecimal, with x for a model's unknown digit. */
export interface Evidence {
  what: string
  wrote?: string[]
  read?: string[]
  expected?: string[]
  /** The configuration logic's status register, after a load. */
  status?: string
}

export interface CheckResult {
  name: string
  belief: string
  outcome: CheckOutcome
  /** Why it failed or was skipped. */
  reason?: string
  evidence: Evidence[]
}

export interface SelftestReport {
  format: 1
  date: string
  versions: { refab: string; source: string; node: string; platform: string }
  developmentBoard: string
  part: string
  idcode: string
  link: string
  virtual: boolean
  design: { slots: { sites: string; columns: string }[]; clockMHz: number }
  /** The status register. `after` is absent if the link was lost. */
  status: { before: string; after?: string }
  /** `interrupted` is for a cancel or a lost link before any check had failed. */
  outcome: 'passed' | 'failed' | 'interrupted'
  checks: CheckResult[]
  /** What the board was left holding, in a sentence. */
  boardState: string
}
