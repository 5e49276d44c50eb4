import { afterEach, describe, expect, test, vi } from 'vitest'
import { writeVerilog } from '#engines/netlist/core'
import { netlistOf } from '#flow/synthesis/size-modules.ts'
import { lacks } from '../../support/tools.ts'
import { modelsOf } from '../../support/verilog.ts'
import { STATED, adaptIn, play, projectOf } from './support.ts'

const LIBRARIES = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;'

/** Its ports are named with keywords of Verilog. */
const scaler = (sensitivity = 'Clk') => `${LIBRARIES}
entity Scaler is
  generic (W : natural := 4; DOUBLE : boolean := false; FILL : std_logic := '0'; MASK : unsigned(7 downto 0) := x"00");
  port (Clk : in std_logic; input : in unsigned(W - 1 downto 0); reg : out unsigned(W downto 0));
end;
architecture rtl of Scaler is begin
  process (${sensitivity}) begin
    if Clk'event and Clk = '1' then
      if DOUBLE then reg <= (input xor resize(MASK, W)) & FILL; else reg <= '0' & input; end if;
    end if;
  end process;
end;`

async function playNetlist(adapted, script) {
  const { job, project, modules, adapters } = adapted
  const netlist = await netlistOf(job.folder, project, modules[0], job)
  adapters.get('m').core.parameters = undefined
  return play(adapted, script, { design: (await modelsOf(netlist)) + writeVerilog(netlist) })
}

const adapt = (files, keys = '') =>
  adaptIn(projectOf([`m: { sources: [${Object.keys(files)}], ${keys} }`], files))

afterEach(() => vi.unstubAllEnvs())

describe.skipIf(lacks('ghdl', 'iverilog'))('VHDL', () => {
  test.each([
    ['synthesis', 'Clk', '', false],
    ['resources', 'all', STATED, true],
  ])('sized by %s takes generics, and its standard is found', async (_, sensitivity, size, needs2008) => {
    const keys = `parameters: { w: 8, DOUBLE: true, FILL: 1, MASK: 0x0f }, ${size}`
    const adapted = await adapt({ 'scaler.vhd': scaler(sensitivity) }, keys)
    expect(adapted.modules[0].vhdl).toEqual({ needs2008 })
    expect(await playNetlist(adapted, `write(m, 0, 'h81); idle(1); read(m, 4);`)).toBe(
      (0x8e * 2 + 1).toString(16),
    )
  })

  test('may instantiate Verilog, be instantiated by it, and have a library of its own', async () => {
    const files = {
      'top.v': 'module top (input [3:0] a, output [3:0] y); middle inner (.a(a), .y(y)); endmodule',
      'middle.vhd': `${LIBRARIES} library mine; use mine.steps.all;
        entity middle is port (a : in unsigned(3 downto 0); y : out unsigned(3 downto 0)); end;
        architecture rtl of middle is
          component leaf generic (N : natural); port (a : in unsigned(3 downto 0); y : out unsigned(3 downto 0)); end component;
        begin inner : leaf generic map (N => STEP) port map (a => a, y => y); end;`,
      'steps.vhd': 'package steps is constant STEP : natural := 5; end;',
      'leaf.v': 'module leaf #(parameter N = 0) (input [3:0] a, output [3:0] y); assign y = a + N; endmodule',
    }
    const adapted = await adapt(files)
    expect(adapted.modules[0].vhdl).toEqual({ needs2008: false, library: 'mine' })
    expect(await playNetlist(adapted, 'write(m, 0, 2); read(m, 4);')).toBe('7')
  })

  test("has its errors at the user's lines", async () => {
    await expect(adapt({ 'rtl/scaler.vhd': scaler().replace("'0' & input", 'absent') })).rejects.toThrow(
      /^rtl\/scaler.vhd:9: GHDL: no declaration for "absent"$/,
    )
  })
})

test('VHDL with no GHDL is an error that says what to do', async () => {
  vi.stubEnv('PATH', '')
  await expect(adapt({ 'scaler.vhd': scaler() })).rejects.toThrow(
    'scaler.vhd is VHDL, which needs GHDL, but there is no ghdl on the PATH. Install it, or give the module a report or resources, and only Vivado will synthesise it.',
  )
  const { modules } = await adapt({ 'scaler.vhd': scaler('all') }, STATED)
  expect(modules[0].vhdl).toEqual({ needs2008: true })
})
