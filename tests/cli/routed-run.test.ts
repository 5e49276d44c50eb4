// The main job on real input: import Vivado's files, then swap and preempt modules whose logic executes.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readContainer, writeBit } from '#engines/xc7/bitstream'
import { jsonWithChipdb, noChipdb, refabWithChipdb, runConsole, serveWithChipdb } from '../support/chipdb.ts'
import { refab, refabJson } from '../support/cli.ts'
import { corpusBytes } from '../support/corpus.ts'
import { REGION_1, REGION_3, bitsOf, getPins, prioFolder, showByte } from '../support/prio.ts'
import { readText, scratch } from '../support/scratch.ts'

const driveByte = ({ base }, byte) => [
  { write: base + 4, value: 0 },
  { write: base, value: byte },
]

/** The GPIO module is preempted by the UART, while its neighbour runs on. */
const SCHEDULE = [
  {
    module: 'gpio1',
    start: 0,
    end: 10,
    transfers: [...driveByte(REGION_1, 0xa5), { read: REGION_1.base + 4, expect: 0 }],
  },
  { module: 'gpio3', start: 0, end: 20, transfers: driveByte(REGION_3, 0x3c) },
  { module: 'uart1', start: 3, end: 6, priority: 1 },
]

let imported

/** The files are imported once, and each test gets a copy of the project. */
async function importPrio(schedule, more = '') {
  const folder = prioFolder()
  if (!imported) {
    await jsonWithChipdb(folder, 'import', '.')
    imported = readText(folder, 'refab.yaml')
  }
  writeFileSync(
    join(folder, 'refab.yaml'),
    schedule
      ? `${imported}schedule: ${JSON.stringify(schedule)}
${more}`
      : imported,
  )
  return folder
}

/** After each step: the levels of a region's pins. A pin that no step has named is at `first`. */
function levelsAfterSteps(steps, { pins }, first) {
  const levels = {}
  return steps.map((step) => {
    Object.assign(levels, step.pins)
    return pins.map((pin) => levels[pin] ?? first).join('')
  })
}

describe.skipIf(noChipdb)('refab run on imported bitstreams', () => {
  test('executes each module, and gives the digest that it gives without the database', async () => {
    const folder = await importPrio()
    const [run, plain] = [await jsonWithChipdb(folder, 'run'), await refabJson(folder, 'run')]
    expect(run).toMatchObject({ executed: true, verified: true, framesSha256: plain.framesSha256 })
    expect(plain.framesSha256).toMatch(/^[\da-f]{64}$/)
    expect(plain.executed).toBeUndefined()
    // The UART's line idles high, where the GPIO module had let it go.
    expect(run.steps.find(({ module }) => module === 'uart1').pins).toEqual({ V18: 1 })
  })

  test.each(['virtual', 'served'])(
    'a preempted GPIO module drives its pins as before, on a %s board',
    async (kind) => {
      const folder = await importPrio(SCHEDULE)
      const board = kind === 'served' ? await serveWithChipdb(folder, 'xc7z020', '--xvc', '0') : kind
      const { steps, verified } = await jsonWithChipdb(folder, 'run', '--board', board)
      const byte = bitsOf(0xa5).join('')
      const shown = levelsAfterSteps(steps, REGION_1, 0)
      expect(steps.map(({ module, outcome }, index) => `${module} ${outcome} ${shown[index]}`)).toEqual([
        `gpio1 loaded ${byte}`,
        `gpio3 loaded ${byte}`,
        `gpio1 preempted ${byte}`,
        'uart1 loaded z1zzzzzz',
        'uart1 finished z1zzzzzz',
        `gpio1 resumed ${byte}`,
        `gpio1 finished ${byte}`,
        `gpio3 finished ${byte}`,
      ])
      expect(new Set(levelsAfterSteps(steps, REGION_3, 0).slice(1))).toEqual(new Set([bitsOf(0x3c).join('')]))
      expect(steps[6].reads).toEqual([{ address: '0x41210004', value: 0 }])
      expect(verified).toBe(true)
    },
  )

  test('a read that is not as expected fails the run, at its line', async () => {
    const folder = await importPrio([
      { module: 'gpio1', start: 0, end: 1, transfers: [{ read: REGION_1.base + 4, expect: 5 }] },
    ])
    const { status, stderr } = await refabWithChipdb(folder, 'run')
    expect(status).toBe(1)
    expect(stderr).toMatch(
      /refab.yaml:\d+:\d+: .*gpio1 read 0x000000FF at 0x41210004, but 0x00000005 was expected/,
    )
  })

  test('transfers are refused where nothing could play them', async () => {
    const folder = await importPrio(SCHEDULE)
    expect(await refab(folder, 'run')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('refab chipdb install'),
    })
    const projectWith = (transfer) =>
      scratch({
        'refab.yaml': `format: 1\ndevice: xc7z020\nmodules: { m: { resources: { lut: 9 } } }\nschedule: [{ module: m, start: 0, end: 1, transfers: [${transfer}] }]`,
      })
    expect((await refab(projectWith('{ read: 0 }'), 'run')).stderr).toContain(
      'm has transfers, but no bitstream or simulation image to play them on',
    )
    expect((await refab(projectWith('{ write: 0 }'), 'run')).stderr).toContain(
      'must be { write: ADDRESS, value: VALUE }',
    )
  })

  test('a move that runtime.compatible allows is warned of, with the routes that it cuts', async () => {
    const folder = await importPrio(
      [SCHEDULE[0]],
      'runtime: { compatible: [[SLICE_X40Y50:SLICE_X43Y99, SLICE_X40Y100:SLICE_X43Y149]] }',
    )
    const { status, stderr } = await refabWithChipdb(folder, 'run')
    expect(status).toBe(0)
    expect(stderr).toMatch(
      /warning: moved to SLICE_X40Y100:SLICE_X43Y149, gpio1.bit cuts routes of the static design/,
    )
  })

  test('board save and restore bring a replaced module back, and warn of a move that cuts routes', async () => {
    const folder = prioFolder()
    const board = ['--board', await serveWithChipdb(folder, 'xc7z020', '--xvc', '0')]
    const play = async (script) =>
      (await runConsole(folder, script, ...board, '--device', 'xc7z020clg400')).stdout
    const before = await play(`load static.bit gpio1.bit\n${showByte(REGION_1, 0xc9)}\n${getPins(REGION_1)}`)
    expect(before.match(/=./g).join('')).toBe(`=${bitsOf(0xc9).join('=')}`)
    await jsonWithChipdb(folder, 'board', 'save', '--bitstream', 'gpio1.bit', '-o', 'gpio.ctx', ...board)
    expect(await play(`load uart1.bit\n${getPins(REGION_1)}`)).not.toBe(before)
    const restored = await refabWithChipdb(folder, 'board', 'restore', 'gpio.ctx', ...board)
    expect([restored.status, restored.stderr]).toEqual([0, expect.not.stringContaining('static.bit')])
    expect(await play(getPins(REGION_1))).toBe(before)
    const moved = await refabWithChipdb(
      folder,
      'board',
      'restore',
      'gpio.ctx',
      '--to',
      'SLICE_X40Y100',
      ...board,
    )
    expect([moved.status, moved.stderr]).toEqual([
      0,
      expect.stringContaining('gpio1 cuts routes of the static design'),
    ])
  })
})

describe.skipIf(noChipdb)('refab import with the database', () => {
  const withHeaderOf = (model, name) =>
    writeBit(readContainer(corpusBytes(model)).header, readContainer(corpusBytes(name)).words)

  test("leaves out another static design's partial, whatever its header says", async () => {
    const folder = prioFolder()
    writeFileSync(
      join(folder, 'foreign.bit'),
      withHeaderOf('z020_prio_pr1_gpio.bit', 'z020_priolinux_pr0_gpio.bit'),
    )
    const leftOut = ({ files }) =>
      files.flatMap(({ file, leftOut }) => (leftOut ? `${file}: ${leftOut}` : []))
    expect(leftOut(await refabJson(folder, 'import', '.'))).toEqual([])
    rmSync(join(folder, 'refab.yaml'))
    expect(leftOut(await jsonWithChipdb(folder, 'import', '.'))).toEqual([
      expect.stringMatching(/^foreign.bit: it does not belong to static.bit: it cuts routes/),
    ])
  })

  test('takes the full bitstream that the partials fit, and not the likeliest by name', async () => {
    const folder = prioFolder()
    copyFileSync(join(folder, 'static.bit'), join(folder, 'top.bit'))
    await jsonWithChipdb(folder, 'bit', 'merge', 'top.bit', 'foreign.bit', '-o', 'static.bit')
    await jsonWithChipdb(folder, 'import', '.')
    expect(readText(folder, 'refab.yaml')).toContain('static: top.bit')
  })
})
