import type { Command } from 'commander'
import { listDevelopmentBoards, openBoard } from '#library/board/development-boards.ts'
import type { BoardPin, DevelopmentBoard } from '#shared/project/development-board.ts'
import { printResult, table } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

function summarise({ name, part, clock, pins }: DevelopmentBoard): string[] {
  return [name, part, `${clock.MHz} MHz`, `${pins.length} pins`]
}

function describePin({ name, aliases = [], pin, standard, use, idle }: BoardPin): string[] {
  return [[name, ...aliases].join(', '), pin, standard, use, use === 'input' ? '' : String(idle)]
}

function describeBoard({ name, part, clock, pins }: DevelopmentBoard): string[] {
  const rows = [['Name', 'Pin', 'Standard', 'Use', 'Idle'], ...[clock, ...pins].map(describePin)]
  return [`${name} has an ${part}, and an oscillator of ${clock.MHz} MHz.`, '', ...table(rows)]
}

export function define(command: Command): void {
  command
    .description("list the development boards that Refab knows, or one board's pins")
    .argument('[board]', 'a name such as basys3, or a board file')
    .option('--json', 'print the result as JSON')
    .action(async (board: string | undefined, options: { json?: boolean }) => {
      if (board !== undefined)
        return printResult(await openBoard(terminalContext().folder, board), options, describeBoard)
      const boards = listDevelopmentBoards()
      printResult({ boards }, options, () => table(boards.map(summarise)))
    })
}
