import { z } from 'zod'
import { area, returns } from '../contract.ts'

export interface Entry {
  path: string
  kind: 'file' | 'folder'
}

export interface Listing {
  name: string
  root: string
  /** Depth first, with folders before files. Hidden entries are left out. */
  entries: Entry[]
  truncated: boolean
}

export interface TextFile {
  text: string
  /** Changes whenever the file's bytes do. */
  version: string
}

/** Relative to the project folder, with forward slashes. */
const path = z.string().max(4096)

/** Unsaved text, with the version of the file that it began from. */
export const draftSchema = z.strictObject({ path, text: z.string(), version: z.string() })
export type Draft = z.output<typeof draftSchema>

export const filesApi = area('files', {
  list: { thread: 'host', input: z.strictObject({}), output: returns<Listing>() },
  read: { thread: 'host', input: z.strictObject({ path }), output: returns<TextFile>() },
  /** Writes only if the file is absent or still at `version`, so that no one else's change is lost. */
  save: {
    thread: 'host',
    input: z.strictObject({ path, text: z.string(), version: z.string().optional() }),
    output: returns<{ saved: boolean; version: string }>(),
  },
  /** Neither this nor `rename` ever replaces a file. */
  add: { thread: 'host', input: z.strictObject({ path, base64: z.string() }), output: returns<true>() },
  rename: { thread: 'host', input: z.strictObject({ path, to: path }), output: returns<true>() },
  remove: { thread: 'host', input: z.strictObject({ path }), output: returns<true>() },
  drafts: { thread: 'host', input: z.strictObject({}), output: returns<Draft[]>() },
  keepDraft: { thread: 'host', input: draftSchema, output: returns<true>() },
  /** With `text`, only if the draft is still that one, and not another window's. */
  dropDraft: {
    thread: 'host',
    input: z.strictObject({ path, text: z.string().optional() }),
    output: returns<true>(),
  },
})
