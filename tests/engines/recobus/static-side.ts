// A bench around refab_system that plays a list of transfers at the bus's own port, and prints each word that is read.
import { selectWordsIn } from '#engines/recobus'

const STATIC_SIDES = {
  wishbone: (pipelined) => `
  refab_system top(.oscillator_i(clk), .cyc_i(cyc), .stb_i(go), .we_i(we), .adr_i(adr), .dat_i(dat), .sel_i(4'hf),
    .dat_o(out), .ack_o(ack), .err_o(err), .irq_o() ${pipelined ? ', .stall_o(stall)' : ''} \`MORE_PORTS);
  assign taken = ${pipelined ? '!stall' : 'ack | err'};`,
  'axi4-lite': () => `
  wire [1:0] bresp, rresp;
  refab_system top(.oscillator_i(clk), .s_axi_awaddr(adr), .s_axi_awprot(3'd0), .s_axi_awvalid(go & we), .s_axi_wdata(dat),
    .s_axi_wstrb(4'hf), .s_axi_wvalid(go & we), .s_axi_bready(1'b1), .s_axi_bvalid(bvalid), .s_axi_bresp(bresp),
    .s_axi_araddr(adr), .s_axi_arprot(3'd0), .s_axi_arvalid(go & !we), .s_axi_rready(1'b1), .s_axi_rvalid(rvalid),
    .s_axi_rresp(rresp), .s_axi_rdata(out));
  assign taken = 1, ack = bvalid | rvalid, err = bvalid ? bresp[1] : rvalid & rresp[1];`,
}

/** The bridge has nothing to do here. */
export const STAND_INS = `
module refab_bridge (input clk_i, done_i, failed_i, input [31:0] data_i, output valid_o, write_o, output [29:0] address_o, output [31:0] data_o);
  assign {valid_o, write_o, address_o, data_o} = 0;
endmodule
module BUFG (input I, output O); assign O = I; endmodule
module BUFGCE (input I, CE, output O); reg open = 0; always @* if (!I) open = CE; assign O = I & open; endmodule
module SRL16E (input CLK, CE, D, A0, A1, A2, A3, output Q);
  reg [15:0] stages = 0; always @(posedge CLK) if (CE) stages <= {stages[14:0], D}; assign Q = stages[{A3, A2, A1, A0}];
endmodule`

/** For a project's `system`, so that the bus's own port is brought out. */
export const OWN_TOP = {
  'chip.v': 'module chip (input clk); refab_system system (.oscillator_i(clk)); endmodule',
}
export const SYSTEM_FILES = ['recobus.v', 'refab_system.v', 'refab_digest.v'].map((name) => `out/bus/${name}`)

export const write = (address, data) => `access(1, ${address}, ${data});`
export const read = (address) =>
  `access(0, ${address}, 0); if (failed) $display("error"); else $display("%0d", got);`

export function commands(system, name, partition, sequence) {
  const words = selectWordsIn(system, name, partition)
  return words[sequence].map((command) => write(words.commandAddress, command))
}

export const benchOf = (
  { protocol, pipelined },
  script,
  { ports = '', items = '' } = {},
) => `\`define MORE_PORTS ${ports}
${STAND_INS}
module bench;
  reg clk = 0, cyc = 0, go = 0, we = 0, failed; reg [15:0] adr = 0; reg [31:0] dat = 0, got; wire [31:0] out; wire ack, err, taken;
  always #5 clk = !clk;
  ${items}
  ${STATIC_SIDES[protocol](pipelined)}
  always @(posedge clk) if (taken) go <= 0;
  task access(input write, input [15:0] address, input [31:0] data); begin
    @(negedge clk) {cyc, go, we, adr, dat} = {2'b11, write, address, data};
    @(posedge clk) while (ack !== 1 && err !== 1) @(posedge clk);
    {got, failed} = {out, err};
  end endtask
  initial #1000000 $finish;
  initial begin
    repeat (3) @(posedge clk);
    ${script.flat().join('\n    ')}
    $finish;
  end
endmodule`
