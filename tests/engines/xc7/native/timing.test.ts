// What the placer and the router do for timing, as the analyser finds it in the frames.
import { describe, expect, test } from 'vitest'
import { mendHold, verify } from '#engines/xc7/native'
import { analyseTiming } from '#engines/xc7/timing'
import { noChipdb } from '../../../support/chipdb.ts'
import { ARTIX } from '../../../support/co-simulation.ts'
import { RandomNetlist } from './random-netlist.ts'
import { layOutOn } from './rig.ts'

const register = (n, D, C = n.clock) => n.cell('FDRE', { INIT: '0' }, { C, CE: '1', R: '0', D }, 'Q')
const gate = (n, INIT, I0, I1) => n.cell('LUT2', { INIT }, { I0, I1 }, 'O')
const [AND, XOR] = ['1000', '0110']

/** Takes a net through that many LUTs. */
function deepen(n, net, levels) {
  const other = register(n, n.pool[1])
  return Array.from({ length: levels }).reduce((before) => gate(n, XOR, before, other), net)
}

function layOutAndMend(netlist, options) {
  const first = layOutOn(ARTIX, netlist, options)
  const extract = (layout) => verify(first.map, layout.words, layout)
  return { before: analyseTiming(extract(first)).clocks[0], after: mendHold(first, extract).timing.clocks[0] }
}

describe.skipIf(noChipdb)('hold is mended', () => {
  test('for registers behind a clock that a LUT gates, which comes more than a nanosecond late', () => {
    const n = new RandomNetlist(1)
    const late = gate(n, AND, n.clock, n.quiet[1])
    for (const input of n.pool.slice()) n.offer(register(n, register(n, input), late))
    const { before, after } = layOutAndMend(n.finish())
    expect(before.worstHoldSlackNs).toBeLessThan(-1)
    expect(after.worstHoldSlackNs).toBeGreaterThanOrEqual(0)
  })

  test('before the quick path joins a long one, so that the period stays', () => {
    const n = new RandomNetlist(1)
    const late = gate(n, AND, n.clock, n.quiet[1])
    const start = register(n, n.pool[0], late)
    const long = deepen(n, start, 30)
    n.offer(register(n, gate(n, XOR, gate(n, AND, long, register(n, n.pool[2])), start), late))
    const { before, after } = layOutAndMend(n.finish())
    expect(before.worstHoldSlackNs).toBeLessThan(-0.5)
    expect(after.worstHoldSlackNs).toBeGreaterThanOrEqual(0)
    expect(after.minPeriodNs).toBeLessThan(before.minPeriodNs + 0.3)
  })
})

test.skipIf(noChipdb).each(['from', 'to'])('a false path %s a register is not timed', (side) => {
  const n = new RandomNetlist(1)
  const start = register(n, n.pool[0])
  const chain = n.pool.slice(0, 12).reduce((before, input) => gate(n, XOR, before, input), start)
  const end = n.offer(register(n, chain))
  n.offer(register(n, register(n, n.pool[1])))
  const falsePaths = { from: new Set(), to: new Set(), [side]: new Set([side === 'from' ? start : end]) }
  const { before, after } = layOutAndMend(n.finish(), { falsePaths })
  const countLuts = ({ path }) => path.filter(({ type }) => type?.startsWith('LUT')).length
  expect([countLuts(before), countLuts(after)]).toEqual([12, 0])
})

test.skipIf(noChipdb)(
  "a clock buffer's enable is kept near it, though its register's pins are far away",
  () => {
    const n = new RandomNetlist(1)
    const enable = n.offer(register(n, n.lut(6)))
    n.offer(register(n, n.pool[0], n.cell('BUFGCE', {}, { I: n.clock, CE: enable }, 'O')))
    const { after } = layOutAndMend(n.finish())
    expect(after.path.at(-1).type).toBe('BUFGCTRL')
    expect(after.longestPathNs).toBeLessThan(2)
  },
)

test.skipIf(noChipdb)(
  'a gate behind a plain buffer takes the pad, and the buffer goes if nothing else reads it',
  () => {
    const n = new RandomNetlist(1)
    const buffered = n.cell('BUFG', {}, { I: n.cell('BUFG', {}, { I: n.clock }, 'O') }, 'O')
    const gated = n.cell('BUFGCE', {}, { I: buffered, CE: n.quiet[1] }, 'O')
    n.offer(register(n, register(n, n.pool[0], buffered), gated))
    const layout = layOutOn(ARTIX, n.finish())
    verify(layout.map, layout.words, layout)
    const buffers = [...layout.circuit.cells].filter(({ type }) => type.startsWith('BUFG'))
    expect(buffers.map(({ connections }) => connections.I[0])).toEqual([n.clock, n.clock])
    expect(layout.warnings).toEqual([])
  },
)
