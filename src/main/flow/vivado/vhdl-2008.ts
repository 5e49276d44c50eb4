// Tells which VHDL files need Vivado's -vhdl2008. Without it, Vivado reads VHDL-93, and a file does not name its
// standard. VHDL-2008 takes nearly all of VHDL-93, so a doubt is settled in its favour.

const COMMENT_OR_LITERAL = /--.*|"(?:[^"\n]|"")*"|'.'/g

/** In lower case, with no comments and with its literals emptied. */
const codeOf = (text: string): string =>
  text.toLowerCase().replace(COMMENT_OR_LITERAL, (found) => (found.startsWith('--') ? '' : '""'))

const NEW_IN_2008 = [
  /\/\*/,
  // The matching operators and statements, and the condition operator.
  /\?/,
  /<<\s*(signal|constant|variable)\b/,
  /\bprocess\s*\(\s*all\s*\)/,
  /\bcontext\s+\w+(\.|\s+is\b)/,
  /\b(numeric_std_unsigned|fixed_pkg|float_pkg|fixed_float_types|std\.env)\b/,
  /\b(boolean|integer|real|time)_vector\b/,
  // Bit strings with a length or a sign, and decimal ones.
  /\b(\d+[us]?[boxd]|[us][box]|d)""/,
  /\bis\s+new\b/,
  /\bpackage\s+\w+\s+is\s+generic\b/,
  /\bgeneric\s*\(\s*(type|package|function|procedure)\b/,
  /\belse\s+generate\b|\b(elsif|case)\b(?:(?!\bthen\b|\bis\b)[^;])*\bgenerate\b/,
  // A logical operator that reduces a vector.
  /(<=|:=|\()\s*(n?and|n?or|xn?or)\b/,
  // An array whose elements have no bounds.
  /\bof\s+(std_u?logic_vector|(un)?signed|bit_vector)\s*;/,
  // A condition that is one name, which is mostly of type std_logic.
  /\b(if|elsif)\s+(not\s+)?(\w*(rst|reset)\w*)\s+then\b/,
]

/** A comment that names the standard settles it, for a file that shows none of the signs. */
const NAMES_2008 = /--.*\bvhdl[ -]?(20)?08\b/i

/** Words that VHDL-2008 reserves, used as names, and shared variables, which it allows only of protected types. */
const ONLY_BEFORE_2008 =
  /\b(context|default|force|release|parameter|property|sequence)\s*[:,]|\bshared\s+variable\b/

function readsOutputPort(code: string): boolean {
  const [, ports = '', body = ''] = /\bentity\b([^]*?)\barchitecture\b([^]*)/.exec(code) ?? []
  const outputs = new Set(
    [...ports.matchAll(/[(;]([\w\s,]+):\s*out\b/g)].flatMap(([, names]) => names!.match(/\w+/g) ?? []),
  )
  const expressions = body.match(/[<:]=[^;]*|\b(?:if|elsif)\b[^;]*?\bthen\b/g) ?? []
  // An attribute such as q'range does not read its port.
  return expressions.some((expression) =>
    expression.match(/\b\w+\b(?!')/g)?.some((name) => outputs.has(name)),
  )
}

function assignsConditionallyInProcess(code: string): boolean {
  const processes = code.split(/\bend\s+process\b/).slice(0, -1)
  return processes.some((text) => /[<:]=[^;]*\bwhen\b[^;]*\belse\b/.test(text.split(/\bprocess\b/).at(-1)!))
}

function shows2008(text: string): boolean {
  const code = codeOf(text)
  return (
    NAMES_2008.test(text) ||
    NEW_IN_2008.some((sign) => sign.test(code)) ||
    readsOutputPort(code) ||
    assignsConditionallyInProcess(code)
  )
}

/** For each of the files of one design. If one needs VHDL-2008, the others get it too, unless they cannot take it. */
export function needVhdl2008(texts: string[]): boolean[] {
  const shown = texts.map(shows2008)
  return texts.map(
    (text, index) => shown[index]! || (shown.includes(true) && !ONLY_BEFORE_2008.test(codeOf(text))),
  )
}
