// Looks for the bridge under USER3, where another design may have a register of its own.
//
// Every scan ends in Update-DR, so such a register would take the zeros that were shifted in. If what comes out looks
// like a plain shift register's, its length is measured and its bits are put back first. Anything else sees only zeros.
import { bitAt, bytesFor, numberAt, takeBits } from '../jtag/bits.ts'
import type { Clocking } from '../jtag/cable.ts'
import { instructionScan, type Target } from '../jtag/chain.ts'
import { ENTER_DR, LEAVE_DR } from '../jtag/tap.ts'
import { Instruction } from '../jtag/xc7.ts'
import { SIGNATURE } from './protocol.ts'

const SIGNATURE_BITS = 32
const PROBE_BITS = 1024
/** A register counts as emptied if this many zeros end what comes out. */
const EMPTY_BITS = 32
/** The instruction itself may be damaged on its way. */
const PROBES = 2

type Run = (clockings: Clocking[]) => Promise<void>

/** Shifts in a 1, and gives how many clocks later it comes out of the chain. */
async function measureLength(run: Run): Promise<number | undefined> {
  const tdi = new Uint8Array(bytesFor(PROBE_BITS))
  const tdo = new Uint8Array(bytesFor(PROBE_BITS))
  tdi[0] = 1
  await run([{ count: PROBE_BITS, tdi, tdo }])
  for (let length = 1; length < PROBE_BITS; length++) if (bitAt(tdo, length)) return length
  return undefined
}

async function probeOnce(run: Run, target: Target): Promise<boolean> {
  const zeros = (count: number): Uint8Array => new Uint8Array(bytesFor(count))
  const leave = (count = 1, tdi = zeros(count)): Promise<void> => run([{ count, tdi, exit: true }, LEAVE_DR])
  const captured = zeros(PROBE_BITS)
  const first = target.towardTdo.devices

  // The bridge repeats its signature, so one damaged bit does not hide it.
  const isBridge = (): boolean => {
    for (let at = first; at + SIGNATURE_BITS <= PROBE_BITS; at += SIGNATURE_BITS)
      if (numberAt(captured, at, SIGNATURE_BITS) === SIGNATURE) return true
    return false
  }
  const headBytes = bytesFor(first + SIGNATURE_BITS)
  const shiftOut = (tdo: Uint8Array): Clocking => ({ count: 8 * tdo.length, tdi: zeros(8 * tdo.length), tdo })
  await run([
    ...instructionScan(target, Instruction.USER3),
    ENTER_DR,
    shiftOut(captured.subarray(0, headBytes)),
  ])
  if (!isBridge()) await run([shiftOut(captured.subarray(headBytes))])

  const found = isBridge()
  const wasEmptied = captured.some(Boolean) && numberAt(captured, PROBE_BITS - EMPTY_BITS, EMPTY_BITS) === 0
  const length = !found && wasEmptied ? await measureLength(run) : undefined
  if (length === undefined) await leave()
  else {
    const original = zeros(length)
    takeBits(original, captured, 0, length)
    await leave(length, original)
  }
  return found
}

export async function findBridge(run: Run, target: Target): Promise<boolean> {
  for (let probe = 0; probe < PROBES; probe++) if (await probeOnce(run, target)) return true
  return false
}
