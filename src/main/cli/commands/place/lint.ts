import type { Command } from 'commander'
import { handlers } from '#host/areas/floorplan.ts'
import { isError } from '#shared/problems.ts'
import { printProblems, printResult, table } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  command
    .description("check an XDC file's pblocks against Vivado's rules for partitions")
    .argument('<file.xdc>')
    .option('--device <part>', 'such as xc7z020 (default: that of refab.yaml in this folder)')
    .option('--json', 'print the result as JSON')
    .action(async (path: string, options: { device?: string; json?: boolean }) => {
      const result = await handlers.lint({ path, device: options.device }, terminalContext())
      printProblems(result.problems)
      printResult(result, options, ({ pblocks }) => [
        ...table(
          pblocks.map(({ name, reconfigurable, sites }) => [
            name,
            reconfigurable ? 'partition' : 'static',
            sites,
          ]),
        ),
        ...pblocks.flatMap(({ advice }) => advice),
      ])
      if (result.problems.some(isError)) process.exitCode = 1
    })
}
