// What transfers over the JTAG bridge cost: the real driver, and the bridge's Verilog in Icarus behind a Zynq's chain.
import { jtagPort } from '#board/jtag/jtag-port.ts'
import type { BusTransfer } from '#board/port.ts'
import { seededRandom } from '#engines/base/random'
import { BRIDGE_AND_SLAVE, COUNTER, MEMORY, reads, writes } from '../tests/board/rigs/bridge.ts'
import { buildTapRig } from '../tests/support/tap-rig.ts'
import { printTable, scratchFolder } from './measure.ts'

const WORDS = 1024
/** Cycles of the bridge's clock from a request to its end. The clock runs at four times TCK. */
const TRANSFER_CYCLES = [1, 16]

const random = seededRandom(1)
const scattered = (transfers: BusTransfer[]): BusTransfer[] =>
  transfers.map((transfer) => ({ ...transfer, address: 4 * random.below(1 << 20) }))

const PATTERNS: Record<string, BusTransfer[]> = {
  'Writes at rising addresses': writes(MEMORY, WORDS),
  'Writes at one address': writes(MEMORY, WORDS, 0),
  'Reads at rising addresses': reads(MEMORY, WORDS),
  'Reads at one address': reads(COUNTER, WORDS, 0),
  'Writes at scattered addresses': scattered(writes(MEMORY, WORDS)),
  'Reads at scattered addresses': scattered(reads(MEMORY, WORDS)),
  'One write alone': writes(MEMORY, 1),
  'One read alone': reads(MEMORY, 1),
}

const start = await buildTapRig(scratchFolder(), { ...BRIDGE_AND_SLAVE, towardTdi: 1 })

/** Clocks of TCK a word, and exchanges with the cable. The link has made one transfer before. */
async function measure(transfers: BusTransfer[], cycles: number): Promise<number[]> {
  const rig = start()
  await rig.command('latency', cycles - 1)
  const bus = (await (await jtagPort(rig.cable)).bus!({ processor: false }))!
  await bus.transfer(writes(MEMORY, 1))
  const { clocks, exchanges } = rig
  const answers = await bus.transfer(transfers)
  rig.close()
  if (answers.length !== transfers.length || answers.at(-1)!.failed) throw new Error('A transfer failed.')
  return [(rig.clocks - clocks) / transfers.length, rig.exchanges - exchanges]
}

const rows: (string | number)[][] = []
for (const [name, transfers] of Object.entries(PATTERNS)) {
  const row: (string | number)[] = [name, transfers.length]
  for (const cycles of TRANSFER_CYCLES) row.push(...(await measure(transfers, cycles)))
  rows.push(row)
}
const headings = TRANSFER_CYCLES.flatMap((cycles) => [`TCK a word, ${cycles}-cycle slave`, 'Exchanges'])
printTable('Transfers over the bridge', ['Transfers', 'Words', ...headings], rows)
