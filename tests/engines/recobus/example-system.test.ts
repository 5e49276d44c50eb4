import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { crc32 } from 'node:zlib'
import { expect, test } from 'vitest'
import { projectBus } from '#flow/plan/bus-design.ts'
import { parseProject } from '#project/project-file.ts'
import { withYamlValue } from '#shared/project/yaml-edit.ts'
import { refab, refabJson } from '../../support/cli.ts'
import { readText, scratch } from '../../support/scratch.ts'
import { lacks } from '../../support/tools.ts'
import { OWN_TOP, STAND_INS, SYSTEM_FILES, benchOf, commands, read, write } from './static-side.ts'
import { succeeds } from './support.ts'

const assign = { crc32: { address: 3 }, fir: { address: 9 } }

test
  .skipIf(lacks('iverilog', 'verilator'))
  .each([
    { protocol: 'wishbone' },
    { protocol: 'wishbone', pipelined: true, chains: 3 },
    { protocol: 'axi4-lite', pipelined: true, addressBuses: 2, multiSlot: false },
  ])(
  "the example's modules work in the exported design, while another partition drives X: %j",
  async (bus) => {
    const project = scratch()
    await refab(project, 'new', '.', '--example', 'audio')
    const withBus = withYamlValue(readText(project, 'refab.yaml'), ['bus'], { ...bus, assign })
    const text = withYamlValue(withBus, ['system'], { sources: 'chip.v' })
    writeFileSync(join(project, 'chip.v'), OWN_TOP['chip.v'])
    writeFileSync(join(project, 'refab.yaml'), text)
    const { floorplan, nextSteps } = await refabJson(project, 'build')
    expect(nextSteps.join()).not.toContain('template')
    const system = projectBus(parseProject(text), floorplan.partitions.length)
    // The first two tasks are fir's and crc32's, and they meet.
    const [fir, crc] = [0, 1].map((task) =>
      floorplan.partitions.findIndex(({ tasks }) => tasks.includes(task)),
    )

    const digits = [...'123456789'].map((digit) => write(0x3000, digit.charCodeAt(0)))
    const script = [
      read(0x3000),
      commands(system, 'crc32', crc, 'connect'),
      commands(system, 'fir', fir, 'connect'),
      [write(0x9020, 3), write(0x9024, 5), write(0x9000, 100), write(0x9000, 10), read(0x9000)],
      digits.slice(0, 4),
      commands(system, 'fir', fir, 'isolate'),
      `force top.partition_${fir}_lane = 'bx;`,
      digits.slice(4),
      [read(0x3000), read(0x9000)],
      `release top.partition_${fir}_lane;`,
      commands(system, 'fir', fir, 'connect'),
      read(0x9000),
    ]
    writeFileSync(join(project, 'bench.v'), benchOf(bus, script))
    const wrappers = [`fir_pblock_${fir}`, `crc32_pblock_${crc}`].map((name) => `out/bus/modules/${name}.v`)
    const statics = SYSTEM_FILES
    await succeeds(
      project,
      'iverilog',
      '-s',
      'bench',
      '-o',
      'sim',
      'bench.v',
      ...statics,
      ...wrappers,
      'rtl/crc32.v',
      'rtl/fir.v',
    )
    expect((await succeeds(project, 'vvp', 'sim')).trim().split('\n')).toEqual([
      'error',
      `${3 * 10 + 5 * 100}`,
      `${crc32('123456789')}`,
      'error',
      '0',
    ])

    const lenient = ['-Wno-UNDRIVEN', '-Wno-DECLFILENAME', '-Wno-UNUSED']
    const linted = [...statics, 'out/bus/partitions.v', 'stand-ins.v']
    writeFileSync(join(project, 'stand-ins.v'), `/* verilator lint_off LATCH */ ${STAND_INS}\n`)
    const lint = ['--lint-only', '-Wall', '--top-module', 'refab_system', ...lenient]
    expect(await succeeds(project, 'verilator', ...lint, ...linted)).toBe('')
  },
)

test.skipIf(lacks('iverilog'))('a module with no known ports gets a template that elaborates', async () => {
  const project = scratch({
    'refab.yaml': 'format: 1\ndevice: xc7z020\nmodules: { "a; b": { resources: { lut: 90 } } }',
  })
  const { nextSteps } = await refabJson(project, 'build')
  expect(nextSteps.join()).toContain('Give a; b sources.')
  await succeeds(project, 'iverilog', '-s', 'partition_0', '-o', 'sim', 'out/bus/modules/a_b_pblock_0.v')
})
