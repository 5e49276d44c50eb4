// Plays a task's transfers, and checks what they read.
import type { BusTransfer } from '#board/port.ts'
import { hex } from '#engines/base/text'
import type { WordRead } from '#shared/api/run.ts'
import { InputError, rethrowAt } from '#shared/problems.ts'
import { TransferError, type Word } from './bus-driver.ts'
import type { PlannedTask, PlannedTransfer } from './plan.ts'

/** The reads that follow a task's last write wait for its end, so that they see the result of its work. */
export function transfersAt({ transfers = [] }: PlannedTask, moment: 'start' | 'end'): PlannedTransfer[] {
  const opening = transfers.findLastIndex(({ value }) => value !== undefined) + 1
  return moment === 'start' ? transfers.slice(0, opening) : transfers.slice(opening)
}

/** Each ends where a read with an expectation is followed by a write, so that nothing is written after a wrong read. */
function batchesOf(transfers: PlannedTransfer[]): PlannedTransfer[][] {
  const batches: PlannedTransfer[][] = []
  let hasExpectation = false
  for (const transfer of transfers) {
    if (batches.length === 0 || (hasExpectation && transfer.value !== undefined)) {
      batches.push([])
      hasExpectation = false
    }
    batches.at(-1)!.push(transfer)
    hasExpectation ||= transfer.expected !== undefined
  }
  return batches
}

function checkRead(
  label: string,
  { address, expected, at }: PlannedTransfer,
  { value, unknownBits }: Word,
): void {
  if (expected === undefined || (value === expected && !unknownBits)) return
  const unknown = unknownBits ? `, with the bits ${hex(unknownBits)} unknown,` : ''
  throw new InputError(
    `${label} read ${hex(value)}${unknown} at ${hex(address)}, but ${hex(expected)} was expected.`,
    at,
  )
}

/** Gives the words that were read. Throws if one is not as expected. */
export async function playTransfers(
  label: string,
  transfers: PlannedTransfer[],
  access: (transfers: BusTransfer[]) => Promise<Word[]>,
): Promise<WordRead[]> {
  const reads: WordRead[] = []
  for (const batch of batchesOf(transfers)) {
    const words = await access(batch).catch((error: unknown) =>
      rethrowAt(error, batch[error instanceof TransferError ? error.index : 0]!.at),
    )
    batch.forEach((transfer, index) => {
      if (transfer.value !== undefined) return
      const { value, unknownBits } = words[index]!
      checkRead(label, transfer, words[index]!)
      reads.push({ address: hex(transfer.address), value, ...(unknownBits && { unknownBits }) })
    })
  }
  return reads
}
