// Modules that only Vivado synthesises must still reach it as themselves, and not as the sample register.
import { utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { projectBus } from '#flow/plan/bus-design.ts'
import { parseProject } from '#project/project-file.ts'
import { OWN_TOP, SYSTEM_FILES, benchOf, commands, read } from '../engines/recobus/static-side.ts'
import { succeeds } from '../engines/recobus/support.ts'
import { refab, refabJson } from '../support/cli.ts'
import { corpusBytes, noCorpus } from '../support/corpus.ts'
import { readText, scratch } from '../support/scratch.ts'
import { lacks } from '../support/tools.ts'

const vhdl = (high) => `library ieee; use ieee.std_logic_1164.all;
-- entity old is port (x : in bit); end;
entity answer is
  generic (W : natural := 8);
  port (STB_I, we_i : in std_logic; -- the strobe; and more
        dat_o : out std_logic_vector(${high} downto 0) := (others => '0');
        ack_o : out std_logic);
end entity;
architecture rtl of answer is begin dat_o <= x"2A"; ack_o <= stb_i; end;`

const projectWith = (module, files) =>
  scratch({
    'refab.yaml': `format: 1\ndevice: xc7z020clg400-1\nmodules: { m: { ${module}, resources: { lut: 100 } } }\nsystem: { sources: chip.v }`,
    ...OWN_TOP,
    ...files,
  })

/** What the static side reads from the module, whose Verilog is in `sources`. */
async function answerIn(project, ...sources) {
  const system = projectBus(parseProject(readText(project, 'refab.yaml')), 1)
  const script = [commands(system, 'm', 0, 'connect'), read(0)]
  writeFileSync(join(project, 'bench.v'), benchOf({ protocol: 'wishbone' }, script))
  const generated = [...SYSTEM_FILES, 'out/bus/modules/m_pblock_0.v']
  await succeeds(project, 'iverilog', '-s', 'bench', '-o', 'sim', 'bench.v', ...generated, ...sources)
  return (await succeeds(project, 'vvp', 'sim')).trim()
}

test.skipIf(lacks('iverilog'))(
  "Verilog with a vendor's core in it is connected by its own ports",
  async () => {
    const project = projectWith('sources: m.v', {
      'm.v': `module answer #(parameter W = 8) (input stb_i, output [W-1:0] dat_o, output ack_o);
      vendor_rom #(.X(1)) rom (.q(dat_o)); assign ack_o = stb_i; endmodule`,
      'vendor.v': 'module vendor_rom #(parameter X = 0) (output [7:0] q); assign q = 41 + X; endmodule',
    })
    expect((await refabJson(project, 'build')).nextSteps[0]).toMatch(/^Let Vivado/)
    expect(await answerIn(project, 'm.v', 'vendor.v')).toBe('42')
  },
)

test.skipIf(lacks('iverilog', 'ghdl'))('so is a VHDL entity', async () => {
  const project = projectWith('sources: m.vhd', { 'm.vhd': vhdl(7) })
  expect((await refabJson(project, 'build')).nextSteps[0]).toMatch(/^Let Vivado/)
  const netlist = await succeeds(project, 'ghdl', '--synth', '--out=verilog', 'm.vhd', '-e', 'answer')
  writeFileSync(join(project, 'm.v'), netlist.toLowerCase())
  expect(await answerIn(project, 'm.v')).toBe('42')
})

test.each([
  ['sources: m.vhd', { 'm.vhd': vhdl('log2(W)') }, 'dat_o[31:0].'],
  [
    'sources: m.edf, top: answer',
    { 'm.edf': Buffer.from([0, 255, 0, 0, 1]) },
    'clk_i, rst_i, stb_i, we_i, adr_i[11:0], dat_i[31:0]',
  ],
])('with %s, what cannot be read is taken to be as usual, and listed', async (module, files, ports) => {
  const project = projectWith(module, files)
  expect((await refabJson(project, 'build')).nextSteps[0]).toContain(
    `Check that answer has these ports, which Refab could not read in full: ${ports}`,
  )
  expect(readText(project, 'out/bus/modules/m_pblock_0.v')).toContain('answer core (')
})

test('Yosys is kept off such a module, whose large memory would take it hours', async () => {
  const project = projectWith('sources: m.v', {
    'm.v': `module m (input stb_i, output ack_o); reg [7:0] words [0:65535]; integer i;
      initial for (i = 0; i < 65536; i = i + 1) words[i] = 0; endmodule`,
  })
  expect(await refab(project, 'build')).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining('Yosys'),
  })
})

test('a source that cannot be read is an error, and nothing stands in for it', async () => {
  const { status, stderr } = await refab(projectWith('sources: m.vhd', { 'm.vhd': `${vhdl(7)}\0` }), 'build')
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/m\.vhd\S*: warning: [^]*m cannot be connected/),
  ])
})

test.skipIf(noCorpus)('a partial that is older than its sources is warned of', async () => {
  const project = projectWith('sources: m.vhd, bitstream: m.bit', {
    'm.vhd': vhdl(7),
    'm.bit': corpusBytes('z020_prio_pr1_gpio.bit'),
  })
  expect((await refab(project, 'build')).stderr).not.toContain('older')
  utimesSync(join(project, 'm.bit'), new Date(2020, 0), new Date(2020, 0))
  expect((await refab(project, 'build')).stderr).toMatch(
    /refab.yaml:3:\d+: warning: m.bit is older than m.vhd/,
  )
})
