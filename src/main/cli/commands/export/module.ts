import type { Command } from 'commander'
import { handlers } from '#host/areas/export.ts'
import { destinationOption } from '../../options/bitstream.ts'
import { BITSTREAM_OUTPUT, exporting, printExport, type ExportOptions } from '../../options/export.ts'
import { wholeNumber } from '../../options/values.ts'

export function define(command: Command): void {
  exporting(command.argument('<module>', "one of the project's modules"), BITSTREAM_OUTPUT)
    .description("write a module's partial for one of its positions")
    .requiredOption('--at <slot>', 'its first slot', wholeNumber(0))
    .addOption(destinationOption())
    .action((name: string, dir: string, options: ExportOptions & { at: number }) =>
      printExport(dir, options, (output, context) =>
        handlers.module({ name, at: options.at, output, for: options.for }, context),
      ),
    )
}
