import { relative, resolve } from 'node:path'
import type { Command } from 'commander'
import { handlers } from '#host/areas/bus.ts'
import { BUS_ARGUMENT, busSource } from '../../options/bus.ts'
import { printResult } from '../../printing.ts'

export function define(command: Command): void {
  command
    .description(
      'write a bus as Verilog and VHDL, with constraints, wrapper templates, benches and a C header',
    )
    .argument(...BUS_ARGUMENT)
    .requiredOption('-o, --output <dir>', 'the output folder')
    .option('--json', 'print the result as JSON')
    .action(async (file: string, options: { output: string; json?: boolean }) => {
      const { path, context } = busSource(file)
      const output = relative(context.folder.root, resolve(options.output)) || '.'
      const result = await handlers.generate({ path, output }, context)
      printResult(result, options, ({ files }) => [`Wrote ${files.length} files to ${options.output}.`])
    })
}
