import { describe, expect, test } from 'vitest'
import { bitOfLocation } from '#engines/xc7/bitstream'
import { indexPips } from '#engines/xc7/chipdb'
import { parsePart } from '#engines/xc7/device'
import { Extraction, auditFrames, extractNetlist, siteName } from '#engines/xc7/extract'
import { NetNames } from '#engines/netlist/core'
import { Configuration, ConfigurationWriter, FRAME_BITS } from '#engines/xc7/features'
import { blockRamSettings, dspSettings, lowerNetlist } from '#engines/xc7/pack'
import { layOut, locateMemories, verify } from '#engines/xc7/native'
import { moduleSetting, syntheticNetlist } from '../../../../bench/synthetic-designs.ts'
import { occupiedArea, prepareReplacement, surroundingsOf } from '../../../../bench/vivado-netlists.ts'
import { seededRandom } from '#engines/base/random'
import { chipMapOf, corpusFrames, noChipdb } from '../../../support/chipdb.ts'
import { ARTIX } from '../../../support/co-simulation.ts'
import { PLAIN, RandomNetlist, SLICE_PARTS, addBlockRam, randomNetlist } from './random-netlist.ts'
import { layOutOn } from './rig.ts'

function switchesIn(map, words) {
  const { routing } = new Extraction(map, words, new NetNames())
  routing.update(map.grid.tiles)
  return [...routing.switches()].filter(({ tile }) => tile.tileClass.name === 'INT')
}

describe.skipIf(noChipdb)('in a region of 2 x 50 tiles', () => {
  const region = { x: 2, y: 50, width: 2, height: 50 }
  const layOutModule = (luts, options = {}) => {
    const map = chipMapOf(parsePart('xc7a35t').device)
    const setting = moduleSetting(map, region, 16, ARTIX.packageName, ARTIX.clockPin)
    return {
      map,
      ...setting,
      ...layOut(map, syntheticNetlist(luts, 16, 1), { ...setting, seed: 1, ...options }),
    }
  }

  test('four fifths of the LUTs route, from the entries to the exits, on switches of the region alone', () => {
    const { map, words, entries, exits, resources } = layOutModule(660)
    const switches = switchesIn(map, words)
    expect(resources.lut).toBeGreaterThanOrEqual(640)
    expect(switches.filter(({ tile: { x, y } }) => x < 2 || x > 3 || y < 50 || y > 99)).toEqual([])
    for (const { wire } of entries) expect(switches.some(({ source }) => source === wire)).toBe(true)
    for (const { wire } of exits) expect(switches.some(({ node }) => node === wire)).toBe(true)
    // Nothing drives the entries, and so the routes from them are the only faults.
    const { faults } = auditFrames(map, words)
    const entryNames = entries.map(({ wire }) => `fed by ${map.grid.describeNode(wire)}`)
    expect(faults.filter(({ where }) => !entryNames.some((name) => where.endsWith(name)))).toEqual([])
  })

  test('reserved wires stay free', () => {
    const first = layOutModule(150)
    const isDouble = (node) => first.map.grid.describeNode(node).includes('/DBL_NN')
    const reserved = new Set(
      switchesIn(first.map, first.words)
        .map(({ node }) => node)
        .filter(isDouble),
    )
    const { map, words } = layOutModule(150, { reserved })
    expect(reserved.size).toBeGreaterThan(10)
    expect(switchesIn(map, words).filter(({ node }) => reserved.has(node))).toEqual([])
  })

  test('a design that is too large says by how much', () => {
    expect(() => layOutModule(1400)).toThrow(
      /The design does not fit: it needs \d{3} slices, and there are 200\./,
    )
  })
})

describe.skipIf(noChipdb)('the check of a layout', () => {
  test('passes a netlist of Vivado that is laid out again in a small area, with no more switches than Vivado used', () => {
    const frames = corpusFrames('z020_prio_static.bit')
    const map = chipMapOf(frames.device)
    const { netlist, entries, ...setting } = prepareReplacement(frames, 'clg400', ['K17'])
    const keepOut = surroundingsOf({ x: 20, y: 60, width: 24, height: 40 })
    const layout = layOut(map, netlist, { ...setting, keepOut, seed: 1 })
    const { x, y, width, height } = occupiedArea(verify(map, layout.words, { ...layout, entries }))
    expect(Math.min(x - 20, y - 60, 44 - x - width, 100 - y - height)).toBeGreaterThanOrEqual(0)
    expect(auditFrames(map, layout.words).switches).toBeLessThan(auditFrames(map, frames.words).switches)
  })

  test('fails it for a wrong bit in a table, a setting or a route', () => {
    const layout = layOutOn(ARTIX, randomNetlist(1, SLICE_PARTS, 40))
    const { map, words, names } = layout
    const { logic, routing } = verify(map, words, layout)
    const failureWith = (...places) => {
      const changed = words.slice()
      for (const place of places) changed[place >> 5] ^= 1 << place
      return () => verify(map, changed, layout)
    }
    /** The bits of a setting of the slice that has the first cell of a type. `nameFor` is given the cell's letter. */
    function placesOf(type, nameFor) {
      const [, name] = [...names].find(([cell]) => cell.type === type)
      const [tile] = [...logic].find(([, { cells }]) => cells.has(name))
      const [, x, letter] = /^SLICE_X(\d+)Y\d+_(.)/.exec(name)
      return [...tile.tileClass.bels.get(`SLICE[${x % 2}]`).settings.get(nameFor(letter)).bits].map((bit) =>
        map.placeOf(tile, bit),
      )
    }
    expect(failureWith(placesOf('LUT6', (letter) => `${letter}6LUT`)[5])).toThrow('another truth table')
    expect(failureWith(placesOf('RAMD64E', (letter) => `${letter}6LUT`)[5])).toThrow('another INIT')
    expect(failureWith(...placesOf('FDRE', (letter) => `FF${letter}_INIT`))).toThrow('another INIT')
    expect(failureWith(...placesOf('FDCE', () => 'INV.CLK'))).toThrow(/something other than .* at C/)
    expect(failureWith(...placesOf('FDSE', () => 'FF_SR_SYNC'))).toThrow('should be the FDSE')

    const random = seededRandom(1)
    const switches = [...routing.switches()]
    for (let trial = 0; trial < 6; trial++) {
      const { source, node } = switches[random.below(switches.length)]
      const { tile, mux, pip } = indexPips(map.grid).between(source, node)
      const { firstBit, bits, pipPatterns } = tile.tileClass.muxes
      const set = [...bits.subarray(firstBit[mux], firstBit[mux + 1])].filter(
        (_, index) => (pipPatterns[pip] >> index) & 1,
      )
      expect(failureWith(...set.map((bit) => map.placeOf(tile, bit))), map.grid.describeNode(node)).toThrow(
        "failed Refab's own check",
      )
    }
  })
})

describe.skipIf(noChipdb)('a layout', () => {
  test.each(['z010_multiplier_full.bit', 'z010_fpga_manager.bin'])(
    'gives the hard blocks of %s the settings that Vivado gave them',
    (name) => {
      const { device, words } = corpusFrames(name)
      const map = chipMapOf(device)
      const { netlist } = extractNetlist(map, words)
      netlist.cells = Object.fromEntries(
        Object.entries(netlist.cells).filter(([, { type }]) => /^(RAMB|DSP)/.test(type)),
      )
      const cells = new Map([...lowerNetlist(netlist, () => false).cells].map((cell) => [cell.name, cell]))
      const writer = new ConfigurationWriter(map)
      const [theirs, ours] = [words, writer.words].map((frames) => new Configuration(map, frames))
      const halvesOf = { BRAM_F: ['L', 'U'], 'BRAM_H[0]': ['L'], 'BRAM_H[1]': ['U'] }
      const tiles = map.grid.tiles.filter(({ tileClass }) => /^(BRAM|DSP)$/.test(tileClass.name))
      let written = 0
      for (const tile of tiles) {
        for (const bel of [...tile.tileClass.bels.keys()].filter(
          (each) => each in halvesOf || each.startsWith('DSP['),
        )) {
          const cell = cells.get(siteName(map, tile, bel))
          if (!cell) continue
          const set = writer.bel(tile, bel in halvesOf ? 'BRAM' : bel)
          for (const [setting, value] of bel in halvesOf
            ? blockRamSettings(cell, halvesOf[bel])
            : dspSettings(cell))
            set(setting, value)
          written++
        }
      }
      // A block RAM's inverters and address muxes go with its routes, which are not Vivado's.
      const differing = tiles.flatMap((tile) =>
        tile.tileClass.settings.filter(
          (setting) =>
            !(setting.bel.startsWith('BRAM') && /^(INV|MUX|ADDR_)/.test(setting.name)) &&
            theirs.pattern(tile, setting) !== ours.pattern(tile, setting),
        ),
      )
      expect([written > 1, written, differing.map(({ name }) => name)]).toEqual([
        true,
        Object.keys(netlist.cells).length,
        [],
      ])
    },
  )

  test("lists each bit of its memories for an .ll file, at the database's place for it", () => {
    const parts = [...SLICE_PARTS, (n) => addBlockRam(n, 1, 9), (n) => addBlockRam(n, 2, 18)]
    const layout = layOutOn(ARTIX, randomNetlist(1, parts, parts.length))
    const extraction = verify(layout.map, layout.words, layout)
    const listed = new Map(
      locateMemories(layout, extraction).map((location) => {
        const { frameIndex, bit } = bitOfLocation(layout.device, location)
        return [frameIndex * FRAME_BITS + bit, `${location.block} ${location.ram}`]
      }),
    )
    const { lutram } = layout.resources
    expect([lutram > 3, listed.size]).toEqual([true, 64 * lutram + 3 * 18 * 1024])
    for (const { cell, kind, places } of [...extraction.logic.values()].flatMap(({ stored }) => stored)) {
      if (kind === 'flip-flop') continue
      const [own] = places()
      const [, slice, letter, half, mode] = /^(SLICE\w+)_(.)(.)(\w+)/.exec(cell) ?? []
      const dataBits = (own.length * 8) / 9
      const initBit = (bit) =>
        mode === 'SRL32' ? 2 * bit + 1 : mode === 'RAM32' && half === '6' ? 32 + bit : bit
      const lineOf = (bit) =>
        slice
          ? `${slice} ${letter}:${63 - initBit(bit)}`
          : `${cell} B:${bit < dataBits ? `BIT${bit}` : `PARBIT${bit - dataBits}`}`
      expect([...own].filter((place, bit) => listed.get(place) !== lineOf(bit)).length, cell).toBe(0)
    }
  })

  test("inverts a clock buffer's enable, and passes the check", () => {
    const n = new RandomNetlist(1)
    const gated = n.cell('BUFGCE', { IS_CE_INVERTED: '1' }, { I: n.clock, CE: n.quiet[1] }, 'O')
    n.offer(n.flipFlop(n.pool[0], gated))
    const layout = layOutOn(ARTIX, n.finish())
    verify(layout.map, layout.words, layout)
    const [buffer] = [...layout.names].find(([{ type }]) => type === 'BUFGCE')
    buffer.parameters.IS_CE_INVERTED = '0'
    expect(() => verify(layout.map, layout.words, layout)).toThrow(/something other than .* at CE0/)
  })

  test('brings a BSCAN its clock, its data and its answer', () => {
    const addScan = (n) => {
      const [DRCK, TDI, SEL, TDO] = n.nets(4)
      n.cell('BSCANE2', { JTAG_CHAIN: '10' }, { DRCK, TDI, SEL, TDO })
      n.cell('FDRE', { INIT: '0' }, { C: DRCK, CE: SEL, R: '0', D: TDI, Q: TDO })
    }
    const layout = layOutOn(ARTIX, randomNetlist(1, [addScan, ...PLAIN], 4))
    const { logic, nets } = verify(layout.map, layout.words, layout)
    const [answer] = [...logic.values()].flatMap(({ ports }) => ports.get('BSCAN2_TDO')?.bits ?? [])
    const flipFlop = [...logic.values()]
      .flatMap(({ cells }) => [...cells.values()])
      .find(({ connections }) => connections.Q?.[0] === answer)
    expect(['D', 'CE'].map((port) => nets.name(flipFlop.connections[port][0]))).toEqual([
      'BSCAN2_TDI',
      'BSCAN2_SEL',
    ])
  })

  test.each([
    [
      'MMCME2_ADV is a primitive that Refab cannot place',
      (n) => n.cell('MMCME2_ADV', {}, { CLKIN1: n.clock }),
    ],
    ['a block RAM with EN_ECC_READ', (n) => n.cell('RAMB36E1', { EN_ECC_READ: 'TRUE' }, {})],
    ['RAMB18E1 cannot have a READ_WIDTH_B of 36', (n) => n.cell('RAMB18E1', { READ_WIDTH_B: '100100' }, {})],
    ['PCOUT of a DSP can feed only PCIN', (n) => n.offer(n.cell('DSP48E1', {}, {}, 'PCOUT'))],
    ['has more than one driver', (n) => n.cell('INV', {}, { I: n.clock, O: n.offer(n.lut()) })],
  ])('refuses with "%s"', (message, add) => {
    const n = new RandomNetlist(1)
    add(n)
    expect(() => layOutOn(ARTIX, n.finish())).toThrow(message)
  })
})
