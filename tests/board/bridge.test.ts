// The bridge's Verilog in Icarus, driven by the same code that drives a board.
import { writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { jtagPort } from '#board/jtag/jtag-port.ts'
import { ScanChain, shiftRegister } from '#board/served/scan-chain.ts'
import { VirtualBoard } from '#board/virtual/board.ts'
import { seededRandom } from '#engines/base/random'
import { readText, scratch } from '../support/scratch.ts'
import { buildTapRig } from '../support/tap-rig.ts'
import { lacks } from '../support/tools.ts'
import { runCleanly, yosysModels } from '../support/verilog.ts'
import {
  BRIDGE,
  BRIDGE_AND_SLAVE,
  COUNTER,
  FAILING,
  MEMORY,
  SLAVE_PATH,
  STATIC,
  UNKNOWN,
  randomTransfers,
  reads,
  slaveModel,
  writes,
} from './rigs/bridge.ts'
import { device } from './rigs/designs.ts'
import { alteredTap, cableOn } from './rigs/jtag.ts'

async function attach(start) {
  const rig = start()
  onTestFinished(rig.close)
  const port = await jtagPort(rig.cable)
  const bus = await port.bus({ processor: false })
  const model = slaveModel()
  /** The answers are right, and the slave has seen these transfers and no others. */
  async function check(transfers, link = bus) {
    expect(await link.transfer(transfers)).toEqual(model.answer(transfers))
    expect(await rig.command('history')).toBe(model.history())
  }
  return { rig, port, bus, model, check }
}

const flip = (bytes, at) => (bytes[at >> 3] ^= 1 << (at & 7))

/** Flips about one bit in every `spacing`, on each of `wires`. */
function noise(seed, spacing, wires) {
  const random = seededRandom(seed)
  return (exchange) => {
    for (const wire of wires.filter((name) => name in exchange))
      for (let at = 0; at < exchange.count; at++) if (random.below(spacing) === 0) flip(exchange[wire], at)
  }
}

async function withstandsNoise(start, wires = ['tdi', 'tdo']) {
  const { rig, check } = await attach(start)
  const random = seededRandom(3)
  rig.damage = noise(4, 500, wires)
  for (let round = 0; round < 30; round++) await check(randomTransfers(random, 2, 3))
}

async function withstandsRestores(start, clockHalfPeriod) {
  const { rig, check } = await attach(start)
  await rig.command('clockHalfPeriod', clockHalfPeriod)
  for (let seed = 0; seed < 16; seed++) {
    await check([...writes(MEMORY + 4 * seed, 1), ...reads(COUNTER, 1)])
    await rig.command(seed < 2 ? 'restoreInitial' : 'restoreRandom', seed)
    if (seed % 3 === 0) await rig.command('runCycles', 20)
  }
}

describe('looking for the bridge in another design', () => {
  const USER3 = 0x22
  const armPort = {
    irLength: 4,
    resetInstruction: 0xe,
    captureInstruction: () => 1,
    select: (code) => (code === 0xe ? shiftRegister(32, () => 0x4ba00477) : undefined),
  }

  async function lookAt(register) {
    const fpga = alteredTap(new VirtualBoard(device), { [USER3]: () => register })
    const port = await jtagPort(cableOn(new ScanChain([armPort, fpga, armPort])))
    expect(await port.bus({ processor: false })).toBeUndefined()
  }

  test.each([
    [1, 1],
    [8, 0],
    [13, 0x0a5],
    [32, 0x80000000],
  ])('leaves a register of %i bits holding %i', async (length, held) => {
    const updates = []
    await lookAt(
      shiftRegister(
        length,
        () => held,
        (value) => updates.push(value),
      ),
    )
    expect(new Set(updates)).toEqual(new Set([held]))
  })

  test.each([0, 1])('gives only zeros to one that waits for a start bit with TDO at %i', async (level) => {
    const taken = new Set()
    const shift = (bits, count) => (taken.add(bits), level * ((1 << count) - 1))
    await lookAt({ capture() {}, shift })
    expect(taken).toEqual(new Set([0]))
  })
})

test.skipIf(lacks('verilator', 'yosys')).each(['refab_bridge', 'refab_processor'])(
  "%s is Verilog-2001 that passes Verilator's lint, against Yosys's declarations of the primitives",
  async (top) => {
    const library = dirname(yosysModels())
    const declarations = ['cells_sim.v', 'cells_xtra.v'].flatMap(
      (file) => readText(library, file).match(/^module (BSCANE2|BUFG|SRL16E|PS7)\b[^]*?^endmodule/gm) ?? [],
    )
    const folder = scratch({
      'cells.v': declarations.join('\n'),
      'cells.vlt': '`verilator_config\nlint_off -file "stubs.v"\n',
    })
    await runCleanly(
      folder,
      'yosys',
      '-q',
      '-p',
      'read_verilog -lib cells.v; write_verilog -blackboxes -noattr stubs.v',
    )
    // Yosys writes no parameters for a black box.
    const stubs = readText(folder, 'stubs.v').replace(
      /^module (BSCANE2|SRL16E)\b[^;]*;/gm,
      '$& parameter JTAG_CHAIN = 1, INIT = 0;',
    )
    writeFileSync(join(folder, 'stubs.v'), stubs)
    const options = ['--lint-only', '-Wall', '--default-language', '1364-2001', '--top-module', top]
    expect(
      await runCleanly(folder, 'verilator', ...options, 'cells.vlt', 'stubs.v', join(STATIC, `${top}.v`)),
    ).toBe('')
  },
)

describe.skipIf(lacks('iverilog'))('the bridge', () => {
  let start
  beforeAll(async () => {
    start = await buildTapRig(scratch(), { ...BRIDGE_AND_SLAVE, towardTdi: 1 })
  })

  test('reads back what it wrote', async () => {
    const { bus } = await attach(start)
    expect(await bus.transfer([{ address: 8, value: 0xfeedc0de }, { address: 8 }, { address: 4 }])).toEqual([
      { value: 0, failed: false },
      { value: 0xfeedc0de, failed: false },
      { value: 0, failed: false },
    ])
    expect(await bus.transfer([])).toEqual([])
  })

  test('makes any mix of transfers, in order, over several batches', async () => {
    const { check } = await attach(start)
    await check(randomTransfers(seededRandom(1), 40, 12))
    await check([{ address: 3 }, { address: 7 }, { address: 9, value: 1 }])
  })

  test.each([
    ['writes at rising addresses', writes(MEMORY, 130)],
    ['writes at one address', writes(MEMORY, 130, 0)],
    ['reads at rising addresses', reads(MEMORY, 130)],
    ['reads at one address', reads(COUNTER, 130, 0)],
  ])('takes at most 48 clocks a word for %s', async (_, transfers) => {
    const { rig, check } = await attach(start)
    const before = rig.clocks
    await check(transfers)
    expect((rig.clocks - before) / transfers.length).toBeLessThanOrEqual(48)
  })

  test('learns how long to wait for a slower slave, and so does not read its replies twice', async () => {
    const { rig, check } = await attach(start)
    await rig.command('latency', 15)
    await check(reads(MEMORY, 64))
    const before = rig.clocks
    await check(reads(MEMORY, 128))
    expect((rig.clocks - before) / 128).toBeLessThanOrEqual(48)
  })

  test('reads one word in one exchange with the cable', async () => {
    const { rig, check } = await attach(start)
    await check(writes(MEMORY, 1))
    const before = rig.exchanges
    await check(reads(MEMORY, 1))
    expect(rig.exchanges - before).toBe(1)
  })

  test('stops at the first transfer that fails, wherever that is', async () => {
    const { check } = await attach(start)
    const after = writes(MEMORY, 2)
    await check([{ address: FAILING }, ...after])
    await check([...reads(COUNTER, 2), ...writes(MEMORY, 2), { address: FAILING, value: 1 }, ...after])
    await check(writes(FAILING - 4 * 62, 70))
    await check([...reads(COUNTER, 64, 0), { address: FAILING }, ...after])
    await check(reads(FAILING - 8, 5))
    await check(after)
  })

  test.each([
    ['a thousand times as fast as', 1, 1000],
    ['close to', 21, 20],
    ['a thousandth of', 2000, 2],
  ])('works with a clock that is %s TCK', async (_, clockHalfPeriod, tckHalfPeriod) => {
    const { rig, check } = await attach(start)
    await rig.command('clockHalfPeriod', clockHalfPeriod)
    await rig.command('tckHalfPeriod', tckHalfPeriod)
    await check([{ address: 4, value: 77 }, { address: 4 }])
    if (clockHalfPeriod > 1) await check(reads(COUNTER, 2))
  })

  test('waits for a transfer of 70,000 cycles', async () => {
    const { rig, check } = await attach(start)
    await rig.command('latency', 69_999)
    await check(reads(COUNTER, 1))
  })

  test('works with devices on both sides of it in the chain', async () => {
    const { check } = await attach(
      await buildTapRig(scratch(), { ...BRIDGE_AND_SLAVE, towardTdi: 2, towardTdo: 3 }),
    )
    await check(randomTransfers(seededRandom(2), 6, 4))
  })

  test('makes each transfer once when bits of TDI and TDO are damaged', () => withstandsNoise(start))

  test('makes each transfer once when bits of TMS are damaged', () => withstandsNoise(start, ['tms']))

  test('makes each transfer once whichever single bit of its exchange is damaged', async () => {
    const { rig, check } = await attach(start)
    await check(writes(MEMORY, 1))
    for (let at = 0, length = 1; at < length; at++) {
      rig.damage = ({ count, tdi }) => {
        length = count
        flip(tdi, at)
        rig.damage = undefined
      }
      await check(at % 2 ? reads(COUNTER, 1) : [{ address: 4, value: at }])
    }
  })

  test.each([
    ['fast', 5],
    ['slow', 4000],
  ])('makes no transfer of its own after a restore, with a %s clock', (_, clockHalfPeriod) =>
    withstandsRestores(start, clockHalfPeriod),
  )

  test('tells unknown bits from damage, and is sound afterwards', async () => {
    const { rig, check } = await attach(start)
    const transfers = [...writes(MEMORY, 1), ...reads(UNKNOWN + 0x1234, 2), ...reads(MEMORY, 1)]
    await check(transfers)
    rig.damage = noise(5, 600, ['tdo'])
    for (let round = 0; round < 8; round++) await check(transfers)
    await check(reads(COUNTER, 3))
  })

  test("never takes another link's reply for its own", async () => {
    const { port, check } = await attach(start)
    const other = await port.bus({ processor: false })
    for (let round = 0; round < 3; round++) {
      await check(reads(COUNTER, 1))
      await check(reads(COUNTER, 1), other)
    }
  })

  test('finishes a batch whose wait was cancelled before it starts the next', async () => {
    const { rig, bus, model, check } = await attach(start)
    await check(writes(MEMORY, 1))
    await rig.command('latency', 3000)
    const cancel = new AbortController()
    rig.damage = () => cancel.abort(new Error('cancelled'))
    await expect(bus.transfer(reads(COUNTER, 1), cancel.signal)).rejects.toThrow('cancelled')
    model.answer(reads(COUNTER, 1))
    await check(reads(COUNTER, 1))
  })

  test('lets cycles pass with no transfer', async () => {
    const { rig, bus } = await attach(start)
    const before = rig.clocks
    await bus.idle(8000)
    expect(rig.clocks - before).toBeGreaterThanOrEqual(2000)
    expect(rig.clocks - before).toBeLessThan(2200)
    expect(await rig.command('history')).toBe('0 0')
  })

  test('with no clock is reported', async () => {
    const { rig, bus } = await attach(start)
    await rig.command('haltClock', 1)
    rig.cable.hz = 100
    let now = 0
    const time = vi.spyOn(performance, 'now').mockImplementation(() => (now += 50))
    onTestFinished(() => time.mockRestore())
    await expect(bus.transfer(reads(MEMORY, 1))).rejects.toThrow("Check that the design's clock is running.")
  })

  test.each([0, 255])('with TDO stuck at %i is reported, and gives no answer', async (level) => {
    const { rig, bus, check } = await attach(start)
    await check(writes(MEMORY, 1))
    rig.damage = ({ tdo }) => tdo?.fill(level)
    await expect(bus.transfer(reads(COUNTER, 1))).rejects.toThrow('may or may not have been made')
    expect(await rig.command('history')).toMatch(/^2 /)
  })

  test.each([
    [{ address: 2 ** 30 }, '40000000 is not a bus address'],
    [{ address: -4 }, '-4 is not a bus address'],
    [{ address: 0, value: 2 ** 32 }, 'A word of the bus has 32 bits.'],
  ])('refuses %o before it makes any transfer', async (bad, message) => {
    const { rig, bus } = await attach(start)
    await expect(bus.transfer([...writes(MEMORY, 100), bad])).rejects.toThrow(message)
    expect(await rig.command('history')).toBe('0 0')
  })

  test.each([
    ['checks no CRC', " && crc == 32'd0", '', (mutant) => withstandsNoise(mutant)],
    ['trusts its synchroniser', ' && accepted != finished;', ';', (mutant) => withstandsRestores(mutant, 5)],
    ['trusts its step', 'valid_o = running && ', 'valid_o = ', (mutant) => withstandsRestores(mutant, 5)],
  ])('fails these tests if it %s', async (_, original, replacement, exercise) => {
    expect(BRIDGE).toContain(original)
    const folder = scratch({ 'mutant.v': BRIDGE.replace(original, replacement) })
    const mutant = await buildTapRig(folder, { ...BRIDGE_AND_SLAVE, sources: ['mutant.v', SLAVE_PATH] })
    await expect(exercise(mutant)).rejects.toThrow(/^expected|answered for other transfers/)
  })
})
