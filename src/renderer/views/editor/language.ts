import { isMap, parseDocument } from 'yaml'
import { startApi } from '#shared/api/start.ts'
import { PROJECT_FILE } from '#shared/project/file-names.ts'
import { connect } from '../../host/connection.ts'
import { monaco } from '../../monaco.ts'
import { useProjectFiles } from '../../state/project-files.ts'
import { LOADABLE_FILES } from '../bitstream/file-kinds.ts'
import { VHDL_TOKENS } from './vhdl.ts'
import { cursorsAt, suggestionsAt, type Cursor, type JsonSchema } from './yaml-completion.ts'

const FILES_BY_KEY: Record<string, RegExp> = {
  static: LOADABLE_FILES,
  bitstream: LOADABLE_FILES,
  board: /(?<!(^|\/)refab)\.ya?ml$/i,
  sources: /\.(s?vh?|vhdl?|xcix?|dcp|edf)$/i,
  constraints: /\.xdc$/i,
  report: /\.rpt(\.gz)?$/i,
  circal: /\.circal$/i,
}

/** Values that no schema knows: parts, the project's own modules, and its files. */
function namesAt({ path, siblings }: Cursor, text: string, parts: string[]): string[] {
  const key = path.findLast((step) => typeof step === 'string') ?? ''
  if (siblings) return []
  if (key === 'device') return parts
  if (Object.hasOwn(FILES_BY_KEY, key))
    return useProjectFiles().paths.filter((file) => FILES_BY_KEY[key]!.test(file))
  const modules = parseDocument(text).get('modules')
  return key === 'module' && isMap(modules) ? modules.items.map((pair) => String(pair.key)) : []
}

function completeProjectFile(): void {
  let description: Promise<{ schema: JsonSchema; parts: string[] }> | undefined
  monaco.languages.registerCompletionItemProvider('yaml', {
    async provideCompletionItems(model, position) {
      if (model.uri.path !== `/${PROJECT_FILE}`) return undefined
      const [text, offset] = [model.getValue(), model.getOffsetAt(position)]
      const cursors = cursorsAt(text, offset)
      // The list of parts grows when the chip database is installed.
      if (cursors.some(({ path }) => path.at(-1) === 'device')) description = undefined
      const { schema, parts } = await (description ??= connect(startApi).schema({}))
      const { Property, Value } = monaco.languages.CompletionItemKind
      const suggestions = cursors.flatMap((cursor) => {
        const range = monaco.Range.fromPositions(model.getPositionAt(cursor.start), position)
        const names = namesAt(cursor, text, parts).map((label) => ({ label, isKey: false }))
        return [...suggestionsAt(schema, cursor), ...names].map(({ isKey, ...shown }) => ({
          ...shown,
          range,
          kind: isKey ? Property : Value,
          insertText: isKey
            ? `${shown.label}: `
            : /[,:#[\]{}]/.test(shown.label)
              ? JSON.stringify(shown.label)
              : shown.label,
        }))
      })
      return { suggestions }
    },
  })
}

export function register(): void {
  monaco.languages.register({ id: 'vhdl', extensions: ['.vhd', '.vhdl'] })
  monaco.languages.setMonarchTokensProvider('vhdl', VHDL_TOKENS)
  monaco.languages.setLanguageConfiguration('vhdl', {
    comments: { lineComment: '--' },
    brackets: [['(', ')']],
  })
  completeProjectFile()
}
