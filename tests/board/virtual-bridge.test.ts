// The bridge as Refab places and routes it, running on the virtual board.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { openBoard } from '#board/open.ts'
import { chainOf } from '#board/served/xc7-tap.ts'
import { VirtualBoard } from '#board/virtual/board.ts'
import { virtualPort } from '#board/virtual/port.ts'
import { Command, PacketWriter, decodeBitstream, readContainer } from '#engines/xc7/bitstream'
import { chipMapOf, jsonWithChipdb, noChipdb } from '../support/chipdb.ts'
import { scratch } from '../support/scratch.ts'
import { lacks } from '../support/tools.ts'
import { BRIDGE, reads, writes } from './rigs/bridge.ts'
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
  wire [31:0] read = address[3] ? read_count : address[2] ? {kept[31:1], floating} : kept;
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
  }

  async function loaded(link) {
    const port = await LINKS[link](new VirtualBoard(device, () => chipMapOf(device)))
    onTestFinished(() => port.close())
    expect(await port.bus({ processor: false })).toBeUndefined()
    await port.load(words, 'full')
    return { port, bus: await port.bus({ processor: false }) }
  }

  test('is small and fast', () => {
    expect(report.resources.bram).toBe(0)
    expect(report.resources.lut).toBeLessThan(300)
    expect(report.fmaxMHz).toBeGreaterThan(100)
  })

  test.each(Object.keys(LINKS))('carries words, unknown bits and a failure %s', async (link) => {
    const { bus } = await loaded(link)
    await bus.transfer(writes(REGISTER, 70, 0))
    const transfers = [
      { address: REGISTER, value: 0xfeedc0df },
      ...[WITH_PIN, REGISTER, READ_COUNT, READ_COUNT, FAILING, READ_COUNT].map((address) => ({ address })),
    ]
    expect(await bus.transfer(transfers)).toEqual([
      good(0),
      { ...good(0xfeedc0de), unknownBits: 1 },
      ...[0xfeedc0df, 0, 1].map(good),
      { value: 0, failed: true },
    ])
    await bus.idle(1000)
    expect(await bus.transfer(reads(READ_COUNT, 1))).toEqual([good(3)])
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
