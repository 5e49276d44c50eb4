// What synthesis makes of VHDL, judged by GHDL's simulator, which shares no code with GHDL's writer of Verilog.
import { expect, test } from 'vitest'
import { seededRandom } from '#engines/base/random'
import { writeVerilog } from '#engines/netlist/core'
import { scratch } from '../../support/scratch.ts'
import { lacks } from '../../support/tools.ts'
import { modelsOf, runCleanly, runIcarus } from '../../support/verilog.ts'
import { adaptIn, projectOf } from './support.ts'

const LIBRARIES = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;'
const INPUT_BITS = 10

const RESULTS = [
  'shift_right(a, to_integer(k))',
  'a / divisor',
  'a mod divisor',
  'a rem divisor',
  'abs a',
  'minimum(a, b)',
  'maximum(a, b)',
  'to_signed(to_integer(a) / 2, 4)',
  'wide(39 downto 36)',
  'by_constant',
  'by_port',
  'by_net',
  'held',
]
const OUTPUT_BITS = 4 * RESULTS.length

const DESIGN = `${LIBRARIES}
entity ops is port (clk : in std_logic; A, b : in signed(3 downto 0); k : in unsigned(1 downto 0);
  y : out signed(${OUTPUT_BITS - 1} downto 0)); end;
architecture rtl of ops is
  signal wide : signed(47 downto 0);
  signal divisor, by_constant, by_port, by_net : signed(3 downto 0);
  signal held : signed(3 downto 0) := "0110";
begin
  wide <= x"9a5c12345678" when k = 0 else resize(a, 48);
  divisor <= b or "0010";
  with k select by_constant <= a when "00", b when "01", "1010" when others;
  with k select by_port <= b when "10", "0001" when "11", a when others;
  with k select by_net <= a when "00", b when "11", a + b when others;
  process (clk) begin
    if rising_edge(clk) then
      case k is when "01" => held <= a; when "10" => held <= held + 1; when others => null; end case;
    end if;
  end process;
  y <= ${RESULTS.map((result) => `(${result})`).join(' & ')};
end;`

const adapt = (text) => adaptIn(projectOf(['m: { sources: ops.vhd }'], { 'ops.vhd': text }))

test.skipIf(lacks('ghdl', 'iverilog'))(
  'signed operators, wide constants and when others mean what they do in VHDL',
  async () => {
    const random = seededRandom(5)
    const inputs = Array.from({ length: 200 }, () =>
      random
        .below(2 ** INPUT_BITS)
        .toString(2)
        .padStart(INPUT_BITS, '0'),
    )
    const folder = scratch({
      'ops.vhd': DESIGN,
      'bench.vhd': `${LIBRARIES} use std.textio.all; entity bench is end; architecture run of bench is
      signal clk : std_logic := '0'; signal x : unsigned(9 downto 0) := (others => '0'); signal y : signed(${OUTPUT_BITS - 1} downto 0);
    begin
      dut : entity work.ops port map (clk, signed(x(3 downto 0)), signed(x(7 downto 4)), x(9 downto 8), y);
      process
        procedure step(value : unsigned) is begin
          x <= value; wait for 1 ns; clk <= '1'; wait for 1 ns; clk <= '0'; write(output, to_string(y) & LF);
        end;
      begin ${inputs.map((bits) => `step("${bits}");`).join('\n')} wait; end process;
    end;`,
    })
    const wanted = await runCleanly(
      folder,
      'ghdl',
      '-c',
      '--std=08',
      'ops.vhd',
      'bench.vhd',
      '-r',
      'bench',
      '--ieee-asserts=disable',
    )

    const [{ netlist }] = (await adapt(DESIGN)).modules
    const found = await runIcarus(
      {
        'design.v': (await modelsOf(netlist)) + writeVerilog(netlist),
        'bench.v': `\`timescale 1ns / 1ps
      module bench; reg clk = 0; reg [9:0] x; wire [${OUTPUT_BITS - 1}:0] y;
      ops dut (.clk(clk), .A(x[3:0]), .b(x[7:4]), .k(x[9:8]), .y(y));
      task step(input [9:0] value); begin x = value; #1 clk = 1; #1 clk = 0; $display("%b", y); end endtask
      initial begin ${inputs.map((bits) => `step('b${bits});`).join('\n')} end endmodule`,
      },
      '-s',
      'bench',
    )
    expect(found).toEqual(wanted.trim().split('\n'))
  },
)

test.skipIf(lacks('ghdl'))(
  'a register that GHDL would write without its clock is never passed on so',
  async () => {
    const outcome = await adapt(`${LIBRARIES}
    entity ops is port (clk, d : in std_logic; k : in unsigned(1 downto 0); y : out unsigned(3 downto 0)); end;
    architecture rtl of ops is signal bits : unsigned(3 downto 0); begin
      process (clk) begin if rising_edge(clk) then bits(to_integer(k)) <= d; end if; end process;
      y <= bits;
    end;`).then(
      ({ modules }) => `${modules[0].resources.ff} flip-flops`,
      (error) => error.message,
    )
    // A later GHDL may get it right.
    expect(outcome).toMatch(
      /^(4 flip-flops|ops.vhd:4: GHDL: unhandled register in this process, .* Try a later one)/,
    )
  },
)
