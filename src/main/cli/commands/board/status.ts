import type { Command } from 'commander'
import { handlers } from '#host/areas/board.ts'
import type { BoardStatus } from '#shared/api/board.ts'
import { addLinkOptions, overLink, type LinkOptions } from '../../options/board.ts'
import { printResult, table } from '../../printing.ts'

function lines({ part, idcode, virtual, chain, summary, status, staticDesign }: BoardStatus): string[] {
  const devices = chain.map((each, at) => [at, each.name, each.idcode ?? '', each.target ? 'in use' : ''])
  const fields = status
    ? [
        ['Field', 'Value', 'Meaning when set'],
        ...status.fields.map(({ name, value, meaning }) => [name, value, meaning]),
      ]
    : []
  const section = (title: string, rows: (string | number)[][]): string[] =>
    rows.length > 0 ? ['', title, ...table(rows).map((line) => `  ${line}`)] : []
  return [
    `${part ?? 'An unknown part'} (IDCODE ${idcode})${virtual ? ', virtual' : ''}`,
    summary,
    ...(staticDesign ? [`Its design was loaded from ${staticDesign}.`] : []),
    ...section('Chain, from TDO:', devices),
    ...section(`Status register ${status?.word}:`, fields),
  ]
}

export function define(command: Command): void {
  addLinkOptions(command.description("show a board's part, chain and state")).action(
    async (options: LinkOptions) =>
      printResult(await overLink(options, (context) => handlers.status(options, context)), options, lines),
  )
}
