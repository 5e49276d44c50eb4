import { defineStore } from 'pinia'
import { shallowReactive } from 'vue'
import { formatProblem, problemsOf, type Problem } from '#shared/problems.ts'
import type { CallOptions } from '../host/connection.ts'
import { useOutput } from './output.ts'
import { useProblems } from './problems.ts'

interface RunningJob {
  message: string
  fraction?: number
  cancel(): void
}

export const useJobs = defineStore('jobs', () => {
  const [output, problems] = [useOutput(), useProblems()]
  /** By title. */
  const running = shallowReactive(new Map<string, RunningJob>())

  /**
   * Shows `work` in the status bar, and files its problems under `title`. It cancels an earlier job of that title.
   * Gives undefined if it fails, is cancelled or is replaced. A `background` job does not write to the output log
   * or open a panel.
   */
  async function run<T>(
    title: string,
    work: (options: Omit<CallOptions, 'onEvent'>) => Promise<T>,
    { background = false } = {},
  ): Promise<T | undefined> {
    running.get(title)?.cancel()
    const controller = new AbortController()
    const job = shallowReactive<RunningJob>({ message: title, cancel: () => controller.abort() })
    running.set(title, job)
    const isLatest = (): boolean => running.get(title) === job
    const log = (line: string): void => (background ? undefined : output.log(line))
    const found: Problem[] = []
    try {
      const result = await work({
        signal: controller.signal,
        onUpdate(update) {
          if (update.kind === 'warning') found.push(update.problem)
          else if (update.kind === 'log') output.log(update.line)
          else if (update.kind === 'progress') {
            if (update.message !== job.message) log(update.message)
            Object.assign(job, { message: update.message, fraction: update.fraction })
          }
        },
      })
      return isLatest() ? result : undefined
    } catch (error) {
      if (error instanceof DOMException && error.name === 'AbortError') log(`${title}: cancelled.`)
      else {
        found.push(...problemsOf(error))
        if (!background) output.panel = 'Problems'
      }
      return undefined
    } finally {
      if (isLatest()) {
        running.delete(title)
        // A view that closes cancels its work, and must leave no warnings behind.
        problems.set(title, background && controller.signal.aborted ? [] : found)
        found.map(formatProblem).forEach(log)
      }
    }
  }
  return { running, run }
})
