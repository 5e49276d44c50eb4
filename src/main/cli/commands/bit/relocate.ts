import type { Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { printWritten, writing, type WriteOptions } from '../../options/bitstream.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  writing(command)
    .description('move a partial to columns of the same kinds')
    .argument('<partial>', 'a partial bitstream')
    .requiredOption('--to <site>', 'where its lower left site goes, such as SLICE_X56Y50')
    .option('--static <full>', "warn if this design's routing differs between source and target")
    .option('--trust-kinds', 'on a part imported with no tile grid, take equal frame counts for equal slices')
    .action(
      async (file: string, options: WriteOptions & { to: string; static?: string; trustKinds?: boolean }) => {
        printWritten(await handlers.relocate({ file, ...options }, terminalContext()), options)
      },
    )
}
