import { appendFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { planDesign, writeConstraints } from '#flow/plan/design.ts'
import { vivadoScriptStage } from '#flow/vivado/script.ts'
import { needVhdl2008 } from '#flow/vivado/vhdl-2008.ts'
import { handlers } from '#host/areas/project.ts'
import { writeOutputFolder } from '#io/output-folder.ts'
import { readProject } from '#project/project-file.ts'
import { runProgram } from '../support/cli.ts'
import { contextIn } from '../support/job.ts'
import { readText, scratch } from '../support/scratch.ts'
import { lacks } from '../support/tools.ts'
import { ALL_PINS, runVivadoModel } from '../support/vivado-model.ts'

const sourceOf = (name) => `my rtl/$x [${name}].v`

/** a, b and c take turns in one partition, d has another, and a third is drawn but too small for any. */
async function builtProject() {
  const sizes = { a: 500, b: 1500, c: 900, d: 500 }
  const names = Object.keys(sizes)
  const spec = {
    format: 1,
    device: 'xc7z020clg400-1',
    modules: Object.fromEntries(
      names.map((name) => [
        name,
        { sources: [sourceOf(name), 'data/t.hex'], resources: { lut: sizes[name] } },
      ]),
    ),
    schedule: names.map((module, index) => ({
      module,
      start: index % 3,
      end: module === 'd' ? 3 : index + 1,
    })),
    floorplan: { goal: 'area', partitions: { pblock_spare: 'SLICE_X32Y0:SLICE_X33Y49' } },
  }
  const sources = names.map((name) => [
    sourceOf(name),
    `\`include "inc/k.vh"
module core_${name} (input clk_i, input rst_i, input cyc_i, input stb_i, input we_i, input [31:0] dat_i, output [31:0] dat_o, output ack_o);
  reg t [0:0]; initial $readmemh("data/t.hex", t);
endmodule`,
  ])
  const project = scratch({
    'refab.yaml': JSON.stringify(spec),
    'my pins.xdc': `puts pins\n${ALL_PINS}`,
    'inc/k.vh': '',
    'data/t.hex': '1',
    ...Object.fromEntries(sources),
  })
  await handlers.build({}, contextIn(project))
  return project
}

const runScript = (project, env, ...more) => runVivadoModel(project, { args: ['my pins.xdc', ...more], env })
const resultsIn = (project) =>
  readdirSync(join(project, 'out/vivado')).filter((name) => /\.(bit|ll|txt)$/.test(name))

describe.skipIf(lacks('tclsh'))('dfx.tcl, under a model of Vivado', () => {
  test("follows UG909's order, and leaves each partial with an .ll file of its own module", async () => {
    const project = await builtProject()
    const { status, stdout, stderr } = await runScript(project)
    expect([status, stderr]).toEqual([0, ''])
    const steps = stdout
      .match(/^(pins|\w+_design|report_drc|pr_verify|write_bitstream)/gm)
      .filter((each) => each !== 'update_design')
    const implement = 'report_drc opt_design place_design route_design'
    expect(steps.join(' ')).toBe(
      `${'synth_design '.repeat(5)}pins report_drc ${implement} lock_design ${implement} ${implement} pr_verify${' write_bitstream'.repeat(7)}`,
    )
    expect(stdout.match(/read_checkpoint .*\/[abc]_/)[0]).toMatch(/b_$/)

    const partials = [...readText(project, 'out/vivado/built-from.txt').matchAll(/^partial (\w+) (\w+)/gm)]
    expect(partials.map(([, id]) => id[0]).sort()).toEqual([...'abcd'])
    for (const [, id, locations] of partials) {
      expect(readText(project, `out/vivado/${id}.bit`)).toBe(`core_${id[0]}`)
      expect(readText(project, `out/vivado/${locations}.ll`)).toMatch(
        new RegExp(`^Bit Latch.*core_${id[0]}.*\n$`),
      )
    }
    expect(readText(project, 'out/vivado/static.bit')).toBe('full')
  })

  test('leaves no result, not even an earlier one, if pr_verify fails', async () => {
    const project = await builtProject()
    await runScript(project)
    expect(resultsIn(project)).toContain('static.bit')
    expect((await runScript(project, { FAIL_VERIFY: '1' })).stderr).toContain('the configurations differ')
    expect(resultsIn(project)).toEqual([])
  })

  test.each([
    ['setup', 'Lower bus.clockMHz in refab.yaml and build again'],
    ['hold', "Check the clocks' constraints"],
  ])('writes no bitstream if the last configuration misses its %s time', async (check, remedy) => {
    const project = await builtProject()
    const env = { MISS_TIMING: `core_a ${check}` }
    expect((await runScript(project, env)).stderr.split('\n')[0]).toBe(
      `configuration_2 misses its ${check} time, with a slack of -0.412 ns, so no bitstream is written: see ` +
        `${project}/out/vivado/configuration_2_timing.rpt. ${remedy}, or accept that with -tclargs --accept-timing.`,
    )
    expect(resultsIn(project)).toEqual([])
    expect((await runScript(project, env, '--accept-timing')).status).toBe(0)
    expect(readText(project, 'out/vivado/built-from.txt')).toContain(`missed-timing configuration_2 ${check}`)
  })

  test('refuses to start, and keeps its earlier results, if an input has changed', async () => {
    const project = await builtProject()
    await runScript(project)
    for (const file of [sourceOf('c'), 'inc/k.vh', 'data/t.hex', 'out/floorplan.xdc']) {
      const before = readText(project, file)
      appendFileSync(join(project, file), ' ')
      const { stdout, stderr } = await runScript(project)
      expect(stderr).toContain(`${file.replace('out/', '')} has changed since this script was written`)
      expect([stdout, resultsIn(project)]).toEqual(['', expect.arrayContaining(['built-from.txt'])])
      writeFileSync(join(project, file), before)
    }
  })

  test('stops before it places if a source changes during synthesis', async () => {
    const project = await builtProject()
    const { stdout, stderr } = await runScript(project, { DURING: 'synth_design {spill data/t.hex 2}' })
    expect(stderr).toContain('data/t.hex has changed')
    expect(stdout).not.toContain('place_design')
  })

  test('takes sources whose line endings a checkout has changed', async () => {
    const project = await builtProject()
    writeFileSync(join(project, sourceOf('a')), readText(project, sourceOf('a')).replaceAll('\n', '\r\n'))
    expect((await runScript(project)).status).toBe(0)
  })
})

describe.skipIf(lacks('tclsh'))("dfx.tcl, with the user's own top", () => {
  const GENERATED = new Map([
    [
      'system.v',
      'module refab_system (input clk); partition_0 partition_0 (); refab_bridge bridge (); endmodule',
    ],
    ['boxes.v', 'module partition_0; endmodule\nmodule refab_bridge; endmodule'],
    ['wrapper.v', 'module partition_0; endmodule'],
    ['bridge.xdc', 'create_clock -period 33 [get_pins port/TCK]'],
  ])
  const SOURCES = {
    top: 'mine',
    staticFiles: ['system.v', 'boxes.v'],
    constraints: [],
    scopedConstraints: [{ module: 'refab_bridge', file: 'bridge.xdc' }],
    cellPrefix: 'chip/system/',
    wrapperOf: () => 'wrapper.v',
  }
  const FILES = {
    'top.sv': `module mine (input clk, output [\`LEDS:0] led); always_ff; inner #(.N(1)) chip (); ext_pll p (); endmodule
      module inner; refab_system system (); endmodule`,
    'leds.svh': '`define LEDS 3\n',
    'ip/ext_pll.xci': '{ "Coe_File": "taps.coe" }',
    'ip/taps.coe': '1',
    'pins.xdc': ALL_PINS,
    'm.v': 'module core_m; wire [`WIDTH:0] w; `include "body.vh"\n ext_fft f (); ext_aes a (); endmodule',
    'defs.vh': '`define WIDTH 7\n',
    'body.vh': 'localparam K = 1;',
    'new.vhd': 'entity newer is end; architecture a of newer is begin process (all) begin end process; end;',
    'old.vhd': 'entity older is end; architecture a of older is shared variable v : integer; begin end;',
    'fft.dcp': 'ext_fft',
    'aes.edf': 'ext_aes',
  }
  const MODULE_SOURCES = ['defs.vh', 'body.vh', 'm.v', 'new.vhd', 'old.vhd', 'fft.dcp', 'aes.edf']

  async function run(files = {}, sources = MODULE_SOURCES) {
    const project = scratch({ ...FILES, ...files })
    const system = {
      sources: ['leds.svh', 'top.sv', 'ip/ext_pll.xci'],
      top: 'mine',
      parameters: { N: 4, NAME: 'a b', FAST: true, KEY: "8'hA5" },
      constraints: ['pins.xdc'],
    }
    const spec = { format: 1, board: 'basys3', modules: { m: { resources: { lut: 9 } } } }
    writeFileSync(join(project, 'refab.yaml'), JSON.stringify(spec))
    const context = contextIn(project)
    const design = await planDesign(context.folder, await readProject(context.folder), context)
    // Only the script is under test, so it gets sources that nothing else has to make sense of.
    design.project.spec.system = system
    design.system.cellPrefix = SOURCES.cellPrefix
    design.project.spec.modules.m.sources = sources
    const script = await vivadoScriptStage(
      context.folder,
      design,
      { files: GENERATED, sources: SOURCES },
      '..',
    )
    const floorplan = ['floorplan.xdc', writeConstraints(design)]
    await writeOutputFolder(
      context.folder,
      'out',
      new Map([...GENERATED, ...script.files, floorplan]),
      context,
    )
    return { project, ...(await runVivadoModel(project)) }
  }

  test('reads every kind of source as what it is, and needs no argument', async () => {
    const { project, status, stdout, stderr } = await run()
    expect([status, stderr]).toEqual([0, ''])
    expect(readText(project, 'out/vivado/m_pblock_0.bit')).toBe('core_m')
    expect(stdout).toContain(`-generic N=4 -generic {NAME="a b"} -generic FAST=1'b1 -generic KEY=8'hA5`)
    expect(stdout).toContain('read_xdc -ref refab_bridge bridge.xdc')
    expect(readText(project, 'out/dfx.tcl').match(/(?<=IS_GLOBAL_INCLUDE.*\.\.\/)[\w.]+/g)).toEqual([
      'leds.svh',
      'defs.vh',
    ])
    expect(readText(project, 'out/vivado/built-from.txt')).toMatch(/^source \w+ ip\/taps.coe$/m)
  })

  test.each([
    ['a pin', 'set_property IOSTANDARD LVCMOS33 [get_ports *]; set_property PACKAGE_PIN W5 [get_ports clk]'],
    [
      'a standard',
      'set_property PACKAGE_PIN W5 [get_ports *]; set_property IOSTANDARD LVCMOS33 [get_ports clk]',
    ],
  ])('stops before it places if a port lacks %s', async (_, constraints) => {
    const { project, stdout, stderr } = await run({ 'pins.xdc': constraints })
    expect(stderr.split('\n')[0]).toBe(
      `Some ports have no PACKAGE_PIN or no IOSTANDARD: ${project}/out/vivado/pins_drc.rpt names them. ` +
        'Give them pins under system.pins in refab.yaml, or in an XDC file under system.constraints.',
    )
    expect(stdout).not.toContain('place_design')
  })

  test('stops at a module that has a black box left in it', async () => {
    const { project, stderr } = await run({}, MODULE_SOURCES.slice(0, -1))
    expect(stderr).toContain('m_pblock_0 has no logic for ext_aes.')
    expect(existsSync(join(project, 'out/vivado/m_pblock_0.dcp'))).toBe(false)
  })

  test('is not written if a source is missing', async () => {
    await expect(run({}, ['gone.v'])).rejects.toThrow(/^refab.yaml:\d+:\d+: gone.v does not exist.$/)
  })
})

describe('VHDL-2008', () => {
  const design = (statement, declaration = '') => `library ieee; use ieee.std_logic_1164.all;
entity e is port (clk, rst : in std_logic; d : in std_logic_vector(7 downto 0); q : out std_logic_vector(7 downto 0); p : out std_logic); end;
architecture a of e is ${declaration}
begin
${statement}
end;`
  const CASES = [
    [true, 'process (all) begin q <= d; end process;'],
    [true, 'q <= 8x"5";'],
    [true, 'q <= 8d"5";'],
    [true, 'p <= xor d;'],
    [true, "p <= d(0) ?= '1';"],
    [true, '/* note */ q <= d;'],
    [true, 'process (clk) begin if rising_edge(clk) then q <= q xor d; end if; end process;'],
    [true, 'process (clk) begin if rst then q <= d; end if; end process;'],
    [true, "process (clk, d) begin p <= d(0) when clk = '1' else d(1); end process;"],
    [true, 'g : if true generate q <= d; else generate q <= not d; end generate;'],
    [true, 'q <= d;', 'type t is array (natural range <>) of std_logic_vector;'],
    [true, 'q <= d;', 'constant c : integer_vector(0 to 1) := (1, 2);'],
    [false, 'q <= x"05"; -- is it process (all)?'],
    [false, "q <= (q'range => '0');"],
    [false, "p <= d(0) when clk = '1' else d(1); process (d) begin q <= d; end process;"],
    [false, 'process (rst) begin if rst = \'1\' then report "why?"; end if; end process;'],
    [false, 'g : for i in 0 to 7 generate q(i) <= d(i) and rst; end generate;'],
  ]

  test.each(CASES)('is needed (%s) by %s %s', (needed, statement, declaration) => {
    expect(needVhdl2008([design(statement, declaration)])).toEqual([needed])
  })

  test.skipIf(lacks('ghdl'))('is needed by just those of these that GHDL refuses as VHDL-93', async () => {
    for (const [needed, statement, declaration] of CASES) {
      const cwd = scratch({ 'e.vhd': design(statement, declaration) })
      const takes = async (standard) =>
        (await runProgram('ghdl', ['-s', `--std=${standard}`, 'e.vhd'], { cwd })).status === 0
      expect([statement, await takes('93'), await takes('08')]).toEqual([statement, !needed, true])
    }
  })

  test('goes to the other files of a design too, unless they cannot take it', () => {
    const plain = design('q <= d;')
    const old = design('q <= d;', 'signal context : std_logic;')
    expect(needVhdl2008([plain, old])).toEqual([false, false])
    expect(needVhdl2008([`-- VHDL-2008\n${plain}`, plain, old])).toEqual([true, true, false])
  })
})
