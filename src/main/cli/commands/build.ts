import { join, resolve } from 'node:path'
import type { Command } from 'commander'
import { handlers } from '#host/areas/project.ts'
import type { BuildResult, NativeSummary } from '#shared/api/project.ts'
import { plural } from '#shared/wording.ts'
import { rejectionsOf } from '#shared/floorplan/types.ts'
import { RUN_FOLDER } from '#shared/project/file-names.ts'
import { describeEnding } from '#shared/run/wording.ts'
import { PROJECT_ARGUMENT } from '../options/project.ts'
import { nextStepLines, partitionLines, printResult, stepPrinter, table } from '../printing.ts'
import { terminalContext } from '../terminal.ts'

function describeImplementation({ routed, slots, clockMHz, modules }: NativeSummary): string[] {
  const rows = modules.map(({ name, slots: taken, positions, fmaxMHz }) => [
    name,
    plural(taken, 'slot'),
    plural(positions.length, 'position'),
    fmaxMHz === null ? '' : `up to ${fmaxMHz} MHz`,
  ])
  return [
    `${plural(slots, 'slot')} at ${clockMHz} MHz, ${routed ? 'placed and routed' : 'unrouted'}.`,
    ...table(rows),
    '',
  ]
}

function describeBuild(built: BuildResult, shown: string): string[] {
  const { schedule, files, implementation } = built
  return [
    ...(implementation ? describeImplementation(implementation) : []),
    ...partitionLines(built),
    `Placed ${schedule.length - rejectionsOf(built).length} of ${schedule.length} tasks.`,
    `Wrote ${files.length} files to ${shown}.`,
  ]
}

export function define(command: Command): void {
  command
    .description('floorplan a project, and write its constraints, bus, bitstreams and report')
    .argument(...PROJECT_ARGUMENT)
    .option('-o, --output <out>', 'the output folder (default: DIR/out)')
    .option(
      '--run',
      `then play the schedule on the virtual board, and keep what that makes in OUT/${RUN_FOLDER}`,
    )
    .option('--json', 'print the result as JSON')
    .action(async (dir: string, options: { output?: string; run?: boolean; json?: boolean }) => {
      const context = terminalContext(dir, undefined, stepPrinter(options))
      const built = await handlers.build({ output: options.output && resolve(options.output) }, context)
      const runner = options.run ? (await import('#host/areas/run.ts')).handlers : undefined
      const shown = options.output ?? join(dir, built.output)
      if (!options.json)
        printResult(built, {}, () => [...describeBuild(built, shown), ...(runner ? [''] : [])])
      const run = await runner
        ?.play({ output: join(built.output, RUN_FOLDER), built: built.output }, context)
        .catch((error: unknown) => {
          context.log(`The build is in ${shown}, but the run failed.`)
          throw error
        })
      printResult({ ...built, run }, options, ({ nextSteps }) => [
        ...(run ? [describeEnding(run)] : []),
        ...nextStepLines(nextSteps),
      ])
    })
}
