import type { Command } from 'commander'
import { handlers } from '#host/areas/board.ts'
import { nextStepLines } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  command
    .description("write the sources of the agent for a Zynq's processor")
    .requiredOption('-o, --output <dir>', 'the folder to write to')
    .action(async ({ output }: { output: string }) => {
      const { files } = await handlers.sources({ of: 'agent', output }, terminalContext())
      const steps = [
        'Run make there, with UART=1 for a ZedBoard or a Zybo, or UART=0 for a PYNQ or an Arty Z7.',
        "Start agent.elf after your board's first-stage boot loader, from BOOT.BIN or from XSCT.",
        'Use --board serial:PATH.',
      ]
      console.log([`Wrote ${files.length} files to ${output}.`, ...nextStepLines(steps)].join('\n'))
    })
}
