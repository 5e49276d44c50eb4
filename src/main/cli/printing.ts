// Results go to standard output, and everything else to standard error.
import type { Plan } from '#shared/api/project.ts'
import type { RunStep } from '#shared/api/run.ts'
import { describeStep } from '#shared/run/wording.ts'
import { formatProblem, type Problem } from '#shared/problems.ts'

/** Names come from other people's files, and may hold a line break or a terminal's control codes. */
const printable = (line: string): string =>
  line.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, (unit) =>
    unit < ' ' ? JSON.stringify(unit).slice(1, -1) : `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

export const printNote = (line: string): void => console.error(printable(line))

export function printProblems(problems: Problem[]): void {
  for (const problem of problems) printNote(formatProblem(problem))
}

export function printResult<T>(
  result: T,
  { json }: { json?: boolean },
  lines: (result: T) => string[],
): void {
  const text = json ? JSON.stringify(result, null, 2) : lines(result).map(printable).join('\n')
  if (text) process.stdout.write(`${text}\n`)
}

/** Tells of a run's step as it happens. With `json` that is progress, since the result must be one document. */
export const stepPrinter =
  ({ json }: { json?: boolean }) =>
  (step: RunStep): void =>
    json ? printNote(describeStep(step)) : printResult(step, {}, () => [describeStep(step)])

/** Rows as lines with their columns aligned. */
export function table(rows: (string | number)[][]): string[] {
  const texts = rows.map((row) => row.map((cell) => printable(`${cell}`)))
  const widths: number[] = []
  for (const row of texts)
    row.forEach((text, column) => (widths[column] = Math.max(widths[column] ?? 0, text.length)))
  return texts.map((row) =>
    row
      .map((text, column) => text.padEnd(widths[column]!))
      .join('  ')
      .trimEnd(),
  )
}

export const partitionLines = ({ floorplan, hosted }: Pick<Plan, 'floorplan' | 'hosted'>): string[] =>
  table(floorplan.partitions.map(({ name, sites }, index) => [name, sites, hosted[index]!.join(', ')]))

export function nextStepLines(steps: string[]): string[] {
  return steps.length > 0 ? ['', 'Next:', ...steps.map((step, index) => `  ${index + 1}. ${step}`)] : []
}
