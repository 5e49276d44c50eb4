import { describe, expect, test } from 'vitest'
import { lacks } from '../../support/tools.ts'
import { STATED, adaptOne, play } from './support.ts'

/**
 * Register 1 holds a word, and register 2 counts the writes to it, which shows a transfer that is seen twice. `names`
 * are the ports for clock, reset, cyc, stb, we, adr, write data, read data and ack.
 */
function slave(names, { range = '[31:0]', index = '[3:2]', step = 1, isActiveLow = false, width = 32 } = {}) {
  const [clock, reset, cyc, stb, we, adr, written, read, ack] = names.split(' ')
  return `module core (input ${clock}, ${reset}, ${cyc}, ${stb}, ${we}, input ${range} ${adr},
      input [${width - 1}:0] ${written}, output reg [${width - 1}:0] ${read}, output reg ${ack});
    reg [${width - 1}:0] held, count;
    always @(posedge ${clock}) begin
      ${ack} <= ${cyc} && ${stb} && !${ack};
      ${read} <= ${adr}${index} == ${step} ? held : ${adr}${index} == ${2 * step} ? count : 0;
      if (${cyc} && ${stb} && ${we} && ${ack} && ${adr}${index} == ${step}) begin held <= ${written}; count <= count + 1; end
      if (${isActiveLow ? '!' : ''}${reset}) begin held <= 7; count <= 0; ${ack} <= 0; end
    end
  endmodule`
}

const OPENCORES = 'wb_clk_i wb_rst_i wb_cyc_i wb_stb_i wb_we_i wb_adr_i wb_dat_i wb_dat_o wb_ack_o'
const BARE = 'clk_i rst_i cyc_i stb_i we_i adr_i dat_i dat_o ack_o'
const SCRIPT = `read(m, 4); write(m, 4, 'h11); write(m, 4, 'h5a); write(m, 0, 1); read(m, 4); read(m, 8); read(m, 0);`
const RIGHT = '7 5a 2 0'

describe.skipIf(lacks('iverilog'))('a Wishbone slave', () => {
  test.each([
    [BARE, false],
    [OPENCORES, false],
    ['CLK_I RST_I CYC_I STB_I WE_I ADR_I DAT_I DAT_O ACK_O', false],
    ['i_clk i_reset i_wb_cyc i_wb_stb i_wb_we i_wb_addr i_wb_data o_wb_data o_wb_ack', false],
    ['clk_i rst_ni wbs_cyc_i wbs_stb_i wbs_we_i wbs_adr_i wbs_dat_i wbs_dat_o wbs_ack_o', true],
    ['clock reset io_wb_CYC io_wb_STB io_wb_WE io_wb_ADR io_wb_DAT_MOSI io_wb_DAT_MISO io_wb_ACK', false],
    ['sys_clk sys_rst bus_cyc bus_stb bus_we bus_adr bus_dat_w bus_dat_r bus_ack', false],
    ['clk resetn wb_cyc wb_stb wb_we wb_addr wb_wdata wb_rdata wb_ack', true],
    ['iClk nRst iWbCyc iWbStb iWbWe iWbAdr iWbDat oWbDat oWbAck', true],
    ['clk0 RSTn cyc_s0 stb_s0 we_s0 adr_s0 dat_in_s0 dat_out_s0 ack_s0', true],
  ])('is connected by the names %s', async (names, isActiveLow) => {
    const adapted = await adaptOne(slave(names, { isActiveLow }))
    expect(await play(adapted, SCRIPT)).toBe(RIGHT)
    expect(adapted.adapters.get('m').registers).toEqual([])
  })

  test('is connected by the roles under ports, whatever its names', async () => {
    const text = slave('tick run open_ cs wb_we where wb_dat_i wb_dat_o done', { isActiveLow: true })
    const roles = 'tick: clock, run: reset_n, open_: 1, cs: stb, where: adr, done: ack'
    expect(await play(await adaptOne(text, `${STATED}, ports: { ${roles} }`), SCRIPT)).toBe(RIGHT)
  })

  test.each([
    ['a range that starts at bit 2', OPENCORES, { range: '[31:2]' }, STATED],
    ['an address of two bits', BARE, { range: '[1:0]', index: '' }, STATED],
    ['8-bit data', OPENCORES, { range: '[2:0]', index: '', width: 8 }, STATED],
    ['16-bit data', OPENCORES, { range: '[2:0]', index: '', width: 16 }, STATED],
    ['addressing: word', OPENCORES, { index: '' }, `${STATED}, addressing: word`],
    ['only selects from bit 2 up in its text', OPENCORES, { range: '[3:0]' }, STATED],
    ['addressing: byte', OPENCORES, { range: '[3:0]', index: '', step: 4 }, `${STATED}, addressing: byte`],
    ['the names of the bus and 8-bit data', BARE, { range: '[3:0]', width: 8 }, STATED],
    ['a netlist that ignores two address bits', OPENCORES, { range: '[4:0]' }, ''],
    ['a netlist that decodes all of a byte address', OPENCORES, { range: '[4:0]', index: '', step: 4 }, ''],
    ['a netlist that decodes words', OPENCORES, { index: '' }, ''],
    [
      'a netlist of 16 bits that ignores one address bit',
      OPENCORES,
      { range: '[3:0]', index: '[3:1]', width: 16 },
      '',
    ],
    [
      'a netlist of 16 bits that decodes bytes',
      OPENCORES,
      { range: '[3:0]', index: '', step: 2, width: 16 },
      '',
    ],
    ['a netlist whose rst_i is active low', OPENCORES, { isActiveLow: true }, ''],
  ])('with %s has register n at offset 4n', async (_, names, shape, keys) => {
    const adapted = await adaptOne(slave(names, shape), keys)
    expect(await play(adapted, SCRIPT)).toBe(RIGHT)
    expect(adapted.adapters.get('m').assumed).toEqual([])
  })

  test('has a reset that is active low if its text waits for that to fall', async () => {
    const text = slave(OPENCORES, { isActiveLow: true }).replace('wb_clk_i)', 'wb_clk_i or negedge wb_rst_i)')
    expect(await play(await adaptOne(text), SCRIPT)).toBe(RIGHT)
  })

  test('counts words if registers that cannot be read back lie side by side', async () => {
    const text = `module core (input clk, wb_stb, wb_we, input [2:0] wb_adr, input [31:0] wb_dat_i, output [31:0] wb_dat_o, output wb_ack);
      reg [3:0] a = 0, b = 0, product = 0;
      always @(posedge clk) if (wb_stb && wb_we) case (wb_adr) 1: a <= wb_dat_i; 2: b <= wb_dat_i; 7: product <= a & b; endcase
      assign {wb_ack, wb_dat_o} = {wb_stb, 28'd0, product};
    endmodule`
    expect(
      await play(await adaptOne(text, ''), 'write(m, 4, 6); write(m, 8, 12); write(m, 28, 0); read(m, 0);'),
    ).toBe('4')
  })

  test('says so where only the width of its address is known', async () => {
    const { adapters } = await adaptOne(slave(OPENCORES, { range: '[3:0]', index: '' }))
    expect(adapters.get('m')).toMatchObject({
      summary:
        'A classic Wishbone slave of 32 bits. wb_adr_i counts words, because it has 4 bits. Register n is at offset 4n. Clock: wb_clk_i. Reset: wb_rst_i.',
      assumed: [
        'Check that wb_adr_i of core counts words, and say so with addressing: word. If it does not, write addressing: byte.',
      ],
    })
  })

  test('that is pipelined sees each request once, however long it stalls', async () => {
    const text = `module core (input clk, rst, wb_cyc, wb_stb, wb_we, input [2:0] wb_cti, input [1:0] wb_bte,
        input [31:0] wb_dat_i, output reg [31:0] wb_dat_o, output wb_ack, wb_stall);
      reg [7:0] stalls = 8'b10110010;
      reg [2:0] answers = 0;
      assign {wb_stall, wb_ack} = {stalls[0], answers[2]};
      wire taken = wb_cyc && wb_stb && !wb_stall && {wb_cti, wb_bte} == 0;
      always @(posedge clk) begin
        stalls <= {stalls[0], stalls[7:1]};
        answers <= wb_cyc ? {answers, taken} : 0;
        if (rst) wb_dat_o <= 0; else if (taken && wb_we) wb_dat_o <= wb_dat_o + wb_dat_i;
      end
    endmodule`
    const script = 'for (n = 1; n <= 10; n = n + 1) begin write(m, 0, n); idle(n % 3); end read(m, 0);'
    expect(await play(await adaptOne(text), script)).toBe((55).toString(16))
  })

  test.each([
    ['is pipelined with no stall port', 'wb_stb'],
    ['repeats its answer but is classic', 'wb_stb && wb_ack'],
  ])('that %s takes each write once', async (_, condition) => {
    const text = `module core (input clk, wb_stb, wb_we, input [7:0] wb_dat_i, output reg [7:0] wb_dat_o = 0, output reg wb_ack = 0);
      always @(posedge clk) begin wb_ack <= wb_stb; if (${condition} && wb_we) wb_dat_o <= wb_dat_o + wb_dat_i; end
    endmodule`
    expect(await play(await adaptOne(text, ''), 'write(m, 0, 1); write(m, 0, 4); read(m, 0);')).toBe('5')
  })

  test('fails a transfer with err, and is asked again after rty', async () => {
    const text = `module core (input clk, wb_cyc, input [2:2] wb_adr, output [31:0] wb_dat_o, output wb_ack, wb_err, wb_rty);
      reg [1:0] tries = 0;
      always @(posedge clk) if (wb_rty) tries <= tries + 1;
      assign {wb_err, wb_rty, wb_ack} = !wb_cyc ? 0 : wb_adr ? 4 : tries < 3 ? 2 : 1;
      assign wb_dat_o = tries;
    endmodule`
    expect(await play(await adaptOne(text), 'read(m, 4); read(m, 0);')).toBe('error 3')
  })

  test('of 64 bits is reached half a word at a time', async () => {
    const text = `module core (input clk, wb_stb, wb_we, input [3:3] wb_adr, input [7:0] wb_sel, input [63:0] wb_dat_i,
        output [63:0] wb_dat_o, output wb_ack);
      reg [63:0] words [0:1];
      integer b;
      always @(posedge clk) for (b = 0; b < 8; b = b + 1) if (wb_stb && wb_we && wb_sel[b]) words[wb_adr][8*b +: 8] <= wb_dat_i[8*b +: 8];
      assign {wb_ack, wb_dat_o} = {wb_stb, words[wb_adr]};
    endmodule`
    const script = `for (n = 0; n < 4; n = n + 1) write(m, 4 * n, 'ha0 + n); write_bytes(m, 12, 'hffff, 2);
      for (n = 0; n < 4; n = n + 1) read(m, 4 * n);`
    expect(await play(await adaptOne(text), script)).toBe('a0 a1 a2 ffa3')
  })

  test('has its other ports at the top of its window, on pins, or as interrupts', async () => {
    const text = `module core (input clk, wb_stb, input [3:0] gain, input [1:0] keys, output [31:0] wb_dat_o,
        output wb_ack, output [7:0] doubled, output led, wb_inta_o, irq_n);
      assign {wb_ack, wb_dat_o, doubled, led} = {wb_stb, 28'd0, gain, 3'd0, gain, 1'b0, ^keys};
      assign {wb_inta_o, irq_n} = {gain == 3, gain != 4};
    endmodule`
    const adapted = await adaptOne(text, `${STATED}, pins: { keys: [sw0, sw1], led: led0 }`)
    const script = `for (n = 3; n < 6; n = n + 1) begin write(m, 'hff8, n); $display("%b", irq); end
      read(m, 0); read(m, 'hffc); m_keys = 2; #1 $display("%b", m_led);`
    expect(await play(adapted, script)).toBe('1 1 0 5 a 1')
    expect(adapted.adapters.get('m').exposed).toEqual([
      { kind: 'pin', port: 'keys', name: 'pin_keys', direction: 'input', width: 2 },
      { kind: 'pin', port: 'led', name: 'pin_led', direction: 'output', width: 1 },
    ])
  })
})
