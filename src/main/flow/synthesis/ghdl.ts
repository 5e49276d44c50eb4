// Runs GHDL, which is a program of the user's machine, on a copy of the sources.
import { execFile } from 'node:child_process'
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { InputError } from '#shared/problems.ts'
import { MEBIBYTE } from '#io/folder.ts'

const TIME_LIMIT_SECONDS = 600
const MAX_OUTPUT = 256 * MEBIBYTE

export interface GhdlOutcome {
  succeeded: boolean
  output: string
  messages: string
}

export type RunGhdl = (args: string[]) => Promise<GhdlOutcome>

function run(args: string[], cwd: string, signal?: AbortSignal): Promise<GhdlOutcome> {
  const options = {
    cwd,
    signal,
    timeout: TIME_LIMIT_SECONDS * 1000,
    maxBuffer: MAX_OUTPUT,
    windowsHide: true,
  }
  return new Promise((resolve, reject) => {
    execFile('ghdl', args, options, (error, output, messages) => {
      if (signal?.aborted) reject(signal.reason as Error)
      else if (error?.killed) reject(new InputError(`GHDL did not finish in ${TIME_LIMIT_SECONDS} s.`))
      else resolve({ succeeded: !error, output: output.replaceAll('\r\n', '\n'), messages })
    })
  })
}

/** Undefined where GHDL is not installed. */
export async function ghdlVersion(): Promise<string | undefined> {
  const { succeeded, output } = await run(['--version'], tmpdir())
  return succeeded ? output.split('\n')[0] : undefined
}

/** `files` are by relative paths that stay inside their folder. */
export async function withGhdl<Result>(
  files: Record<string, string>,
  signal: AbortSignal,
  work: (ghdl: RunGhdl) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'refab-ghdl-'))
  try {
    for (const [path, text] of Object.entries(files)) {
      await mkdir(dirname(join(folder, path)), { recursive: true })
      await writeFile(join(folder, path), text)
    }
    return await work((args) => run(args, folder, signal))
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
