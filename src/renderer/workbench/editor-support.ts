// Keeps Monaco in step with the workbench: its theme, the squiggles of the Problems list, and the views' languages.
import { watchEffect } from 'vue'
import { isError, type Problem } from '#shared/problems.ts'
import { monaco } from '../monaco.ts'
import { useDocuments } from '../state/documents.ts'
import { useProblems } from '../state/problems.ts'
import { useTheme } from '../state/theme.ts'

const languages = import.meta.glob<() => void>('../views/*/language.ts', { eager: true, import: 'register' })

/** The kinds of token that take a colour of the workbench, since Monaco's own for them are too faint. */
const TOKENS = {
  muted: ['comment', 'annotation', 'operator.sql', 'metatag.html', 'delimiter.html'],
  success: ['number'],
  accent: ['type', 'variable.predefined'],
  warning: ['attribute.name', 'metatag.content.html'],
}

function markerFor(model: monaco.editor.ITextModel, problem: Problem): monaco.editor.IMarkerData {
  const start = model.validatePosition({ lineNumber: problem.line ?? 1, column: problem.column ?? 1 })
  const word = problem.column === undefined ? null : model.getWordAtPosition(start)
  return {
    message: problem.message,
    severity: isError(problem) ? monaco.MarkerSeverity.Error : monaco.MarkerSeverity.Warning,
    startLineNumber: start.lineNumber,
    startColumn: start.column,
    endLineNumber: start.lineNumber,
    endColumn: word?.endColumn ?? model.getLineMaxColumn(start.lineNumber),
  }
}

export function supportEditors(): void {
  const [documents, problems, theme] = [useDocuments(), useProblems(), useTheme()]
  for (const register of Object.values(languages)) register()

  watchEffect(() => {
    // The style sheet's minifier shortens #ffffff, and Monaco takes only six digits here.
    const colour = (name: string): string => theme.token(name).replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3')
    monaco.editor.defineTheme('refab', {
      base: theme.dark ? 'vs-dark' : 'vs',
      inherit: true,
      rules: Object.entries(TOKENS).flatMap(([name, tokens]) =>
        tokens.map((token) => ({ token, foreground: colour(name) })),
      ),
      colors: {
        'editor.background': colour('surface'),
        'editorLineNumber.foreground': colour('muted'),
        'editorLineNumber.dimmedForeground': colour('muted'),
        'editorBracketHighlight.foreground2': colour('success'),
        'editorBracketHighlight.unexpectedBracket.foreground': colour('error'),
      },
    })
    monaco.editor.setTheme('refab')
  })

  watchEffect(() => {
    for (const { path, model } of documents.opened.values()) {
      const own = problems.all.filter(({ file }) => file === path)
      monaco.editor.setModelMarkers(
        model,
        'refab',
        own.map((problem) => markerFor(model, problem)),
      )
    }
  })
}
