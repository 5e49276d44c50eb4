import type { Command } from 'commander'
import { handlers } from '#host/areas/board.ts'
import { addLinkOptions, moreRanges, overLink, type LinkOptions } from '../../options/board.ts'
import { printResult } from '../../printing.ts'

export function define(command: Command): void {
  addLinkOptions(command)
    .description("read a board's frames into a bitstream")
    .requiredOption('-o, --output <file>', 'a .bit, .bin, .rbt, .mcs or .frm file')
    .option(
      '--region <sites>',
      'only these columns, as SLICE_X40Y50:SLICE_X43Y99; may be repeated',
      moreRanges,
    )
    .action(async (options: LinkOptions & { output: string; region?: string }) => {
      const result = await overLink(options, (context) => handlers.readback(options, context))
      printResult(result, options, ({ frames, part, output }) => [
        `Wrote ${frames} frames of ${part} to ${output}.`,
      ])
    })
}
