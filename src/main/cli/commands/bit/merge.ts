import type { Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { printWritten, writing, type WriteOptions } from '../../options/bitstream.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  writing(command)
    .description('lay partials over a full bitstream, or join partials into one')
    .argument('<full>', 'the bitstream underneath')
    .argument('<partial...>', 'in the order of loading')
    .action(async (file: string, partials: string[], options: WriteOptions) => {
      printWritten(await handlers.merge({ file, partials, ...options }, terminalContext()), options)
    })
}
