import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { LinkError } from '#board/link/link.ts'
import { verifyFrames } from '#board/verify.ts'
import { lookUpBoard } from '#io/boards.ts'
import { lookUpPart } from '#io/parts.ts'
import { keepSelftest, unprovenNotice } from '#io/selftest-results.ts'
import { listDevelopmentBoards } from '#library/board/development-boards.ts'
import { loadStack } from '#library/board/load-files.ts'
import { buildTestDesign, testProject } from '#library/selftest/design.ts'
import { onlyBoardWith } from '#library/selftest/development-board.ts'
import { CHECKS, runChecks } from '#library/selftest/run-checks.ts'
import { FABRIC, noChipdb, refabWithChipdb, serveWithChipdb } from '../support/chipdb.ts'
import { refab, startRefab } from '../support/cli.ts'
import { boardThat } from '../support/false-beliefs.ts'
import { contextIn } from '../support/job.ts'
import { readText, scratch } from '../support/scratch.ts'

const namesOf = ({ checks }, wanted) =>
  checks.filter(({ outcome }) => outcome === wanted).map(({ name }) => name)
const checkOf = ({ checks }, wanted) => checks.find(({ name }) => name === wanted)

function useOwnState() {
  const before = process.env.REFAB_STATE
  process.env.REFAB_STATE = scratch()
  onTestFinished(() => void (process.env.REFAB_STATE = before))
}

const UNPROVEN =
  "Refab's own bitstreams have not yet been shown to work on a real xc7a35t. Try refab board selftest first."

describe.skipIf(noChipdb)('on a board', () => {
  let design
  beforeAll(async () => {
    vi.stubEnv('REFAB_CHIPDB', FABRIC)
    design = await buildTestDesign(lookUpBoard('basys3'), contextIn(scratch()))
    return () => vi.unstubAllEnvs()
  })

  test('the command passes over XVC, and its report names nothing of the machine', async () => {
    useOwnState()
    const root = scratch({
      'mine/refab.yaml': 'format: 1\nboard: basys3\nmodules: { a: { sources: a.v } }\n',
    })
    const address = await serveWithChipdb(root, 'xc7a35t', '--xvc', '0')
    const { status, stdout, stderr } = await refabWithChipdb(
      root,
      ...['board', 'selftest', 'mine', '--board', address, '-o', 'report.json'],
    )
    expect(status, stdout + stderr).toBe(0)
    expect(stdout).toContain('Every check passed. The board holds the self-test')
    const text = readText(root, 'report.json')
    const report = JSON.parse(text)
    expect(report).toMatchObject({
      part: 'xc7a35t',
      idcode: expect.stringMatching(/^0x.362D093$/),
      link: 'xvc',
      virtual: true,
    })
    expect(namesOf(report, 'passed')).toEqual(CHECKS.map(({ name }) => name))
    for (const { evidence } of report.checks) expect(evidence.some(({ expected }) => expected)).toBe(true)
    expect(text).not.toMatch(/[/\\]|localhost|127\.0/)
    expect(await unprovenNotice('xc7a35t')).toBe(UNPROVEN)
  })

  const AFTER_RESTORE = [
    'lut-memory-restore',
    'relocation',
    'slicem-restore',
    'block-ram-restore',
    'block-ram-bit',
  ]
  const allAfter = (name) =>
    CHECKS.slice(CHECKS.findIndex((check) => check.name === name) + 1).map((check) => check.name)

  test.each([
    ['never starts up', 'bitstream', allAfter('bitstream')],
    ['has no bridge', 'bridge', allAfter('bridge')],
    ['takes no LUTs from a partial', 'partial', allAfter('partial')],
    ['steps one cycle too many', 'clock-gate', []],
    [
      'reads a wrong bit back',
      'readback',
      ['capture', 'polarity', 'masked-restore', 'restore', ...AFTER_RESTORE],
    ],
    ['resets the columns beside a load', 'neighbour', ['masked-reset', ...allAfter('polarity')]],
    ['has control frames that mask nothing', 'masked-reset', allAfter('polarity')],
    ['captures nothing', 'capture', ['polarity', 'masked-restore', 'restore', ...AFTER_RESTORE]],
    ['captures with the other polarity', 'polarity', ['restore', ...AFTER_RESTORE]],
    ['masks nothing after a capture', 'masked-restore', ['restore', ...AFTER_RESTORE]],
    ['restores what was last captured, whatever is written', 'restore', AFTER_RESTORE],
    ['has no shift registers', 'lut-memory', ['lut-memory-restore']],
    ['ignores GLUTMASK_B', 'lut-memory-restore', []],
    ['has a slot that is unlike its twin', 'relocation', ['slicem-restore']],
    ['has the LUTs of SLICEMs in another order', 'slicem', allAfter('slicem')],
    ['restores nothing in SLICEMs', 'slicem-restore', []],
    ['takes no settings for block RAM', 'block-ram', allAfter('block-ram')],
    ['has a block RAM that ignores a restore', 'block-ram-restore', ['block-ram-bit']],
    ['sets no bit in a readback of block RAM', 'block-ram-bit', []],
    ['takes a write of block RAM with that bit', 'block-ram-bit', []],
  ])('a chip that %s fails %s alone', async (fault, failed, skipped) => {
    const findings = await runChecks(boardThat(design, fault).port, design, contextIn('.'))
    expect(namesOf(findings, 'failed')).toEqual([failed])
    expect(namesOf(findings, 'skipped')).toEqual(skipped)
    for (const name of skipped)
      expect(checkOf(findings, name).reason).toBe(`It rests on ${failed}, which failed.`)
    expect(findings.outcome).toBe('failed')
    expect(findings.boardState).toMatch(failed === 'bitstream' ? /may be blank/ : /every slot empty/)
  })

  test('a cancel ends it between two checks, with the slots emptied', async () => {
    const { port } = boardThat(design)
    const stop = new AbortController()
    const progress = (message) => message === 'Checking partial' && stop.abort()
    const findings = await runChecks(port, design, { ...contextIn('.'), signal: stop.signal, progress })
    expect(findings.outcome).toBe('interrupted')
    expect(namesOf(findings, 'passed')).toEqual(['bitstream', 'bridge', 'partial'])
    expect((await verifyFrames(port, design.backEnd.staticDesign.bitstream.view)).matches).toBe(true)
  })

  test('a lost link blames no belief, and its address stays out of the report', async () => {
    const { port } = boardThat(design)
    const context = contextIn('.')
    const cut = () => Promise.reject(new LinkError('usb:210183A1 was unplugged.'))
    context.progress = (message) =>
      message === 'Checking bridge' && Object.assign(port, { bus: cut, idcode: cut, write: cut })
    const findings = await runChecks(port, design, context)
    expect(findings).toMatchObject({
      outcome: 'interrupted',
      boardState: expect.stringMatching(/Switch it off/),
    })
    expect(checkOf(findings, 'bridge')).toMatchObject({ outcome: 'skipped', reason: 'The link failed.' })
    expect(JSON.stringify(findings)).not.toContain('210183A1')
    expect(context.warnings[0].message).toContain('was unplugged')
  })

  test('a partial that fails its audit is not sent', async () => {
    const { port } = boardThat(design)
    const load = vi.spyOn(port, 'load')
    const backEnd = { ...design.backEnd, findFaults: () => ['has a wire with two drivers.'] }
    const findings = await runChecks(port, { ...design, backEnd }, contextIn('.'))
    expect(load.mock.calls.map(([, kind]) => kind)).toEqual(['full', 'full'])
    expect(findings.outcome).toBe('interrupted')
    expect(checkOf(findings, 'partial').reason).toMatch(/two drivers\. It was not loaded/)
  })

  test('a native load onto silicon says that it is unproven, until a real board has passed', async () => {
    useOwnState()
    async function linesOfLoad(virtual, design) {
      const log = vi.fn()
      const { file, bitstream } = staticDesign
      const header = { ...bitstream.container.header, ...(design && { design }) }
      const stack = [{ file, bitstream: { ...bitstream, container: { ...bitstream.container, header } } }]
      await loadStack({ ...port, virtual }, stack, { force: false, lasts: false }, { ...contextIn('.'), log })
      return log.mock.calls.flat()
    }
    const { staticDesign } = design.backEnd
    const { port } = boardThat(design)
    expect(await linesOfLoad(false)).toEqual([UNPROVEN])
    expect(await linesOfLoad(false, 'blink;REFAB=IMPLEMENTED')).toEqual([UNPROVEN])
    expect(await linesOfLoad(false, 'blink;UserID=0XFFFFFFFF')).toEqual([])
    expect(await linesOfLoad(true)).toEqual([])
    await keepSelftest({ part: 'xc7a35t', virtual: false, outcome: 'passed', checks: [] })
    expect(await linesOfLoad(false)).toEqual([])
  })
})

test('only a finished report from a physical board of the same part counts, and a failed one is named', async () => {
  useOwnState()
  const passed = { part: 'xc7a35t', virtual: false, outcome: 'passed', checks: [] }
  for (const other of [{ virtual: true }, { part: 'xc7z020' }, { outcome: 'interrupted' }])
    await keepSelftest({ ...passed, ...other })
  expect(await unprovenNotice('xc7a35t')).toBe(UNPROVEN)
  await keepSelftest({ ...passed, outcome: 'failed', checks: [{ name: 'polarity', outcome: 'failed' }] })
  expect(await unprovenNotice('xc7a35t')).toBe(
    "The last refab board selftest of a real xc7a35t failed at polarity, so Refab's own bitstreams may not work on it.",
  )
})

test('every known board has slots for it', () => {
  for (const board of listDevelopmentBoards()) expect(testProject(board).spec.floorplan.area).toHaveLength(1)
})

test('a board is taken from its part only if no other has that part', () => {
  expect(onlyBoardWith(lookUpPart('xc7z010').device).name).toBe('zybo-z7-10')
  expect(() => onlyBoardWith({ part: 'xc7a200t' })).toThrow(/knows no development board with that part/)
})

test('the command refuses a board that it cannot name or reach, before it builds anything', async () => {
  const root = scratch()
  const { line: address } = await startRefab(root, 'board', 'virtual', '--device', 'xc7a35t', '--xvc', '0')
  const refusals = [
    [['--board', address], 'as arty-a7-35, basys3 and cmod-a7-35 have. Say which it is with --for'],
    [['--board', address, '--for', 'zedboard'], 'is for xc7z020, but the board is an xc7a35t'],
    [['--board', 'virtual'], 'Name a development board with --for'],
    [['--board', `serial:${root}/none`], 'needs usb or xvc://'],
    [['--board', 'virtual', '--for', 'basys3'], 'The self-test needs'],
  ]
  for (const [args, message] of refusals)
    expect(await refab(root, 'board', 'selftest', ...args)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    })
})
