import type { Command } from 'commander'
import { handlers } from '#host/areas/export.ts'
import { exporting, printExport, type ExportOptions } from '../../options/export.ts'

export function define(command: Command): void {
  exporting(command, 'a .fasm file')
    .description('write the routed bus macro: all that the static design sets within the slots')
    .action((dir: string, options: ExportOptions) =>
      printExport(dir, options, (output, context) => handlers.bus({ output }, context)),
    )
}
