import { Argument, type Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { changing, outputOfChange, printWritten, type ChangeOptions } from '../../options/bitstream.ts'
import { printResult, table } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

const NAMES = ['A', 'B', 'C', 'D'].flatMap((letter) => [`${letter}Q`, `${letter}5`])

export function define(command: Command): void {
  changing(command, 'value', 'a new initial value, 0 or 1')
    .description("read or change the initial values of a slice's flip-flops")
    .argument('<file>', 'a bitstream')
    .argument('<site>', 'such as SLICE_X40Y50')
    .addArgument(new Argument('[flip-flop]', 'one of them').choices(NAMES))
    .action(async (file: string, site: string, name: string | undefined, options: ChangeOptions) => {
      if (options.set !== undefined) {
        const flipFlops = {
          [name ?? command.error('error: --set needs the flip-flop to change, such as AQ')]: options.set,
        }
        const output = outputOfChange(command, options)
        return printWritten(
          await handlers.setSlice({ ...options, file, site, flipFlops, output }, terminalContext()),
          options,
        )
      }
      if (options.output) command.error('error: -o needs --set, the new value')
      const slice = await handlers.slice({ file, site, part: options.part }, terminalContext())
      const flipFlops = slice.flipFlops.filter((each) => !name || each.flipFlop === name)
      printResult({ site: slice.site, flipFlops }, options, () =>
        table(flipFlops.map((each) => [each.flipFlop, each.init])),
      )
    })
}
