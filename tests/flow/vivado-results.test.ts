// Picking up Vivado's results. The Tcl model runs the script, and frames cut from a blank design stand in for the
// bitstreams.
import { appendFileSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readBack } from '#board/readback.ts'
import { virtualPort } from '#board/virtual/port.ts'
import { cutBitstream, encodeFull, writeLogicLocations, writeStream } from '#engines/xc7/bitstream'
import { parsePart } from '#engines/xc7/device'
import { planDesign } from '#flow/plan/design.ts'
import { compressedPartial } from '#flow/vivado/bitstreams.ts'
import { handlers } from '#host/areas/project.ts'
import { builtImages } from '#library/run/built-modules.ts'
import { readProject } from '#project/project-file.ts'
import { corpusPath, noCorpus } from '../support/corpus.ts'
import { contextIn } from '../support/job.ts'
import { readText, scratch } from '../support/scratch.ts'
import { lacks } from '../support/tools.ts'
import { ALL_PINS, runVivadoModel } from '../support/vivado-model.ts'

const { device } = parsePart('xc7z010')
const blank = await readBack(virtualPort(device), device).then(encodeFull)

const source = (name) => `\`include "k.vh"
module core_${name} (input clk_i, input rst_i, input cyc_i, input stb_i, input we_i, input [31:0] dat_i, output [31:0] dat_o, output ack_o);
  initial $dumpfile("wave.vcd");
endmodule`
const moduleOf = (name, lut = 100) => ({ sources: [`rtl/${name}.v`], resources: { lut } })
const SPEC = {
  format: 1,
  device: 'xc7z010clg400-1',
  modules: { a: moduleOf('a'), b: moduleOf('b') },
  schedule: [
    { module: 'a', start: 0, end: 1 },
    { module: 'b', start: 1, end: 2 },
  ],
  floorplan: { goal: 'area' },
}

async function build(project, output) {
  const context = contextIn(project)
  const result = await handlers.build({ output }, context)
  const isUsed = result.files.includes('bitstreams/static.bit')
  return { ...result, isUsed, warnings: context.warnings.map(({ message }) => message) }
}

const editSpec = (project, keys) =>
  writeFileSync(join(project, 'refab.yaml'), JSON.stringify({ ...SPEC, ...keys }))

async function afterVivado({ output = 'out', args = [], env } = {}) {
  const files = { 'rtl/a.v': source('a'), 'rtl/b.v': source('b'), 'rtl/k.vh': '', 'wave.vcd': '' }
  const project = scratch({ ...files, 'pins é.xdc': ALL_PINS })
  editSpec(project, {})
  const first = await build(project, output)
  const script = `${output}/dfx.tcl`
  const run = await runVivadoModel(project, {
    script,
    args: ['pins é.xdc', ...args],
    env: { LANG: 'C.UTF-8', ...env },
  })
  expect(run.stderr).toBe('')
  const write = (name, bitstream) =>
    writeFileSync(join(project, output, 'vivado', name), writeStream(bitstream, 'bit'))
  write('static.bit', blank)
  const [{ region }] = first.floorplan.partitions
  for (const name of 'ab') write(`${name}_pblock_0.bit`, cutBitstream(blank, region, true))
  return { project, first }
}

async function planned(project) {
  const context = contextIn(project)
  return { context, design: await planDesign(context.folder, await readProject(context.folder), context) }
}

/** One flip-flop of a region's first column. The lower of the part's two rows is its bottom half, and minor 31 holds flip-flops. */
function locationsOf(region, net) {
  const { x, y } = region[0]
  const address = ((y === 0 ? 1 : 0) << 22) | (x << 7) | 31
  return writeLogicLocations(device, [{ address, bit: 3, block: 'SLICE_X0Y0', latch: 'AQ', net }])
}

const stale = (reason) =>
  `Vivado's results in out/vivado are not used, since they are stale: ${reason}. Let Vivado build the design again.`

describe.skipIf(lacks('tclsh'))("Vivado's results", () => {
  test.each(['out', 'far/away'])(
    'in %s are picked up by the next build, which plans as before',
    async (output) => {
      const { project, first } = await afterVivado({ output })
      const script = readText(project, output, 'dfx.tcl')
      expect([first.isUsed, first.nextSteps.join()]).toEqual([
        false,
        expect.stringMatching(/picks? up Vivado's/),
      ])
      const second = await build(project, output)
      expect([second.isUsed, second.warnings, second.floorplan]).toEqual([true, [], first.floorplan])
      expect(second.nextSteps.join()).not.toContain('vivado')
      expect(second.files).toContain('bitstreams/transitions/a_pblock_0-to-b_pblock_0.bit')
      expect(readText(project, output, 'dfx.tcl')).toBe(script)
    },
  )

  test('reach a run with their .ll files', async () => {
    const { project } = await afterVivado()
    const { context, design } = await planned(project)
    expect(design.staticDesign).toMatchObject({ file: 'out/vivado/static.bit', pickedUp: true })
    expect(design.partials.map(({ module, file, locations }) => [module, file, locations])).toEqual([
      ['a', 'out/vivado/a_pblock_0.bit', 'out/vivado/static_registers.ll'],
      ['b', 'out/vivado/b_pblock_0.bit', 'out/vivado/configuration_1_registers.ll'],
    ])
    const [{ region }] = design.floorplan.partitions
    for (const { module, locations } of design.partials)
      writeFileSync(join(project, locations), locationsOf(region, `${module}_count`))
    const images = await builtImages(context.folder, design)
    expect(images.map(({ registers }) => registers.map(({ name }) => name))).toEqual([
      ['a_count'],
      ['b_count'],
    ])
  })

  test('stay fresh through what does not change the design', async () => {
    const { project } = await afterVivado()
    utimesSync(join(project, 'rtl/a.v'), 4e9, 4e9)
    writeFileSync(join(project, 'rtl/b.v'), source('b').replaceAll('\n', '\r\n'))
    writeFileSync(join(project, 'wave.vcd'), 'a simulation has run')
    editSpec(project, {
      schedule: SPEC.schedule.map((task) => ({ ...task, start: 5 * task.start, end: 5 * task.end })),
    })
    expect(await build(project)).toMatchObject({ isUsed: true, warnings: [] })
  })

  test('are stale while a file differs, whatever its date, and the build names it', async () => {
    const { project } = await afterVivado()
    for (const file of ['rtl/b.v', 'rtl/k.vh', 'pins é.xdc']) {
      const before = readFileSync(join(project, file))
      appendFileSync(join(project, file), '\n')
      utimesSync(join(project, file), 1, 1)
      const { isUsed, warnings, nextSteps } = await build(project)
      expect([isUsed, warnings]).toEqual([false, [stale(`${file} has changed`)]])
      expect(nextSteps.join()).toContain('vivado -mode batch')
      writeFileSync(join(project, file), before)
    }
    expect((await build(project)).isUsed).toBe(true)
  })

  test('are stale after a change of settings, and do not hold the floorplan', async () => {
    const { project, first } = await afterVivado()
    editSpec(project, { modules: { a: moduleOf('a', 3000), b: moduleOf('b') } })
    const grown = await build(project)
    expect(grown.floorplan.partitions[0].resources.lut).toBeGreaterThan(
      first.floorplan.partitions[0].resources.lut,
    )
    expect([grown.isUsed, grown.warnings]).toEqual([false, [expect.stringMatching(/stale: .* has altered /)]])

    editSpec(project, { device: 'xc7z010clg400-2' })
    expect((await build(project)).warnings).toEqual([expect.stringMatching(/stale: .*refab.yaml/)])
    writeFileSync(join(project, 'rtl/c.v'), source('b'))
    editSpec(project, { modules: { a: moduleOf('a'), b: moduleOf('c') } })
    expect((await build(project)).warnings).toEqual([
      stale('rtl/c.v has been added and rtl/b.v has been removed'),
    ])
  })

  test('are not used, and do not stop a build, if they are damaged or unfinished', async () => {
    const { project, first } = await afterVivado()
    const reason = async () => {
      const { isUsed, warnings } = await build(project)
      expect(isUsed).toBe(false)
      return warnings.join()
    }
    const otherRow = first.floorplan.partitions[0].region.map((each) => ({ ...each, y: 1 - each.y }))
    const partial = join(project, 'out/vivado/b_pblock_0.bit')
    writeFileSync(partial, writeStream(cutBitstream(blank, otherRow, true), 'bit'))
    expect(await reason()).toMatch(
      /not used: out\/vivado\/b_pblock_0.bit writes SLICE.*, but pblock_0 is SLICE/,
    )
    writeFileSync(partial, 'half a file')
    expect(await reason()).toMatch(/not used: out\/vivado\/b_pblock_0.bit: .*not a bitstream/)
    rmSync(partial)
    expect(await reason()).toContain('not used: out/vivado/b_pblock_0.bit does not exist.')
    rmSync(join(project, 'out/vivado/built-from.txt'))
    expect(await reason()).toContain('since there is no built-from.txt, which dfx.tcl writes as it finishes.')
  })

  test('that miss their timing are used with a warning', async () => {
    const { project } = await afterVivado({ args: ['--accept-timing'], env: { MISS_TIMING: 'core_b setup' } })
    expect(await build(project)).toMatchObject({
      isUsed: true,
      warnings: ["Vivado's results in out/vivado miss their timing, so they may not work on a board."],
    })
  })

  test('give way to the bitstreams that a project names', async () => {
    const { project } = await afterVivado()
    editSpec(project, { static: 'out/vivado/static.bit' })
    const { design } = await planned(project)
    expect([design.staticDesign.pickedUp, design.partials]).toEqual([undefined, []])
  })
})

test.skipIf(noCorpus)("a run gets the build's own compressed and differential partials", async () => {
  const modules = Object.fromEntries(
    ['gpio', 'uart'].map((name) => [name, { bitstream: corpusPath(`z020_prio_pr1_${name}.bit`) }]),
  )
  const spec = { format: 1, device: 'xc7z020', static: corpusPath('z020_prio_static.bit'), modules }
  const project = scratch({ 'refab.yaml': JSON.stringify(spec) })
  await build(project)
  const { context, design } = await planned(project)
  const [gpio, uart] = design.partials
  const job = { ...context, progress: (text) => expect.fail(`it was not in the cache: ${text}`) }
  for (const [name, partial, predecessor] of [
    ['uart_pblock_0', uart, undefined],
    ['transitions/gpio_pblock_0-to-uart_pblock_0', uart, gpio.bitstream],
    ['transitions/static-to-gpio_pblock_0', gpio, design.staticDesign.bitstream],
  ]) {
    const { bitstream } = await compressedPartial(partial, predecessor, job)
    const built = readFileSync(join(project, `out/bitstreams/${name}.bit`))
    expect(built.equals(writeStream(bitstream, 'bit', 'jtag'))).toBe(true)
  }
})
