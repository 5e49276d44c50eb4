import { mkdir, readFile, readdir, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join, relative, sep } from 'node:path'
import { didYouMean, listOf } from '#engines/base/text'
import { InputError } from '#shared/problems.ts'
import { PROJECT_FILE } from '#shared/project/file-names.ts'
import { explainingErrors, ifMissing } from '#io/system-errors.ts'
import { installedPath } from '#io/installation.ts'

const DEFAULT_EXAMPLE = 'lights'
const examplePath = (...parts: string[]): string => installedPath('resources', 'examples', ...parts)

/** An example's summary is the comment on the first line of its project file. */
export async function listExamples(): Promise<{ name: string; summary: string }[]> {
  const names = (await readdir(examplePath())).sort()
  return Promise.all(
    names.map(async (name) => {
      const text = await readFile(examplePath(name, PROJECT_FILE), 'utf8')
      return { name, summary: /^# *(.*)/.exec(text)?.[1] ?? '' }
    }),
  )
}

async function exampleFiles(example: string): Promise<string[]> {
  const names = (await listExamples()).map(({ name }) => name)
  if (!names.includes(example)) {
    throw new InputError(
      `There is no example ${example}.${didYouMean(example, names) || ` Choose ${listOf(names, 'or')}.`}`,
    )
  }
  const entries = await readdir(examplePath(example), { recursive: true, withFileTypes: true })
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => relative(examplePath(example), join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .sort()
}

/** Hidden entries, such as .git, do not make a folder occupied. */
export async function createProject(root: string, example = DEFAULT_EXAMPLE): Promise<string[]> {
  const files = await exampleFiles(example)
  await explainingErrors(root, async () => {
    const present = (await readdir(root).catch(ifMissing)) ?? []
    if (present.some((name) => !name.startsWith('.')))
      throw new InputError(`${root} is not empty. Choose a new folder.`)
    const staging = join(root, '.refab-staging')
    try {
      for (const file of files) {
        await mkdir(dirname(join(staging, file)), { recursive: true })
        // Not copyFile, which would keep the mode of a read-only installation.
        await writeFile(join(staging, file), await readFile(examplePath(example, file)))
      }
      for (const entry of await readdir(staging)) await rename(join(staging, entry), join(root, entry))
    } finally {
      await rm(staging, { recursive: true, force: true })
    }
  })
  return files
}
