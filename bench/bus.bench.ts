// The generated bus against its paper: LUTs by Yosys, and the 20,000 reconfigurations in Verilator.
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CASE_STUDY } from './bus-case-study.ts'
import { countCells } from './lut-count.ts'
import { CLI, printTable, scratchFolder } from './measure.ts'

const RECONFIGURATIONS = 20_000

/** The paper's yardstick: a fixed bus of 6 masters and 12 slaves, here with a round-robin arbiter and a decoder. */
const STATIC_BUS = `module static_bus (
  input clk, input [5:0] cyc, stb, we, input [191:0] adr, wdata, input [23:0] sel, output [5:0] ack, output [31:0] rdata,
  output [11:0] s_stb, output s_we, output [27:0] s_adr, output [31:0] s_wdata, output [3:0] s_sel,
  input [11:0] s_ack, input [383:0] s_rdata);
  reg [2:0] owner = 0;
  integer n;
  always @(posedge clk) if (!cyc[owner]) begin
    for (n = 5; n >= 0; n = n - 1) if (cyc[n]) owner <= n;
    for (n = 5; n >= 0; n = n - 1) if (cyc[n] && n > owner) owner <= n;
  end
  wire [3:0] slave;
  assign {slave, s_adr} = adr[{owner, 5'd0} +: 32], s_wdata = wdata[{owner, 5'd0} +: 32];
  assign s_sel = sel[{owner, 2'd0} +: 4], s_we = we[owner], s_stb = {11'd0, stb[owner]} << slave;
  assign rdata = s_rdata[{slave, 5'd0} +: 32], ack = {5'd0, s_ack[slave]} << owner;
endmodule`

const scratch = scratchFolder()
const run = (program: string, ...args: string[]): string =>
  execFileSync(program, args, { cwd: scratch, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })

/** Writes the bus into the scratch folder, and gives the model's LUTs for it. */
function generate(settings: object): number {
  writeFileSync(join(scratch, 'bus.yaml'), JSON.stringify(settings))
  run(process.execPath, CLI, 'bus', 'generate', 'bus.yaml', '-o', '.')
  return JSON.parse(run(process.execPath, CLI, 'bus', 'estimate', 'bus.yaml', '--json')).luts.total
}

function synthesise(source: string, options = ''): number[] {
  run('yosys', '-q', '-p', `read_verilog ${source}; synth_xilinx -flatten ${options}; tee -o stat.txt stat`)
  const { luts, unpaired, flipFlops } = countCells(readFileSync(join(scratch, 'stat.txt'), 'utf8'))
  return [luts, unpaired, flipFlops]
}

const predicted = generate(CASE_STUDY)
const predictedForSix = generate({ ...CASE_STUDY, family: 'xc7' })
writeFileSync(join(scratch, 'static.v'), STATIC_BUS)
const rows = [
  ['Case study', `${predicted} (k = 4), ${predictedForSix} (k = 6)`, ...synthesise('recobus.v')],
  ['Case study, RECOBUS_PORTABLE', '', ...synthesise('-DRECOBUS_PORTABLE recobus.v')],
  ['Case study, pipelined', generate({ ...CASE_STUDY, pipelined: true }), ...synthesise('recobus.v')],
  ['Case study, AXI4-Lite', generate({ ...CASE_STUDY, protocol: 'axi4-lite' }), ...synthesise('recobus.v')],
  ['Case study, slaves only', generate({ ...CASE_STUDY, masters: false }), ...synthesise('recobus.v')],
  ['Static bus, 6 masters and 12 slaves', "500 (the paper's)", ...synthesise('static.v', '-nowidelut')],
]
printTable(
  'Yosys synth_xilinx for 7-series, with the slots kept intact',
  ['Bus', 'Predicted LUTs', 'LUTs', 'With a LUT6_2 as two', 'Flip-flops'],
  rows,
)

function experiment(name: string, settings: object): (string | number)[] {
  generate(settings)
  run('verilator', '--binary', '-O3', '-j', '2', '--top-module', 'recobus_tb', 'tb/recobus_tb.v', 'recobus.v')
  const output = run(join(scratch, 'obj_dir/Vrecobus_tb'), `+reconfigurations=${RECONFIGURATIONS}`)
  const counts =
    /^PASS: (\d+) reconfigurations, (\d+) transfers, (\d+) master transfers, (\d+) clocks.* all (\d+) slots/m.exec(
      output,
    )
  if (!counts) throw new Error(output)
  return [name, ...counts.slice(1).map(Number)]
}

printTable(
  'Random reconfigurations in Verilator. A wrong word, status or interrupt would have ended the run',
  ['Bus', 'Reconfigurations', 'Checked transfers', 'Master transfers', 'Clocks', 'Slots at one word a clock'],
  [
    experiment('Case study', CASE_STUDY),
    experiment('8 slots, two address buses, pipelined', {
      protocol: 'plain',
      slots: 8,
      addressBuses: 2,
      pipelined: true,
    }),
  ],
)
