// The entities of VHDL text, with their ports.
import type { CorePort } from '#engines/adapters'
import { listItems, rangeOf, type DeclaredCore, type Defaults, type Parameters } from './hdl-text.ts'

const COMMENT_OR_LITERAL = /--.*|\/\*[\s\S]*?(?:\*\/|$)|"[^"\n]*"|'.'/g
const ENTITY = /\bentity\s+(\w+)\s+is\b([\s\S]*?)(?:\b(?:begin|end)\b|$)/g
const DECLARATION = /^(?:signal |constant )?([\w ,]+): ?(?:(in|out|inout|buffer) )?(.+?)(?: ?:= ?(.*))?$/
const VECTOR = /^(?:std_u?logic_vector|signed|unsigned) ?\((.+) (?:down)?to (.+)\)$/

const DIRECTIONS: Record<string, CorePort['direction']> = { in: 'input', inout: 'inout' }

/** Undefined if one of them cannot be read. */
function declarationsOf(clause: 'generic' | 'port', body: string) {
  const start = new RegExp(`\\b${clause}\\s*\\(`).exec(body)
  const items = start ? listItems(body.slice(start.index + start[0].length), ';').filter(Boolean) : []
  const matches = items.map((item) => DECLARATION.exec(item))
  if (!matches.every((match) => match !== null)) return undefined
  return matches.flatMap(([, names, mode = 'in', type, value]) =>
    names!.split(',').map((name) => ({ name: name.trim(), mode, type: type!, value })),
  )
}

function portsIn(body: string, given: Parameters): CorePort[] | undefined {
  const generics = declarationsOf('generic', body)
  const defaults: Defaults = (name) => {
    const [, value] = Object.entries(given).find(([key]) => key.toLowerCase() === name) ?? []
    return value === undefined ? generics?.find((each) => each.name === name)?.value : `${value}`
  }
  return declarationsOf('port', body)?.map(({ name, mode, type }) => {
    const [, left, right] = VECTOR.exec(type) ?? []
    const range =
      left && right ? rangeOf(left, right, defaults) : { width: /^std_u?logic$/.test(type) ? 1 : undefined }
    return { name, direction: DIRECTIONS[mode] ?? 'output', ...range }
  })
}

/** In lower case, with blanks for comments and literals, which keeps every offset. */
export const blankedVhdl = (text: string): string =>
  text
    .replace(COMMENT_OR_LITERAL, (found) => (/^["']/.test(found) ? '?' : '').padEnd(found.length))
    .replace(/[A-Z]+/g, (letters) => letters.toLowerCase())

/** VHDL ignores case, so names are given in lower case. */
export function readEntities(text: string, given: Parameters = {}): DeclaredCore[] {
  return [...blankedVhdl(text).matchAll(ENTITY)].map(({ 1: name, 2: body, index }) => ({
    name: name!,
    start: index,
    ports: portsIn(body!, given),
    parameters: declarationsOf('generic', body!),
  }))
}

const INSTANCE =
  /:\s*(?:component\s+|entity\s+(?:\w+\.)?)?(\w+)\s*(?:\(\s*\w+\s*\)\s*)?\b(?:generic|port)\s+map\b/g

/** The names of the entities and components, in lower case. */
export const instantiatedInVhdl = (text: string): string[] =>
  [...blankedVhdl(text).matchAll(INSTANCE)].map(([, name]) => name!)
