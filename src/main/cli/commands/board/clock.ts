import { Argument, type Command } from 'commander'
import { handlers } from '#host/areas/board.ts'
import { addLinkOptions, overLink, type LinkOptions } from '../../options/board.ts'
import { printResult } from '../../printing.ts'

export function define(command: Command): void {
  addLinkOptions(command)
    .description("stop or start a board's fabric clock")
    .addArgument(new Argument('<action>', 'what to do').choices(['stop', 'start']))
    .action(async (action: string, options: LinkOptions) => {
      const input = { board: options.board, running: action === 'start' }
      const result = await overLink(options, (context) => handlers.clock(input, context))
      printResult(result, options, ({ running }) => [`The clock is ${running ? 'running' : 'stopped'}.`])
    })
}
