// Unsaved text is copied to the host as it is typed, and offered again after a crash. The browser's tab keeps a copy
// too, which outlasts a lost host and which no other tab can replace.
import { watch } from 'vue'
import { draftSchema, filesApi, type Draft } from '#shared/api/files.ts'
import { connect } from '../host/connection.ts'
import { EDITOR } from '../views/registry.ts'
import { useDocuments } from './documents.ts'
import { useJobs } from './jobs.ts'
import { useOutput } from './output.ts'
import { useProjectFiles } from './project-files.ts'
import { useTabs } from './tabs.ts'

const PAUSE_MS = 400

const storageKey = (): string => `refab.drafts.${useProjectFiles().listing?.root}`

function draftsOfTab(): Draft[] {
  try {
    return draftSchema.array().parse(JSON.parse(sessionStorage.getItem(storageKey()) ?? '[]'))
  } catch {
    return []
  }
}

function keepInTab(drafts: Draft[]): void {
  // If they are too large for the browser, an older copy must not hide the host's.
  sessionStorage.removeItem(storageKey())
  try {
    sessionStorage.setItem(storageKey(), JSON.stringify(drafts))
  } catch {
    return
  }
}

export async function guardUnsavedText(): Promise<void> {
  const [files, documents, jobs] = [connect(filesApi), useDocuments(), useJobs()]
  const kept = new Map<string, string>()

  async function recover({ path, text, version }: Draft): Promise<void> {
    // A file that has gone since is made again, empty. One that is there is left alone.
    await files.save({ path, text: '' })
    const document = await documents.open(path)
    document.replace(text)
    if (!document.dirty.value) return
    // With the version that the text began from, a save notices a change made on disk in the meantime.
    document.stored.value.version = version
    useTabs().open(EDITOR, path)
    useOutput().log(`Recovered unsaved changes to ${path}.`)
  }

  const unsaved = (): Draft[] =>
    documents.unsaved.map(({ path, text, stored }) => ({
      path,
      text: text.value,
      version: stored.value.version,
    }))

  async function update(): Promise<void> {
    keepInTab(unsaved())
    for (const [path, text] of kept) {
      if (documents.opened.get(path)?.dirty.value) continue
      await files.dropDraft({ path, text })
      kept.delete(path)
    }
    for (const draft of unsaved()) {
      if (kept.get(draft.path) === draft.text) continue
      await files.keepDraft(draft)
      kept.set(draft.path, draft.text)
    }
  }

  const onHost = await files.drafts({})
  const drafts = new Map([...onHost, ...draftsOfTab()].map((draft) => [draft.path, draft]))
  for (const draft of drafts.values()) {
    const held = onHost.find(({ path }) => path === draft.path)
    await jobs.run(`Recovering ${draft.path}`, async () => {
      await recover(draft)
      // One that could not be recovered is never dropped.
      if (held) kept.set(held.path, held.text)
    })
  }
  addEventListener('pagehide', () => keepInTab(unsaved()))

  // One update at a time, so that an older text can never land after a newer one.
  let queue: Promise<unknown> = Promise.resolve()
  let waiting = false
  function updateSoon(): void {
    if (waiting) return
    waiting = true
    queue = queue
      .then(() => new Promise((resolve) => setTimeout(resolve, PAUSE_MS)))
      .then(() => {
        waiting = false
        return jobs.run('Keeping unsaved text', update, { background: true })
      })
  }
  watch(() => documents.unsaved.map(({ text }) => text.value), updateSoon, { immediate: true })
}
