// The default example, placed and routed, on every kind of link. All of it shares one build through the cache.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { ScanChain, shiftRegister } from '#board/served/scan-chain.ts'
import { xc7Tap } from '#board/served/xc7-tap.ts'
import { OnlinePlacer } from '#engines/floorplan/grid'
import { chooseTemplates } from '#engines/scheduler'
import { parsePart } from '#engines/xc7/device'
import { relocate } from '#engines/xc7/slots'
import { handlers as board } from '#host/areas/board.ts'
import { handlers as run } from '#host/areas/run.ts'
import { createContext } from '#host/context.ts'
import { createVirtualBoard } from '#library/board/attach.ts'
import { parseCommand, withConsole } from '#library/console/index.ts'
import { PinNames } from '#library/board/pin-names.ts'
import { FtdiModel } from '../../board/rigs/ftdi-model.ts'
import { FABRIC, jsonWithChipdb, noChipdb, refabWithChipdb, serveWithChipdb } from '../../support/chipdb.ts'
import { refab, refabJson, runProgram } from '../../support/cli.ts'
import { readText, scratch } from '../../support/scratch.ts'
import { lacks } from '../../support/tools.ts'

const usb = vi.hoisted(() => ({ devices: [] }))
vi.mock('usb', () => ({ usb: { getDevices: async () => usb.devices } }))
vi.mock('#engines/xc7/slots', { spy: true })
vi.mock('#engines/scheduler', { spy: true })

const { device } = parsePart('xc7a35t')
const [IDCODE, USERCODE] = [0x09, 0x08]

/** Time on a board that runs by itself is waiting, which the tests can do without. */
async function newExample() {
  const folder = scratch()
  await refab(folder, 'new', '.')
  writeFileSync(
    join(folder, 'refab.yaml'),
    readText(folder, 'refab.yaml').replace('secondsPerUnit: 0.5', 'secondsPerUnit: 0'),
  )
  return folder
}

function expectWholeJob({ steps, tasks, verified }) {
  const checksum = steps.filter(({ name }) => name === 'checksum')
  expect(checksum.map(({ outcome }) => outcome)).toEqual(['loaded', 'preempted', 'resumed', 'finished'])
  expect([checksum[2].from, checksum[3].reads[0].value, verified]).toEqual([
    checksum[0].partition,
    0x352441c2,
    true,
  ])
  expect(tasks.find(({ name }) => name === 'guard').states).toEqual(['Open', 'Locked'])
  expect(steps.findLast(({ name }) => name === 'sort').reads.map(({ value }) => value)).toEqual([
    42, 777, 1999,
  ])
  return checksum
}

test('with no database it runs unrouted, and says so', async () => {
  const folder = await newExample()
  const { implementation, run: result } = await refabJson(folder, 'build', '--run')
  expect(implementation).toMatchObject({ routed: false, slots: 4, static: 'bitstreams/static.bit' })
  expectWholeJob(result)
  expect((await refab(folder, 'run')).stdout).toMatch(
    /\nThe modules ran unrouted .*: refab chipdb install\n$/,
  )
})

describe.skipIf(noChipdb)('placed and routed', () => {
  let folder, built

  beforeAll(async () => {
    vi.stubEnv('REFAB_CHIPDB', FABRIC)
    folder = await newExample()
    built = await jsonWithChipdb(folder, 'build', '--run')
    return () => vi.unstubAllEnvs()
  })

  function contextWith({ signal = new AbortController().signal, heard = () => {}, root = folder } = {}) {
    const said = []
    const context = createContext({ root, confined: false }, signal, (update) => {
      if (update.kind === 'log') said.push(update.line)
      heard(update)
    })
    return Object.assign(context, { said })
  }

  /** A board behind the model of a USB cable. It does not say that it is virtual, so Refab takes it for silicon. */
  function plugIn() {
    const chip = createVirtualBoard(device)
    const tap = xc7Tap(chip)
    const own = { [IDCODE]: device.idcode, [USERCODE]: 0xffffffff }
    const select = (instruction) => {
      const register = tap.select(instruction)
      return instruction in own ? shiftRegister(32, () => own[instruction]) : register
    }
    const cable = new FtdiModel(new ScanChain([{ ...tap, select }]), {})
    usb.devices = [cable]
    const pads = new PinNames(device, 'cpg236')
    const isPwmRunning = () =>
      new Set(Array.from({ length: 300 }, () => (chip.run(1), chip.padLevel(pads.padOf('U16'))))).size === 2
    return { cable, isPwmRunning }
  }

  test('one command builds it, meets its clock, and shows the preemption on the LEDs', async () => {
    const { implementation, run: result, nextSteps } = built
    expect([implementation.routed, implementation.clockMHz, result.executed, nextSteps]).toEqual([
      true,
      100,
      true,
      [],
    ])
    expect(implementation.modules.map(({ name, slots, fmaxMHz }) => [name, slots, fmaxMHz >= 100])).toEqual([
      ['pwm', 1, true],
      ['crc32', 1, true],
      ['sorter', 2, true],
      ['door', 1, true],
    ])
    // The low byte of the checksum is 0xc2.
    const lit = (level) => ({ led9: level, led14: level, led15: level })
    expect(
      expectWholeJob(result)
        .slice(0, 3)
        .map(({ pins }) => pins),
    ).toMatchObject([lit(1), lit(0), lit(1)])
    const partial = built.files.find((file) => /sorter_slots/.test(file))
    expect(
      await jsonWithChipdb(join(folder, 'out'), 'bit', 'audit', implementation.static, partial),
    ).toMatchObject({ ok: true })
  })

  test('it runs over XVC', async () => {
    expectWholeJob(
      await jsonWithChipdb(folder, 'run', '--board', await serveWithChipdb(folder, 'xc7a35t', '--xvc', '0')),
    )
  })

  test('it runs over USB, on a board that is taken for silicon', async () => {
    plugIn()
    const context = contextWith()
    expectWholeJob(await run.play({ board: 'usb' }, context))
    expect(context.said.join()).toContain('refab board selftest')
  })

  const broken = () => {
    throw new Error('broken on purpose')
  }
  test.each([
    ['the online placer', () => vi.spyOn(OnlinePlacer.prototype, 'cheapestAmong')],
    ['the choice of templates', () => vi.mocked(chooseTemplates)],
    ['relocation', () => vi.mocked(relocate)],
  ])('it fails if %s does', async (_, spyOf) => {
    const spy = spyOf().mockImplementation(broken)
    onTestFinished(() => spy.mockRestore())
    await expect(run.play({}, contextWith())).rejects.toThrow('broken on purpose')
  })

  const isLoadingSorter = ({ kind, message }) => kind === 'progress' && /^Loading sorter/.test(message)

  test('a cancel in the middle of a swap leaves the neighbours running, and keeps the snapshot', async () => {
    const { isPwmRunning } = plugIn()
    const cancel = new AbortController()
    const context = contextWith({
      signal: cancel.signal,
      heard: (update) => isLoadingSorter(update) && cancel.abort(),
    })
    await expect(run.play({ board: 'usb', output: 'cancelled' }, context)).rejects.toThrow()
    expect(context.said.join('\n')).toMatch(
      /glow and guard are still on the bus[^]*kept in cancelled\/snapshots\/checksum_t2.ctx/,
    )
    expect(isPwmRunning()).toBe(true)
  })

  test('a link that is cut there loses no snapshot either, and the neighbours go on once it is back', async () => {
    const { cable, isPwmRunning } = plugIn()
    const heard = (update) => void (cable.unplugged ||= isLoadingSorter(update) && update.fraction > 0)
    const context = contextWith({ heard })
    await expect(run.play({ board: 'usb', output: 'cut' }, context)).rejects.toThrow(
      /may be stopped.*refab board clock start/,
    )
    expect((await refab(folder, 'snapshot', 'cut/snapshots/checksum_t2.ctx')).stdout).toMatch(
      /remainder +0xcadbbe3d/,
    )
    expect(isPwmRunning()).toBe(false)
    cable.unplugged = false
    await board.clock({ board: 'usb', running: true }, contextWith())
    expect(isPwmRunning()).toBe(true)
  })

  test('exported partials load by hand, but none can be forced over a part of a wider module', async () => {
    plugIn()
    const [slot] = built.implementation.modules[2].positions
    await jsonWithChipdb(folder, 'export', 'module', 'sorter', '--at', `${slot}`, '-o', 'sorter.bit')
    await jsonWithChipdb(folder, 'export', 'module', 'pwm', '--at', `${slot}`, '-o', 'pwm.bit')
    const load = (...files) => board.load({ board: 'usb', files, force: true }, contextWith())
    await load('out/bitstreams/static.bit', 'pwm.bit', 'sorter.bit')
    await expect(load('pwm.bit')).rejects.toThrow(/^Over what the board holds, pwm.bit .* cannot be forced/)
    expect(
      (await refabWithChipdb(folder, 'export', 'module', 'sorter', '--at', '3', '-o', 'x.bit')).stderr,
    ).toContain('sorter does not fit at slot 3. It can go at 0, 1 or 2.')
  })

  test.skipIf(lacks('gcc'))(
    "the firmware relocates a module to the frames of Refab's own partial, and connects it as a run does",
    async () => {
      const loaded = built.run.steps.find(({ name, outcome }) => name === 'checksum' && outcome === 'loaded')
      const slot = /\d+/.exec(loaded.partition)[0]
      await jsonWithChipdb(folder, 'export', 'firmware', '-o', 'firmware')
      const main = `#include <stdio.h>
      #define RECOBUS_WRITE(address, value) fprintf(stderr, "%u ", (unsigned)((void)(address), value))
      #include "refab_modules.h"
      static void put(void *file, uint32_t word) { for (int shift = 24; shift >= 0; shift -= 8) fputc(word >> shift & 255, file); }
      int main(void) { return refab_start(0, &refab_module_crc32, ${slot}, put, fopen("c.bin", "wb")) != ${slot}; }`
      const cwd = join(folder, 'firmware')
      writeFileSync(join(cwd, 'main.c'), main)
      const flags = ['-std=c99', '-Wall', '-Werror', '-o', 'main']
      expect(await runProgram('gcc', [...flags, 'main.c', 'refab_relocate.c'], { cwd })).toMatchObject({
        status: 0,
      })
      expect(await runProgram(join(cwd, 'main'), [], { cwd })).toMatchObject({
        status: 0,
        stderr: `${loaded.bus.commands.join(' ')} `,
      })
      await refabJson(cwd, 'bit', 'convert', 'c.bin', '-o', 'c.frm')
      await jsonWithChipdb(folder, 'export', 'module', 'crc32', '--at', slot, '-o', 'own.frm')
      expect(readFileSync(join(cwd, 'c.frm')).equals(readFileSync(join(folder, 'own.frm')))).toBe(true)
    },
  )

  test('an edit rebuilds that module alone, and swaps it in beside a neighbour that keeps its state', async () => {
    const root = await newExample()
    const work = []
    const context = contextWith({
      root,
      heard: ({ message = '' }) => /^(Synth|Plac|Rout)/.test(message) && work.push(message),
    })
    await withConsole({}, context, async (session) => {
      const tell = (line) => session.execute(parseCommand(line))
      for (const line of ['start crc32', 'start pwm', 'write crc32+0 0x61', 'step 2']) await tell(line)
      expect(await tell('get led0')).toMatchObject({ levels: [0] })
      writeFileSync(
        join(root, 'rtl/pwm.v'),
        readText(root, 'rtl/pwm.v').replace('count < duty', 'count >= duty'),
      )
      expect(await tell('rebuild')).toMatchObject({ restarted: ['pwm'] })
      expect([await tell('get led0'), await tell('read crc32')]).toMatchObject([
        { levels: [1] },
        { value: 0xe8b7be43 },
      ])
    })
    expect(work.filter((message) => !/^(Synthesising|Placing and routing) pwm /.test(message))).toEqual([])
    expect(work.length).toBeGreaterThan(1)
  })
})
