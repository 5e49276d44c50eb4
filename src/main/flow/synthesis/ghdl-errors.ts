// GHDL's messages, at the user's own files and lines.
import { errorAt, type Problem } from '#shared/problems.ts'
import type { SourceText } from './module-core.ts'
import { LEAVE_TO_VIVADO } from './yosys-errors.ts'

const MAX_ERRORS = 10
const PLACED = /^unit_(\d+)\.vhd:(\d+):\d+:(?:error:)? (.*)/gm

/** What GHDL calls the source at `index`. */
export const unitFile = (index: number): string => `unit_${index}.vhd`

function remedyFor(cause: string): string {
  if (/resource library|not found in library/.test(cause))
    return `. Add its file to sources. If it is a vendor's, ${LEAVE_TO_VIVADO}`
  if (/\bunhandled\b/.test(cause))
    return `. This GHDL cannot synthesise that. Try a later one, or ${LEAVE_TO_VIVADO}`
  return /generic .* no default|no actual for generic/.test(cause)
    ? '. Give it a value under parameters.'
    : ''
}

export function ghdlErrors(messages: string, sources: SourceText[]): Problem[] {
  const placed = [...messages.matchAll(PLACED)].map(([, index, line, cause]) =>
    errorAt({ file: sources[Number(index)]?.path, line: Number(line) }, `GHDL: ${cause}${remedyFor(cause!)}`),
  )
  if (placed.length > 0) return placed.slice(0, MAX_ERRORS)
  if (messages.includes('GHDL Bug occurred'))
    return [errorAt({}, `GHDL failed with a fault of its own. Try a later GHDL, or ${LEAVE_TO_VIVADO}`)]
  const causes = messages.split('\n').filter((line) => /^\S/.test(line) && !/:(warning|note):/.test(line))
  const cause = causes[0]?.replace(/^\S*ghdl[\w.-]*:(error:)? */, '') ?? 'it failed, and gave no reason.'
  return [errorAt({}, `GHDL: ${cause}${remedyFor(cause)}`)]
}
