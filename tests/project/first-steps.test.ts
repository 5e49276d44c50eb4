// Where a newcomer goes wrong, the answer says what to do.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { refab, refabJson } from '../support/cli.ts'
import { readText, scratch } from '../support/scratch.ts'

const projectOf = (lut, more = '') =>
  `format: 1\ndevice: xc7z020clg400-1\nmodules: { a: { resources: { lut: ${lut} } } }\n${more}`

test('a project is named by its folder or by its file', async () => {
  const root = scratch({ 'my project/refab.yaml': projectOf(100) })
  for (const command of [['build'], ['run'], ['place', 'floorplan'], ['bus', 'estimate']]) {
    expect(await refabJson(root, ...command, 'my project/refab.yaml')).toEqual(
      await refabJson(root, ...command, 'my project'),
    )
  }
})

test('the starter builds with nothing to mend, and adds', async () => {
  const root = scratch()
  await refab(root, 'new', '.', '--example', 'starter')
  const { stdout, stderr } = await refab(root, 'build', '--run')
  // A hundred cycles, of which the first is the reset.
  expect(stdout).toMatch(new RegExp(`dat_o=0x${(2 * 99).toString(16)} [^]*1\\. Let Vivado`))
  expect(stderr).not.toContain('warning')
})

test('the count of implementations is that of the script, also where tasks may start in any slot', async () => {
  const modules = Object.fromEntries([...'abc'].map((name) => [name, { resources: { lut: 100 } }]))
  const spec = { format: 1, device: 'xc7z010', modules, runtime: { slots: 2 } }
  const root = scratch({ 'refab.yaml': JSON.stringify(spec) })
  const { score } = await refabJson(root, 'build')
  expect([score.implementations, readText(root, 'out/dfx.tcl').match(/out_of_context/g).length]).toEqual([
    6, 6,
  ])
})

test('many partials in another folder are listed in the report, as lines to paste, and not in the next step', async () => {
  const modules = Object.fromEntries([...'abcdef'].map((name) => [name, { resources: { lut: 100 } }]))
  const spec = { format: 1, device: 'xc7z010', modules, runtime: { slots: 3 } }
  const root = scratch({ 'refab.yaml': JSON.stringify(spec) })
  expect((await refabJson(root, 'build', '-o', 'far')).nextSteps.join()).toContain(
    'its line under After Vivado',
  )
  const listed = readText(root, 'far/report.html')
    .match(/bitstream: \[.*?\]/g)
    .flatMap((line) => parse(line).bitstream)
  const written = [...readText(root, 'far/dfx.tcl').matchAll(/-cell \S+ (\S+\.bit)/g)]
  expect(listed.sort()).toEqual(written.map(([, file]) => `far/${file}`).sort())
})

test('the wrong folder is told apart from one that is not there', async () => {
  const root = scratch({ 'refab.yaml': projectOf(100), 'rtl/deep/a.v': '' })
  expect((await refab(join(root, 'rtl/deep'), 'build')).stderr).toContain(
    `has no refab.yaml, but ${root} has.`,
  )
  for (const command of ['build', 'import'])
    expect((await refab(root, command, 'nope')).stderr).toContain(`${join(root, 'nope')} does not exist.`)
})

test('when nothing is placed, the next step is to make room', async () => {
  expect((await refabJson(scratch({ 'refab.yaml': projectOf(30_000) }), 'build')).nextSteps).toEqual([
    expect.stringMatching(/^No task has a partition/),
  ])
})

test('a run that fails after its build says that the build is there', async () => {
  const root = scratch({ 'refab.yaml': projectOf(100, 'runtime: { cyclesPerUnit: 1e9 }') })
  expect(await refab(root, 'build', '--run')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('The build is in out, but the run failed.'),
  })
  expect(existsSync(join(root, 'out/dfx.tcl'))).toBe(true)
})

const FILES = {
  'p.circal': 'P <- a P\n',
  'p.trace': 'a\n',
  't.csv': 'name,width,height,start,end\na,1,1,0,1\n',
}

test.each([
  [
    'circal run p.circal --events p.trace --engine reference --terms 2',
    '--terms has no effect with --engine reference',
  ],
  ['circal compile p.circal -o p.v --array 8x8', '--array has no effect with Verilog or VHDL output'],
  [
    'place offline t.csv --grid 2x2 --algorithm sa --seconds 1',
    '--seconds has no effect with --algorithm sa',
  ],
])('%s is told of the option that does nothing', async (line, warning) => {
  expect(await refab(scratch(FILES), ...line.split(' '))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(`warning: ${warning}.`),
  })
})

test('a result whose name ends in .gz is gzipped', async () => {
  const root = scratch({ 'a.cal': '0000 01\n' })
  await refabJson(root, 'cal', 'compress', 'a.cal', '-o', 'b.cal.gz')
  expect(`${gunzipSync(readFileSync(join(root, 'b.cal.gz')))}`).toBe('0000 01\n')
})
