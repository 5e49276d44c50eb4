import type { Command } from 'commander'
import { handlers } from '#host/areas/export.ts'
import { destinationOption } from '../../options/bitstream.ts'
import { BITSTREAM_OUTPUT, exporting, printExport, type ExportOptions } from '../../options/export.ts'

export function define(command: Command): void {
  exporting(command, BITSTREAM_OUTPUT)
    .description('write the static design, with every slot empty')
    .addOption(destinationOption())
    .action((dir: string, options: ExportOptions) =>
      printExport(dir, options, (output, context) =>
        handlers.staticDesign({ output, for: options.for }, context),
      ),
    )
}
