import { expect, test } from 'vitest'
import { sourcePosition } from '#flow/synthesis/cell-sources.ts'
import { lacks } from '../../support/tools.ts'
import { cellsOf, expectEquivalent, netlistOf, sourcesOf } from './support.ts'

const CHIP = `module m(input clk, input [3:0] a, output y, output z, inout pin, output locked);
  wire gated, tdi, tap;
  BUFGCE gate (.I(clk), .CE(a[0]), .O(gated));
  BSCANE2 #(.JTAG_CHAIN(2)) scan (.TDI(tdi), .TDO(tap));
  SRLC32E delay (.CLK(gated), .CE(1'b1), .D(tdi), .A({a, pin}), .Q(tap));
  MMCME2_ADV #(.CLKFBOUT_MULT_F(8.5)) clocks (.CLKIN1(clk), .LOCKED(locked));
  reg [3:0] state;
  always @(posedge clk) state <= state ^ {a[2:0], &state};
  assign y = ^state;
  assign z = a[1] ? state[0] : 1'bz;
  assign pin = a[2] ? state[1] : 1'bz;
endmodule`
const chip = netlistOf(CHIP, true)

const linesOf = async (type) =>
  cellsOf(await chip, type).map(({ attributes }) => sourcePosition(attributes.src, sourcesOf(CHIP))?.line)

test('a whole chip gets a buffer for each pad, and no clock buffer', async () => {
  const netlist = await chip
  const counts = [/^IBUF$/, /^OBUF$/, /^OBUFT$/, /^IOBUF$/, /^BUFG$/].map(
    (type) => cellsOf(netlist, type).length,
  )
  expect(counts).toEqual([5, 2, 1, 1, 0])
})

test('an instantiated primitive keeps its name, its parameters and its line', async () => {
  const { cells } = await chip
  expect(parseInt(cells.scan.parameters.JTAG_CHAIN, 2)).toBe(2)
  expect(parseFloat(cells.clocks.parameters.CLKFBOUT_MULT_F)).toBe(8.5)
  expect(await Promise.all([/BUFGCE/, /BSCANE2/, /SRLC32E/, /MMCME2_ADV/].map(linesOf))).toEqual([
    [3],
    [4],
    [5],
    [6],
  ])
})

test('a register keeps its name and its line, and every LUT has a line', async () => {
  const netlist = await chip
  const outputs = cellsOf(netlist, /^FD/).flatMap(({ connections }) => connections.Q)
  expect(netlist.netnames.state.bits.toSorted()).toEqual(outputs.toSorted())
  expect(await linesOf(/^FD/)).toEqual([8, 8, 8, 8])
  expect(await linesOf(/^LUT/)).toContain(8)
  expect(await linesOf(/^(LUT|INV)/)).not.toContain(undefined)
})

test("a place in one of Yosys's own files is passed over", () => {
  const map = '/share/xilinx/ff_map.v:68.41-68.95'
  expect(sourcePosition(`${map}|source_0.v:12.3-14.6`, sourcesOf(''))).toEqual({ file: 'rtl/m.v', line: 12 })
  expect(sourcePosition(map, sourcesOf(''))).toBeUndefined()
})

test('a port that a primitive lacks is an error', async () => {
  await expect(netlistOf('module m(input a, output b); BUFG u (.IN(a), .O(b)); endmodule')).rejects.toThrow(
    "does not have a port named 'IN'",
  )
})

test.skipIf(lacks('iverilog'))('logic that needs each optional step runs as its source does', async () => {
  const text = `module m(input clk, input [23:0] in, output [39:0] out);
    reg [31:0] tapped = 32'h1234abcd;
    reg [23:0] delayed = 0;
    reg [7:0] chosen = 0, count = 0;
    reg [15:0] product = 0;
    always @(posedge clk) begin
      tapped <= {tapped[30:0], in[0]};
      delayed <= {delayed[22:0], in[1]};
      product <= in[7:0] * in[15:8];
      if (in[23:16] < in[7:0]) count <= count - in[10:8];
      case (in[17:16]) 0: chosen <= in[7:0] << in[20:18]; 1: chosen <= count; 3: chosen <= 0; endcase
    end
    assign out = {tapped[in[12:8]], delayed[23], in[3:0] > 4'd9, product, count, chosen};
  endmodule`
  const netlist = await netlistOf(text)
  expect([/^SRL/, /^DSP/, /^\$/].map((type) => cellsOf(netlist, type).length)).toEqual([2, 1, 0])
  await expectEquivalent(text, netlist, { cycles: 300, stimulus: '$random' })
})

test('a module that asks to keep its hierarchy is flattened all the same', async () => {
  const text = `module m(input a, b, output y, z);
    both first (a, b, y);
    (* keep_hierarchy *) either second (a, b, z);
  endmodule
  (* keep_hierarchy = "yes" *) module both(input a, b, output y); assign y = a & b; endmodule
  module either(input a, b, output y); assign y = a | b; endmodule`
  expect(Object.values((await netlistOf(text)).cells).map(({ type }) => type)).toEqual(['LUT2', 'LUT2'])
})

test("a multiplier's registers keep initial values that a DSP's cannot have", async () => {
  const text = `module m (input clk, input [7:0] in, output [15:0] out);
    reg [15:0] sum = 1, product = 0;
    reg [7:0] factor = 0;
    assign out = sum;
    always @(posedge clk) begin sum <= sum + (product ^ in); factor <= sum[15:8]; product <= factor * sum[7:0]; end
  endmodule`
  const netlist = await netlistOf(text)
  expect(cellsOf(netlist, /^DSP/)).toHaveLength(1)
  await expectEquivalent(text, netlist, { cycles: 50 })
})
