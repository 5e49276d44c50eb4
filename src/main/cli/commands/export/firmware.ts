import type { Command } from 'commander'
import { handlers } from '#host/areas/export.ts'
import { exporting, printExport, type ExportOptions } from '../../options/export.ts'

export function define(command: Command): void {
  exporting(command, 'a folder')
    .description('write the C with which a processor on the board relocates and connects modules')
    .action((dir: string, options: ExportOptions) =>
      printExport(dir, options, (output, context) => handlers.firmware({ output }, context)),
    )
}
