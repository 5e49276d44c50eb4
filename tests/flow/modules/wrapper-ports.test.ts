// The ports that a wrapper connects by their own names, and buses of other shapes than the default.
import { expect, test } from 'vitest'
import { verilogModule } from '#engines/netlist/rtl'
import { scratch } from '../../support/scratch.ts'
import { lacks } from '../../support/tools.ts'
import { runCleanly, runIcarus } from '../../support/verilog.ts'
import { STATED, adaptOne, play } from './support.ts'

async function printedBy(text, bus, connections, body) {
  const { circuit } = (await adaptOne(text, STATED, `bus: ${bus}`)).adapters.get('m')
  const bench = `module bench; ${circuit.name} a (${connections}); initial begin #1 ${body} end endmodule`
  return runIcarus({ 'bench.v': bench, 'design.v': verilogModule(circuit) + text }, '-s', 'bench')
}

test.skipIf(lacks('iverilog'))("a master's ports are passed through", async () => {
  const text = `module core (input stb_i, m_ack_i, input [31:0] m_dat_i, output ack_o, m_stb_o, output [15:0] m_adr_o);
    assign {ack_o, m_stb_o, m_adr_o} = {stb_i, m_ack_i, m_dat_i[23:8]}; endmodule`
  const bus = '{ masters: true, assign: { m: { master: true } } }'
  const body = '$display("%b %h", a.m_stb_o, a.m_adr_o);'
  expect(await printedBy(text, bus, ".m_ack_i(1'b1), .m_dat_i(32'h12345678)", body)).toEqual(['1 3456'])
})

test.skipIf(lacks('iverilog'))('so is a read port beside the write port', async () => {
  const text = `module core (input stb_i, read_stb_i, input [7:0] adr_i, read_adr_i, output ack_o, read_ack_o, output [31:0] dat_o);
    assign {ack_o, read_ack_o, dat_o} = {stb_i, read_stb_i, 24'd0, read_adr_i}; endmodule`
  const connections = ".cyc_i(1'b0), .stb_i(1'b0), .read_stb_i(1'b1), .read_adr_i(12'h1a4)"
  const body = '$display("%b %b %0h", a.ack_o, a.read_ack_o, a.dat_o);'
  expect(await printedBy(text, '{ protocol: plain, addressBuses: 2 }', connections, body)).toEqual(['0 1 a4'])
})

const MIXED = `module core (input clk, wb_stb, input [7:2] wb_adr, input [7:0] gain, output wb_ack, output [7:0] wb_dat_o,
    input s_tvalid, input [39:0] s_tdata, input s_tlast, output s_tready);
  reg [7:0] sum = 0;
  always @(posedge clk) if (s_tvalid && !s_tlast) sum <= sum + s_tdata[39:32];
  assign {wb_ack, s_tready, wb_dat_o} = {wb_stb, 1'b1, sum + gain + {2'b0, wb_adr}};
endmodule`

test.skipIf(lacks('iverilog')).each([
  [16, 16],
  [24, 20],
  [64, 64],
])(
  'a bus port, a stream and a plain port share a bus of %d data bits and %d address bits',
  async (dataWidth, addressWidth) => {
    const adapted = await adaptOne(
      MIXED,
      STATED,
      `bus: { dataWidth: ${dataWidth}, addressWidth: ${addressWidth} }`,
    )
    const offsetOf = (wanted) =>
      adapted.adapters.get('m').registers.find(({ name }) => name === wanted).offset
    const stride = { 16: 2, 24: 4, 64: 8 }[dataWidth]
    const lastWord = Math.ceil(40 / dataWidth) - 1
    const script = `write(m, 'd${offsetOf('s_tdata') + stride * lastWord}, 64'd16 << ${32 - dataWidth * lastWord});
    write(m, 'd${offsetOf('gain')}, 64); read(m, ${3 * stride});`
    expect(await play(adapted, script)).toBe((16 + 64 + 3).toString(16))
  },
)

test.skipIf(lacks('verilator'))('Verilator finds no fault of width or of drive in an adapter', async () => {
  const { circuit } = (await adaptOne(MIXED)).adapters.get('m')
  const folder = scratch({ 'design.v': verilogModule(circuit) + MIXED })
  const options = ['--lint-only', '-Wwarn-UNDRIVEN', '--quiet-exit', '--top-module', circuit.name]
  await expect(runCleanly(folder, 'verilator', ...options, 'design.v')).resolves.not.toContain('%')
})
