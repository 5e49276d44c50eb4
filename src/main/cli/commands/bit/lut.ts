import { Argument, type Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { changing, outputOfChange, printWritten, type ChangeOptions } from '../../options/bitstream.ts'
import { printResult, table } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  changing(command, 'init', 'a new truth table, as 16 hexadecimal digits')
    .description("read or change a slice's truth tables")
    .argument('<file>', 'a bitstream')
    .argument('<site>', 'such as SLICE_X40Y50')
    .addArgument(new Argument('[lut]', 'one of its LUTs').choices(['A', 'B', 'C', 'D']))
    .action(async (file: string, site: string, lut: string | undefined, options: ChangeOptions) => {
      if (options.set !== undefined) {
        const luts = {
          [lut ?? command.error('error: --set needs the LUT to change: A, B, C or D')]: options.set,
        }
        const output = outputOfChange(command, options)
        return printWritten(
          await handlers.setSlice({ ...options, file, site, luts, output }, terminalContext()),
          options,
        )
      }
      if (options.output) command.error('error: -o needs --set, the new truth table')
      const slice = await handlers.slice({ file, site, part: options.part }, terminalContext())
      const luts = slice.luts.filter((each) => !lut || each.lut === lut)
      printResult({ site: slice.site, luts }, options, () =>
        table(luts.map((each) => [each.lut, each.init, each.mode])),
      )
    })
}
