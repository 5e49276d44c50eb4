// Users' own modules on Refab's static design, from the console and in a run, with no chip database.
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { refab, refabJson, startRefab } from '../support/cli.ts'
import { readText } from '../support/scratch.ts'
import { PWM, TOTAL, playScript, systemProject } from '../support/systems.ts'
import { lacks } from '../support/tools.ts'

/** The share of the time from `from` picoseconds on in which a one-bit signal of a dump is high. */
function dutyIn(vcd, name, from) {
  const code = new RegExp(`\\$var wire 1 (\\S+) ${name} `).exec(vcd)[1]
  let [time, level, high] = [0, '0', 0]
  for (const line of vcd.slice(vcd.indexOf('$enddefinitions')).split('\n')) {
    if (line.startsWith('#')) {
      const next = Number(line.slice(1))
      if (level === '1') high += Math.max(next, from) - Math.max(time, from)
      time = next
    } else if (line.slice(1) === code) level = line[0]
  }
  return high / (time - from)
}

test('a PWM dims a named LED, and its waveform is in the dump', async () => {
  const folder = systemProject()
  const script = `get led0; start pwm; write pwm+duty 5; ${'step 1; get led0;'.repeat(16)} step 1600`
  const { levels } = await playScript(folder, script, { args: ['--vcd', 'pwm.vcd'] })
  expect([levels[0], levels.slice(1).filter((level) => level === 1).length]).toEqual([0, 5])
  const vcd = readText(folder, 'pwm.vcd')
  expect(dutyIn(vcd, 'led0', 400_000)).toBeCloseTo(5 / 16, 2)
  expect(vcd).toMatch(/\$scope module bus \$end[^]* write_data /)
})

test('switches rest at 0, reach a module by either name, and an LED goes out with its module', async () => {
  const script =
    'start pwm; read pwm+seen; set sw2 1; read pwm+seen; set V17 1; read pwm+4; write pwm+0 15; step 3'
  const { values, levels } = await playScript(systemProject(), `${script}; get led0 U16; stop pwm; get led0`)
  expect([values, levels]).toEqual([
    [0, 2, 3],
    [1, 1, 0],
  ])
})

const SWAPS = `start total as a; start total as b; write a+0 1; write b+0 2; suspend a; stop b; start pwm at 0; list
  resume a at 1; write a+0 10; read a; stop a; start total; read total+0`

function expectSwaps({ status, stderr, values, of }) {
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('warning')])
  expect(values).toEqual([111, 100])
  expect(of('resume')).toMatchObject([{ slot: 1, slots: 1 }])
  expect(of('list')[0].instances).toEqual([
    { name: 'a', module: 'total' },
    { name: 'pwm', module: 'pwm', slot: 0, slots: 1, address: '0x0000' },
  ])
}

test('instances keep their own state through a suspension and a move, and a new one starts from reset', async () => {
  expectSwaps(await playScript(systemProject(), SWAPS))
})

test('the same script gives the same results over XVC', async () => {
  const folder = systemProject()
  const { line: board } = await startRefab(folder, 'board', 'virtual', '--device', 'xc7a35t', '--xvc', '0')
  expectSwaps(await playScript(folder, SWAPS, { args: ['--board', board] }))
})

test('a step gives exactly its cycles, and no other command gives a suspended instance any', async () => {
  const script =
    'start total; read total+4; step 1000; read total+4; suspend total; step 77; resume total; read total+4'
  const [first, second, third] = (await playScript(systemProject(), script)).values
  expect([second - first, third - second]).toEqual([1000 + 4, 4])
})

test.each([
  ['start totl', 'The project has no module totl. Did you mean total?'],
  ['start pwm; start pwm', 'pwm is already running.'],
  ['start pwm at 2', 'pwm does not fit at slot 2. It can go at 0 or 1.'],
  [
    'start pwm at 0; start total at 0',
    'total cannot go at slot 0, which is not free. Stop or suspend pwm first.',
  ],
  ['read total+0', 'There is no instance total. Start it with: start total'],
  ['start pwm; read pwm+dutx', 'pwm has no register dutx. Did you mean duty?'],
  ['start pwm; read pwm+0x1000', '0x00001000 is beyond the 4096 bytes of pwm.'],
  ['start pwm; suspend pwm; write pwm+0 1', 'pwm is suspended. Bring it back with: resume pwm'],
  ['read 0x1000', 'The read of 0x00001000 failed: no module is connected at that address.'],
  ['get led16', 'basys3 has no pin led16. It has led0 to led15.'],
])('%s fails with a reason', async (script, message) => {
  const { status, stderr } = await playScript(systemProject(), script)
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)])
})

test('a wrong read fails a run at its line, after the steps before it were printed and with no state lost', async () => {
  const schedule = [
    { module: 'total', start: 0, end: 9, transfers: [{ write: 0, value: 5 }] },
    { module: 'pwm', start: 0, end: 9, priority: 1 },
    { module: 'total', name: 'urgent', start: 1, end: 2, priority: 2, transfers: [{ read: 0, expect: 105 }] },
  ]
  const folder = systemProject({ schedule })
  const { status, stdout, stderr } = await refab(folder, 'run')
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/total is preempted by urgent[^]*urgent \(total\) is in/),
  ])
  expect(stderr).toMatch(
    /refab.yaml:\d+:\d+: .*urgent read 0x00000064 at 0x00000000, but 0x00000069 was expected/,
  )
  expect((await refab(folder, 'snapshot', 'out/run/snapshots/total_t1.ctx')).stdout).toMatch(/sum +0x0069/)
})

test.each([
  [{ pwm_o: 'sw3' }, 'pwm_o would drive sw3, which the board drives itself. That could harm the board.'],
  [{ level: 'sw0' }, 'level has 2 bits, but is given 1 pin.'],
  [{ seen: ['led1', 'led1'] }, 'led1 is driven by two bits of pwm.'],
  [{ pwm_o: 'led0.oe' }, 'led0.oe must be given to an output, and name a pin that can be let go'],
  [{ level: ['clk', 'sw0'] }, 'clk is the oscillator.'],
])('pins that cannot be had are an error at their line: %j', async (pins, message) => {
  const { status, stderr } = await refab(systemProject({ modules: { pwm: { ...PWM, pins } } }), 'build')
  expect([status, stderr.split('\n').find((line) => line.includes(message))]).toEqual([
    1,
    expect.stringMatching(/^refab.yaml:\d+/),
  ])
})

const SPECIAL = {
  'source.v': `module source (input clk, rst, output reg [7:0] m_axis_tdata, output m_axis_tvalid, input m_axis_tready, input [7:0] last,
    input drive, output sda_o, sda_oe, tx);
    assign m_axis_tvalid = !rst && m_axis_tdata < last, sda_o = 1'b0, sda_oe = drive, tx = 1'b0;
    always @(posedge clk) m_axis_tdata <= rst ? 0 : m_axis_tdata + (m_axis_tvalid && m_axis_tready);
  endmodule`,
  'sink.v': `module sink (input clk, rst, input [7:0] s_axis_tdata, input s_axis_tvalid, output reg s_axis_tready, output reg [15:0] sum);
    always @(posedge clk) if (rst) {sum, s_axis_tready} <= 0;
      else begin s_axis_tready <= !s_axis_tready; if (s_axis_tvalid && s_axis_tready) sum <= sum + s_axis_tdata; end
  endmodule`,
  'mirror.v':
    'module mirror #(parameter INVERT = 0) (input clk, rst, input btn0, output reg lamp); always @(posedge clk) lamp <= !rst && (btn0 ^ INVERT); endmodule',
}

test("a stream survives its consumer's suspension, pins idle as the board needs, and static logic runs beside them", async () => {
  const modules = {
    source: {
      sources: 'source.v',
      streams: { m_axis: 'sink.s_axis' },
      pins: { sda_o: 'ja0', sda_oe: 'ja0.oe', tx: 'uart_tx' },
    },
    sink: { sources: 'sink.v' },
  }
  const system = { sources: 'mirror.v', parameters: { INVERT: 1 }, pins: { lamp: 'led15' } }
  const folder = systemProject({ modules, system, bus: { clockMHz: 40 } }, SPECIAL)
  const { values, levels, stderr } = await playScript(
    folder,
    `get uart_tx ja0 led15; start source; start sink; write source+last 100; step 31; suspend sink; step 50; resume sink
     step 300; read sink+sum; get uart_tx ja0; write source+drive 1; set btn0 1; step 1; get ja0 led15`,
  )
  expect([values, levels], stderr).toEqual([[(99 * 100) / 2], [1, 'z', 1, 0, 'z', 0, 0]])
  await refabJson(folder, 'build')
  expect(readText(folder, 'out/bus/refab_top.xdc')).toMatch(
    /PACKAGE_PIN L1 [^]*-period 10.000[^]*-divide_by 3 /,
  )
})

const OWN_TOP = `module chip (input clk, input btnc, output [1:0] led);
  wire clock, ack, err; wire [31:0] word; reg asking = 0, pressed = 0, refused = 0;
  always @(posedge clock) begin
    pressed <= btnc;
    asking <= btnc && !pressed || asking && !ack && !err;
    if (err) refused <= 1;
  end
  assign led = {refused, asking};
  refab_system core (.oscillator_i(clk), .clock_o(clock), .cyc_i(asking), .stb_i(asking), .we_i(1'b1), .adr_i(16'h0000),
    .dat_i(32'd7), .sel_i(4'hf), .dat_o(word), .ack_o(ack), .err_o(err));
endmodule`

test("the user's own top masters the bus too, and waits while the modules have no clock", async () => {
  const folder = systemProject(
    { modules: { total: TOTAL }, system: { sources: 'chip.v' } },
    { 'chip.v': OWN_TOP },
  )
  const script = 'start total; set btnc 1; read total; get led0; step 10; get led0 led1; read total'
  const { values, levels, stderr } = await playScript(folder, script)
  expect([values, levels], stderr).toEqual([
    [100, 107],
    [1, 0, 0],
  ])
  const { files } = await refabJson(folder, 'build')
  expect(files).not.toContain('bus/refab_top.v')
  expect(readText(folder, 'out/floorplan.xdc')).toContain('core/partition_0')
  expect(readText(folder, 'out/bus/refab_top.xdc')).toContain(
    '{PACKAGE_PIN E19 IOSTANDARD LVCMOS33} [get_ports {led[1]}]',
  )
})

const FETCHER = `module fetcher (input clk_i, rst_i, stb_i, we_i, input [15:0] dat_i, output reg [31:0] dat_o, output ack_o,
  output reg m_stb_o, output reg [15:0] m_adr_o, input [31:0] m_dat_i, input m_ack_i);
  assign ack_o = stb_i;
  always @(posedge clk_i)
    if (rst_i) {m_stb_o, m_adr_o, dat_o} <= 0;
    else if (stb_i & we_i) {m_stb_o, m_adr_o} <= {1'b1, dat_i};
    else if (m_ack_i) {m_stb_o, dat_o} <= {1'b0, m_dat_i};
endmodule`

test('a module that is a master reads another, wherever single steps cut its transfer', async () => {
  const bus = { masters: true, pipelined: true, assign: { fetcher: { master: true } } }
  const folder = systemProject(
    { modules: { total: TOTAL, fetcher: { sources: 'fetcher.v' } }, bus },
    { 'fetcher.v': FETCHER },
  )
  const script = `start total; start fetcher; write total+0 1; write fetcher+0 0; ${'step 1; read total;'.repeat(12)} read fetcher`
  const { values, stderr } = await playScript(folder, script)
  expect(values, stderr).toEqual(Array(13).fill(101))
})

describe.skipIf(lacks('socat'))('over a serial line', () => {
  test("a Zynq's processor masters the bus, with no board and so no pins", async () => {
    const spec = { board: null, device: 'xc7z010', system: { processor: true }, modules: { total: TOTAL } }
    const folder = systemProject(spec)
    const { line: board } = await startRefab(
      folder,
      'board',
      'virtual',
      '--device',
      'xc7z010',
      '--serial',
      join(folder, 'tty'),
    )
    const script = 'start total; write total+0 4; suspend total; resume total at 1; read total'
    const { values, stderr } = await playScript(folder, script, { args: ['--board', board] })
    expect(values, stderr).toEqual([104])
  })
})

test('a module that divides and gates its clock counts as its source says', async () => {
  const source = `
module ticks (input clk, input open, output reg [7:0] all, slow, gated);
  initial {all, slow, gated} = 0;
  reg [1:0] divider = 0;
  reg enable = 0;
  always @(posedge clk) {all, divider} <= {all + 8'd1, divider + 2'd1};
  always @(posedge divider[1]) slow <= slow + 1;
  always @(negedge clk) enable <= open;
  wire gated_clock = clk & enable;
  always @(posedge gated_clock) gated <= all;
endmodule`
  const folder = systemProject({ modules: { ticks: { sources: 'ticks.v' } } }, { 'ticks.v': source })
  const reads = 'read ticks+all; read ticks+slow; read ticks+gated'
  const script = `start ticks; ${reads}; step 91; ${reads}; write ticks+open 1; step 9; read ticks+gated; read ticks+all`
  const [all, slow, , allLater, slowLater, shut, open, last] = (await playScript(folder, script)).values
  // Each read takes three cycles.
  expect([allLater - all, slowLater - slow, shut, last - open]).toEqual([100, 25, 0, 3 + 1])
})
