// The lines that were typed at the console's prompt, which outlast a session.
import { userFolder } from '#io/user-folders.ts'

const FILE = 'console-history.txt'
export const HISTORY_LINES = 500

/** The latest first. A history that cannot be read or written is no reason to fail. */
export async function readHistory(): Promise<string[]> {
  const text = await userFolder('state')
    .readText(FILE)
    .catch(() => '')
  return text.split('\n').filter(Boolean).slice(-HISTORY_LINES).reverse()
}

export async function writeHistory(latestFirst: string[]): Promise<void> {
  const text = latestFirst
    .map((line) => `${line}\n`)
    .reverse()
    .join('')
  await userFolder('state')
    .write(FILE, text)
    .catch(() => {})
}
