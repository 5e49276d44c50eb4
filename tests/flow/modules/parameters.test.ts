import { expect, test } from 'vitest'
import { writeVerilog } from '#engines/netlist/core'
import { verilogBlackBox, verilogModule } from '#engines/netlist/rtl'
import { netlistOf } from '#flow/synthesis/size-modules.ts'
import { runSynthesis } from '#flow/synthesis/synthesis.ts'
import { lacks } from '../../support/tools.ts'
import { modelsOf } from '../../support/verilog.ts'
import { sourcesOf } from '../synthesis/support.ts'
import { STATED, adaptOne, play } from './support.ts'

const CORE = `module core #(parameter DEPTH = 4, BIAS = 0, MODE = "add", parameter [39:0] KEY = 0, parameter ON = 0, RATE = 1.0)
    (input [$clog2(DEPTH)-1:0] a, output [31:0] y, output [39:0] key, output [7:0] rate);
  assign y = !ON ? 0 : MODE == "take // away" && BIAS < 0 ? a - BIAS : a + BIAS;
  assign key = KEY;
  localparam integer TENTHS = RATE * 10;
  assign rate = TENTHS;
endmodule`
const PARAMETERS = `parameters: { DEPTH: 256, BIAS: -3, MODE: take // away, KEY: 40'hab_0000_00cd, ON: true, RATE: 2.5 }`
const SCRIPT = `write(m, 0, 'h1f0); read(m, 4); read(m, 8); read(m, 12); read(m, 16);`
const RIGHT = 'f3 cd ab 19'

test.skipIf(lacks('iverilog')).each([
  ['synthesis', PARAMETERS],
  ['resources', `${PARAMETERS}, ${STATED}`],
])('with a size by %s, parameters reach the ports, the instance and the netlist', async (_, keys) => {
  const adapted = await adaptOne(CORE, keys)
  expect(await play(adapted, SCRIPT)).toBe(RIGHT)

  const { job, project, modules, adapters } = adapted
  const netlist = await netlistOf(job.folder, project, modules[0], job)
  adapters.get('m').core.parameters = undefined
  expect(await play(adapted, SCRIPT, { design: (await modelsOf(netlist)) + writeVerilog(netlist) })).toBe(
    RIGHT,
  )
})

test('a default under an ifdef that is off does not set a width', async () => {
  const text =
    'module m (a);\n`ifdef WIDE\nparameter W = 32;\n`else\nparameter W = 4;\n`endif\ninput [W-1:0] a; endmodule'
  expect((await adaptOne(text)).adapters.get('m').registers).toMatchObject([{ name: 'a', width: 4 }])
})

test('other parameters are synthesised afresh', async () => {
  const widths = []
  for (const depth of [8, 16]) {
    const { modules } = await adaptOne(CORE, `parameters: { DEPTH: ${depth} }`)
    widths.push(modules[0].netlist.ports.a.bits.length)
  }
  expect(widths).toEqual([3, 4])
})

test('an adapter is synthesised with its core as a black box', async () => {
  const { circuit, core } = (await adaptOne(CORE, `${PARAMETERS}, ${STATED}`)).adapters.get('m')
  const { netlist } = await runSynthesis(
    sourcesOf(verilogBlackBox(core) + verilogModule(circuit)),
    circuit.name,
    false,
  )
  expect(netlist.cells.core.type).toBe('core')
  expect(netlist.cells.core.connections.a).toHaveLength(8)
})
