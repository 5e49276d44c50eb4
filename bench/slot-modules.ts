// Modules in Verilog for the slots of slot-designs.ts, one for each kind of column, and what Icarus says that they do.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { seededRandom } from '#engines/base/random'
import type { Netlist } from '#engines/netlist/core'
import type { Socket } from '#engines/xc7/slots'
import { runSynthesis } from '#flow/synthesis/synthesis.ts'
import { gatherSources } from '#flow/synthesis/verilog-sources.ts'
import { Folder } from '#io/folder.ts'
import { INPUT_BITS, withSocket } from './slot-designs.ts'

/** Each output depends on all that came before, so that lost state shows for good. */
const SUM = `reg [31:0] sum = 32'h1234abcd;
  always @(posedge clk) sum <= {sum[30:0], sum[31]} + {data, ~data};`

const LUT_MEMORIES = `reg [7:0] file [0:63];
  reg [23:0] line = 24'h5a3c96;
  integer word;
  initial for (word = 0; word < 64; word = word + 1) file[word] = 37 * word;
  always @(posedge clk) begin
    file[data[5:0]] <= sum[7:0];
    line <= {line[22:0], sum[9]};
  end
  wire [8:0] recalled = {line[23], file[data[11:6]]};`

/** A chain of adders, each of about 64 LUTs. */
const mixers = (count: number): string => `${SUM}
  reg [${32 * count - 1}:0] state = 0;
  wire [${32 * count + 31}:0] chain = {state, sum};
  integer stage;
  always @(posedge clk)
    for (stage = 0; stage < ${count}; stage = stage + 1)
      state[32 * stage +: 32] <= (state[32 * stage +: 32] + chain[32 * stage +: 32]) ^ {chain[32 * stage +: 7], chain[32 * stage + 7 +: 25]};
  assign out = state[${32 * count - 1} -: 32] ^ sum;`

/** The body of each. What a block RAM has read, or a DSP holds, goes only to `out`, since no capture can save it. */
const BODIES = {
  tiny: `${SUM}\n  assign out = sum;`,
  small: mixers(7),
  wide: mixers(20),
  lutMemories: `${SUM}\n  ${LUT_MEMORIES}\n  assign out = sum ^ recalled;`,
  allMemories: `${SUM}\n  ${LUT_MEMORIES}
  (* ram_style = "block" *) reg [15:0] block [0:1023];
  reg [15:0] fetched = 0;
  initial for (word = 0; word < 1024; word = word + 1) block[word] = 40503 * word;
  always @(posedge clk) begin
    if (data[15]) block[{data[3:0], 6'd5}] <= sum[15:0];
    else fetched <= block[{data[7:4], 5'd2, data[8] | data[9]}];
  end
  assign out = {fetched, sum[15:0] ^ recalled};`,
  multiplier: `${SUM}
  reg [31:0] product = 0;
  always @(posedge clk) product <= sum[15:0] * data;
  assign out = product ^ sum;`,
}

export type ModuleName = keyof typeof BODIES
export const MODULE_NAMES = Object.keys(BODIES) as ModuleName[]

const sourceOf = (
  name: ModuleName,
): string => `module ${name}_module (input clk, input [19:0] in, output [31:0] out);
  wire [15:0] data = in[19:4];
  ${BODIES[name]}
endmodule
`

/** With no cache. Its source is left in `root`. */
export async function synthesiseModule(root: string, name: ModuleName, socket: Socket): Promise<Netlist> {
  writeFileSync(join(root, `${name}.v`), sourceOf(name))
  const sources = await gatherSources(new Folder({ root, confined: false }, () => {}), [
    { path: `${name}.v`, at: {} },
  ])
  const { netlist } = await runSynthesis(sources, `${name}_module`, false)
  return withSocket(netlist, name, socket)
}

export function randomData(cycles: number): number[] {
  const random = seededRandom(cycles)
  return Array.from({ length: cycles }, () => random.below(2 ** INPUT_BITS.data))
}

/** The source's outputs in binary after each clock, behind the two registers that the static design has on its data. */
export function simulateSource(root: string, name: ModuleName, data: number[]): string[] {
  const bench = `module bench;
  reg clk = 0;
  reg [15:0] data, first = 0, second = 0;
  wire [31:0] out;
  always @(posedge clk) {second, first} <= {first, data};
  ${name}_module tested (clk, {second, 4'd0}, out);
  initial begin
    ${data.map((value) => `data = ${value}; #1 clk = 1; #1 clk = 0; $display("%b", out);`).join('\n    ')}
  end
endmodule
`
  writeFileSync(join(root, 'bench.v'), bench + sourceOf(name))
  execFileSync('iverilog', ['-o', 'bench', 'bench.v'], { cwd: root })
  return execFileSync('vvp', ['-n', 'bench'], { cwd: root, encoding: 'utf8' }).trim().split('\n')
}
