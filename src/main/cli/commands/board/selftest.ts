import type { Command } from 'commander'
import { runSelftest } from '#library/selftest/index.ts'
import type { SelftestReport } from '#shared/board/selftest.ts'
import { version } from '../../../../../package.json' with { type: 'json' }
import { addLinkOptions, overLink, type LinkOptions } from '../../options/board.ts'
import { projectFolder } from '../../options/project.ts'
import { printResult, table } from '../../printing.ts'

const VERDICTS = {
  passed: 'Every check passed.',
  failed: 'The self-test failed.',
  interrupted: 'The self-test did not reach its end.',
}

function lines({ checks, outcome, virtual, boardState }: SelftestReport, output: string): string[] {
  const rows = checks.flatMap(({ name, outcome, belief, reason }) => [
    [outcome, name, outcome === 'skipped' ? reason! : belief],
    ...(outcome === 'failed' ? [['', '', reason!]] : []),
  ])
  return [
    ...table(rows),
    '',
    `${VERDICTS[outcome]} ${boardState}`,
    virtual
      ? `Wrote ${output}. This board is a model, so the report says nothing of silicon.`
      : `Wrote ${output}. Please send it to Refab's maintainers, whatever it says.`,
  ]
}

export function define(command: Command): void {
  addLinkOptions(command)
    .description("try what Refab believes of the chip, and write a report. This replaces the board's design")
    .argument('[dir]', 'a project that names the development board', projectFolder)
    .option('--for <board>', 'the development board, by name or as a YAML file')
    .option('-o, --output <report>', 'where to write the report', 'refab-selftest.json')
    .action(async (project: string | undefined, options: LinkOptions & { for?: string; output: string }) => {
      const report = await overLink(options, (context) =>
        runSelftest({ ...options, project, version }, context),
      )
      printResult(report, options, () => lines(report, options.output))
      if (report.outcome !== 'passed') process.exitCode = 1
    })
}
