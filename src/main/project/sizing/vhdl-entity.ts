// The ports of a VHDL entity, as far as they can be read with no elaboration.
import type { Core, Port } from '#engines/bus'

const COMMENT = /--.*|\/\*[\s\S]*?\*\//g
const ENTITY = /\bentity\s+(\w+)\s+is\b([\s\S]*?)\b(?:begin|end)\b/g
const PORT_CLAUSE = /\bport\s*\(([\s\S]*)\)\s*;\s*$/
const DECLARATION =
  /^(?:signal )?([\w ,]+): ?(in|out|inout|buffer)? ?(?:std_u?logic|(?:std_u?logic_vector|signed|unsigned) ?\( ?(\d+) (?:down)?to (\d+) ?\)) ?(?::=.*)?$/

const DIRECTIONS: Record<string, Port['direction']> = { in: 'input', inout: 'inout' }

/** Undefined unless every width is written out in numbers. */
function portsIn(body: string): Port[] | undefined {
  const declarations = PORT_CLAUSE.exec(body)?.[1]!.split(';') ?? []
  const matches = declarations.map((each) => DECLARATION.exec(each.trim().replace(/\s+/g, ' ')))
  if (!matches.every((match) => match !== null)) return undefined
  return matches.flatMap(([, names, mode = 'in', left = 0, right = 0]) =>
    names!.split(',').map((name) => ({
      name: name.trim(),
      direction: DIRECTIONS[mode] ?? 'output',
      width: Math.abs(Number(left) - Number(right)) + 1,
    })),
  )
}

/** The entity named `top`, or without it the only one. VHDL ignores case, so names are given in lower case. */
export function readEntity(texts: string[], top: string | undefined): Core | undefined {
  const entities = texts.flatMap((text) => [...text.replace(COMMENT, ' ').toLowerCase().matchAll(ENTITY)])
  const [found, rival] = entities.filter(([, name]) => top === undefined || name === top.toLowerCase())
  return found && !rival ? { name: found[1]!, ports: portsIn(found[2]!) } : undefined
}
