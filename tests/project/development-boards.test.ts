import { afterEach, describe, expect, test, vi } from 'vitest'
import { findPinout } from '#engines/xc7/chipdb'
import { readPinConstraints } from '#engines/xc7/periphery'
import { listBoardNames, lookUpBoard } from '#io/boards.ts'
import { lookUpPart } from '#io/parts.ts'
import { pinConstraints, resolvePin } from '#project/board-pins.ts'
import { parseProject, parseProjectIn } from '#project/project-file.ts'
import { FABRIC, chipDatabase, chipMapOf, noChipdb } from '../support/chipdb.ts'
import { refab, refabJson } from '../support/cli.ts'
import { contextIn } from '../support/job.ts'
import { scratch } from '../support/scratch.ts'

const projectText = (keys) => `format: 1\n${keys}\nmodules: { a: { resources: { lut: 9 } } }\n`
const onBoard = (name) => parseProject(projectText(`board: ${name}`))
const installDatabase = () => vi.stubEnv('REFAB_CHIPDB', FABRIC)
afterEach(() => vi.unstubAllEnvs())

// From the makers' master files: the part, the oscillator, the first LED, the last switch and the first button.
const KNOWN = [
  ['arty-a7-35', 'xc7a35tcsg324-1', 'E3', 100, { led0: 'H5', sw3: 'A10', btn0: 'D9', ck_io41: 'N17' }],
  ['arty-a7-100', 'xc7a100tcsg324-1', 'E3', 100, { led0: 'H5', sw3: 'A10', btn0: 'D9', led3_b: 'K2' }],
  ['basys3', 'xc7a35tcpg236-1', 'W5', 100, { led0: 'U16', sw15: 'R2', btn0: 'U18', btnU: 'T18' }],
  ['cmod-a7-35', 'xc7a35tcpg236-1', 'L17', 12, { led0: 'A17', btn0: 'A18', pio23: 'P1', pio48: 'V8' }],
  ['nexys-a7-100', 'xc7a100tcsg324-1', 'E3', 100, { led0: 'H17', sw15: 'V10', btn0: 'N17', sw9: 'U8' }],
  ['pynq-z1', 'xc7z020clg400-1', 'H16', 125, { led0: 'R14', sw1: 'M19', btn0: 'D19', ck_scl: 'P16' }],
  ['pynq-z2', 'xc7z020clg400-1', 'H16', 125, { led0: 'R14', sw1: 'M19', btn0: 'D19', ar_scl: 'P15' }],
  ['zedboard', 'xc7z020clg484-1', 'Y9', 100, { led0: 'T22', sw7: 'M15', btn0: 'P16', btnU: 'T18' }],
  ['zybo-z7-10', 'xc7z010clg400-1', 'K17', 125, { led0: 'M14', sw3: 'T16', btn0: 'K18', je7: 'Y17' }],
  ['zybo-z7-20', 'xc7z020clg400-1', 'K17', 125, { led0: 'M14', sw3: 'T16', btn0: 'K18', jb0: 'V8' }],
]

describe("Refab's boards", () => {
  test('are these ten', () => expect(listBoardNames()).toEqual(KNOWN.map(([name]) => name)))

  test.each(KNOWN)('%s gives a project its device, its clock and its pins', (name, part, pin, MHz, pins) => {
    const project = onBoard(name)
    expect(project).toMatchObject({ fullName: part, spec: { device: part, flow: 'vivado' } })
    expect(project.board.clock).toMatchObject({ pin, MHz })
    for (const [each, expected] of Object.entries(pins)) expect(resolvePin(project, each).pin).toBe(expected)
    const switches = project.board.pins.filter((each) => /^(sw|btn)\d/.test(each.name))
    expect(new Set(switches.map(({ use }) => use))).toEqual(new Set(['input']))
  })

  test.skipIf(noChipdb).each(listBoardNames())('%s fits its package', (name) => {
    const { part, clock, pins } = lookUpBoard(name)
    const { device, packageName } = lookUpPart(part)
    const { pinout } = findPinout(chipDatabase(), device, packageName)
    const all = [clock, ...pins]
    expect(all.filter(({ pin }) => !pinout.has(pin))).toEqual([])
    expect(new Set(all.map(({ pin }) => pin)).size).toBe(all.length)
    // The P sides of the pairs L14, L13, L12 and L11.
    expect([22, 24, 26, 28]).toContain(pinout.get(clock.pin).row)
    const banks = all.map(({ pin }) => pinout.get(pin).bank)
    const supplies = all.map(({ standard }, index) => `${banks[index]} ${standard}`)
    expect(new Set(supplies).size).toBe(new Set(banks).size)
  })

  test('rest with their LEDs dark, their UART idle and their headers let go', () => {
    const idle = (board, pin) => resolvePin(onBoard(board), pin).idle
    expect(['led0', 'an0', 'uart_tx', 'ja0'].map((pin) => idle('basys3', pin))).toEqual([0, 1, 1, 'z'])
    expect(idle('cmod-a7-35', 'led0_r')).toBe(1)
  })

  test('are listed, and so are the pins of one', async () => {
    const { boards } = await refabJson(scratch(), 'board', 'pins')
    expect(boards.map(({ name, part }) => [name, part])).toEqual(KNOWN.map((row) => row.slice(0, 2)))
    const { stdout } = await refab(scratch(), 'board', 'pins', 'zedboard')
    expect(stdout).toMatch(/^btn0, btnc +P16 +LVCMOS18 +input$/m)
    expect(stdout).toMatch(/^led7 +U14 +LVCMOS33 +output +0$/m)
  })
})

describe('a device beside a board', () => {
  test.each([
    ['xc7a35t', 'xc7a35tcsg324-1'],
    ['XC7A35TCSG324', 'xc7a35tcsg324-1'],
    ['xc7a35ticsg324-1L', 'xc7a35ticsg324-1L'],
  ])('may be %s', (device, fullName) => {
    expect(parseProject(projectText(`board: Arty-A7-35\ndevice: ${device}`)).fullName).toBe(fullName)
  })

  test.each(['xc7a100t', 'xc7a35tcpg236-1', 'xc7a35tcsg324-2'])('may not be %s', (device) => {
    expect(() => parseProject(projectText(`board: arty-a7-35\ndevice: ${device}`))).toThrow(
      `refab.yaml:3:9: device is ${device}, but the board arty-a7-35 has an xc7a35tcsg324-1. Remove device, or correct one of them.`,
    )
  })

  test.each([
    ['', 'refab.yaml:1:1: device is missing. Give it, or a board such as basys3.'],
    ['board: basys', 'refab.yaml:2:8: Refab has no pins for the board basys. Did you mean basys3?'],
    ['board: basys3\nflow: yosys', 'refab.yaml:3:7: flow must be vivado or native, but is "yosys".'],
    [
      'board: basys3\nsystem: { top: mine }',
      'system has a top but no sources. Add the files that define it.',
    ],
  ])('with the keys %j is an error', (keys, message) => {
    expect(() => parseProject(projectText(keys))).toThrow(message)
  })
})

describe("a pin's name", () => {
  test('may be a package pin, which keeps what the board says of it', () => {
    expect(resolvePin(onBoard('basys3'), 'w16')).toMatchObject({ name: 'sw2', pin: 'W16', use: 'input' })
    expect(resolvePin(onBoard('basys3'), 'g19')).toEqual({
      name: 'G19',
      pin: 'G19',
      standard: 'LVCMOS33',
      use: 'either',
      idle: 'z',
    })
  })

  test.each([
    ['basys3', 'led16', 'basys3 has no pin led16. It has led0 to led15.'],
    ['basys3', 'an4', 'basys3 has no pin an4. It has an0 to an3.'],
    ['basys3', 'uart_txd', 'basys3 has no pin uart_txd. Did you mean uart_tx?'],
    ['zedboard', 'speaker', 'zedboard has no pin speaker. List its pins with: refab board pins zedboard'],
    [
      'zedboard',
      'L16',
      'zedboard does not list L16, and finding the voltage of its bank needs the chip database.',
    ],
  ])('on %s may not be %s', (board, pin, message) => {
    expect(() => resolvePin(onBoard(board), pin)).toThrow(message)
  })

  test('needs a board', () => {
    expect(() => resolvePin(parseProject(projectText('device: xc7a35t')), 'W5')).toThrow(
      'the pin W5 needs a board, but the project names none. Add one, such as board: basys3.',
    )
  })

  test.skipIf(noChipdb)('that the board does not list takes the standard of its bank', () => {
    installDatabase()
    expect(resolvePin(onBoard('zedboard'), 'L16').standard).toBe('LVCMOS18')
    expect(resolvePin(onBoard('zedboard'), 'U10').standard).toBe('LVCMOS33')
    expect(() => resolvePin(onBoard('basys3'), 'A1')).toThrow('A1 is not an I/O pin of xc7a35tcpg236-1.')
    // A pin of the DDR3 memory, at 1.35 V.
    expect(() => resolvePin(onBoard('arty-a7-35'), 'R2')).toThrow(
      'arty-a7-35 lists no pin of bank 34, so the voltage of R2 is not known.',
    )
  })
})

test.skipIf(noChipdb)("pin constraints are XDC that Refab's own reader takes", () => {
  const project = onBoard('nexys-a7-100')
  const ports = [
    { port: 'clk', pin: project.board.clock },
    { port: 'level[0]', pin: resolvePin(project, 'sw8') },
  ]
  const text = pinConstraints(project.board, ports)
  expect(text).toContain('CFGBVS VCCO [current_design]\nset_property CONFIG_VOLTAGE 3.3 [current_design]\n')
  const netlist = {
    top: 'top',
    ports: { clk: { direction: 'input', bits: [2] }, level: { direction: 'input', bits: [3, 'x'] } },
    cells: {},
    netnames: { clk: { bits: [2] }, level: { bits: [3, 'x'] } },
  }
  const { pins } = readPinConstraints(text, netlist, chipMapOf(project.device), 'csg324')
  expect(Object.fromEntries(pins)).toEqual({
    2: { pin: 'E3', standard: 'LVCMOS33' },
    3: { pin: 'T8', standard: 'LVCMOS18' },
  })
})

describe("a board file of the user's", () => {
  const FILE = `part: XC7A35TCPG236-1
standard: lvcmos33
clock: { pin: w5, MHz: 48 }
inputs:
  key1: [V17, V16]
outputs:
  lamp: { pin: U16, idle: 1 }
headers:
  io: J1
aliases: { fire: key2 }
`
  const open = (text) =>
    parseProjectIn(contextIn(scratch({ 'hw/mine.yaml': text })).folder, projectText('board: hw\\mine.yaml'))

  test('gives the device and the pins', async () => {
    const project = await open(FILE)
    const standard = 'LVCMOS33'
    expect(project.spec.device).toBe('xc7a35tcpg236-1')
    expect(project.board.clock).toMatchObject({ name: 'clk', pin: 'W5', MHz: 48 })
    expect(project.board.pins).toEqual([
      { name: 'key1', pin: 'V17', standard, use: 'input', idle: 'z' },
      { name: 'key2', aliases: ['fire'], pin: 'V16', standard, use: 'input', idle: 'z' },
      { name: 'lamp', pin: 'U16', standard, use: 'output', idle: 1 },
      { name: 'io', pin: 'J1', standard, use: 'either', idle: 'z' },
    ])
  })

  test.each([
    ['CPG236-1', '', '1:7: part is XC7A35T, but needs a package and a speed grade, as xc7a35tcpg236-1 has.'],
    ['io: J1', 'io: V16', '9:3: io is on V16, as key2 is. For a second name of one pin, use aliases.'],
    ['io: J1', 'Key2: J1', '9:3: two pins are named Key2. Rename one of them.'],
    ['io: J1', 'io: J1 L2', '9:3: io is on "J1 L2", which is not a package pin such as U16.'],
    ['io: J1', 'io:', '9:3: headers.io.pin must be a package pin, such as U16, or a list of them.'],
    ['io: J1', 'io: 7', '9:3: headers.io.pin must be a package pin, such as U16, or a list of them.'],
    [
      'io: J1',
      'io[0]: J1',
      '9:3: io[0] cannot name a pin. Use letters, digits and underscores, with a letter first.',
    ],
    ['fire: key2', 'fire: key3', '10:18: no pin is named key3. Did you mean key1?'],
    ['idle: 1', 'idle: high', '7:27: outputs.lamp.idle must be 0, 1 or z, but is "high".'],
    ['idle: 1', 'idel: 1', '7:21: outputs.lamp has no key idel. Did you mean idle?'],
  ])('with %s changed to %j is an error', async (from, to, message) => {
    await expect(open(FILE.replace(from, to))).rejects.toThrow(`hw/mine.yaml:${message}`)
  })

  test.skipIf(noChipdb).each([
    ['io: J1', 'io: A1', '9:3: io is on A1, which is not an I/O pin of XC7A35TCPG236-1.'],
    ['w5', 'W4', '3:15: the oscillator is on W4, but must be on the P side of an MRCC or SRCC pair.'],
    [
      'idle: 1',
      'standard: LVCMOS18',
      '7:16: lamp is LVCMOS18 and key1 is LVCMOS33, but both are in bank 14, whose pins share one supply.',
    ],
  ])('with %s changed to %s does not fit its package', async (from, to, message) => {
    installDatabase()
    await expect(open(FILE.replace(from, to))).rejects.toThrow(`hw/mine.yaml:${message}`)
  })

  test('that is missing is an error at its name', async () => {
    const opening = parseProjectIn(contextIn(scratch()).folder, projectText('board: mine.yaml'))
    await expect(opening).rejects.toThrow('refab.yaml:2:8: mine.yaml does not exist.')
  })
})
