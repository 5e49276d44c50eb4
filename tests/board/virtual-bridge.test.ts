// The bridge as Refab places and routes it, running on the virtual board.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { openBoard } from '#board/open.ts'
import { agentPort } from '#board/serial/agent-port.ts'
import { virtualAgent } from '#board/served/virtual-agent.ts'
import { chainOf } from '#board/served/xc7-tap.ts'
import { VirtualBoard } from '#board/virtual/board.ts'
import { virtualPort } from '#board/virtual/port.ts'
import { Command, PacketWriter, decodeBitstream, readContainer } from '#engines/xc7/bitstream'
import { chipMapOf, jsonWithChipdb, noChipdb } from '../support/chipdb.ts'
import { scratch } from '../support/scratch.ts'
import { lacks } from '../support/tools.ts'
import { BRIDGE, reads, writes } from './rigs/bridge.ts'
import { faultyLine, linkThrough } from './rigs/faulty-line.ts'
import { xvcAddressOf } from './rigs/jtag.ts'

const [REGISTER, WITH_PIN, READ_COUNT, FAILING] = [0, 4, 8, 12]
const TOP = `
module top (input clk, input floating);
  wire valid, write;
  wire [29:0] address;
  wire [31:0] written;
  reg done = 0;
  reg [31:0] kept = 0;
  reg [7:0] read_count = 0;
  wire [31:0] read = {kept[31:8], address[3] ? read_count : address[2] ? {kept[7:1], floating} : kept[7:0]};
  refab_bridge bridge (clk, valid, write, address, written, done, &address[29:28] || &address[3:2], read);
  always @(posedge clk) begin
    done <= valid && !done;
    if (done && write) kept <= written;
    if (done && !write && address[3]) read_count <= read_count + 1;
  end
endmodule`
const PINS = `
set_property -dict {PACKAGE_PIN W5 IOSTANDARD LVCMOS33} [get_ports clk]
set_property -dict {PACKAGE_PIN V17 IOSTANDARD LVCMOS33} [get_ports floating]
create_clock -period 10 [get_ports clk]`

const good = (value) => ({ value, failed: false })
const command = (code) => new PacketWriter().sync().command(code).command(Command.DESYNC).noop(4).finish()

describe.skipIf(noChipdb || lacks('yosys'))('the routed bridge', () => {
  let report, device, words
  beforeAll(async () => {
    const folder = scratch({ 'top.v': TOP, 'bridge.v': BRIDGE, 'pins.xdc': PINS })
    const options = ['--top', 'top', '--device', 'xc7a35tcpg236-1', '--xdc', 'pins.xdc', '-o', 'top.bit']
    report = await jsonWithChipdb(folder, 'implement', 'top.v', 'bridge.v', ...options)
    const bitstream = decodeBitstream(readContainer(readFileSync(join(folder, 'top.bit'))))
    device = bitstream.device
    words = bitstream.container.words
  })

  const LINKS = {
    'in this process': async (board) => virtualPort(device, board),
    'over XVC': async (board) => openBoard(await xvcAddressOf(chainOf(board)), device),
    'through the virtual agent': async (board) =>
      agentPort(await linkThrough(faultyLine(), (send) => virtualAgent(board, send))),
  }

  async function loaded(link) {
    const board = new VirtualBoard(device, () => chipMapOf(device))
    const port = await LINKS[link](board)
    onTestFinished(() => port.close())
    expect(await port.bus({ processor: false })).toBeUndefined()
    await port.load(words, 'full')
    return { board, port, bus: await port.bus({ processor: false }) }
  }

  test('is small and fast', () => {
    expect(report.resources.bram).toBe(0)
    expect(report.resources.lut).toBeLessThan(300)
    expect(report.fmaxMHz).toBeGreaterThan(100)
  })

  test.each(Object.keys(LINKS))('carries words, unknown bits and a failure, and idles, %s', async (link) => {
    const { board, bus } = await loaded(link)
    await bus.transfer(writes(REGISTER, 70, 0))
    const transfers = [
      { address: REGISTER, value: 0xfeedc0df },
      ...[WITH_PIN, REGISTER, READ_COUNT, READ_COUNT, FAILING, READ_COUNT].map((address) => ({ address })),
    ]
    expect(await bus.transfer(transfers)).toEqual([
      good(0),
      { ...good(0xfeedc0de), unknownBits: 1 },
      ...[0xfeedc0df, 0xfeedc000, 0xfeedc001].map(good),
      { value: 0, failed: true },
    ])
    const run = vi.spyOn(board, 'run')
    await bus.idle(5000)
    const cycles = run.mock.calls.reduce((sum, [count]) => sum + count, 0)
    expect(cycles).toBeGreaterThanOrEqual(5000)
    expect(cycles).toBeLessThan(5600)
    expect(await bus.transfer(reads(READ_COUNT, 1))).toEqual([good(0xfeedc003)])
  })

  test('repeats nothing when GRESTORE takes every flip-flop back to an earlier GCAPTURE', async () => {
    const { port, bus } = await loaded('in this process')
    for (const batchesBetween of [1, 2, 3]) {
      const [before] = await bus.transfer(reads(READ_COUNT, 1))
      await port.write(command(Command.GCAPTURE))
      for (let batch = 0; batch < batchesBetween; batch++) await bus.transfer(reads(READ_COUNT, 1))
      await port.write(command(Command.GRESTORE))
      await bus.idle(100)
      expect(await bus.transfer(reads(READ_COUNT, 1))).toEqual([good(before.value + 1)])
    }
  })
})
