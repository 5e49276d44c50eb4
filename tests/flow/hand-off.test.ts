// The next steps of a project that preempts, followed as a user would. Partials cut from a blank design stand in
// for Vivado's.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { readBack } from '#board/readback.ts'
import { virtualPort } from '#board/virtual/port.ts'
import { cutBitstream, encodeFull, writeStream } from '#engines/xc7/bitstream'
import { parsePart } from '#engines/xc7/device'
import { reachBus } from '#runtime/static-check.ts'
import { refabJson } from '../support/cli.ts'
import { readText, scratch } from '../support/scratch.ts'

const { device } = parsePart('xc7z010')
const SMALL = { resources: { lut: 100 } }

const MOVING = {
  modules: { a: SMALL, b: SMALL, c: SMALL },
  runtime: { slots: 2 },
  schedule: [
    { name: 'low', module: 'a', start: 0, end: 10, priority: 1 },
    { module: 'b', start: 1, end: 4, priority: 2 },
    { module: 'c', start: 2, end: 9, priority: 3 },
  ],
}

const projectFile = (spec) => JSON.stringify({ format: 1, device: 'xc7z010clg400-1', ...spec })

async function handedOff(spec) {
  const folder = scratch({ 'refab.yaml': projectFile(spec) })
  const { nextSteps, floorplan } = await refabJson(folder, 'build')
  const before = await refabJson(folder, 'run')

  const blank = await readBack(virtualPort(device), device).then(encodeFull)
  writeFileSync(join(folder, 'static.bit'), writeStream(blank, 'bit'))
  const modules = {}
  for (const [, module, partition] of readText(folder, 'out/dfx.tcl').matchAll(
    /vivado\/(\w)_(pblock_\d+)\.bit/g,
  )) {
    const { region } = floorplan.partitions.find(({ name }) => name === partition)
    const file = `${module}_${partition}.bit`
    writeFileSync(join(folder, file), writeStream(cutBitstream(blank, region, true), 'bit'))
    ;(modules[module] ??= { ...spec.modules[module], bitstream: [] }).bitstream.push(file)
  }
  const runWith = (more) => {
    const runtime = { ...spec.runtime, ...more }
    writeFileSync(
      join(folder, 'refab.yaml'),
      projectFile({ ...spec, static: 'static.bit', modules, runtime }),
    )
    return refabJson(folder, 'run')
  }
  return { nextSteps, before, runWith }
}

const spansOf = ({ tasks }) => tasks.map(({ spans }) => spans)

test('a move is announced, with what happens without it and the line that allows it', async () => {
  const { nextSteps, before, runWith } = await handedOff(MOVING)
  expect(nextSteps.join('\n')).toMatch(/vivado -mode[^]*pick up[^]*low resumes in another/)
  const step = nextSteps.find((each) => each.includes('compatible'))
  expect(step).toContain('will end at 17, not 12')
  expect((await runWith({})).steps.at(-1).time).toBe(17)

  const moving = await runWith(parse(/compatible: .*/.exec(step)[0]))
  expect(moving.steps.find(({ outcome }) => outcome === 'resumed')).toMatchObject({ from: 'pblock_0' })
  expect([spansOf(moving), moving.nextSteps]).toEqual([spansOf(before), []])
})

test('a task that has a partition only by preempting is built too', async () => {
  const large = { resources: { lut: 9000 } }
  const schedule = [
    { module: 'a', start: 0, end: 10 },
    { module: 'b', start: 2, end: 3, priority: 1 },
  ]
  const { nextSteps, before, runWith } = await handedOff({ modules: { a: large, b: large }, schedule })
  const after = await runWith({})
  expect(after.steps.map(({ module, outcome }) => `${module} ${outcome}`).join()).toBe(
    'a loaded,a preempted,b loaded,b finished,a resumed,a finished',
  )
  expect(spansOf(after)).toEqual(spansOf(before))
  expect(nextSteps.join()).not.toContain('compatible')
})

test('a real board with a static design of release 0.1.0, which has no bridge, is warned of', async () => {
  const warnings = async (virtual, isCurrent) => {
    const given = []
    const system = { isCurrent, silenceHint: () => 'Check it.' }
    const implementation = { staticDesign: { file: 'static.bit' }, system, bus: {} }
    await reachBus({ virtual }, implementation, { warn: ({ message }) => given.push(message) })
    return given
  }
  expect(await warnings(false, false)).toEqual([
    expect.stringContaining('in reset until your own bus master'),
  ])
  expect(await warnings(true, false)).toEqual([])
  await expect(warnings(false, true)).rejects.toThrow(
    'static.bit was loaded, but its bus does not answer. Check it.',
  )
})
