// Each primitive, in each of its modes: the source runs on Yosys's models, and the extracted circuit on Refab's.
import { describe, expect, test } from 'vitest'
import { writeVerilog } from '#engines/netlist/core'
import { DoesNotFit } from '#engines/pnr'
import { mendHold, verify } from '#engines/xc7/native'
import { primitiveModels } from '#io/primitive-models.ts'
import { surroundingsOf } from '../../../../bench/vivado-netlists.ts'
import { noChipdb } from '../../../support/chipdb.ts'
import { ARTIX, ZYNQ, expectSameLevels, runFrames, runSource } from '../../../support/co-simulation.ts'
import { readText } from '../../../support/scratch.ts'
import { lacks } from '../../../support/tools.ts'
import { yosysModels } from '../../../support/verilog.ts'
import { PLAIN, SLICE_PARTS, addBlockRam, addDsps, randomNetlist } from './random-netlist.ts'
import { layOutOn } from './rig.ts'

const GATED_BUFFER = `module BUFGCE (input I, input CE, output O);
  reg passes = 0;
  always @* if (!I) passes = CE;
  assign O = I & passes;
endmodule`

async function expectSameBehaviour(target, netlist, models, cycles, first = layOutOn(target, netlist)) {
  const { device, map, pins } = first
  const { layout, timing } = mendHold(first, (each) => verify(map, each.words, each))
  expect(Math.min(...timing.clocks.map((clock) => clock.worstHoldSlackNs))).toBeGreaterThanOrEqual(0)
  const wanted = await runSource(`${writeVerilog(netlist)}\n${models}`, netlist.top, pins, { cycles })
  expectSameLevels(await runFrames({ device, words: layout.words }, target, pins, { cycles }), wanted)
  return layout
}

/** In the lowest rectangle of two columns that takes it. A row of those has 16 LUTs. */
function layOutCrowded(netlist, luts) {
  for (let height = Math.floor(luts / 18); ; height++) {
    try {
      return layOutOn(ARTIX, netlist, { keepOut: surroundingsOf({ x: 2, y: 50, width: 2, height }) })
    } catch (error) {
      if (!(error instanceof DoesNotFit) || height >= 100) throw error
    }
  }
}

const SEEDS = process.env.REFAB_SEEDS?.split(',').map(Number)

describe.skipIf(noChipdb || lacks('iverilog', 'yosys'))(
  'a laid-out netlist does what its source does',
  () => {
    const theirModels = () => readText(yosysModels()) + GATED_BUFFER

    test.each(SEEDS ?? [1, 2, 3, 4, 11, 12, 33, 202])('with all that a slice has, seed %i', async (seed) => {
      const { resources } = await expectSameBehaviour(
        seed % 2 ? ARTIX : ZYNQ,
        randomNetlist(seed, SLICE_PARTS, 130),
        theirModels(),
        100,
      )
      expect(resources.lutram).toBeGreaterThan(10)
    })

    test.each(SEEDS ?? [7])('when it is packed tightly, seed %i', async (seed) => {
      const netlist = randomNetlist(seed, [...SLICE_PARTS, ...Array(12).fill(PLAIN).flat()], 250)
      const loose = layOutOn(ARTIX, netlist)
      const crowded = layOutCrowded(netlist, loose.resources.lut)
      const tight = await expectSameBehaviour(ARTIX, netlist, theirModels(), 100, crowded)
      const countSecondFlipFlops = ({ names }) =>
        [...names.values()].filter((name) => name.endsWith('5FF')).length
      expect(countSecondFlipFlops(tight)).toBeGreaterThan(countSecondFlipFlops(loose))
    })

    test.each(SEEDS ?? [5])('with DSPs, seed %i', async (seed) => {
      const { resources } = await expectSameBehaviour(
        ZYNQ,
        randomNetlist(seed, [...PLAIN, addDsps], 24),
        theirModels(),
        60,
      )
      expect(resources.dsp).toBeGreaterThan(SEEDS ? 0 : 5)
    })

    const ramCases = (SEEDS ?? [6]).flatMap((seed) => [
      [1, seed],
      [2, seed],
    ])
    // Yosys's block RAMs have no behaviour, so here both sides run on Refab's models.
    test.each(ramCases)('with block RAMs of %i halves, in each width, seed %i', async (halves, seed) => {
      const widths = [1, 2, 4, 9, 18, 36, ...(halves === 2 ? [72] : [])]
      const parts = [
        ...PLAIN,
        ...widths.map((width) => (n) => addBlockRam(n, halves, width)),
        (n) => addBlockRam(n, halves, halves === 2 ? 1 : 9, halves === 2 ? 'cascade' : 'twins'),
      ]
      const netlist = randomNetlist(seed, parts, parts.length)
      const models = await primitiveModels(Object.values(netlist.cells).map(({ type }) => type))
      const { resources } = await expectSameBehaviour(ARTIX, netlist, models, 120)
      expect(resources.bram).toBe(((widths.length + 2) * halves) / 2)
    })
  },
)
