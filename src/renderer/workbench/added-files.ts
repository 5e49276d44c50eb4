// Files from outside the project: dropped on the window, or chosen in the system's dialog.
import { filesApi } from '#shared/api/files.ts'
import { InputError } from '#shared/problems.ts'
import { connect } from '../host/connection.ts'
import { useJobs } from '../state/jobs.ts'
import { useOutput } from '../state/output.ts'
import { useTabs } from '../state/tabs.ts'

const LIMIT_MIB = 64

const files = connect(filesApi)

async function* filesBelow(entry: FileSystemEntry): AsyncGenerator<[path: string, file: File]> {
  if (entry.isFile) {
    yield [
      entry.fullPath.slice(1),
      await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
    ]
    return
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  const nextBatch = () =>
    new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
    for (const child of batch) if (!child.name.startsWith('.')) yield* filesBelow(child)
  }
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(String(reader.result).split(',')[1] ?? '')
    reader.onerror = () => reject(new InputError(`${file.name} cannot be read.`))
    reader.readAsDataURL(file)
  })
}

/** Copies them into the project, and never over a file that is there. */
async function copyIn(items: (File | FileSystemEntry)[]): Promise<void> {
  const added: string[] = []
  await useJobs().run('Copying files', async ({ signal }) => {
    for (const item of items) {
      for await (const [path, file] of item instanceof File
        ? [[item.name, item] as const]
        : filesBelow(item)) {
        if (file.size > LIMIT_MIB * 2 ** 20) {
          throw new InputError(`${path} is over ${LIMIT_MIB} MiB. Copy it into the project folder yourself.`)
        }
        await files.add({ path, base64: await base64Of(file) }, { signal })
        useOutput().log(`Added ${path} to the project.`)
        added.push(path)
      }
    }
  })
  if (added.length === 1) useTabs().openFile(added[0]!)
}

/** The items are readable only until the event's handler first waits. */
export const takeDroppedFiles = ({ items }: DataTransfer): Promise<void> =>
  copyIn([...items].flatMap((item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? []))

export function chooseFiles(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true })
  input.addEventListener('change', () => copyIn([...input.files!]))
  input.click()
}
