import type { Command } from 'commander'
import { handlers } from '#host/areas/start.ts'
import { printResult } from '../printing.ts'
import { terminalContext } from '../terminal.ts'

export function define(command: Command): void {
  command
    .description('start a project from an example')
    .argument('<dir>', 'a new or empty folder')
    .option('--example <name>', 'the example to copy, of those that refab examples lists (default: lights)')
    .option('--json', 'print the result as JSON')
    .action(async (dir: string, options: { example?: string; json?: boolean }) => {
      const result = await handlers.create({ example: options.example }, terminalContext(dir))
      printResult(result, options, ({ files }) => [`Created ${dir}:`, ...files.map((file) => `  ${file}`)])
    })
}
