import type { Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { printWritten, writing, type WriteOptions } from '../../options/bitstream.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  writing(command)
    .description('write a bitstream in another container, or in the order that a port takes')
    .argument('<file>', 'a bitstream')
    .option('--expand', 'write a plain stream: no multi-frame, per-frame-CRC or debug packets')
    .action(async (file: string, options: WriteOptions & { expand?: boolean }) => {
      printWritten(await handlers.convert({ file, ...options }, terminalContext()), options)
    })
}
