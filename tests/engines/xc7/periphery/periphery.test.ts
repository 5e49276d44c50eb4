import { describe, expect, test } from 'vitest'
import { findPackagePads } from '#engines/xc7/chipdb'
import { auditFrames, extractNetlist } from '#engines/xc7/extract'
import { chipDatabase, noChipdb } from '../../../support/chipdb.ts'
import { Design, mapOf } from './designs.ts'

const basys = () => new Design(mapOf('xc7a35t'), 'cpg236')

/** Builds and audits a design. `feeds` names what drives a pin of one of its cells, as the frames have it. */
function extract(design) {
  const periphery = design.plan()
  const words = design.build(periphery)
  expect(auditFrames(design.map, words).faults).toEqual([])
  const { cells, ports } = extractNetlist(design.map, words).netlist
  const ownNames = new Map([...periphery.extractedNames].map(([own, extracted]) => [extracted, own]))
  function driverOf(bit) {
    if (typeof bit === 'string') return bit
    const [name, cell] = Object.entries(cells).find(([, { connections }]) => connections.O?.[0] === bit) ?? []
    if (!cell)
      return Object.keys(ports).find(
        (port) => ports[port].direction === 'input' && ports[port].bits[0] === bit,
      )
    const passesOn = cell.type === 'BUF' || (cell.type === 'BUFHCE' && cell.connections.CE[0] === '1')
    return passesOn ? driverOf(cell.connections.I[0]) : (ownNames.get(name) ?? name)
  }
  const cellOf = (name) => cells[periphery.extractedNames.get(name)]
  return {
    periphery,
    ports,
    driverOf,
    cellOf,
    feeds: (name, pin) => driverOf(cellOf(name).connections[pin][0]),
  }
}

describe.skipIf(noChipdb)('a design extracts as intended', () => {
  test('with pads of each kind, pulls and a BSCAN', () => {
    const design = basys()
      .input('V17', 'level')
      .input('V16', 'release')
      .output('U16', 'back')
      .output('V19', 'shift')
    design.port('U19', 'output').cell('threeState', 'OBUFT', { I: 'level', T: 'release', O: 'U19' })
    design.port('W18', 'inout').cell('both', 'IOBUF', { I: 'release', T: 'level', IO: 'W18', O: 'back' })
    design.cell('pull', 'PULLUP', { O: 'W18' })
    design.cell('scan', 'BSCANE2', { SHIFT: 'shift', DRCK: 'drck', TDO: 'level' }, { JTAG_CHAIN: 3 })
    design.cell('buffer', 'BUFG', { I: 'drck', O: 'clock' }).output('U15', 'clock')
    const { feeds, cellOf, driverOf, ports, periphery } = extract(design)

    const types = ['V17_buffer', 'U16_buffer', 'threeState', 'both', 'pull'].map((name) => cellOf(name).type)
    expect(types).toEqual(['IBUF', 'OBUF', 'OBUFT', 'IOBUF', 'PULLUP'])
    expect([feeds('threeState', 'I'), feeds('threeState', 'T')]).toEqual(['V17_buffer', 'V16_buffer'])
    expect([feeds('both', 'I'), feeds('both', 'T')]).toEqual(['V16_buffer', 'V17_buffer'])
    expect([feeds('U16_buffer', 'I'), feeds('V19_buffer', 'I')]).toEqual(['both', 'BSCAN3_SHIFT'])
    expect([feeds('buffer', 'I0'), feeds('U15_buffer', 'I')]).toEqual(['BSCAN3_DRCK', 'buffer'])
    expect(driverOf(ports.BSCAN3_TDO.bits[0])).toBe('V17_buffer')
    expect(periphery.warnings).toEqual([])
  })

  test('with gates on one clock, a clock on a plain pin, and a buffer behind a gate', () => {
    const design = basys().input('V17', 'enable').input('V16', 'pad').input('W5', 'clock')
    const gates = { first: 'U16', second: 'U19', third: 'V19' }
    for (const [gate, pin] of Object.entries(gates))
      design.cell(gate, 'BUFGCE', { I: 'clock', CE: 'enable', O: gate }).output(pin, gate)
    design.cell('buffer', 'BUFG', { I: 'pad', O: 'slow' }).cell('last', 'BUFG', { I: 'second', O: 'late' })
    const { feeds, periphery } = extract(design)

    for (const [gate, pin] of Object.entries(gates))
      expect([feeds(gate, 'I0'), feeds(gate, 'CE0'), feeds(`${pin}_buffer`, 'I')]).toEqual([
        'W5_buffer',
        'V17_buffer',
        gate,
      ])
    expect([feeds('buffer', 'I0'), feeds('last', 'I0')]).toEqual(['V16_buffer', 'second'])
    const detour = 'It goes through the general routing, which adds delay and jitter.'
    expect(periphery.warnings).toEqual([
      `The clock V16 is on pin V16, which has no dedicated route to a clock buffer. ${detour}`,
      `The clock buffer last is fed by another, second. ${detour}`,
    ])
  })

  test.each([
    ['xc7a35t', 'csg324'],
    ['xc7a100t', 'fgg676'],
    ['xc7z010', 'clg400'],
    ['xc7z020', 'clg484'],
    ['xc7s15', 'ftgb196'],
  ])('with up to 12 clocks from pins that reach every switch box of the %s', (part, packageName) => {
    const design = new Design(mapOf(part), packageName)
    const { grid, device } = design.map
    const pads = [...findPackagePads(chipDatabase(), device, packageName)]
    const rowOf = (pad) => Number(pad.split('Y')[1]) % 50
    const clockPins = pads.filter(([, pad]) => [22, 24, 26, 28].includes(rowOf(pad))).slice(0, 12)
    const outputs = pads.filter(([, pad]) => rowOf(pad) < 20)
    clockPins.forEach(([pin], index) => {
      design.input(pin, `from ${pin}`).cell(pin, 'BUFG', { I: `from ${pin}`, O: `clock ${pin}` })
      design.output(outputs[index][0], `clock ${pin}`)
    })
    const { feeds, periphery } = extract(design)
    expect(periphery.warnings).toEqual([])
    clockPins.forEach(([pin], index) =>
      expect([feeds(pin, 'I0'), feeds(`${outputs[index][0]}_buffer`, 'I')]).toEqual([`${pin}_buffer`, pin]),
    )

    // The audit follows every mux that is on back to an enabled buffer.
    const boxes = grid.tiles.filter(({ tileClass }) => tileClass.name === 'INT')
    const leaves = new Map(
      [...periphery.clocks].map(([net, leafAt]) => [
        net,
        [...new Set(boxes.map(({ x, y }) => leafAt(x, y)))],
      ]),
    )
    expect(auditFrames(design.map, design.encode(leaves, periphery)).faults).toEqual([])
  })
})

describe.skipIf(noChipdb)('a design is refused', () => {
  const withClocks = (count) => {
    const design = basys()
    for (let index = 0; index < count; index++)
      design.cell(`b${index}`, 'BUFG', { I: `i${index}`, O: `o${index}` })
    return design
  }
  const onKintex = (setting) => new Design(mapOf('xc7k70t'), 'fbg676').output('AA2', '1', setting)

  test.each([
    [
      () => withClocks(13),
      'The design has 13 global clocks, and Refab can route 12. Use clock enables in place of clocks that are made by logic.',
    ],
    [
      () => basys().cell('a', 'BSCANE2', {}).cell('b', 'BSCANE2', {}),
      'a and b both have JTAG_CHAIN 1. Give each its own.',
    ],
    [
      () => basys().cell('a', 'BSCANE2', {}, { JTAG_CHAIN: 5 }),
      'The BSCANE2 a has JTAG_CHAIN 5. It must be from 1 to 4.',
    ],
    [
      () => basys().cell('a', 'PULLUP', { O: 'inner' }),
      'Pin O of the PULLUP a must be connected to a port of the top module.',
    ],
    [
      () => basys().output('U16', '1').cell('b', 'OBUF', { O: 'U16' }),
      'U16 is driven by both U16_buffer and b.',
    ],
    [
      () => basys().input('U16', 'a', { pull: 'KEEPER' }).cell('b', 'PULLUP', { O: 'U16' }),
      'U16 has both a KEEPER and the PULLUP b. Remove one.',
    ],
    [
      () => basys().port('U16', 'output').cell('b', 'OBUF', { O: 'U16' }, { DRIVE: 24 }),
      'U16 has a drive of 24 mA, but LVCMOS33 has only 4, 8, 12 and 16.',
    ],
    [
      () => onKintex({}),
      'AA2 is LVCMOS33, but pin AA2 is in bank 34, a high-performance bank, which takes at most 1.8 V.',
    ],
    [
      () => onKintex({ standard: 'LVCMOS15' }),
      'AA2 is LVCMOS15, but pin AA2 is in bank 34, a high-performance bank, where Refab supports only LVCMOS18.',
    ],
    [
      () => onKintex({ standard: 'LVCMOS18', drive: 8 }),
      'AA2 has a drive of 8 mA. In a high-performance bank such as 34, Refab supports only 12.',
    ],
  ])('%#: with a message that says why', (make, message) => {
    expect(() => make().plan()).toThrow(expect.objectContaining({ name: 'InputError', message }))
  })
})
