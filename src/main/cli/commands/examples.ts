import type { Command } from 'commander'
import { handlers } from '#host/areas/start.ts'
import { printResult, table } from '../printing.ts'
import { terminalContext } from '../terminal.ts'

export function define(command: Command): void {
  command
    .description('list the examples that refab new can copy')
    .option('--json', 'print the result as JSON')
    .action(async (options: { json?: boolean }) => {
      const examples = await handlers.examples({}, terminalContext())
      printResult({ examples }, options, () => table(examples.map(({ name, summary }) => [name, summary])))
    })
}
