import type { Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { printWritten, writing, type WriteOptions } from '../../options/bitstream.ts'
import { repeated } from '../../options/values.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  writing(command)
    .description('shrink a bitstream with multi-frame writes')
    .argument('<file>', 'a bitstream')
    .option(
      '--since <loaded>',
      'leave out what the device still holds of this file; may be repeated, in the order of loading',
      repeated,
    )
    .option('--single-pass', "leave out Vivado's first pass, which guards static wires against glitches")
    .option('--short-waits', 'for SPI flash only: wait 2 words, not 8, after each block RAM copy')
    .action(
      async (
        file: string,
        options: WriteOptions & { since?: string[]; singlePass?: boolean; shortWaits?: boolean },
      ) => {
        printWritten(await handlers.compress({ file, ...options }, terminalContext()), options)
      },
    )
}
