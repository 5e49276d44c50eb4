import { computed, onUnmounted, type Ref } from 'vue'
import { isError, type Problem } from '#shared/problems.ts'
import type { CallOptions } from '../host/connection.ts'
import { useJobs } from './jobs.ts'
import { useProblems } from './problems.ts'

export interface ViewJob {
  run<T>(work: (options: Omit<CallOptions, 'onEvent'>) => Promise<T>): Promise<T | undefined>
  cancel(): void
  running: Ref<boolean>
  errors: Ref<Problem[]>
}

const titles = new Set<string>()

/** Background work that belongs to a view: closing the view ends it, and takes its problems away. */
export function useViewJob(name: string): ViewJob {
  const [jobs, problems] = [useJobs(), useProblems()]
  // Two tabs can show one file, and jobs of one title would cancel each other.
  let title = name
  for (let copy = 2; titles.has(title); copy++) title = `${name} (${copy})`
  titles.add(title)
  const cancel = (): void => jobs.running.get(title)?.cancel()
  onUnmounted(() => {
    titles.delete(title)
    cancel()
    problems.set(title, [])
  })
  return {
    run: (work) => jobs.run(title, work, { background: true }),
    cancel,
    running: computed(() => jobs.running.has(title)),
    errors: computed(() => problems.of(title).filter(isError)),
  }
}
