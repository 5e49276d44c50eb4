import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { htmlTable } from '#flow/report/html.ts'
import { Folder } from '#io/folder.ts'
import { writeOutputFolder } from '#io/output-folder.ts'
import { refabJson, runProgram } from '../support/cli.ts'
import { readText, scratch } from '../support/scratch.ts'

const job = { signal: new AbortController().signal, warn() {}, log() {}, progress() {} }
const write = (root, files) =>
  writeOutputFolder(new Folder({ root, confined: true }, job.warn), 'out', new Map(files), job)

test('two writers of one folder at once never swap the contents of their files', async () => {
  const root = scratch()
  const sets = ['a', 'b'].map((stem) => Array.from({ length: 40 }, (_, index) => `${stem}${index}`))
  await Promise.all(
    sets.map((names) =>
      write(
        root,
        names.map((name) => [name, name]),
      ),
    ),
  )
  for (const name of sets.flat()) expect(readText(root, 'out', name)).toBe(name)
})

test('what a killed writer had staged is cleared away', async () => {
  const { stdout: pid } = await runProgram(process.execPath, ['-p', 'String(process.pid)'])
  const root = scratch({ [`out/.refab-staging_${pid.trim()}_x/0`]: 'half' })
  await write(root, [['a', 'a']])
  expect(readdirSync(join(root, 'out')).sort()).toEqual(['.refab-files.json', 'a'])
})

test("the report's tables keep small times", () => {
  expect(htmlTable(['Start'], [[0.00025], [0.1 + 0.2], [12000]]).match(/[\d.,]+(?=<\/td)/g)).toEqual([
    '0.00025',
    '0.3',
    '12,000',
  ])
})

test('the next steps can be pasted, whatever the output folder is called', async () => {
  const text = 'format: 1\ndevice: xc7a35tcpg236-1\nmodules:\n  a: { resources: { lut: 50 } }\n'
  const output = "Jo's $out, #1"
  const steps = (await refabJson(scratch({ 'refab.yaml': text }), 'build', '-o', output)).nextSteps.join('\n')
  const { stdout } = await runProgram('sh', ['-c', `printf %s ${/-source (.*)/.exec(steps)[1]}`])
  expect(stdout).toBe(`${output}/dfx.tcl`)
  expect(parse(/bitstream: (.*)/.exec(steps)[1])).toEqual([`${output}/vivado/a_pblock_0.bit`])
})
