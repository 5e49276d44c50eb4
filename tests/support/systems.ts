// Small modules and projects for tests of a whole system. Equal ones share their synthesis and their routes.
import { CLI, runProgram } from './cli.ts'
import { scratch } from './scratch.ts'

export const SOURCES = {
  'pwm.v': `
module pwm #(parameter WIDTH = 2) (input clk, input [WIDTH-1:0] duty, input [1:0] level, output [1:0] seen, output reg pwm_o);
  reg [WIDTH-1:0] count = 0;
  assign seen = level;
  always @(posedge clk) begin count <= count + 1; pwm_o <= count < duty; end
endmodule`,
  // Its reset is asynchronous, so any reset around a restore would show. It starts from 100, and only by that reset.
  'total.v': `
module total (input wb_clk_i, input rst_n, input wb_cyc_i, wb_stb_i, wb_we_i, input [2:2] wb_adr_i,
              input [15:0] wb_dat_i, output [31:0] wb_dat_o, output reg wb_ack_o);
  reg [15:0] sum, age;
  assign wb_dat_o = wb_adr_i[2] ? age : sum;
  always @(posedge wb_clk_i or negedge rst_n)
    if (!rst_n) {wb_ack_o, sum, age} <= {1'b0, 16'd100, 16'd0};
    else begin
      age <= age + 1;
      wb_ack_o <= wb_cyc_i & wb_stb_i & !wb_ack_o;
      if (wb_cyc_i & wb_stb_i & wb_we_i & !wb_ack_o) sum <= sum + wb_dat_i;
    end
endmodule`,
}

export const PWM = {
  sources: 'pwm.v',
  parameters: { WIDTH: 4 },
  pins: { pwm_o: 'led0', level: ['sw0', 'W16'] },
}
export const TOTAL = { sources: 'total.v' }

export function systemProject(spec = {}, files = {}) {
  const whole = {
    format: 1,
    board: 'basys3',
    modules: { pwm: PWM, total: TOTAL },
    runtime: { slots: 2 },
    ...spec,
  }
  return scratch({ 'refab.yaml': JSON.stringify(whole, null, 1), ...SOURCES, ...files })
}

/** Gives the outcome of a console script, with its results. */
export async function playScript(cwd, script, { args = [], env = process.env } = {}) {
  const input = script.replaceAll(';', '\n')
  const outcome = await runProgram(process.execPath, [CLI, 'console', '--json', ...args], { cwd, env, input })
  const results = outcome.stdout ? JSON.parse(outcome.stdout) : []
  const of = (wanted) => results.filter(({ command }) => command === wanted)
  const values = of('read').map(({ value }) => value)
  return { ...outcome, results, of, values, levels: of('get').flatMap(({ levels }) => levels) }
}
