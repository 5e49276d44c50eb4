// The expected bits are assembled from Project X-Ray's database, which shares nothing with the one that is encoded from.
import { describe, expect, test } from 'vitest'
import { writeFasm } from '#engines/xc7/fasm'
import { noChipdb } from '../../../support/chipdb.ts'
import { XrayGrid } from '../../../support/x-ray.ts'
import { assemble, disassemble, parseFasm } from '../fasm/assembler.ts'
import { Design, mapOf } from './designs.ts'

const SINGLE_ENDED = 'LVCMOS12_LVCMOS15_LVCMOS18_LVCMOS25_LVCMOS33_LVTTL'
const SLEWS = { FAST: `${SINGLE_ENDED}.SLEW.FAST`, SLOW: `${SINGLE_ENDED}_SSTL135_SSTL15.SLEW.SLOW` }
const STEPDOWN = 'LVCMOS12_LVCMOS15_LVCMOS18_SSTL135_SSTL15.STEPDOWN'

/** By standard and drive, X-Ray's feature. */
const DRIVES = {
  LVCMOS33: {
    4: 'LVCMOS33_LVTTL.DRIVE.I4',
    8: 'LVCMOS33_LVTTL.DRIVE.I12_I8',
    12: 'LVCMOS33_LVTTL.DRIVE.I12_I16',
    16: 'LVCMOS33.DRIVE.I16',
  },
  LVTTL: {
    4: 'LVCMOS33_LVTTL.DRIVE.I4',
    8: 'LVCMOS33_LVTTL.DRIVE.I12_I8',
    12: 'LVCMOS33_LVTTL.DRIVE.I12_I8',
    16: 'LVCMOS33_LVTTL.DRIVE.I12_I16',
    24: 'LVTTL.DRIVE.I24',
  },
  LVCMOS25: {
    4: 'LVCMOS15_LVCMOS18_LVCMOS25.DRIVE.I4',
    8: 'LVCMOS12_LVCMOS25.DRIVE.I8',
    12: 'LVCMOS25.DRIVE.I12',
    16: 'LVCMOS25.DRIVE.I16',
  },
  LVCMOS18: {
    4: 'LVCMOS15_LVCMOS18_LVCMOS25.DRIVE.I4',
    8: 'LVCMOS18.DRIVE.I12_I8',
    12: 'LVCMOS18.DRIVE.I12_I8',
    16: 'LVCMOS18.DRIVE.I16',
    24: 'LVCMOS18.DRIVE.I24',
  },
  LVCMOS15: {
    4: 'LVCMOS15_LVCMOS18_LVCMOS25.DRIVE.I4',
    8: 'LVCMOS15.DRIVE.I8',
    12: 'LVCMOS15.DRIVE.I12',
    16: 'LVCMOS15_SSTL15.DRIVE.I16_I_FIXED',
  },
  LVCMOS12: { 4: 'LVCMOS12.DRIVE.I4', 8: 'LVCMOS12_LVCMOS25.DRIVE.I8', 12: 'LVCMOS12.DRIVE.I12' },
}

describe.skipIf(noChipdb)('Project X-Ray agrees', () => {
  const basys = () => new Design(mapOf('xc7a35t'), 'cpg236')
  const xrayOf = ({ map }) => new XrayGrid(map.device, map.grid.chip.breaks)
  /** V14 and V13 are the two pads of this tile. */
  const TILE = 'LIOB33_X0Y1'

  test.each(Object.keys(DRIVES))('on the input and on every drive, slew and pull of %s', (standard) => {
    const isLow = /1[258]$/.test(standard)
    const xray = xrayOf(basys())
    Object.entries(DRIVES[standard]).forEach(([drive, feature], turn) => {
      for (const [slew, slewFeature] of Object.entries(SLEWS)) {
        const pull = ['PULLUP', 'PULLDOWN', 'KEEPER', undefined][turn]
        const words = basys()
          .output('V13', '1', { standard, drive: Number(drive), slew, pull })
          .input('V14', 'level', { standard })
          .encode()
        const expected = [
          ...[feature, slewFeature, `PULLTYPE.${pull ?? 'NONE'}`].map((name) => `IOB_Y0.${name}`),
          `IOB_Y1.${isLow ? 'LVCMOS12_LVCMOS15_LVCMOS18' : 'LVCMOS25_LVCMOS33_LVTTL'}.IN`,
          'IOB_Y1.LVCMOS12_LVCMOS15_LVCMOS18_LVCMOS25_LVCMOS33_LVDS_25_LVTTL_SSTL135_SSTL15_TMDS_33.IN_ONLY',
          'IOB_Y1.PULLTYPE.NONE',
          ...(isLow ? [`IOB_Y0.${STEPDOWN}`, `IOB_Y1.${STEPDOWN}`] : []),
        ]
        const theirs = assemble(xray, new Map([[TILE, expected]]))
        expect(disassemble(xray, words, TILE)).toEqual(disassemble(xray, theirs, TILE))
      }
    })
  })

  test('that a low supply is set in all 50 pads of its bank and in no other', () => {
    const design = basys().input('V14', 'level', { standard: 'LVCMOS18' }).output('W3', '1')
    const lines = writeFasm(design.map, design.encode()).text.split('\n')
    const stepped = lines.filter((line) => line.endsWith('STEPDOWN'))
    expect(stepped.filter((line) => /^LIOB33\w*_X0Y[1-4]?\d\./.test(line))).toHaveLength(50)
    expect(stepped.filter((line) => !line.startsWith('LIOB33'))).toEqual(['HCLK_IOI3_X1Y26.STEPDOWN'])
  })

  test('on the clocks from both halves and both sides, with gates beside their buffers', () => {
    const design = basys().input('V17', 'enable')
    for (const pin of ['W5', 'L17', 'C15', 'M18', 'W7', 'V16'])
      design.input(pin, `from ${pin}`).cell(pin, 'BUFG', { I: `from ${pin}`, O: `clock ${pin}` })
    for (const pin of ['W5', 'C15'])
      for (const gate of ['first', 'second'])
        design.cell(pin + gate, 'BUFGCE', { I: `from ${pin}`, CE: 'enable', O: pin + gate })
    const periphery = design.plan()
    const corners = [
      [2, 3],
      [40, 30],
      [2, 60],
      [40, 90],
      [2, 140],
      [30, 110],
    ]
    const leaves = new Map(
      [...periphery.clocks].map(([net, leafAt]) => [net, corners.map(([x, y]) => leafAt(x, y))]),
    )
    const words = design.encode(leaves, periphery)
    const theirs = assemble(xrayOf(design), parseFasm(writeFasm(design.map, words).text))
    expect(words.filter((word, index) => word !== theirs[index]).length).toBe(0)
    expect(periphery.warnings).toHaveLength(1)
  })
})
