// The judges are the audit, the circuit that is extracted from merged frames, and Icarus on the modules' sources.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { beforeAll, describe, expect, test } from 'vitest'
import { seededRandom } from '#engines/base/random'
import { NetNames, writeVerilog } from '#engines/netlist/core'
import { checkEcc, decodeBitstream, resetRegion } from '#engines/xc7/bitstream'
import { registerValues } from '#engines/xc7/context'
import { columnsIn, copyFrames, firstMismatch, frameView, overlayFrames } from '#engines/xc7/device'
import { Extraction, StaticAudit, auditFrames } from '#engines/xc7/extract'
import * as slots from '#engines/xc7/slots'
import { analyseTiming } from '#engines/xc7/timing'
import { SlotBoard } from '../../../../bench/slot-board.ts'
import { buildStatic, socketWith, staticNetlist, withSocket } from '../../../../bench/slot-designs.ts'
import { randomData, simulateSource, synthesiseModule } from '../../../../bench/slot-modules.ts'
import { syntheticNetlist } from '../../../../bench/synthetic-designs.ts'
import { noChipdb } from '../../../support/chipdb.ts'
import { expectSameLevels, runFrames, runSource } from '../../../support/co-simulation.ts'
import { readText, scratch } from '../../../support/scratch.ts'
import { lacks } from '../../../support/tools.ts'
import { yosysModels } from '../../../support/verilog.ts'
import { PLAIN, SLICE_PARTS, addDsps, randomNetlist } from '../native/random-netlist.ts'
import { device, implement, socket, synthetic } from './support.ts'

/** Slots 0 to 6 are ML, LM, BL, MM, DM, MB and LM. Slots 7 and 8 lie above 1 and 2. */
const area = slots.areaOfRegion(device, [
  { x: 20, y: 0, width: 2, height: 1 },
  { x: 28, y: 0, width: 12, height: 1 },
  { x: 28, y: 1, width: 4, height: 1 },
])

const positionAt = ({ shape }, first) => slots.positionsOf(area, shape).find(({ slot }) => slot === first)

/** Results pass through a worker thread's messages, and a cache. */
const copied = (result) => deserialize(serialize(result))

const lacksTools = noChipdb || lacks('iverilog', 'yosys', 'gcc', 'arm-none-eabi-gcc')

describe.skipIf(lacksTools)('a static design with slots', () => {
  let system, base, modules, memories

  const merged = (loads) => {
    const frames = copyFrames(base)
    for (const [{ template }, slot] of loads)
      overlayFrames(frames, slots.relocate(base, template, positionAt(template, slot)))
    return frames
  }

  beforeAll(async () => {
    system = buildStatic('xc7a35t', area, socket)
    base = slots.staticFrames(device, copied(system.design))
    const build = (netlist, ...shape) => ({ netlist, template: copied(implement(netlist, ...shape)) })
    const random = (name, seed, parts, count) => withSocket(randomNetlist(seed, parts, count), name, socket)
    // A slot has no clock buffer for the last part.
    const sliceParts = SLICE_PARTS.slice(0, -1)
    modules = {
      plain: build(random('plain', 1, PLAIN, 120), 'LL'),
      left: build(random('left', 2, PLAIN, 30), 'L-'),
      right: build(random('right', 3, sliceParts, 24), '-M'),
      wide: build(synthetic(260, 'wide'), 'LL-L'),
      tall: build(random('tall', 4, sliceParts, 50), 'LM', 2),
      dsp: build(random('dsp', 5, [...PLAIN, addDsps], 6), 'DL'),
    }
    const root = scratch()
    memories = { root, template: implement(await synthesiseModule(root, 'allMemories', socket), 'LMBL') }
  })

  test('audits clean with empty slots, which hold none of its logic', () => {
    const extraction = new Extraction(system.map, base.words, new NetNames())
    extraction.update()
    const inArea = new Set(columnsIn(device, slots.regionOfSlots(device, area.slots)))
    expect(auditFrames(system.map, base.words).faults).toEqual([])
    expect([...extraction.logic.keys()].filter(({ x, y }) => inArea.has(system.map.columnAt(x, y)))).toEqual(
      [],
    )
    expect(checkEcc(frameView(base)).bad).toEqual([])
  })

  test('takes every module at every position, among random neighbours, with no fault and no route lost', () => {
    const random = seededRandom(1)
    const placements = [...Object.values(modules), memories].flatMap((module) =>
      slots.positionsOf(area, module.template.shape).map((position) => ({ module, position })),
    )
    const overlaps = (a, b) => a.position.slots.some((slot) => b.position.slots.includes(slot))
    expect(placements).toHaveLength(19)
    for (let waiting = placements; waiting.length > 0;) {
      // Each round loads some that have had no turn, and fills what is left with any.
      const shuffled = (list) =>
        list
          .map((each) => [random.next(), each])
          .sort(([a], [b]) => a - b)
          .map(([, each]) => each)
      const loaded = []
      for (const each of [...shuffled(waiting), ...shuffled(placements)])
        if (!loaded.some((other) => overlaps(each, other))) loaded.push(each)
      const frames = merged(loaded.map(({ module, position }) => [module, position.slot]))
      expect(auditFrames(system.map, frames.words).faults).toEqual([])
      expect(checkEcc(frameView(frames)).bad).toEqual([])
      waiting = waiting.filter((each) => !loaded.includes(each))
    }
    const audit = new StaticAudit(system.map, frameView(base))
    for (const { module, position } of placements)
      expect(audit.audit(frameView(slots.relocate(base, module.template, position)))).toEqual({
        inside: [],
        outside: [],
      })
  })

  test.each([
    [{ 0: 'plain', 1: 'tall', 3: 'plain', 4: 'right', 5: 'left', 6: 'plain' }],
    [{ 0: 'left', 1: 'wide', 3: 'left', 4: 'dsp', 7: 'wide' }],
  ])('does what the sources do, with the modules %j', async (names) => {
    const loads = Object.entries(names).map(([slot, name]) => [modules[name], Number(slot)])
    const sockets = loads.map(([{ template }, slot]) => positionAt(template, slot).socket)
    const source = staticNetlist(area.slots.length, socket, (slot) => names[slot])
    for (const slot of area.slots.keys())
      if (!names[slot]) Reflect.deleteProperty(source.cells, `slot${slot}`)
    const netlists = [source, ...new Set(loads.map(([{ netlist }]) => netlist))]
    const gate = 'module BUFGCE (input I, input CE, output O);\n  assign O = I & CE;\nendmodule\n'
    const text = netlists.map((netlist) => writeVerilog(netlist)).join('\n') + readText(yosysModels()) + gate
    const run = {
      cycles: 90,
      // One slot at a time is let through, and the clock always is.
      stimulus: (cycle, random) => {
        const enables = [...area.slots.keys()].map((slot) => Number(slot === sockets[cycle % sockets.length]))
        return [...Array.from({ length: 20 }, () => random.below(2)), 1, ...enables].reverse().join('')
      },
    }
    expectSameLevels(
      await runFrames(merged(loads), system, system.pins, run),
      await runSource(text, 'source', system.pins, run),
    )
  })

  test('runs a module on, with all its memories, after a move, and its neighbour too', async () => {
    const { root, template } = memories
    const data = randomData(70)
    const expected = simulateSource(root, 'allMemories', data)
    const tiny = implement(await synthesiseModule(root, 'tiny', socket), 'LL')
    const expectedOfTiny = simulateSource(root, 'tiny', data)
    const board = new SlotBoard(system)
    await board.start()
    // The tiny one moves from columns ML to LM.
    const tenants = [
      { template, at: positionAt(template, 1), to: positionAt(template, 7), movesAt: 30, outputs: [] },
      { template: tiny, at: positionAt(tiny, 0), to: positionAt(tiny, 1), movesAt: 45, outputs: [] },
    ]
    for (const tenant of tenants) await board.load(tenant.template, tenant.at)
    for (const [cycle, value] of data.entries()) {
      for (const tenant of tenants.filter(({ movesAt }) => movesAt === cycle)) {
        const moved = slots.relocateSnapshot(
          base,
          tenant.template,
          await board.save(tenant.template, tenant.at),
          tenant.to,
        )
        tenant.registers = registerValues(moved)
        await board.restore(moved, (tenant.at = tenant.to))
      }
      board.clock(value)
      for (const { at, outputs } of tenants) outputs.push(board.read(at.socket))
    }
    // The word that a block RAM has read last is not saved, so it is right only from the next read on.
    const nextRead = 2 + data.findIndex((value, cycle) => cycle >= 28 && value < 0x8000)
    const settled = (outputs) =>
      outputs.map((word, cycle) => (cycle >= 30 && cycle < nextRead ? word.slice(16) : word))
    expect(settled(tenants[0].outputs)).toEqual(settled(expected))
    expect(tenants[1].outputs).toEqual(expectedOfTiny)
    expect(Number(tenants[1].registers.sum)).toBe(parseInt(expectedOfTiny[44], 2))
    expect(Number(tenants[0].registers.sum)).toBe(parseInt(expectedOfTiny[29], 2))
    expect(board.audit()).toEqual([])
  })

  test('has undriven routes in what is left of a module that is partly overwritten, but never two drivers', () => {
    const { wide, plain } = modules
    const frames = merged([
      [wide, 1],
      [plain, 1],
    ])
    expect(new Set(auditFrames(system.map, frames.words).faults.map(({ kind }) => kind))).toEqual(
      new Set(['undriven-route']),
    )
    overlayFrames(frames, slots.emptySlots(base, slots.regionOfSlots(device, [area.slots[2]])))
    expect(firstMismatch(frameView(frames), frameView(merged([[plain, 1]])))).toBeUndefined()
  })

  test.each([
    ['plain', 0],
    ['plain', 6],
    ['right', 4],
  ])('times %s at slot %i as the analyser does in the merged frames', (name, slot) => {
    const { template } = modules[name]
    const extraction = new Extraction(system.map, merged([[modules[name], slot]]).words, new NetNames())
    extraction.update()
    const whole = analyseTiming(extraction).clocks.find(({ name }) => name.startsWith('IOB'))
    const parts = slots.timeModule(system.design, template, [positionAt(template, slot)])
    const [own] = system.design.timing.clocks
    expect(parts.minPeriodNs).toBeGreaterThan(Math.max(own.minPeriodNs, parts.ownPeriodNs))
    expect(Math.abs(parts.minPeriodNs - whole.minPeriodNs)).toBeLessThan(0.11)
    expect(Math.min(parts.worstHoldSlackNs, own.worstHoldSlackNs)).toBeLessThanOrEqual(
      whole.worstHoldSlackNs + 0.001,
    )
  })

  test.each([1, 2])('meets hold from the socket straight into a block RAM, with seed %i', (seed) => {
    const bits = (first, count) => Array.from({ length: count }, (_, bit) => first + bit)
    const [clk, data, address, out] = [[2], bits(3, 16), bits(19, 10), bits(29, 16)]
    const input = (nets) => ({ direction: 'input', bits: nets })
    const width = (18).toString(2)
    const ram = {
      type: 'RAMB18E1',
      parameters: { READ_WIDTH_A: width, WRITE_WIDTH_A: width },
      connections: {
        ...{ CLKARDCLK: clk, ENARDEN: ['1'], WEA: ['1', '1'], DIADI: data, DOADO: out },
        ADDRARDADDR: ['0', '0', '0', '0', ...address],
      },
    }
    const ports = {
      clk: input(clk),
      in: input([...data, ...address]),
      out: { direction: 'output', bits: out },
    }
    const netlist = withSocket({ top: 'ram', ports, cells: { ram }, netnames: {} }, 'ram', socket)
    const template = implement(netlist, 'BL', 1, { seed })
    const { worstHoldSlackNs } = slots.timeModule(
      system.design,
      template,
      slots.positionsOf(area, template.shape),
    )
    expect(worstHoldSlackNs).toBeGreaterThanOrEqual(0)
    expect(Math.max(...template.socketTiming.hold)).toBeLessThanOrEqual(0.44 - 0.17)
  })

  test('refuses a module at other columns, on frames that are not empty, or with a snapshot of another', () => {
    const { plain, left } = modules
    const position = positionAt(plain.template, 1)
    expect(() => slots.relocate(base, plain.template, positionAt(left.template, 5))).toThrow(
      'A module of the shape LL cannot lie at SLICE_X56Y0:SLICE_X57Y49, which has the columns CLBLM, BRAM.',
    )
    const otherSocket = 'with the socket that this module was built for'
    expect(() => slots.relocate(merged([[left, 1]]), plain.template, position)).toThrow(otherSocket)
    const other = implement(withSocket(syntheticNetlist(40, 20, 1), 'other', socketWith(20)), 'LL', 1, {
      socket: socketWith(20),
    })
    expect(() => slots.relocate(base, other, position)).toThrow(otherSocket)
    const snapshot = {
      module: 'left',
      region: position.region,
      frames: slots.relocate(base, left.template, position),
    }
    expect(() =>
      slots.relocateSnapshot(base, plain.template, snapshot, positionAt(plain.template, 3)),
    ).toThrow(
      'The snapshot of left is from another build of the module or of the static design, and so cannot be moved.',
    )
  })

  test('gets the same partials from the C routine, which also builds for a Zynq', () => {
    const sources = resolve(import.meta.dirname, '../../../../resources/relocate')
    const flags = [
      '-std=c99',
      '-Wall',
      '-Wextra',
      '-Wconversion',
      '-Werror',
      `-I${sources}`,
      join(sources, 'refab_relocate.c'),
    ]
    const cwd = scratch({ table: slots.slotTableWords(base, area) })
    execFileSync('arm-none-eabi-gcc', [...flags, '-mcpu=cortex-a9', '-ffreestanding', '-c'], { cwd })
    execFileSync(
      'gcc',
      [
        ...flags,
        '-O1',
        '-fsanitize=address,undefined',
        join(import.meta.dirname, 'relocate-main.c'),
        '-o',
        'relocate',
      ],
      { cwd },
    )
    /** By slot, with one more than there are. */
    function run(module) {
      writeFileSync(join(cwd, 'module'), module)
      const options = { cwd, encoding: 'latin1', maxBuffer: 1 << 26 }
      const lines = execFileSync('./relocate', ['table', 'module', `${area.slots.length + 1}`], options)
      return lines
        .trimEnd()
        .split('\n')
        .map((line) => {
          const [socket, load, loaded, unload, unloaded] = line.split(',')
          return { results: [socket, loaded, unloaded].map(Number), load, unload }
        })
    }
    function expectPartial(text, frames, { region }) {
      const words = Uint32Array.from(text.trim().split(' '), (word) => parseInt(word, 16))
      const { view, crc } = decodeBitstream({ words, byteOffset: 0 }, device)
      const at = (frameIndex) => (frameIndex < device.frameMap.fullFrames ? view.at(frameIndex) : undefined)
      expect([crc, resetRegion(view)]).toEqual(['ok', region])
      expect(firstMismatch({ device, at }, frameView(frames))).toBeUndefined()
    }
    const refusal = (code) => ({ results: [code, code, code], load: '', unload: '' })
    for (const { template } of [...Object.values(modules), memories]) {
      for (const [slot, output] of run(slots.templateWords(template)).entries()) {
        const position = positionAt(template, slot)
        if (!position) {
          expect(output).toEqual(refusal(-2))
          continue
        }
        expect(output.results).toEqual(Array(3).fill(position.socket))
        expectPartial(output.load, slots.relocate(base, template, position), position)
        expectPartial(output.unload, slots.emptySlots(base, position.region), position)
      }
    }
    expect(run(slots.templateWords({ ...modules.plain.template, clearedBits: 1 }))[0]).toEqual(refusal(-3))
    expect(run(new Uint32Array(8))[0]).toEqual(refusal(-1))
  })

  test("gives its bus macro as FASM, with the same exits driven in every slot and none of a module's wires", () => {
    const features = slots
      .busMacroFasm(system.map, base, area)
      .split('\n')
      .filter((line) => line.startsWith('INT_'))
    const idleExits = features.filter((line) => /\.WW4BEG\d\.LOGIC_OUTS/.test(line))
    expect(idleExits).toHaveLength(area.slots.length * (32 + 4 + 6))
    expect(features.filter((line) => !/^\w+\.((EE4|WW4|[NS][EW][26])BEG|L[HV])/.test(line))).toEqual([])
  })
})
