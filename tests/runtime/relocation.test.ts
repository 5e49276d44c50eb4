// Preemption in the native flow. One project is built once, and every expected value comes from a model in arithmetic.
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { loadBitstream } from '#board/load.ts'
import { virtualPort } from '#board/virtual/port.ts'
import { seededRandom } from '#engines/base/random'
import { planDesign } from '#flow/plan/design.ts'
import { createContext } from '#host/context.ts'
import { readProject } from '#project/project-file.ts'
import { FABRIC, noFabric } from '../../bench/corpus.ts'
import { mixerProject } from '../../bench/relocation-designs.ts'
import { RelocationRig } from '../../bench/relocation-rig.ts'
import { scratch } from '../support/scratch.ts'

const MULTIPLIER = `
module multiplier (input clk, input [7:0] a, b, output reg [15:0] product);
  always @(posedge clk) product <= a * b;
endmodule`
const FIXED = { sources: 'multiplier.v', preemptible: false }
const warnings = []
let context, built

beforeAll(async () => {
  if (!noFabric) vi.stubEnv('REFAB_CHIPDB', FABRIC)
  const root = scratch({ ...mixerProject({ slots: 7 }, { fixed: FIXED }), 'multiplier.v': MULTIPLIER })
  context = {
    ...createContext({ root, confined: false }, new AbortController().signal, () => {}),
    warn: ({ message }) => warnings.push(message),
  }
  built = await planDesign(context.folder, await readProject(context.folder), context)
}, 600_000)

describe.each(noFabric ? ['unrouted'] : ['routed', 'unrouted'])('%s', (kind) => {
  let rig
  async function stopAll() {
    for (const { name } of rig.named.list()) await rig.named.stop(name)
  }
  beforeAll(async () => {
    const native = kind === 'routed' ? built.native : { ...built.native, staticDesign: undefined }
    rig = await RelocationRig.open({ ...built, native }, context)
    expect(rig.implementation.simulated).toBe(kind === 'unrouted')
  }, 600_000)

  test.each([
    ['flip-flops, LUT RAM and shift registers', 'plain', 3],
    ['block RAM and the word that it last read', 'stored', 3],
    ['the registers around a DSP', 'product', 1],
  ])('%s go on at every position, with no warning', async (_, module, templates) => {
    warnings.length = 0
    expect(built.native.modules.get(module).templates).toHaveLength(templates)
    expect(await rig.tour(module, seededRandom(1))).toBeGreaterThanOrEqual(templates)
    expect(warnings).toEqual([])
  })

  test('random loads, moves and preemptions harm no module', async () => {
    const before = { ...rig.counts }
    await rig.shuffle(20, seededRandom(1))
    await stopAll()
    for (const count of ['loads', 'moves', 'preemptions'])
      expect(rig.counts[count]).toBeGreaterThan(before[count])
    if (kind === 'routed') expect(rig.counts.audits - before.audits).toBeGreaterThanOrEqual(15)
  })

  test('compaction moves a module to another template', async () => {
    // These leave slots 3 and 4 for the block RAM at 3, but for the one at 4, which can go only to the shape at 5.
    for (const slot of [0, 1, 2, 4, 6]) await rig.start('plain', `at_${slot}`, slot + 1, slot)
    await rig.step(50)
    const before = rig.counts.compactions
    await rig.start('stored', 'last', 9)
    await rig.step(50)
    await rig.check()
    await stopAll()
    expect(rig.counts.compactions).toBe(before + 1)
  })

  test('a module that is not preemptible keeps its registers in the DSP, and says what a suspension risks', async () => {
    expect(built.modules.find(({ name }) => name === 'fixed').resources).toMatchObject({ dsp: 1, ff: 0 })
    warnings.length = 0
    await rig.named.start('fixed')
    await rig.named.suspend('fixed')
    await rig.named.resume('fixed')
    await stopAll()
    expect(warnings).toEqual([
      'fixed has preemptible: false, so fixed may lose what its DSPs and the outputs of its block RAM hold.',
      'fixed uses DSPs. Their pipeline and accumulator registers cannot be captured, and a restore clears them.',
    ])
  })

  test('a load puts X on a pin, unless the partition is isolated first', async () => {
    const { board, named, implementation } = rig
    await named.start('plain', 'first', 0)
    await named.instances.setStepped(false)
    const { pads } = board.design
    const lamp = pads.inUse.find(({ name }) => implementation.pinOf(name) === 'led0').name
    const levels = new Set()
    board.logic.gatedClockListeners.add(() => levels.add(pads.level(lamp)))
    const { bitstream } = implementation.imageFor('plain', named.instances.partitionOf('first'))
    const load = () => loadBitstream(virtualPort(board.device, board), bitstream, 'partial')

    await load()
    expect(levels).toContain('x')
    await named.stop('first')
    levels.clear()
    await load()
    expect([...levels]).toEqual([0])
  })
})
