#!/usr/bin/env node
import { posix } from 'node:path'
import { Command, CommanderError } from 'commander'
import { InputError, problemsOf } from '#shared/problems.ts'
import { printProblems } from './printing.ts'
import { version } from '../../../package.json' with { type: 'json' }

const EXIT = { failed: 1, usage: 2, interrupted: 130 }

// commands/NAME.ts is a command, and commands/NAME/SUB.ts one below it. Only the one that is asked for is loaded.
const commands = import.meta.glob<(command: Command) => void>('./commands/**/*.ts', { import: 'define' })

async function addCommands(parent: Command, folder: string, [word, ...rest]: string[]): Promise<void> {
  const names = Object.keys(commands).flatMap((path) =>
    posix.dirname(path) === folder ? posix.basename(path, '.ts') : [],
  )
  for (const name of word && names.includes(word) ? [word] : names) {
    const command = parent.command(name)
    const define = await commands[`${folder}/${name}.ts`]!()
    define(command)
    await addCommands(command, `${folder}/${name}`, rest)
  }
}

async function main(): Promise<void> {
  const program = new Command('refab')
    .description('Design and run FPGA systems that swap hardware modules at run time.')
    .version(version)
    .showHelpAfterError('Add --help for usage.')
    .exitOverride()
  const words = process.argv.slice(2)
  if (words[0] !== '--version' && words[0] !== '-V') await addCommands(program, './commands', words)
  await program.parseAsync()
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
  process.exit()
})

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage
  } else if (error instanceof Error && error.name === 'AbortError') {
    process.exitCode = EXIT.interrupted
  } else {
    printProblems(problemsOf(error))
    if (!(error instanceof InputError)) console.error(error)
    process.exitCode = EXIT.failed
  }
})
