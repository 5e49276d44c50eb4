import { expect, test } from 'vitest'
import { handlers } from '#host/areas/start.ts'
import { cursorsAt, suggestionsAt } from '../../src/renderer/views/editor/yaml-completion.ts'

const { schema } = await handlers.schema()
const offeredAt = (marked) =>
  cursorsAt(marked.replace('|', ''), marked.indexOf('|')).flatMap((cursor) =>
    suggestionsAt(schema, cursor).map(({ label }) => label),
  )

test.each([
  ['format: 1\nde|\nmodules: {}', 'device', 'format'],
  ['modules:\n  a:\n    top: a\n    |\n', 'sources', 'top'],
  ['modules:\r\n  a: { resources: { lut: 1, |} }\r\n', 'bram', 'lut'],
  ['schedule:\n  - |', 'module', 'format'],
  ['schedule:\n  - { module: a, st|art: 0 }', 'start', 'module'],
  ['board: ba|', 'basys3', 'device'],
  ['flow: |', 'native', 'basys3'],
  ['system:\n  |', 'constraints', 'board'],
  ['bus: { protocol: | }', 'wishbone', 'dataWidth'],
])('%j offers %s and not %s', (marked, offered, withheld) => {
  expect(offeredAt(marked)).toContain(offered)
  expect(offeredAt(marked)).not.toContain(withheld)
})

test('nothing is offered in a comment', () => {
  expect(offeredAt('format: 1\n# de|')).toEqual([])
})
