// What the `export` commands share.
import { resolve } from 'node:path'
import type { Command } from 'commander'
import type { JobContext } from '#host/context.ts'
import type { Exported } from '#shared/api/export.ts'
import type { Destination } from '#shared/bitstream/types.ts'
import { printResult } from '../printing.ts'
import { terminalContext } from '../terminal.ts'
import { PROJECT_ARGUMENT } from './project.ts'

export const BITSTREAM_OUTPUT = 'a .bit, .bin, .rbt, .mcs or .frm file'

export interface ExportOptions {
  output: string
  for?: Destination
  json?: boolean
}

export const exporting = (command: Command, output: string): Command =>
  command
    .argument(...PROJECT_ARGUMENT)
    .requiredOption('-o, --output <out>', output)
    .option('--json', 'print the result as JSON')

/** The output is relative to the current folder, and not to the project. */
export async function printExport(
  dir: string,
  options: ExportOptions,
  work: (output: string, context: JobContext<never>) => Promise<Exported> | Exported,
): Promise<void> {
  const output = resolve(options.output)
  const { files } = await work(output, terminalContext(dir))
  const shown = { files: files.map((file) => options.output + file.slice(output.length)) }
  printResult(shown, options, () => [`Wrote ${shown.files.join(', ')}.`])
}
