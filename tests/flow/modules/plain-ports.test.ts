import { describe, expect, test } from 'vitest'
import { lacks } from '../../support/tools.ts'
import { STATED, adaptOne, play } from './support.ts'

describe.skipIf(lacks('iverilog'))('plain ports', () => {
  const ADDER = `module adder (input clk, input [39:0] a, output reg [40:0] sum, input [11:0] b, input rst_n, output irq);
    always @(posedge clk) sum <= rst_n ? a + b : 0;
    assign irq = sum[40];
  endmodule`

  test('are registers in the order of their declarations, with a word for each 32 bits', async () => {
    const adapted = await adaptOne(ADDER)
    expect(
      adapted.adapters.get('m').registers.map(({ name, offset, access }) => [name, offset, access]),
    ).toEqual([
      ['a', 0, 'read-write'],
      ['sum', 8, 'read'],
      ['b', 16, 'read-write'],
      ['irq', 20, 'read'],
    ])
    const script = `read(m, 0); write(m, 0, -1); write(m, 4, -1); write(m, 16, 3); write(m, 8, 9);
      for (n = 0; n < 28; n = n + 4) read(m, n); $display("%b", irq);`
    expect(await play(adapted, script)).toBe('0 ffffffff ff 2 100 3 1 0 1')
  })

  test('are written byte by byte, and return to 0 on a reset', async () => {
    const script = `write(m, 0, 'h11223344); write_bytes(m, 0, 'haabbccdd, 'b0101); read(m, 0);
      reset = 1; idle(1); reset = 0; read(m, 0);`
    expect(await play(await adaptOne(ADDER), script)).toBe('11bb33dd 0')
  })

  test('take more words on a narrow bus', async () => {
    const adapted = await adaptOne(ADDER, STATED, 'bus: { dataWidth: 8 }')
    const script = `write(m, 1, 'hff); write(m, 12, 2); idle(1); read(m, 6); read(m, 7);`
    expect(await play(adapted, script)).toBe('1 1')
  })

  test('that only look like a bus, a clock or a reset stay registers', async () => {
    const text = `module m (input clk, rst, clk_en, reset_count, first, preset, we, input [3:0] addr, clk_div, input [7:0] data_in,
      input a_stb, output a_ack, output [7:0] data_out, output valid); endmodule`
    const names = (await adaptOne(text)).adapters.get('m').registers.map(({ name }) => name)
    expect(names.join(' ')).toBe(
      'clk_en reset_count first preset we addr clk_div data_in a_stb a_ack data_out valid',
    )
  })

  test('may have any names, and every one that clocks something gets the clock', async () => {
    const text = `module m (input phi1, tick, input [3:0] \\a.b[0] , input [3:0] a_b_0, output reg [3:0] \\reg );
      reg [3:0] first;
      always @(posedge phi1) first <= \\a.b[0] ;
      always @(posedge tick) \\reg <= first + a_b_0;
    endmodule`
    expect(await play(await adaptOne(text, ''), 'write(m, 0, 2); write(m, 4, 5); idle(2); read(m, 8);')).toBe(
      '7',
    )
  })
})
