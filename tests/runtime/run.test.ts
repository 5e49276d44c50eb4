// `refab run` on projects of sources. The counter is the tenants example's, so that synthesis is shared.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { refab, refabJson, startRefab } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'
import { examplePath } from '../support/image-board.ts'

const UP = { sources: 'up.v', top: 'up_counter' }
const counting = (start, end, more) => ({ module: 'up', start, end, inputs: { stb_i: 1, we_i: 1 }, ...more })

function project(spec, files = {}) {
  return scratch({
    'refab.yaml': JSON.stringify({ format: 1, device: 'xc7z010', modules: { up: UP }, ...spec }, null, 1),
    'up.v': readFileSync(join(examplePath('tenants'), 'rtl/up_counter.v')),
    ...files,
  })
}

test('the example audio runs from simulation images, with no warning', async () => {
  const { status, stdout, stderr } = await refab(examplePath('audio'), 'run', '--json')
  const { steps, simulated, verified, nextSteps } = JSON.parse(stdout)
  expect([status, simulated, verified]).toEqual([0, true, true])
  expect(steps.filter(({ outcome }) => outcome === 'finished')).toHaveLength(5)
  expect(nextSteps.join()).toContain('Vivado')
  expect(stderr).not.toContain('warning')
})

test("a resident module is reused for fewer bytes, and does not keep the last task's state", async () => {
  const folder = project({
    runtime: { slots: 2, cyclesPerUnit: 1 },
    schedule: [counting(0, 6), counting(7, 11)],
  })
  const { steps, tasks } = await refabJson(folder, 'run')
  const [first, second] = steps.filter(({ outcome }) => outcome !== 'finished')
  expect([second.outcome, second.partition]).toEqual(['resident', first.partition])
  expect(second.bytes).toBeLessThan(first.bytes)
  expect(tasks.map(({ name, registers }) => [name, registers.count])).toEqual([
    ['up #1', '0x5'],
    ['up #2', '0x3'],
  ])
})

test.each(['corrected', 'paper'])(
  'two tasks of one module take turns in it, each with its own state (%s)',
  async (method) => {
    const schedule = [counting(0, 12), counting(3, 6, { priority: 1 }), counting(4, 9, { priority: 1 })]
    const { tasks } = await refabJson(
      project({ runtime: { slots: 1, cyclesPerUnit: 1, method }, schedule }),
      'run',
    )
    expect(tasks.map(({ registers, spans }) => [registers.count, spans.at(-1).end])).toEqual([
      ['0xb', 20],
      ['0x2', 6],
      ['0x4', 11],
    ])
  },
)

test('slots keep out of keep-outs, and a task takes the one nearest to what it is wired to', async () => {
  const partitionNear = async (site) => {
    const floorplan = { keepOut: 'SLICE_X0Y0:SLICE_X21Y99', links: [{ from: 'up', to: site }] }
    const folder = project({ floorplan, runtime: { slots: 2 }, schedule: [counting(0, 1)] })
    const [{ steps }, built] = [await refabJson(folder, 'run'), await refabJson(folder, 'build')]
    const { sites, tasks } = built.floorplan.partitions.find(({ name }) => name === steps[0].partition)
    expect([tasks, Number(/X(\d+)/.exec(sites)[1]) > 21]).toEqual([[0], true])
    return sites
  }
  expect(await partitionNear('SLICE_X30Y0')).toMatch(/Y0:.*Y49$/)
  expect(await partitionNear('SLICE_X30Y99')).toMatch(/Y50:.*Y99$/)
})

test('a drawn partition counts as a slot, and a module that is pinned there waits for it', async () => {
  const floorplan = { partitions: { pblock_mine: { sites: 'SLICE_X2Y0:SLICE_X5Y49', modules: 'up' } } }
  const folder = project({ floorplan, runtime: { slots: 2 }, schedule: [counting(0, 2), counting(1, 2)] })
  expect((await refabJson(folder, 'run')).tasks[1].spans).toEqual([
    { start: 1, end: 2 },
    { start: 2, end: 3, partition: 'pblock_mine' },
  ])
})

test('a Circal module plays a trace once, through a preemption, and ends in the state that it leads to', async () => {
  // Ten events on a bus of 8 bits, so that i and j are in a second word.
  const circal =
    'A <- a B + (b c d e f g h) A\nB <- (a j) C\nC <- i D\nD <- a A\nQ <- j R\nR <- j Q\nS <- A * Q\n'
  const modules = { up: UP, ring: { circal: 'ring.circal', top: 'S' } }
  const playing = (start, cycles) => ({ module: 'ring', start, end: start + cycles, events: 'ring.trace' })
  const schedule = [playing(0, 40), counting(4, 6, { priority: 1 }), playing(50, 10)]
  const folder = project(
    { modules, schedule, bus: { dataWidth: 8 }, runtime: { slots: 1, cyclesPerUnit: 1 } },
    { 'ring.circal': circal, 'ring.trace': 'a\na j\nb\n-\ni\n' },
  )
  const { stdout, stderr } = await refab(folder, 'run')
  expect(stdout).toMatch(/ring is preempted[^]*t=42 {2}ring finishes in pblock_0: D R\n[^]*t=60 .*: C R\n/)
  expect(stderr.match(/warning: .*/g)).toEqual([
    'warning: ring.trace takes 14 cycles, but the task ends after 10.',
  ])
})

test('a module that cannot be simulated is named with the reason, and the others run', async () => {
  const modules = { up: UP, fft: { resources: { lut: 100 } } }
  const schedule = [counting(0, 8), { module: 'fft', start: 2, end: 4, priority: 1 }]
  const { status, stdout, stderr } = await refab(
    project({ modules, schedule, runtime: { slots: 1, cyclesPerUnit: 1 } }),
    'run',
  )
  expect(status).toBe(0)
  expect(stderr).toMatch(
    /refab.yaml:\d+:\d+: warning: fft cannot be simulated, because it is sized by resources/,
  )
  expect(stdout).toMatch(/fft would go into pblock_0[^]*t=10 {2}up finishes in pblock_0: dat_o=0x7/)
})

test('a served board runs by itself, and is preempted through its link', async () => {
  const schedule = [counting(0, 3), counting(1, 2, { priority: 1 })]
  const folder = project({ runtime: { slots: 1, secondsPerUnit: 0.01 }, schedule })
  const { line: board } = await startRefab(folder, 'board', 'virtual', '--device', 'xc7z010', '--xvc', '0')
  const { status, stdout, stderr } = await refab(folder, 'run', '--board', board)
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining('inputs are driven only on the board virtual'),
  ])
  expect(stdout).toMatch(/is preempted by up #2[^]*resumes in pblock_0[^]*read back as loaded/)
})

test.each([
  ['up has no input we to drive.', { schedule: [counting(0, 1, { inputs: { we: 1 } })] }],
  [
    'we_i takes values up to 1, but is given 2.',
    { schedule: [counting(0, 1, { inputs: { we_i: [0, 2] } })] },
  ],
  [
    'a is the name of another task too.',
    { schedule: [counting(0, 1, { name: 'a' }), counting(1, 2, { name: 'a' })] },
  ],
  ['up is not a Circal module', { schedule: [{ module: 'up', start: 0, end: 1, events: 'a.trace' }] }],
  ['cannot be given with inputs', { schedule: [counting(0, 1, { events: 'a.trace' })] }],
  ['of the size that the modules need. Ask for fewer', { runtime: { slots: 64 } }],
  ['but the limit is 100000000', { runtime: { cyclesPerUnit: 1e9 } }],
  ['a.bit is not the bitstream of any module.', { runtime: { locations: { 'a.bit': 'a.ll' } } }],
])('bad settings get their line and a reason: %s', async (message, spec) => {
  const { status, stderr } = await refab(project(spec), 'run')
  expect([status, stderr.split('\n').find((line) => line.includes(message))]).toEqual([
    1,
    expect.stringMatching(/^refab\.yaml:\d+:\d+: /),
  ])
})
