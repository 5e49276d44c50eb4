// The arguments that the `bit` commands share.
import { Option, type Command } from 'commander'
import { describeWritten } from '#shared/bitstream/wording.ts'
import { DESTINATIONS, type Destination, type WrittenFile } from '#shared/bitstream/types.ts'
import { printResult } from '../printing.ts'

export interface ReadOptions {
  part?: string
  json?: boolean
}

export interface WriteOptions extends ReadOptions {
  output: string
  for?: Destination
}

export function reading(command: Command): Command {
  return command
    .option('--part <part>', 'the part, or an X-Ray part.json, for a file that names none or has no table')
    .option('--json', 'print the result as JSON')
}

export const destinationOption = (): Option =>
  new Option('--for <port>', 'the byte and bit order that this port takes').choices(DESTINATIONS)

export function writing(command: Command): Command {
  return reading(
    command
      .requiredOption('-o, --output <out>', 'a .bit, .bin, .rbt, .mcs or .frm file')
      .addOption(destinationOption()),
  )
}

export function printWritten(written: WrittenFile, options: ReadOptions): void {
  printResult(written, options, () => [describeWritten(written)])
}

/** For commands that read a site, or with --set change it. */
export function changing(command: Command, value: string, description: string): Command {
  return reading(
    command
      .option(`--set <${value}>`, description)
      .option('-o, --output <out>', 'the file to write')
      .addOption(destinationOption()),
  )
}

export type ChangeOptions = Partial<WriteOptions> & { set?: string }

/** The file that a change goes to. Wrong usage ends the command. */
export function outputOfChange(command: Command, { output }: ChangeOptions): string {
  return output ?? command.error('error: --set needs -o, the bitstream to write')
}
