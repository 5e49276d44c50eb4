import type { Command } from 'commander'
import { handlers } from '#host/areas/cell-array.ts'
import { repeated, wholeNumber } from '../../options/values.ts'
import { printResult, table } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

interface Options {
  sym: string
  stimulus?: string
  set?: string[]
  cycles?: number
  json?: boolean
}

export function define(command: Command): void {
  command
    .description("run a configuration, and print its outputs before each cycle's clock")
    .argument('<file.cal>', 'the configuration, compressed or not')
    .requiredOption('--sym <file.sym>', "the circuit's inputs and outputs")
    .option('--set <name=value>', 'give an input its first value; repeat for each', repeated)
    .option('--stimulus <file>', 'one cycle a line: name=value for each input that changes, or -')
    .option('--cycles <count>', 'how many to run (default: those of the stimulus, or 16)', wholeNumber(1))
    .option('--json', 'print the result as JSON')
    .action(async (cal: string, { json, ...options }: Options) => {
      printResult(await handlers.simulate({ cal, ...options }, terminalContext()), { json }, ({ steps }) =>
        table([
          ['cycle', ...Object.keys(steps[0]!.outputs)],
          ...steps.map(({ outputs }, cycle) => [
            cycle,
            ...Object.values(outputs).map((value) => value ?? 'z'),
          ]),
        ]),
      )
    })
}
