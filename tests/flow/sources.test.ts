import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parseUtilizationReport } from '#io/utilization-report.ts'
import { refab, refabJson } from '../support/cli.ts'
import { scratch, snapshotOf } from '../support/scratch.ts'

const projectWith = (files) =>
  scratch({ 'refab.yaml': 'format: 1\ndevice: xc7z010\nmodules:\n  m: { sources: rtl é/m.v }\n', ...files })

test('the default example builds from Verilog, the same each time, and says what Vivado must do', async () => {
  const project = scratch()
  await refab(project, 'new', '.', '--example', 'audio')
  const { modules, floorplan, nextSteps } = await refabJson(project, 'build')
  // Eight multipliers; 2048 samples of 16 bits; 32 bits of CRC and an acknowledge.
  expect(modules).toMatchObject([
    { resources: { dsp: 8 } },
    { resources: { bram: 1 } },
    { resources: { ff: 33 } },
  ])
  expect(floorplan.rejected).toEqual([])
  expect(nextSteps[0]).toContain('vivado -mode batch -source out/dfx.tcl')

  await refabJson(project, 'build', '-o', 'again')
  const [first, second] = ['out', 'again'].map((output) => snapshotOf(join(project, output)))
  expect([second['floorplan.xdc'], second['dfx.tcl']]).toEqual([first['floorplan.xdc'], first['dfx.tcl']])
})

test.each([
  ['wire = ;', 'syntax error'],
  ['reg q; always @(posedge a or posedge b) q <= a;', 'Multiple edge sensitive events'],
  ['`include "gone.vh"', "Can't open include file gone.vh"],
  ['absent #(.W(2)) u (.a(a));', 'Module absent referenced in module m in cell u'],
])("Yosys's error in %s is given at its line in the user's file", async (line, cause) => {
  const source = `module m(input a, output b);\n  assign b = a;\n  ${line}\nendmodule\n`
  const { status, stderr } = await refab(projectWith({ 'rtl é/m.v': source }), 'build')
  expect([status, stderr]).toEqual([1, expect.stringContaining(`rtl é/m.v:3: Yosys: ${cause}`)])
})

test.each([
  ['m.v', 'logic [1:0] x;', 'end the name of the file in .sv.'],
  ['m.sv', 'import p::*;', 'Write PACKAGE::NAME, or give the module a report or resources'],
  ['m.v', 'xpm_fifo_sync f ();', "Add its file to sources. If it is a vendor's,"],
  ['m.v, top: count', '', 'Module count not found! The sources have m.'],
])('the error in %s with %j has its remedy', async (listed, line, remedy) => {
  const project = scratch({
    'refab.yaml': `format: 1\ndevice: xc7z010\nmodules: { m: { sources: ${listed} } }\n`,
    [listed.split(',')[0]]: `module m(input a, output b);\n  assign b = a;\n  ${line}\nendmodule\n`,
  })
  expect((await refab(project, 'build')).stderr).toContain(remedy)
})

test("Yosys's warnings of hardware that was not meant are given at their lines, also from the cache", async () => {
  const project = projectWith({
    'rtl é/m.v': `module m(input c, input [7:0] d, output reg [7:0] a, output y, z, w);
      always @(posedge c) a <= nxet;
      reg [3:0] twice;
      always @(posedge c) twice <= d;
      always @(posedge c) twice <= d + 1;
      wire [3:0] floating;
      assign y = ^{floating, twice};
      spare u (.a(d[1]), .y(z));
      assign w = w ^ d[0];
    endmodule
    module spare #(parameter ON = 0) (input a, b, output y); assign y = ON && b ? 0 : a; endmodule`,
  })
  for (let round = 0; round < 2; round++) {
    expect((await refab(project, 'build')).stderr.match(/.*warning.*/g).sort()).toEqual([
      'rtl é/m.v:2: warning: Yosys: nxet is not declared, so it is a new wire of one bit.',
      'rtl é/m.v:3: warning: Yosys: twice is driven from several places.',
      'rtl é/m.v:6: warning: Yosys: floating is used, but nothing drives some or all of its bits.',
      'rtl é/m.v:9: warning: Yosys: m has a combinational loop.',
    ])
  }
})

test('a module that comes to nothing is warned of', async () => {
  const project = projectWith({ 'rtl é/m.v': 'module m(input a, output b); assign b = a & 0; endmodule' })
  expect((await refab(project, 'build')).stderr).toContain(
    'refab.yaml:4:3: warning: m has no logic after synthesis',
  )
})

test('a file that ends inside a module is faulted at its end', async () => {
  const { stderr } = await refab(projectWith({ 'rtl é/m.v': 'module m(input a);\n  wire b;\n\n' }), 'build')
  expect(stderr).toContain('rtl é/m.v:2: Yosys: syntax error, unexpected end of file')
})

test('a hierarchical report gives its top instance, with a RAMB18 as half a block RAM', () => {
  const report = `
| Instance | Module | Total LUTs | Logic LUTs | LUTRAMs | SRLs | FFs | RAMB36 | RAMB18 | DSP Blocks |
+----------+
| top      |  (top) | 90(0.17%)  |         80 |       8 |    2 |  70 |      2 |      1 |          3 |
|   inner  |  inner |         10 |         10 |       0 |    0 |   5 |      0 |      0 |          0 |`
  expect(parseUtilizationReport(report, 'a.rpt').resources).toEqual({
    lut: 90,
    lutram: 10,
    ff: 70,
    bram: 2.5,
    dsp: 3,
  })
})
