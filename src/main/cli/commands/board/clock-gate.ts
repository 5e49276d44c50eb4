import type { Command } from 'commander'
import { handlers } from '#host/areas/board.ts'
import { nextStepLines, printResult } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  command
    .description('write the core that lets JTAG stop and start a clock')
    .requiredOption('-o, --output <dir>', 'the folder to write to')
    .option('--json', 'print the result as JSON')
    .action(async ({ output, json }: { output: string; json?: boolean }) => {
      const { files } = await handlers.sources({ of: 'clock-gate', output }, terminalContext())
      const nextSteps = [
        'Put refab_clock_gate in the static design, in place of the BUFG that clocks the modules.',
        'Build and load it, and try it with refab board clock stop --board BOARD.',
      ]
      printResult({ files, nextSteps }, { json }, () => [
        `Wrote ${files.join(' and ')} to ${output}.`,
        ...nextStepLines(nextSteps),
      ])
    })
}
