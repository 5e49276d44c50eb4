import { useProjectFiles } from './project-files.ts'
import { useQuestion } from './question.ts'

/** The name of a file to write, with consent if that replaces one. Undefined if the user backs out. */
export async function askOutput(message: string, suggestion: string): Promise<string | undefined> {
  const question = useQuestion()
  const name = (await question.enter(message, suggestion, 'Save'))?.trim().replace(/^(\.\/)+/, '')
  if (!name || !useProjectFiles().paths.includes(name)) return name || undefined
  return (await question.choose(`${name} exists. Replace it?`, 'Keep it', 'Replace')) === 'Replace'
    ? name
    : undefined
}
