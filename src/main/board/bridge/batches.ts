// From a list of transfers to the batches that the bridge can hold, and from its replies to their answers.
import type { BusAnswer, BusTransfer } from '../port.ts'
import { MAX_ENTRIES, MAX_RESULTS, Operation, RISING, type Entry, type Reply } from './protocol.ts'

const WORD_BYTES = 4

export interface Batch {
  transfers: BusTransfer[]
  entries: Entry[]
  readCount: number
}

/** As many transfers as fit, starting at `first`. */
export function nextBatch(transfers: BusTransfer[], first: number): Batch {
  const entries: Entry[] = []
  let readCount = 0
  let nextAddress: number | undefined
  let stride = 0
  let index = first
  for (; index < transfers.length; index++) {
    const { address, value } = transfers[index]!
    const isRead = value === undefined
    const needsAddress = address !== nextAddress
    const joinsRead = isRead && !needsAddress && entries.at(-1)!.operation === Operation.READ
    const newEntries = Number(needsAddress) + Number(!joinsRead)
    if (entries.length + newEntries > MAX_ENTRIES || (isRead && readCount === MAX_RESULTS)) break

    if (needsAddress) {
      stride = transfers[index + 1]?.address === address ? 0 : WORD_BYTES
      entries.push({ operation: Operation.ADDRESS, operand: address | (stride ? RISING : 0) })
    }
    if (joinsRead) entries.pop()
    if (isRead) entries.push({ operation: Operation.READ, operand: ++readCount })
    else entries.push({ operation: Operation.WRITE, operand: value })
    nextAddress = address + stride
  }
  return { transfers: transfers.slice(first, index), entries, readCount }
}

/** Undefined if the reply cannot be that of this batch. */
export function answersTo(
  { transfers, entries }: Batch,
  { status, results }: Reply,
): BusAnswer[] | undefined {
  const writes = entries.slice(0, status.entryIndex).filter(({ operation }) => operation === Operation.WRITE)
  const doneCount = writes.length + status.resultCount
  const done = transfers.slice(0, doneCount)
  const fits = status.failed
    ? doneCount < transfers.length
    : doneCount === transfers.length && status.entryIndex === entries.length
  if (!fits || done.filter(({ value }) => value === undefined).length !== status.resultCount) return undefined

  let resultIndex = 0
  const answers = done.map(({ value }) => ({
    ...(value === undefined ? results[resultIndex++]! : { value: 0 }),
    failed: false,
  }))
  return status.failed ? [...answers, { value: 0, failed: true }] : answers
}
