// The report's section on how each module is connected.
import type { Adapter, RegisterEntry } from '#engines/adapters'
import { escapeXml, hex } from '#engines/base/text'
import { htmlTable } from '../report/html.ts'

const HEADINGS = ['Offset', 'Register', 'Bits', 'Access', 'Meaning']

const rowOf = ({ offset, name, width, access, description }: RegisterEntry): (string | number)[] => [
  hex(offset, 3),
  name,
  width,
  access,
  description,
]

/** `adapters` is by module. With none, there is no section. */
export function registerMapSections(adapters: Map<string, Adapter>): { title: string; html: string }[] {
  const parts = [...adapters].flatMap(([module, { summary, registers }]) => [
    `<h3>${escapeXml(module)}</h3>`,
    `<p>${escapeXml(summary)}</p>`,
    ...(registers.length > 0 ? [htmlTable(HEADINGS, registers.map(rowOf))] : []),
  ])
  return parts.length > 0 ? [{ title: 'Register maps', html: parts.join('\n') }] : []
}
