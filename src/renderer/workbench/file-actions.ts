// Making, renaming and removing files.
import { filesApi } from '#shared/api/files.ts'
import { connect } from '../host/connection.ts'
import { useDocuments } from '../state/documents.ts'
import { useJobs } from '../state/jobs.ts'
import { useQuestion } from '../state/question.ts'
import { useTabs } from '../state/tabs.ts'

const files = connect(filesApi)

export async function newFile(): Promise<void> {
  const path = await useQuestion().enter('The path of the new file, inside the project:', '', 'Create')
  if (path && (await useJobs().run('Creating a file', () => files.add({ path, base64: '' }))))
    useTabs().editFile(path)
}

export async function renameFile(path: string): Promise<void> {
  const [documents, tabs] = [useDocuments(), useTabs()]
  const to = await useQuestion().enter(`The new path of ${path}:`, path, 'Rename')
  const document = documents.opened.get(path)
  if (!to || to === path || (document?.dirty.value && !(await documents.save(document)))) return
  if (!(await useJobs().run('Renaming a file', () => files.rename({ path, to })))) return
  if (tabs.forget(path)) tabs.openFile(to)
}

export async function deleteFile(path: string): Promise<void> {
  if (!(await useQuestion().choose(`Delete ${path}? This cannot be undone.`, 'Delete'))) return
  if (await useJobs().run('Deleting a file', () => files.remove({ path }))) useTabs().forget(path)
}
