// What a JSON Schema allows at a cursor in half-typed YAML.
import { isMap, isPair, isScalar, isSeq, parseDocument, visit, type Node, type Pair } from 'yaml'

export interface JsonSchema {
  type?: string | string[]
  description?: string
  const?: unknown
  enum?: unknown[]
  examples?: unknown[]
  default?: unknown
  anyOf?: JsonSchema[]
  oneOf?: JsonSchema[]
  items?: JsonSchema | boolean
  properties?: Record<string, JsonSchema>
  additionalProperties?: JsonSchema | boolean
}

export interface Cursor {
  /** Keys from the top, with 0 for any place in a list. */
  path: (string | number)[]
  /** The keys beside it, if a key is being typed. */
  siblings?: string[]
  /** Where the word being typed starts. */
  start: number
}

const MARK = 'refab-cursor'

/** Puts a mark where the word is, so that the parser can say where in the document that falls. */
function locate(text: string, start: number, offset: number, asKey: boolean): Cursor | undefined {
  const rest = text.slice(offset).replace(/^[^\s,:\]}]*/, '')
  const marked = text.slice(0, start) + (asKey && !rest.startsWith(':') ? `${MARK}: 0` : MARK) + rest
  let cursor: Cursor | undefined
  visit(parseDocument(marked), {
    Scalar(role, { value }, ancestors) {
      if (value !== MARK || (role === 'key') !== asKey) return
      const steps = (ancestors as (Node | Pair)[]).flatMap((node): Cursor['path'] =>
        isSeq(node) ? [0] : isPair(node) && isScalar(node.key) ? [String(node.key.value)] : [],
      )
      const map = ancestors.at(-2)
      const siblings = isMap(map) ? map.items.map(({ key }) => String(key)) : []
      cursor = asKey ? { path: steps.slice(0, -1), siblings, start } : { path: steps, start }
    },
  })
  return cursor
}

/** The ways to read the cursor's place. An entry of a list may be a value, or the first key of a set. */
export function cursorsAt(text: string, offset: number): Cursor[] {
  const line = text.slice(0, offset).split('\n').at(-1)!
  if (/(^|\s)#/.test(line)) return []
  const word = /[^\s,[\]{}:]*$/.exec(line)![0]
  const afterKey = /:\s*$/.test(line.slice(0, line.length - word.length))
  return (afterKey ? [false] : [true, false]).flatMap(
    (asKey) => locate(text, offset - word.length, offset, asKey) ?? [],
  )
}

function schemasAt(schema: JsonSchema | boolean | undefined, path: Cursor['path']): JsonSchema[] {
  if (typeof schema !== 'object') return []
  const options = schema.anyOf ?? schema.oneOf
  if (options) return options.flatMap((option) => schemasAt(option, path))
  const [step, ...rest] = path
  if (step === undefined) return [schema]
  return schemasAt(
    step === 0 ? schema.items : (schema.properties?.[step] ?? schema.additionalProperties),
    rest,
  )
}

export interface Suggestion {
  label: string
  isKey: boolean
  detail?: string
}

export function suggestionsAt(schema: JsonSchema, { path, siblings }: Cursor): Suggestion[] {
  return schemasAt(schema, path).flatMap((found): Suggestion[] => {
    if (!siblings) {
      const values =
        found.enum ??
        found.examples ??
        (found.type === 'boolean' ? [true, false] : 'const' in found ? [found.const] : [])
      return values.map((value) => ({ label: String(value), isKey: false }))
    }
    return Object.entries(found.properties ?? {})
      .filter(([key]) => !siblings.includes(key))
      .map(([label, { default: usual }]) => ({
        label,
        isKey: true,
        detail: usual === undefined || typeof usual === 'object' ? undefined : `default ${String(usual)}`,
      }))
  })
}
