import { computed, shallowRef, watch } from 'vue'
import { formatProblem, problemsOf } from '#shared/problems.ts'
import { useDocuments } from './documents.ts'

/** Opens the file that a view shows. With neither a document nor a failure, it is still being read. */
export function useOpenedText(path: () => string | undefined) {
  const documents = useDocuments()
  const failure = shallowRef<string>()
  watch(
    path,
    (file) => {
      failure.value = undefined
      if (file === undefined) return
      documents.open(file).catch((error: unknown) => {
        if (file === path()) failure.value = problemsOf(error).map(formatProblem).join(' ')
      })
    },
    { immediate: true },
  )
  return { document: computed(() => documents.opened.get(path() ?? '')), failure }
}
