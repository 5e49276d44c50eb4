import { ref, shallowRef, watch, type Ref } from 'vue'
import { cellArrayApi, type Inspection, type Place, type Trial } from '#shared/api/cell-array.ts'
import { connect } from '../../host/connection.ts'
import { watchFiles } from '../../state/file-watch.ts'
import { useViewJob, type ViewJob } from '../../state/view-job.ts'

export interface Analysis {
  job: ViewJob
  inspection: Ref<Inspection | undefined>
  /** They arrive one by one. */
  trials: Ref<Trial[]>
  /** The name of the output whose cone is shown, or empty. */
  output: Ref<string>
  cone: Ref<Place[] | undefined>
}

/** What the host says of two files, kept up to date as they change on disk. */
export function useAnalysis(files: () => { cal: string; sym?: string }): Analysis {
  const api = connect(cellArrayApi)
  const [job, tracing] = [useViewJob(`Analysing ${files().cal}`), useViewJob(`Tracing ${files().cal}`)]
  const [inspection, trials, cone] = [
    shallowRef<Inspection>(),
    shallowRef<Trial[]>([]),
    shallowRef<Place[]>(),
  ]
  const output = ref('')

  async function analyse(): Promise<void> {
    const input = files()
    output.value = ''
    trials.value = []
    await job.run(async (options) => {
      const { signal } = options
      const found = await api.inspect(input, options).catch((error: unknown) => {
        if (!signal?.aborted) inspection.value = undefined
        throw error
      })
      signal?.throwIfAborted()
      inspection.value = found
      const onEvent = (trial: Trial): void =>
        void (signal?.aborted || (trials.value = [...trials.value, trial]))
      await api.compare(input, { ...options, onEvent })
    })
  }

  watch(() => files().sym, analyse, { immediate: true })
  watchFiles(() => Object.values(files()), analyse)

  watch(output, async (name) => {
    const { cal, sym } = files()
    const cells =
      name && sym ? await tracing.run((options) => api.cone({ cal, sym, output: name }, options)) : undefined
    if (output.value === name) cone.value = cells
  })
  return { job, inspection, trials, output, cone }
}
