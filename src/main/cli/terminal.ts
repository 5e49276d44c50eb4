// A terminal as the outside world of a handler.
import { createContext, type JobContext } from '#host/context.ts'
import { formatProblem } from '#shared/problems.ts'
import { printNote } from './printing.ts'

/**
 * A context for calling a handler in this process, with paths relative to `root`. Pass `interruption()` for work
 * that must tidy up after Ctrl-C; otherwise Ctrl-C ends the process at once, even in the middle of a computation.
 */
export function terminalContext<Event = unknown>(
  root = '.',
  signal = new AbortController().signal,
  onEvent?: (event: Event) => void,
): JobContext<unknown> {
  let lastProgress = ''
  const warned = new Set<string>()
  function warnOnce(text: string): void {
    if (!warned.has(text)) printNote(text)
    warned.add(text)
  }
  return createContext({ root, confined: false }, signal, (update) => {
    if (update.kind === 'warning') warnOnce(formatProblem(update.problem))
    else if (update.kind === 'event') onEvent?.(update.event as Event)
    else if (update.kind === 'log') printNote(update.line)
    else if (update.kind === 'progress' && update.message !== lastProgress)
      printNote((lastProgress = update.message))
  })
}

/** Aborts on the first Ctrl-C or termination request. A second one ends the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => controller.abort())
  return controller.signal
}
