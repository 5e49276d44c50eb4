import { resolve } from 'node:path'
import type { Command } from 'commander'
import { handlers } from '#host/areas/run.ts'
import { VIRTUAL_BOARD } from '#shared/board/address.ts'
import { describeEnding } from '#shared/run/wording.ts'
import { PROJECT_ARGUMENT } from '../options/project.ts'
import { nextStepLines, printResult, stepPrinter } from '../printing.ts'
import { interruption, terminalContext } from '../terminal.ts'

export function define(command: Command): void {
  command
    .description("play a project's schedule on a board")
    .argument(...PROJECT_ARGUMENT)
    .option('--board <board>', 'the board to use', VIRTUAL_BOARD)
    .option('-o, --output <dir>', "keep the run's snapshots, simulation images and .ll files there")
    .option('--force', 'load partials that seem to be of another static design, or to follow another load')
    .option('--json', 'print the result as JSON')
    .action(
      async (dir: string, options: { board: string; output?: string; force?: boolean; json?: boolean }) => {
        const { board, output, force } = options
        // Ctrl-C must not leave a board that outlasts the command with its clock stopped.
        const context = terminalContext(
          dir,
          board === VIRTUAL_BOARD ? undefined : interruption(),
          stepPrinter(options),
        )
        const result = await handlers.play({ board, output: output && resolve(output), force }, context)
        printResult(result, options, ({ files, nextSteps }) => [
          describeEnding(result),
          ...(files ? [`Wrote ${files.length} files to ${output}.`] : []),
          ...nextStepLines(nextSteps),
        ])
      },
    )
}
