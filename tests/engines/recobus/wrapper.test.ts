import { describe, expect, test } from 'vitest'
import {
  busVerilogOf,
  digestVerilog,
  partitionCircuit,
  partitionVerilog,
  partitionedBus,
  systemVerilog,
} from '#engines/recobus'
import { busSchema } from '#project/schema/bus.ts'
import { scratch } from '../../support/scratch.ts'
import { lacks } from '../../support/tools.ts'
import { benchOf, commands, read, write } from './static-side.ts'
import { succeeds } from './support.ts'

const CORES = `
module quick (input clk_i, rst_i, stb_i, we_i, output reg [7:0] dat_o, output ack_o);
  assign ack_o = stb_i;
  always @(posedge clk_i) dat_o <= rst_i ? 0 : dat_o + (stb_i & we_i);
endmodule
module slow (input clk_i, rst_i, stb_i, we_i, output [15:0] dat_o, output ack_o);
  reg [1:0] age = 0; reg [15:0] count;
  assign ack_o = stb_i && age == 3, dat_o = ack_o ? count : 'bx;
  always @(posedge clk_i) begin age <= stb_i ? age + 1 : 0; count <= rst_i ? 1000 : count + (ack_o & we_i); end
endmodule
module fetcher (input clk_i, rst_i, stb_i, we_i, input [15:0] dat_i, output reg [31:0] dat_o, output ack_o,
  output reg m_stb_o, output reg [15:0] m_adr_o, input [31:0] m_dat_i, input m_ack_i);
  assign ack_o = stb_i;
  always @(posedge clk_i)
    if (rst_i) {m_stb_o, m_adr_o, dat_o} <= 0;
    else if (stb_i & we_i) {m_stb_o, m_adr_o} <= {1'b1, dat_i};
    else if (m_ack_i) {m_stb_o, dat_o} <= {1'b0, m_dat_i};
endmodule
module storer (input clk_i, rst_i, stb_i, we_i, input [15:0] dat_i, output ack_o,
  output reg m_stb_o, output m_we_o, output [15:0] m_adr_o, output reg [15:0] m_dat_o, output [3:0] m_sel_o, input m_ack_i);
  assign ack_o = stb_i, m_we_o = 1, m_adr_o = 0, m_sel_o = m_dat_o[11:8];
  always @(posedge clk_i)
    if (rst_i || m_ack_i) {m_stb_o, m_dat_o} <= 0;
    else if (stb_i & we_i) {m_stb_o, m_dat_o} <= {1'b1, dat_i};
endmodule
module stuck (input clk_i, rst_i, stb_i, we_i, output ack_o);
  assign ack_o = 0;
endmodule`

const outline = (name, widths) => ({
  name,
  ports: Object.entries({ clk_i: 1, rst_i: 1, stb_i: 1, we_i: 1, ack_o: 1, ...widths }).map(
    ([port, width]) => ({
      name: port,
      width,
      direction: port.endsWith('_i') ? 'input' : 'output',
    }),
  ),
})

const OUTLINES = [
  outline('quick', { dat_o: 8 }),
  outline('slow', { dat_o: 16 }),
  outline('fetcher', { dat_i: 16, dat_o: 32, m_stb_o: 1, m_adr_o: 16, m_dat_i: 32, m_ack_i: 1 }),
  outline('storer', { dat_i: 16, m_stb_o: 1, m_we_o: 1, m_adr_o: 16, m_dat_o: 16, m_sel_o: 4, m_ack_i: 1 }),
  outline('stuck', {}),
]

/** A memory whose every word is three times its address. */
const MEMORY = {
  items:
    'wire [15:0] m_adr; wire m_stb, m_we; reg m_ack = 0; always @(posedge clk) m_ack <= m_stb & !m_we & !m_ack;',
  ports:
    ", .m_stb_o(m_stb), .m_we_o(m_we), .m_adr_o(m_adr), .m_dat_i(m_adr * 32'd3), .m_ack_i(m_ack), .m_err_i(1'b0)",
}

/** The script is the interconnect: it repeats the master's transfer on the slave port. */
const ROUTED_BACK = {
  items: 'wire [15:0] m_adr; wire m_stb, m_we; reg m_ack = 0;',
  ports: ", .m_stb_o(m_stb), .m_we_o(m_we), .m_adr_o(m_adr), .m_dat_i(got), .m_ack_i(m_ack), .m_err_i(1'b0)",
}

const WATCHER = {
  items: `wire m_stb, m_we; wire [31:0] m_dat; wire [3:0] m_sel;
  always @(posedge clk) if (m_stb) $display("%b %h %h", m_we, m_dat[15:0], m_sel);`,
  ports:
    ", .m_stb_o(m_stb), .m_we_o(m_we), .m_dat_o(m_dat), .m_sel_o(m_sel), .m_ack_i(m_stb), .m_err_i(1'b0)",
}

/** Puts each core of `assign` in a partition, connects them, and gives what the script's reads print. */
async function play(settings, scriptFor, surroundings) {
  const names = Object.keys(settings.assign)
  const system = partitionedBus(busSchema.parse(settings), names, names.length)
  const { bus, modules } = system
  const cells = names.map((_, index) => `p${index}`)
  const design = { bus, cells, lines: { incoming: [], outgoing: [] }, divisor: 1, busPorts: true }
  const outlineOf = (module) => OUTLINES.find(({ name }) => name === module.name)
  const script = [
    names.flatMap((name, partition) => commands(system, name, partition, 'connect')),
    ...scriptFor(system),
  ]
  const folder = scratch({
    'all.v': [
      busVerilogOf(bus),
      systemVerilog(design),
      digestVerilog({ interface: 0, build: 0 }),
      ...modules.map((module, index) =>
        partitionVerilog(partitionCircuit(design, cells[index], outlineOf(module), [])),
      ),
      CORES,
      benchOf(bus, script, surroundings),
    ].join('\n'),
  })
  await succeeds(folder, 'iverilog', '-s', 'bench', '-o', 'sim', 'all.v')
  return (await succeeds(folder, 'vvp', 'sim')).trim().split('\n')
}

describe.skipIf(lacks('iverilog')).each([false, true])('with pipelined: %s', (pipelined) => {
  test('wrapped cores see a multicast once each, and a master reads memory', async () => {
    const assign = {
      quick: { multicast: 7, zeroWait: true },
      slow: { multicast: 7 },
      fetcher: { master: true },
    }
    const script = [
      write(0x2000, 0xabcd),
      Array(3).fill(write(0x7000, 0)),
      [write(0x0000, 0), read(0x0000), read(0x1000), read(0x2000)],
    ]
    expect(await play({ pipelined, masters: true, assign }, () => script, MEMORY)).toEqual([
      '4',
      '1003',
      `${3 * 0xabcd}`,
    ])
  })

  test("a master reads another partition's module, once its port is routed back", async () => {
    const assign = { slow: {}, fetcher: { master: true } }
    const script = [
      write(0x0000, 0),
      write(0x1000, 0x0000),
      '@(negedge clk) while (!m_stb) @(negedge clk);',
      'access(m_we, m_adr, 0); @(negedge clk) m_ack = 1; @(negedge clk) m_ack = 0;',
      [read(0x0000), read(0x1000)],
    ]
    expect(await play({ pipelined, masters: true, assign }, () => script, ROUTED_BACK)).toEqual([
      '1001',
      '1001',
    ])
  })

  test("a master's write arrives whole, and one that selects no byte is not sent", async () => {
    const script = [0x0f01, 0x0001, 0x0602].flatMap((data) => [
      write(0x0000, data),
      'repeat (12) @(posedge clk);',
    ])
    expect(
      await play({ pipelined, masters: true, assign: { storer: { master: true } } }, () => script, WATCHER),
    ).toEqual(['1 0f01 f', '1 0602 6'])
  })

  test.each(['wishbone', 'axi4-lite'])(
    'a time-out on %s frees the bus from a module that hangs',
    async (protocol) => {
      const assign = { stuck: { multicast: 7 }, slow: { multicast: 7 } }
      const script = (system) => [
        [read(0x0000), read(0x1000), write(0x7000, 0), read(0x0000)],
        commands(system, 'stuck', 0, 'isolate'),
        [write(0x7000, 0), read(0x1000)],
      ]
      // The slow core's three wait states are the most that a time-out of 4 allows on a pipelined bus.
      expect(await play({ protocol, pipelined, timeout: 4, assign }, script)).toEqual([
        'error',
        '1000',
        'error',
        '1002',
      ])
    },
  )
})
