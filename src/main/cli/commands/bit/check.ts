import type { Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { reading, type ReadOptions } from '../../options/bitstream.ts'
import { printResult, table } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  reading(command)
    .description('check a partial against its pblock and its static design')
    .argument('<file>', 'a bitstream')
    .option('--xdc <file>', 'the constraints that define its pblock')
    .option('--pblock <name>', 'which of their pblocks (default: the one that it overlaps most)')
    .option('--static <full>', 'the design that it will be loaded into')
    .action(
      async (file: string, options: ReadOptions & { xdc?: string; pblock?: string; static?: string }) => {
        if (options.pblock && !options.xdc)
          command.error('error: --pblock needs --xdc, the file that defines it')
        const result = await handlers.check({ file, ...options }, terminalContext())
        printResult(result, options, ({ checks }) =>
          table(checks.map(({ name, outcome, detail }) => [outcome, name, detail])),
        )
        if (!result.passed) process.exitCode = 1
      },
    )
}
