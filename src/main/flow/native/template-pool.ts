// Builds the templates of several modules side by side, on worker threads.
import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { installedPath } from '#io/installation.ts'
import { runTemplateJob, type TemplateJob, type TemplateOutcome } from './template-job.ts'

/** Each holds the chip database and a model of a die. */
const MAX_THREADS = 6

const workerScript = (): string =>
  import.meta.url.endsWith('.ts')
    ? installedPath('src', 'main', 'flow', 'native', 'template-worker.ts')
    : installedPath('out', 'main', 'template-worker.js')

export class TemplatePool {
  readonly #signal: AbortSignal
  /** The calling thread is busy too, with synthesis. */
  readonly #size = Math.min(availableParallelism() - 1, MAX_THREADS)
  /** Each worker, with the end of its queue. */
  readonly #threads: { worker: Worker; queue: Promise<unknown>; waiting: number }[] = []
  #firstModule: string | undefined

  constructor(signal: AbortSignal) {
    this.#signal = signal
  }

  get isBusy(): boolean {
    return this.#threads.some(({ waiting }) => waiting > 0)
  }

  /** A thread takes longer to start than a small module takes to route, so a build of one module starts none. */
  async run(module: string, job: TemplateJob): Promise<TemplateOutcome> {
    this.#firstModule ??= module
    if (module === this.#firstModule || this.#size === 0) return runTemplateJob(job, this.#signal)
    if (this.#threads.length < this.#size && this.#threads.every(({ waiting }) => waiting > 0))
      this.#threads.push({ worker: new Worker(workerScript()), queue: Promise.resolve(), waiting: 0 })
    const thread = this.#threads.reduce((idlest, each) => (each.waiting < idlest.waiting ? each : idlest))
    thread.waiting++
    const reply = thread.queue.then(() => {
      thread.worker.postMessage(job)
      return once(thread.worker, 'message', { signal: this.#signal })
    })
    thread.queue = reply
    const [outcome] = await reply.finally(() => thread.waiting--)
    return outcome as TemplateOutcome
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map(({ worker }) => worker.terminate()))
  }
}
