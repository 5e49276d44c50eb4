import type { Command } from 'commander'
import { handlers } from '#host/areas/circal.ts'
import { warnOfUnused } from '../../options/unused.ts'
import { dimensions } from '../../options/values.ts'
import { printResult } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  command
    .description('compile a system to the cell array, Verilog or VHDL')
    .argument('<file>', 'the .circal file')
    .requiredOption('-o, --output <out>', 'a .cal file (its .sym goes beside it), a .v or a .vhd')
    .option('--top <name>', 'the system to compile (default: the one that nothing else uses)')
    .option('--array <WxH>', 'the size of the cell array (default: 64x64)', dimensions)
    .option('--json', 'print the result as JSON')
    .action(
      async (
        file: string,
        { json, ...options }: { output: string; top?: string; array?: string; json?: boolean },
      ) => {
        const context = terminalContext()
        const result = await handlers.compile({ file, ...options }, context)
        if (!result.cells) warnOfUnused(context, { array: options.array }, 'Verilog or VHDL output')
        printResult(result, { json }, ({ top, files, cells }) => [
          ...(cells ? [`${top} takes ${cells.width}x${cells.height} cells and ${cells.writes} writes.`] : []),
          `Wrote ${files.join(' and ')}.`,
        ])
      },
    )
}
