import type { Command } from 'commander'
import { handlers } from '#host/areas/board.ts'
import { nextStepLines, printResult } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  command
    .description("write the sources of the agent for a Zynq's processor")
    .requiredOption('-o, --output <dir>', 'the folder to write to')
    .option('--json', 'print the result as JSON')
    .action(async ({ output, json }: { output: string; json?: boolean }) => {
      const { files } = await handlers.sources({ of: 'agent', output }, terminalContext())
      const nextSteps = [
        'Run make there, with UART=1 for a ZedBoard or a Zybo, or UART=0 for a PYNQ or an Arty Z7.',
        "Start agent.elf after your board's first-stage boot loader, from BOOT.BIN or from XSCT.",
        'Use --board serial:PATH.',
      ]
      printResult({ files, nextSteps }, { json }, () => [
        `Wrote ${files.length} files to ${output}.`,
        ...nextStepLines(nextSteps),
      ])
    })
}
