import type { Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { printWritten, writing, type WriteOptions } from '../../options/bitstream.ts'
import { repeated } from '../../options/values.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  writing(command)
    .description('make a partial that empties a region')
    .argument('<file>', 'a partial for the region, or with --region any bitstream for the part')
    .option('--region <range>', 'such as SLICE_X40Y50:SLICE_X43Y99; may be repeated', repeated)
    .option('--whole', 'write all of the file, with the region emptied')
    .action(async (file: string, options: WriteOptions & { region?: string[]; whole?: boolean }) => {
      printWritten(await handlers.blank({ file, ...options }, terminalContext()), options)
    })
}
