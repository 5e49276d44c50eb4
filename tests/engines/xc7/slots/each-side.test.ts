// A module and a static design, each implemented without the other, and what each refuses.
import { describe, expect, test } from 'vitest'
import { findPackagePads } from '#engines/xc7/chipdb'
import { auditFrames } from '#engines/xc7/extract'
import * as slots from '#engines/xc7/slots'
import { socketWith, staticNetlist } from '../../../../bench/slot-designs.ts'
import { chipDatabase, chipMapOf, noChipdb } from '../../../support/chipdb.ts'
import { device, implement, socket, synthetic } from './support.ts'

describe.skipIf(noChipdb)('a module', () => {
  const failureOf = (work) => {
    try {
      work()
    } catch (error) {
      return [slots.isTooTight(error), error.message]
    }
  }

  test('of 500 LUTs takes one slot, and gives equal frames for equal seeds', () => {
    expect(implement(synthetic(500), 'LL').resources.lut).toBeGreaterThan(490)
    expect(implement(synthetic(40), 'L-').words).toEqual(implement(synthetic(40), 'L-').words)
  })

  test('says that its shape is too small, and only then', () => {
    const withCell = (type, connections) => {
      const netlist = synthetic(40)
      return { ...netlist, cells: { ...netlist.cells, extra: { type, parameters: {}, connections } } }
    }
    expect(failureOf(() => implement(synthetic(600), 'L-'))).toEqual([
      true,
      expect.stringMatching(/it needs \d+ LUTs, and the shape L- has 400/),
    ])
    expect(failureOf(() => implement(withCell('BUFG', { I: [2] }), 'LL'))).toEqual([
      false,
      'A slot has no BUFG. Move it from synthetic to the static design.',
    ])
    expect(failureOf(() => implement(synthetic(40), 'LL', 1, { socket: socketWith(7) }))).toEqual([
      false,
      "synthetic lacks the socket's 7-bit input pins_i.",
    ])
  })
})

describe.skipIf(noChipdb)('a static design of two slots', () => {
  function attempt(change, ownSocket = socket) {
    const netlist = staticNetlist(2, ownSocket)
    const pads = [...findPackagePads(chipDatabase(), device, 'csg324').keys()]
    const nets = Object.values(netlist.ports).flatMap(({ bits }) => bits)
    change(netlist.cells)
    return slots.implementStatic(chipMapOf(device), netlist, {
      area: slots.areaOfRegion(
        device,
        [24, 28].map((x) => ({ x, y: 0, width: 2, height: 1 })),
      ),
      socket: ownSocket,
      slotCells: ['slot0', 'slot1'],
      packageName: 'csg324',
      pins: new Map(nets.map((net, index) => [net, { pin: pads[index], standard: 'LVCMOS33' }])),
      seed: 1,
    })
  }

  test.each([
    ['The static design has no cell slot1, which should stand for slot 1.', (cells) => delete cells.slot1],
    [
      'slot0 has the 31-bit port dat_o, which the socket lacks.',
      (cells) => cells.slot0.connections.dat_o.pop(),
    ],
    [
      'clk_i of slot1 must come straight from the one BUFGCE or BUFG that clocks every slot.',
      ({ slot1: { connections } }) => (connections.clk_i = connections.dat_i.slice(0, 1)),
    ],
  ])('is refused with "%s"', (message, change) => {
    expect(() => attempt(change)).toThrow(message)
  })

  test('keeps off the exits of outputs that it leaves open', () => {
    const { words } = attempt(({ slot0 }) => delete slot0.connections.pins_o, socketWith(60))
    expect(auditFrames(chipMapOf(device), words).faults).toEqual([])
  })

  test('is refused if its socket has more bits than a slot has wires', () => {
    expect(() => attempt(() => {}, [...socket, { name: 'wide_i', direction: 'input', width: 133 }])).toThrow(
      'A slot has wires for 192 inputs, and the bus and the pins need 193. Use a narrower bus, or fewer pins.',
    )
  })
})
