// Ports as they are read from declarations, judged by Yosys and GHDL where those can elaborate the text.
import { readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { findCore } from '#flow/synthesis/module-core.ts'
import { succeeds } from '../engines/recobus/support.ts'
import { runProgram } from '../support/cli.ts'
import { readText, scratch } from '../support/scratch.ts'
import { lacks } from '../support/tools.ts'

const byName = (ports) => ports.toSorted((a, b) => a.name.localeCompare(b.name))
const portsOf = (path, text, top?) => findCore([{ path, text }], top).ports

async function portsByYosys(cwd, file) {
  await succeeds(cwd, 'yosys', '-q', '-p', `read_verilog -sv -lib ${file}; write_json ports.json`)
  const [{ ports }] = Object.values(JSON.parse(readText(cwd, 'ports.json')).modules)
  return byName(
    Object.entries(ports).map(([name, { direction, bits, offset }]) => ({
      name,
      direction,
      width: bits.length,
      offset,
    })),
  )
}

const EXAMPLES = resolve(import.meta.dirname, '../../resources/examples')
const VERILOG = [
  `module m #(parameter W = 8, parameter integer N = (W + 4) * 2 / 3) ( // input wrong,
     (* keep = "output" *) input wire clk, rst, input signed [W-1:0] a, b,
     output reg [0:N] q = {2'b0, 1'b1}, inout [W/8 - 1:0] pad /* output late */);
     function [3:0] f; input [3:0] x; f = x; endfunction
     always @(*) q = f(a);
   endmodule`,
  'module m (a, y, z); localparam LAST = 4; input [LAST:1] a; output y, z; task t; output o; o = 0; endtask endmodule',
  'module m(input logic [31:0]a,output logic y);endmodule',
  ...['audio/rtl', 'showcase/rtl', 'starter/rtl'].flatMap((folder) =>
    readdirSync(join(EXAMPLES, folder)).map((name) => readText(EXAMPLES, folder, name)),
  ),
]

test.skipIf(lacks('yosys')).each(VERILOG.map((text) => [text]))(
  'Verilog %# has the ports that Yosys finds',
  async (text) => {
    expect(byName(portsOf('m.v', text))).toEqual(await portsByYosys(scratch({ 'm.v': text }), 'm.v'))
  },
)

test.skipIf(lacks('yosys', 'ghdl'))('a VHDL entity has the ports that GHDL finds', async () => {
  const text = `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
    ENTITY E IS generic (MASK : std_logic_vector(3 downto 0) := "1---"; W, V : natural := 2 * (3 + 1)); port (
      CLK, rst : std_logic; -- port (x : in bit);
      a : in unsigned(W - 1 downto 0); result : out std_logic_vector (0 to V/2) := (others => '0');
      signal y : out std_ulogic := '1');
      attribute note : string; attribute note of E : entity is "the end; (";
    end;
    architecture a of e is begin result <= (others => clk); y <= rst; end;`
  const cwd = scratch({ 'e.vhd': text })
  const { stdout: netlist } = await runProgram('ghdl', ['--synth', '--out=verilog', 'e.vhd', '-e', 'e'], {
    cwd,
  })
  const judged = await portsByYosys(scratch({ 'e.v': netlist.toLowerCase() }), 'e.v')
  expect(byName(portsOf('e.vhd', text, 'E'))).toEqual(judged)
})

test.each([
  ['a package', 'module m import p::*; (input [W-1:0] a); endmodule'],
  ['a shift', 'module m #(parameter W = 1 << 3) (input [W-1:0] a); endmodule'],
  ['a macro', 'module m (input [`W-1:0] a); endmodule'],
  ['itself', 'module m #(parameter W = W + W) (input [W-1:0] a); endmodule'],
  ['endless brackets', `module m (input [${'('.repeat(50_000)}1${')'.repeat(50_000)}:0] a); endmodule`],
])('a width that depends on %s is not guessed', (_, text) => {
  expect(portsOf('m.sv', text)).toEqual([{ name: 'a', direction: 'input', width: undefined }])
})

test.each(['input my_t a', 'input a,\n`ifdef B\ninput b,\n`endif\noutput y', 'input [3:0][7:0] a'])(
  'the ports %j are not read in part',
  (ports) => expect(portsOf('m.sv', `module m (${ports}); endmodule`)).toBeUndefined(),
)

test('the top is the one that is named, or the only one that nothing instantiates', () => {
  const inner = { path: 'a.vhd', text: 'entity inner is end;' }
  const outer = { path: 'b.v', text: 'module outer; inner u (); endmodule' }
  const other = { path: 'c.v', text: 'module other; endmodule' }
  const tops = [
    findCore([inner, outer]),
    findCore([inner, outer], 'Inner'),
    findCore([outer, other]),
    findCore([outer], 'typo'),
  ]
  expect(tops.map((core) => core?.name)).toEqual(['outer', 'inner', undefined, undefined])
})
