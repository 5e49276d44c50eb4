// The bridge with request-slave.v behind it, and what that slave should answer.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { BusAnswer, BusTransfer } from '#board/port.ts'
import type { seededRandom } from '#engines/base/random'

export const STATIC = join(import.meta.dirname, '../../../resources/static')
export const BRIDGE = readFileSync(join(STATIC, 'refab_bridge.v'), 'utf8')
export const SLAVE_PATH = join(import.meta.dirname, 'request-slave.v')
export const MEMORY = 0x00000000
export const COUNTER = 0x10000000
export const UNKNOWN = 0x20000000
export const FAILING = 0x30000000

/** Every flip-flop of the bridge has an initial value, and no memory has. */
const FLIP_FLOPS = [...BRIDGE.matchAll(/\breg (?:\[\d+:0\] )?(\w+) = (\S+);/g)]
const eachFlipFlop = (statement: (name: string, initial: string) => string) =>
  FLIP_FLOPS.map(([, name, initial]) => statement(name!, initial!)).join(' ')

const SLAVE_COMMANDS = {
  latency: 'slave.latency = value;',
  history: '$write("%0d %0d", slave.transfers, slave.digest);',
}

/** For `buildTapRig`. */
export const BRIDGE_AND_SLAVE = {
  sources: [join(STATIC, 'refab_bridge.v'), SLAVE_PATH],
  design: `
    wire valid, write, done, failed;
    wire [29:0] address;
    wire [31:0] written, read;
    integer seed;
    refab_bridge bridge (clock, valid, write, address, written, done, failed, read);
    request_slave slave (clock, valid, write, address, written, done, failed, read);`,
  commands: {
    ...SLAVE_COMMANDS,
    restoreInitial: eachFlipFlop(
      (name, initial) => `bridge.${name} = ${/^\d/.test(initial) ? '' : 'bridge.'}${initial};`,
    ),
    restoreRandom: `seed = value; ${eachFlipFlop((name) => `bridge.${name} = {$random(seed), $random(seed)} >> 9;`)}`,
  },
}

/** `answer` does a list of transfers, and `history` is what the command of that name should then give. */
export function slaveModel() {
  const memory = new Uint32Array(256)
  let [counter, count, digest] = [0, 0, 0]

  function answerOne({ address, value }: BusTransfer): BusAnswer {
    const isWrite = value !== undefined
    count++
    digest = (Math.imul(Math.imul(digest, 31) + address + (isWrite ? 2 ** 30 : 0), 31) + (value ?? 0)) >>> 0
    const index = (address >> 2) & 255
    if (address >= FAILING) return { value: 0, failed: true }
    if (isWrite && address < COUNTER) memory[index] = value
    if (isWrite) return { value: 0, failed: false }
    if (address >= UNKNOWN) return { value: ((address << 8) | 0x85) >>> 0, unknownBits: 0x32, failed: false }
    return { value: address >= COUNTER ? counter++ : memory[index]!, failed: false }
  }

  return {
    answer(transfers: BusTransfer[]) {
      const answers: BusAnswer[] = []
      for (const transfer of transfers) if (!answers.at(-1)?.failed) answers.push(answerOne(transfer))
      return answers
    },
    history: () => `${count} ${digest}`,
  }
}

export const reads = (address: number, count: number, stride = 4): BusTransfer[] =>
  Array.from({ length: count }, (_, index) => ({ address: address + stride * index }))

export const writes = (address: number, count: number, stride = 4): BusTransfer[] =>
  reads(address, count, stride).map((read, index) => ({
    ...read,
    value: Math.imul(index + 1, 0x9e3779b1) >>> 0,
  }))

/** Runs of reads, of writes and of both, at rising addresses and at one. */
export function randomTransfers(
  random: ReturnType<typeof seededRandom>,
  runCount: number,
  maxLength: number,
) {
  return Array.from({ length: runCount }, () => {
    const start = [MEMORY, MEMORY, COUNTER][random.below(3)]! + 4 * random.below(256)
    const writeShare = random.below(3)
    return reads(start, 1 + random.below(maxLength), 4 * random.below(2)).map((read) =>
      random.below(2) < writeShare ? { ...read, value: random.below(2 ** 32) } : read,
    )
  }).flat()
}
