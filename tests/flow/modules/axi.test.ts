import { describe, expect, test } from 'vitest'
import { lacks } from '../../support/tools.ts'
import { STATED, adaptOne, play } from './support.ts'

const INPUTS = [
  'awvalid',
  'wvalid',
  'bready',
  'arvalid',
  'rready',
  '[3:0] awaddr',
  '[3:0] araddr',
  '[31:0] wdata',
  '[3:0] wstrb',
]
const OUTPUTS = [
  'awready',
  'wready',
  'bvalid',
  'arready',
  'rvalid',
  '[31:0] rdata',
  '[1:0] bresp',
  '[1:0] rresp',
]

/** When a slave takes the address and the data of a write. It has `hasAddress` and `hasData`, and `ticks` counts cycles. */
const ORDERS = {
  together: ['awvalid && wvalid', 'awvalid && wvalid'],
  'address first': ['1', 'hasAddress && ticks % 3 == 0'],
  'data first': ['hasData && ticks % 4 == 0', '1'],
}

/**
 * Registers 0 and 1 hold words, register 2 counts the writes, and register 3 answers SLVERR. A read takes `delay`
 * cycles. `spell` gives a port's name from its signal's name and its direction.
 */
function slave(spell, { order = 'together', delay = 1, clock = 'aclk', reset = 'aresetn' } = {}) {
  const side = (direction, signals) =>
    signals.map((signal) => {
      const [, range = '', name] = /^(\[.*\] )?(\w+)$/.exec(signal)
      const port = spell(name, direction)
      const [to, from] = direction === 'input' ? [`inner_${name}`, port] : [port, `inner_${name}`]
      return {
        port: `${direction} ${range}${port}`,
        link: `wire ${range}inner_${name}; assign ${to} = ${from};`,
      }
    })
  const all = [...side('input', INPUTS), ...side('output', OUTPUTS)]
  const body = `reg hasAddress, hasData, answering;
    reg [3:0] address, strobes, wanted;
    reg [31:0] data, ticks, wait_, words [0:3];
    integer b;
    assign awready = !hasAddress && (${ORDERS[order][0]}), wready = !hasData && (${ORDERS[order][1]});
    assign bvalid = hasAddress && hasData, bresp = address == 12 ? 2 : 0;
    assign arready = !answering || rvalid && rready, rvalid = answering && wait_ == 0, rresp = wanted == 12 ? 2 : 0;
    assign rdata = rvalid ? words[wanted / 4] : 'hbad;
    always @(posedge ${clock}) begin
      ticks <= ticks + 1;
      if (awvalid && awready) {hasAddress, address} <= {1'b1, awaddr};
      if (wvalid && wready) {hasData, strobes, data} <= {1'b1, wstrb, wdata};
      if (bvalid && bready) begin
        {hasAddress, hasData} <= 0;
        for (b = 0; b < 4; b = b + 1) if (strobes[b]) words[address / 4][8*b +: 8] <= data[8*b +: 8];
        words[2] <= words[2] + 1;
      end
      if (arvalid && arready) {answering, wanted, wait_} <= {1'b1, araddr, araddr == 0 ? 32'd${delay} : 32'd1};
      else if (rvalid && rready) answering <= 0;
      else if (wait_ > 0) wait_ <= wait_ - 1;
      if (${reset.endsWith('n') || reset.endsWith('N') ? '!' : ''}${reset}) {hasAddress, hasData, answering, ticks, wait_, words[2]} <= 0;
    end`
  const names = new RegExp(
    `\\b(${[...INPUTS, ...OUTPUTS].map((each) => each.split(' ').at(-1)).join('|')})\\b`,
    'g',
  )
  return `module core (input ${clock}, input ${reset}, ${all.map(({ port }) => port).join(', ')});
    ${all.map(({ link }) => link).join('\n')}
    ${body.replace(names, 'inner_$1')}
  endmodule`
}

const SCRIPT = `write(m, 0, 'h11223344); write(m, 4, 5); write_bytes(m, 0, -1, 'b0010);
  read(m, 0); read(m, 4); read(m, 8); read(m, 12); write(m, 12, 0);`
const RIGHT = '1122ff44 5 3 error error'
const usual = (name) => `s_axi_${name}`
const channelled = (name) =>
  name.replace(
    /^(a[wr]|[wbr])(valid|ready)?/,
    (_, channel, handshake) => `${channel}_${handshake ?? 'payload_'}`,
  )

describe.skipIf(lacks('iverilog'))('an AXI4-Lite slave', () => {
  test.each([
    ['S_AXI_AWADDR', (name) => `S_AXI_${name.toUpperCase()}`, 'S_AXI_ACLK', 'S_AXI_ARESETN'],
    ['s00_axi_awaddr', (name) => `s00_axi_${name}`, 's00_axi_aclk', 's00_axi_aresetn'],
    ['s_axil_awaddr', (name) => `s_axil_${name}`, 'clk', 'rst'],
    ['s_axi_control_AWADDR', (name) => `s_axi_control_${name.toUpperCase()}`, 'ap_clk', 'ap_rst_n'],
    ['s_axi_a_awaddr', (name) => `s_axi_a_${name}`, 'coreclk', 'corerstn'],
    ['cfg_awaddr_i', (name, direction) => `cfg_${name}_${direction[0]}`, 'clk_i', 'rst_i'],
    ['i_axi_awaddr', (name, direction) => `${direction[0]}_axi_${name}`, 'i_clk', 'i_axi_reset_n'],
    ['io_bus_aw_payload_addr', (name) => `io_bus_${channelled(name)}`, 'clock', 'reset'],
    ['AWADDR', (name) => name.toUpperCase(), 'ACLK', 'ARESETn'],
  ])('is connected by names such as %s', async (_, spell, clock, reset) => {
    const adapted = await adaptOne(slave(spell, { clock, reset }))
    expect(await play(adapted, SCRIPT)).toBe(RIGHT)
    expect(adapted.adapters.get('m').registers).toEqual([])
  })

  test.each(['address first', 'data first'])('may take the %s', async (order) => {
    expect(await play(await adaptOne(slave(usual, { order })), SCRIPT)).toBe(RIGHT)
  })

  test('may have a port with another name', async () => {
    const text = slave((name) => (name === 'awvalid' ? 'go' : usual(name)))
    expect(await play(await adaptOne(text, `${STATED}, ports: { go: awvalid }`), SCRIPT)).toBe(RIGHT)
  })

  test('does not answer a read with the late response to an earlier one', async () => {
    const script = 'write(m, 0, 1); write(m, 4, 2); read(m, 0); read(m, 4);'
    expect(await play(await adaptOne(slave(usual, { delay: 30 })), script, { patience: 20 })).toBe(
      'timeout 2',
    )
  })

  test('may be a full AXI4 slave, only for reading, that answers as it takes the address', async () => {
    const text = `module core (input aclk, arvalid, rready, input [7:0] araddr, arlen, input [2:0] arsize, input [1:0] arburst,
        input [3:0] arid, output arready, rvalid, rlast, output [31:0] rdata);
      reg seen = 0;
      always @(posedge aclk) seen <= arvalid && !seen;
      assign {arready, rvalid, rlast, rdata} = {{3{seen}}, araddr, arlen, 1'b0, arsize, 2'b0, arburst, 4'd0, arid};
    endmodule`
    expect(await play(await adaptOne(text), `read(m, 'h44); write(m, 0, 0);`)).toBe('44002100 error')
  })
})
