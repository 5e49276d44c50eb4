import { describe, expect, test } from 'vitest'
import { verilogBlackBox, verilogModule } from '#engines/netlist/rtl'
import { runSynthesis } from '#flow/synthesis/synthesis.ts'
import { lacks } from '../../support/tools.ts'
import { sourcesOf } from '../synthesis/support.ts'
import { STATED, adaptIn, adaptOne, play, projectOf } from './support.ts'

/** Holds one beat, and adds STEP to it. `names` are the valid, ready and data of the input, and then of the output. */
function stage(names) {
  const [valid, ready, data, outValid, outReady, outData] = names.split(' ')
  return `module stage #(parameter W = 8, STEP = 1) (input clk, rst, ${valid}, ${outReady}, output ${ready},
      input [W-1:0] ${data}, output reg ${outValid}, output reg [W-1:0] ${outData});
    assign ${ready} = !${outValid};
    always @(posedge clk) begin
      ${outValid} <= !rst && (${outValid} ? !${outReady} : ${valid});
      if (${ready}) ${outData} <= ${data} + STEP;
    end
  endmodule`
}

const USUAL = 's_axis_tvalid s_axis_tready s_axis_tdata m_axis_tvalid m_axis_tready m_axis_tdata'
const SCRIPT = 'write(m, 0, 1); write(m, 0, 7); read(m, 0); read(m, 0); read(m, 0);'

const WIRES = `module wires (input s_tvalid, s_tlast, m_tready, input [1:0] s_tkeep, input [15:0] s_tdata,
    output s_tready, m_tvalid, m_tlast, output [1:0] m_tkeep, output [15:0] m_tdata);
  assign {s_tready, m_tvalid, m_tlast, m_tkeep, m_tdata} = {m_tready, s_tvalid, s_tlast, s_tkeep, s_tdata};
endmodule`

const offsetsOf = ({ adapters }, module = 'm') =>
  Object.fromEntries(adapters.get(module).registers.map(({ name, offset }) => [name, offset]))

describe.skipIf(lacks('iverilog'))('streams', () => {
  test.each([
    USUAL,
    'S00_AXIS_TVALID S00_AXIS_TREADY S00_AXIS_TDATA M00_AXIS_TVALID M00_AXIS_TREADY M00_AXIS_TDATA',
    'i_tvalid i_tready i_tdata o_tvalid o_tready o_tdata',
    'tvalid_i tready_o tdata_i tvalid_o tready_i tdata_o',
    'in_r_TVALID in_r_TREADY in_r_TDATA out_r_TVALID out_r_TREADY out_r_TDATA',
    'sink_valid sink_ready sink_payload_data source_valid source_ready source_payload_data',
    'io_in_valid io_in_ready io_in_bits io_out_valid io_out_ready io_out_bits',
  ])('named %s are written and read at offset 0', async (names) => {
    expect(await play(await adaptOne(stage(names)), SCRIPT)).toBe('2 8 timeout')
  })

  test('are connected by the roles under ports', async () => {
    const roles = 'a: tvalid, b: tready, c: tdata, d: tvalid, e: tready, f: tdata'
    expect(await play(await adaptOne(stage('a b c d e f'), `${STATED}, ports: { ${roles} }`), SCRIPT)).toBe(
      '2 8 timeout',
    )
  })

  test('hold two FIFOs of 32 beats and the one in the module, and then make a write wait', async () => {
    const adapted = await adaptOne(stage(USUAL))
    const { s_axis_fifo_level, m_axis_fifo_level } = offsetsOf(adapted)
    const script = `for (n = 0; n < 66; n = n + 1) write(m, 0, n);
      read(m, ${s_axis_fifo_level}); read(m, ${m_axis_fifo_level}); repeat (66) read(m, 0);`
    const beats = Array.from({ length: 65 }, (_, beat) => (beat + 1).toString(16))
    expect(await play(adapted, script)).toBe(`timeout 20 20 ${beats.join(' ')} timeout`)
  })

  test('take a beat of several words when its last word is written or read', async () => {
    const adapted = await adaptOne(stage(USUAL), `${STATED}, parameters: { W: 72 }`)
    const script = `write(m, 0, -1); write(m, 4, 4); write(m, 8, 9); write(m, 8, 'h1ff);
      read(m, 4); read(m, 0); read(m, 8); read(m, 8);`
    expect(await play(adapted, script)).toBe('5 0 9 ff')
  })

  test('carry last for one beat, and keep for all later ones', async () => {
    const adapted = await adaptOne(WIRES)
    const { s_tlast, s_tkeep, m_tlast, m_tkeep } = offsetsOf(adapted)
    const script = `write(m, 0, 10); write(m, ${s_tlast}, 1); write(m, ${s_tkeep}, 1); write(m, 0, 11); write(m, 0, 12);
      repeat (3) begin read(m, ${m_tlast}); read(m, ${m_tkeep}); read(m, 0); end read(m, ${m_tkeep});`
    expect(await play(adapted, script)).toBe('0 3 a 1 1 b 0 1 c 0')
  })

  test('that lie side by side in one set of ports are told apart', async () => {
    const text = `module swap (input [1:0] s_tvalid, m_tready, input [15:0] s_tdata, output [1:0] s_tready, m_tvalid, output [15:0] m_tdata);
      assign {m_tvalid, s_tready, m_tdata} = {s_tvalid[0], s_tvalid[1], m_tready[0], m_tready[1], s_tdata[7:0], s_tdata[15:8]};
    endmodule`
    const adapted = await adaptOne(text)
    const { s_1_tdata, m_1_tdata } = offsetsOf(adapted)
    expect(
      await play(adapted, `write(m, 0, 1); write(m, ${s_1_tdata}, 2); read(m, 0); read(m, ${m_1_tdata});`),
    ).toBe('2 1')
  })

  test('go straight from module to module, and a signal that only the consumer has gets its default', async () => {
    const modules = [
      `first: { sources: stage.v, ${STATED}, parameters: { W: 16 }, streams: { m_axis: second.S_AXIS } }`,
      `second: { sources: stage.v, ${STATED}, parameters: { W: 16, STEP: 256 }, streams: { m_axis: third.s } }`,
      `third: { sources: wires.v, ${STATED} }`,
    ]
    const adapted = await adaptIn(projectOf(modules, { 'stage.v': stage(USUAL), 'wires.v': WIRES }))
    const { m_tlast, m_tkeep } = offsetsOf(adapted, 'third')
    const script = `for (n = 0; n < 40; n = n + 1) write(first, 0, n);
      read(third, ${m_tlast}); read(third, ${m_tkeep}); repeat (40) read(third, 0);`
    const beats = Array.from({ length: 40 }, (_, beat) => (beat + 257).toString(16))
    expect(await play(adapted, script)).toBe(`1 3 ${beats.join(' ')}`)
    expect(adapted.adapters.get('second').registers).toEqual([])
  })
})

test('FIFOs are made of LUT RAM, which preemption saves', async () => {
  const { circuit, core } = (await adaptOne(stage(USUAL), `${STATED}, parameters: { W: 32 }`)).adapters.get(
    'm',
  )
  const { netlist } = await runSynthesis(
    sourcesOf(verilogBlackBox(core) + verilogModule(circuit)),
    circuit.name,
    false,
  )
  const memories = Object.values(netlist.cells).flatMap(({ type }) => (type.startsWith('RAM') ? type : []))
  // Each holds six bits of a word.
  expect(memories).toEqual(Array(2 * Math.ceil(32 / 6)).fill('RAM32M'))
})
