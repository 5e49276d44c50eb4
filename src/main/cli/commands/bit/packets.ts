import type { Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { reading, type ReadOptions } from '../../options/bitstream.ts'
import { wholeNumber } from '../../options/values.ts'
import { printResult, table } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  reading(command)
    .description("list a stream's packets")
    .argument('<file>', 'a bitstream')
    .option('--register <name>', 'only the writes to this register, such as FAR or CMD')
    .option('--from <n>', 'the first packet to list, counted from 0', wholeNumber(0), 0)
    .option('--count <n>', 'how many to list at most', wholeNumber(1), 1_000_000)
    .action(
      async (file: string, options: ReadOptions & { register?: string; from: number; count: number }) => {
        const result = await handlers.packets({ file, ...options }, terminalContext())
        printResult(result, options, ({ packets }) =>
          table(packets.map(({ offset, kind, register = '', detail }) => [offset, kind, register, detail])),
        )
        if (result.packets.length < result.total)
          console.error(`Listed ${result.packets.length} of ${result.total} packets.`)
      },
    )
}
