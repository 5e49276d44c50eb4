import { createInterface } from 'node:readline'
import type { Command } from 'commander'
import {
  HISTORY_LINES,
  USAGE,
  parseCommand,
  readHistory,
  readScript,
  withConsole,
  writeHistory,
  type ConsoleSession,
} from '#library/console/index.ts'
import { VIRTUAL_BOARD } from '#shared/board/address.ts'
import { InputError, errorAt } from '#shared/problems.ts'
import { describeResult, type ConsoleResult } from '#shared/run/console.ts'
import { projectFolder } from '../options/project.ts'
import { printNote, printProblems, printResult } from '../printing.ts'
import { interruption, terminalContext } from '../terminal.ts'

interface Options {
  board: string
  device?: string
  vcd?: string
  json?: boolean
}

type Report = (result: ConsoleResult) => void

const PROMPT_KEYS = 'Tab completes a word. Ctrl-C stops a step. Ctrl-D or exit ends the session.'

/** The first command that fails ends it. */
async function runScript(session: ConsoleSession, report: Report, signal: AbortSignal): Promise<void> {
  const stopReading = (): void => void process.stdin.destroy(signal.reason as Error)
  signal.addEventListener('abort', stopReading)
  let number = 0
  try {
    for await (const line of readScript(process.stdin)) {
      number++
      signal.throwIfAborted()
      const command = parseCommand(line)
      if (command) report(await session.execute(command))
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError([...error.problems, errorAt({}, `The script ended at line ${number}.`)])
  } finally {
    process.stdin.destroy()
  }
}

async function runPrompt(session: ConsoleSession, report: Report, signal: AbortSignal): Promise<void> {
  const help = ['Commands:', ...Object.values(USAGE).map((usage) => `  ${usage}`), PROMPT_KEYS].join('\n')
  printNote(help)
  let history = await readHistory()
  const prompt = createInterface({
    input: process.stdin,
    output: process.stderr,
    prompt: 'refab> ',
    signal,
    history,
    historySize: HISTORY_LINES,
    removeHistoryDuplicates: true,
    completer: (line: string) => session.complete(line),
  })
  prompt.on('history', (lines) => (history = lines))
  let running: { name: string; stop: AbortController } | undefined
  // The prompt keeps Ctrl-C from the process. Any command but step would leave the board halfway if it were
  // stopped, so there Ctrl-C ends the session.
  prompt.on('SIGINT', () => {
    if (running?.name === 'step') running.stop.abort()
    else if (running) process.emit('SIGINT')
    else if (prompt.line === '') prompt.close()
    else for (const name of ['e', 'u']) prompt.write(null, { ctrl: true, name })
  })

  async function answer(line: string): Promise<void> {
    const stop = new AbortController()
    try {
      const command = parseCommand(line)
      if (!command) return
      running = { name: command.name, stop }
      report(await session.execute(command, stop.signal))
    } catch (error) {
      if (error instanceof InputError) printProblems(error.problems)
      else if (error === stop.signal.reason) printNote('The step was stopped.')
      else throw error
    } finally {
      running = undefined
    }
  }

  let isOpen = true
  prompt.once('close', () => (isOpen = false)).prompt()
  try {
    for await (const line of prompt) {
      signal.throwIfAborted()
      if (/^\s*(exit|quit)\s*$/i.test(line)) break
      if (/^\s*help\s*$/i.test(line)) printNote(help)
      else await answer(line)
      if (isOpen) prompt.prompt()
    }
  } finally {
    prompt.close()
    await writeHistory(history)
  }
  signal.throwIfAborted()
}

export function define(command: Command): void {
  command
    .description('start and move modules, and work the bus and the pins of a board, one command to a line')
    .argument(
      '[dir]',
      'a project, which is built if need be, and whose static design is loaded first',
      projectFolder,
    )
    .option('--board <board>', 'the board to use', VIRTUAL_BOARD)
    .option('--device <part>', 'with no project: the part, best with its package, as in xc7z020clg400')
    .option('--vcd <out>', "record the virtual board's pins as a value change dump")
    .option('--json', 'print the results as one JSON array')
    .addHelpText('after', `\nCommands, from standard input:\n  ${Object.values(USAGE).join('\n  ')}`)
    .action(async (project: string | undefined, options: Options) => {
      const signal = interruption()
      const results: ConsoleResult[] = []
      const report: Report = (result) =>
        void (options.json ? results.push(result) : printResult(result, {}, describeResult))
      await withConsole({ project, ...options }, terminalContext('.', signal), async (session) => {
        try {
          await (process.stdin.isTTY ? runPrompt : runScript)(session, report, signal)
        } finally {
          if (options.json) printResult(results, options, () => [])
        }
      })
    })
}
