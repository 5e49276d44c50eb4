// refab_processor in Icarus, against AXI3's rules for bursts (ARM IHI 0022, "Transaction structure").
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { seededRandom } from '#engines/base/random'
import { readText } from '../support/scratch.ts'
import { lacks } from '../support/tools.ts'
import { runIcarus } from '../support/verilog.ts'
import { COUNTER, FAILING, MEMORY, SLAVE_PATH, STATIC, slaveModel } from './rigs/bridge.ts'

const PROCESSOR = readText(STATIC, 'refab_processor.v')
const MODELS = [SLAVE_PATH, join(import.meta.dirname, 'rigs/processor-model.v')]
const SHIFT_REGISTER = /^module SRL16E[^]*?^endmodule/m.exec(
  readText(import.meta.dirname, '../support/tap-bench.v'),
)[0]
const GP0 = 0x40000000
const [FIXED, INCR, WRAP] = [0, 1, 2]
const [OKAY, SLVERR] = [0, 2]

/** The last line is the slave's history. */
function simulate(statements, design = PROCESSOR) {
  const bench = `
    module bench;
      reg clock = 0;
      always #5 clock = !clock;
      wire valid, write, done, failed;
      wire [29:0] address;
      wire [31:0] written, read;
      refab_processor master (clock, valid, write, address, written, done, failed, read);
      request_slave slave (clock, valid, write, address, written, done, failed, read);
      initial #1000000 $fatal(1, "the processor hangs");
      initial begin
        @(posedge clock);
        ${statements.join('\n')}
        repeat (20) @(posedge clock);
        $display("%0d %0d", slave.transfers, slave.digest);
        $finish;
      end
    endmodule
    ${SHIFT_REGISTER}`
  return runIcarus({ 'bench.v': bench, 'design.v': design }, '-g2012', ...MODELS)
}

function statementFor({ id, address, beats, size, burst, first, strobes }) {
  const common = `${id}, ${GP0 + address}, ${beats - 1}, ${size}, ${burst}`
  if (!strobes) return `master.processor.read(${common});`
  const digits = strobes.map((digit) => digit.toString(16)).reverse()
  return `master.processor.write(${common}, ${first}, 64'h${digits.join('')});`
}

function wordOfBeat({ address, beats, size, burst }, beat) {
  const bytes = 2 ** size
  const boundary = address - (address % (bytes * beats))
  const wrapped = boundary + ((address + bytes * beat) % (bytes * beats))
  const byteAddress = [address, address + bytes * beat, wrapped][burst]
  return byteAddress - (byteAddress % 4)
}

function expectedLines(bursts) {
  const model = slaveModel()
  const lines = bursts.flatMap((burst) => {
    const words = Array.from({ length: burst.beats }, (_, beat) => wordOfBeat(burst, beat))
    if (!burst.strobes) {
      return words.map((address, beat) => {
        const [{ value, failed }] = model.answer([{ address }])
        return `R ${burst.id} ${failed ? SLVERR : OKAY} ${value} ${Number(beat === burst.beats - 1)}`
      })
    }
    const isMade = (address, beat) =>
      burst.strobes[beat] === 0 ||
      (burst.strobes[beat] === 15 && !model.answer([{ address, value: burst.first + beat }])[0].failed)
    return `B ${burst.id} ${words.every(isMade) ? OKAY : SLVERR}`
  })
  return [...lines, model.history()]
}

function randomBursts(count) {
  const random = seededRandom(7)
  return Array.from({ length: count }, () => {
    const burst = [FIXED, INCR, INCR, WRAP][random.below(4)]
    const beats = burst === WRAP ? 2 << random.below(4) : 1 + random.below(16)
    const isWrite = random.below(2) === 1
    const size = isWrite ? 2 : [0, 1, 2, 2][random.below(4)]
    const address = [MEMORY, MEMORY, MEMORY, COUNTER, FAILING][random.below(5)] + (random.below(64) << size)
    const strobes = Array.from({ length: beats }, () => [0, 3][random.below(30)] ?? 15)
    return {
      id: random.below(4096),
      address,
      beats,
      size,
      burst,
      ...(isWrite && { first: random.below(2 ** 30), strobes }),
    }
  })
}

const ONE_WORD = { id: 1, address: MEMORY, beats: 1, size: 2, burst: INCR }

describe.skipIf(lacks('iverilog'))("the processor's master", () => {
  const bursts = randomBursts(150)
  const statements = bursts.flatMap((burst, index) => [`slave.latency = ${index % 3};`, statementFor(burst)])

  test('makes one request for each beat of any burst, and answers under its ID', async () => {
    expect(await simulate(statements)).toEqual(expectedLines(bursts))
  })

  test('fails that test if its bursts do not wrap', async () => {
    const mutant = PROCESSOR.replace('new_burst == WRAP', "1'b0")
    expect(await simulate(statements, mutant)).not.toEqual(expectedLines(bursts))
  })

  test('serves reads and writes that come at once', async () => {
    const write = { ...ONE_WORD, id: 2, first: 9, strobes: [15] }
    const read = { ...ONE_WORD, address: COUNTER }
    const lines = await simulate([
      `fork repeat (20) ${statementFor(write)} repeat (20) ${statementFor(read)} join`,
    ])
    expect(lines.filter((line) => line === 'B 2 0')).toHaveLength(20)
    expect(lines.filter((line) => line.startsWith('R'))).toEqual(
      expectedLines(Array(20).fill(read)).slice(0, -1),
    )
    expect(lines.at(-1)).toMatch(/^40 /)
  })

  test('makes no request after a restore, nor while the outputs of the processor are all high', async () => {
    const pins = 'ARVALID AWVALID WVALID ARADDR AWADDR WSTRB'
      .split(' ')
      .map((pin) => `master.processor.MAXIGP0${pin}`)
    const lines = await simulate([
      ...[0, 1, 2, 3].map((step) => `#1 master.step = ${step}; repeat (4) @(posedge clock);`),
      `{${pins}} <= '1; repeat (10) @(posedge clock); {${pins}} <= 0; @(posedge clock);`,
      statementFor(ONE_WORD),
    ])
    expect(lines).toEqual(expectedLines([ONE_WORD]))
  })

  test('lets a request stand through a reset, and drops the rest of its burst', async () => {
    const port = 'master.processor.MAXIGP0'
    const lines = await simulate([
      'slave.latency = 8;',
      `{${port}ARVALID, ${port}ARID, ${port}ARADDR, ${port}ARLEN, ${port}ARSIZE, ${port}ARBURST} <=`,
      `  {1'b1, 12'd5, 32'h40000000, 4'd7, 2'd2, 2'd1};`,
      `wait (valid); ${port}ARVALID <= 0; ${port}ARESETN <= 0; repeat (16) @(posedge clock); ${port}ARESETN <= 1;`,
      statementFor(ONE_WORD),
    ])
    expect(lines).toEqual(expectedLines([ONE_WORD, ONE_WORD]).slice(1))
  })
})
