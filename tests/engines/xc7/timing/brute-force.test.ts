// The analyser beside a walk along every path, one by one.
import { describe, expect, test } from 'vitest'
import { orderArcs } from '#engines/base/collections'
import { seededRandom } from '#engines/base/random'
import { NetNames } from '#engines/netlist/core'
import { columnsIn, writtenRegion } from '#engines/xc7/device'
import { Extraction } from '#engines/xc7/extract'
import { analyseTiming, buildGraph } from '#engines/xc7/timing'
import { DATA_PATH, HOLD, SETUP } from '../../../../src/main/engines/xc7/timing/checks.ts'
import { PathSearch } from '../../../../src/main/engines/xc7/timing/search.ts'
import { chipMapOf, corpusBitstream, corpusFrames, noChipdb } from '../../../support/chipdb.ts'

function extract({ device, words }) {
  const extraction = new Extraction(chipMapOf(device), words, new NetNames())
  extraction.update()
  return extraction
}

/** Calls `visit` once for each way from a launch to a net. */
function walkAll(launches, arcs, visit) {
  const leaving = Map.groupBy(arcs, ({ from }) => from)
  function walk(launch, net, taken) {
    visit(launch, net, taken)
    for (const arc of leaving.get(net) ?? []) walk(launch, arc.to, [...taken, arc])
  }
  for (const launch of launches) walk(launch, launch.net, [])
}

function enumerate({ launches, arcs, captures }) {
  const ending = Map.groupBy(captures, ({ input }) => input.net)
  const clocks = {}
  walkAll(launches, arcs, (launch, net, taken) => {
    for (const capture of ending.get(net) ?? []) {
      const [from, to] = [launch.clock, capture.clock]
      if (from.name !== to.name) continue
      const cost = (check) =>
        taken.reduce((total, arc) => total + check.arc(arc), check.launch(launch) + check.capture(capture)) +
        (from.branch === to.branch ? 0 : check.betweenBranches)
      const worst = (clocks[from.name] ??= { longest: 0, period: 0, hold: Infinity })
      const isHalf = from.falling !== to.falling
      worst.longest = Math.max(worst.longest, cost(DATA_PATH))
      worst.period = Math.max(worst.period, cost(SETUP) * (isHalf ? 2 : 1))
      worst.hold = Math.min(worst.hold, (isHalf ? PERIOD / 2 : 0) - cost(HOLD))
    }
  })
  return clocks
}

const PERIOD = 10
const close = (value) => expect.closeTo(value, 2.9)

describe.skipIf(noChipdb)('on the corpus', () => {
  test.each([
    ['a50t_plain.bit', /^IOB_X/],
    ['a100t_compressed.bit', /^BSCAN1_/],
    ['z020_prio_static.bit', /^FCLKCLK\[0\]$/],
  ])('%s has the figures that its paths give one by one', (file, origin) => {
    const extraction = extract(corpusFrames(file))
    const expected = enumerate(buildGraph(extraction))
    const periods = new Map(Object.keys(expected).map((name) => [name, PERIOD]))
    const { clocks, longestPathNs, loops } = analyseTiming(extraction, { periods })
    expect(loops).toEqual([])
    expect(clocks[0]).toMatchObject({ name: expect.stringMatching(origin), longestPathNs })
    expect(clocks.map(({ name }) => name).sort()).toEqual(Object.keys(expected).sort())
    for (const clock of clocks) {
      const { longest, period, hold } = expected[clock.name]
      expect(clock).toMatchObject({
        longestPathNs: close(longest),
        minPeriodNs: close(period),
        worstHoldSlackNs: close(hold),
      })
      expect(clock.path.reduce((total, { delayNs }) => total + delayNs, 0)).toBeCloseTo(longest, 2)
    }
  })

  test('an extraction that has taken in a partial is timed as a fresh one is', () => {
    const files = ['z020_prio_static.bit', 'z020_prio_pr1_uart.bit']
    const frames = corpusFrames(files[0])
    const extraction = extract(frames)
    frames.words.set(corpusFrames(...files).words)
    extraction.update(columnsIn(frames.device, writtenRegion(corpusBitstream(files[1]).view)))
    const delays = (each) =>
      buildGraph(each)
        .arcs.map(({ cell, pin, input }) => `${cell.name} ${pin.port} ${pin.bit} ${input.route.slow}`)
        .sort()
    expect(delays(extraction)).toEqual(delays(extract(frames)))
  })
})

test('on random graphs, the search finds the worst path for a register on any branch of the clock', () => {
  const [NETS, BRANCHES, PENALTY] = [14, 3, 5]
  const random = seededRandom(1)
  for (let round = 0; round < 50; round++) {
    const shuffled = Array.from({ length: 30 }, () => {
      const to = random.below(NETS - 1)
      return { from: to + 1 + random.below(NETS - 1 - to), to, cost: random.below(10) }
    })
    const launches = Array.from({ length: 6 }, () => ({
      net: random.below(NETS),
      clock: { branch: random.below(BRANCHES) },
      cost: random.below(10),
    }))
    const costFor = (branch, launch, taken) =>
      taken.reduce(
        (total, { cost }) => total + cost,
        launch.cost + (launch.clock.branch === branch ? 0 : PENALTY),
      )
    const arcs = orderArcs(NETS, shuffled).ordered
    const search = new PathSearch({ size: NETS, arcs })
    search.run(
      launches,
      ({ cost }) => cost,
      Float64Array.from(arcs, ({ cost }) => cost),
    )
    for (let branch = 0; branch < BRANCHES; branch++) {
      const worst = new Map()
      walkAll(launches, shuffled, (launch, net, taken) =>
        worst.set(net, Math.max(worst.get(net) ?? 0, costFor(branch, launch, taken))),
      )
      for (const [net, expected] of worst) {
        const { cost, entry } = search.worstAt(net, branch, PENALTY)
        const path = search.pathTo(entry)
        expect([cost, costFor(branch, path.launch, path.arcs)]).toEqual([expected, expected])
      }
    }
  }
})

test('only an arc of a loop is cut, and none that lies after the loop', () => {
  const arcs = [
    [1, 0],
    [2, 1],
    [2, 3],
    [3, 2],
  ].map(([from, to]) => ({ from, to }))
  const { ordered, cut } = orderArcs(4, arcs)
  expect(cut).toEqual([arcs[2]])
  expect(ordered).toEqual([arcs[3], arcs[1], arcs[0]])
})
