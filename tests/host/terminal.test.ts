import { expect, test } from 'vitest'
import { refab } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'

const PROJECT = `format: 1
device: xc7z010
modules:
  "two\\nlines": { resources: { lut: 1 } }
  "\\e[2Jwipe\\x9b": { resources: { lut: 1 } }
schedule:
  - { module: "two\\nlines", start: 0, end: 1 }
`

test("control characters in users' names are spelt out, in results and in warnings", async () => {
  const { stdout, stderr } = await refab(scratch({ 'refab.yaml': PROJECT }), 'place', 'floorplan')
  expect(stdout).toMatch(/^pblock_0 +SLICE\S+ +two\\nlines$/m)
  expect(stderr).toContain('refab.yaml:5:3: warning: \\u001b[2Jwipe\\u009b is not in the schedule')
})

test.each([
  ['place', 'offline', 'tasks.csv', '--grid', '0x8'],
  ['circal', 'compile', 'a.circal', '-o', 'a.cal', '--array', 'x8'],
  ['cal', 'overlay', '-o', 'overlay', '--array', '8'],
])('a size that is not WxH is wrong usage of %s %s', async (...words) => {
  const { status, stderr } = await refab(scratch(), ...words)
  expect([status, stderr]).toEqual([2, expect.stringContaining('Write WxH, such as 64x48.')])
})
