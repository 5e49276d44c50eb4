import type { Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { printWritten, writing, type WriteOptions } from '../../options/bitstream.ts'
import { repeated } from '../../options/values.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  writing(command)
    .description('make a partial of one region')
    .argument('<file>', 'a bitstream that holds the region')
    .requiredOption('--region <range>', 'such as SLICE_X40Y50:SLICE_X43Y99; may be repeated', repeated)
    .option('--no-reset', 'leave out the RESET_AFTER_RECONFIG sequence, so flip-flops keep their state')
    .action(async (file: string, options: WriteOptions & { region: string[]; reset: boolean }) => {
      printWritten(await handlers.cut({ file, ...options }, terminalContext()), options)
    })
}
