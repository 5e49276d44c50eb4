// The configuration port of a 7-series device, over any JTAG cable. The order of a full load and its waits are those
// of UG470's "Single Device Configuration Sequence", checked against openFPGALoader's Xilinx::program_mem.
import { setTimeout as sleep } from 'node:timers/promises'
import { NOOP_WORD } from '#engines/xc7/bitstream'
import { plural } from '#engines/base/text'
import { InputError } from '#shared/problems.ts'
import { openBridge } from '../bridge/driver.ts'
import { LinkError, type Traffic } from '../link/link.ts'
import type { ConfigurationPort, Transfer } from '../port.ts'
import { bitsOfWords, takeBits, wordsOfBits } from './bits.ts'
import type { Clocking, JtagCable, Shift } from './cable.ts'
import {
  chooseTarget,
  exchangeRegister,
  exiting,
  instructionScan,
  scanChain,
  type Chain,
  type Target,
} from './chain.ts'
import { ENTER_DR, LEAVE_DR, RESET } from './tap.ts'
import {
  Captured,
  ClockGate,
  Instruction,
  VIRTUAL_MAILBOX,
  VIRTUAL_REVISION,
  VIRTUAL_USERCODE,
} from './xc7.ts'

/** Clearing takes some milliseconds, and these polls at least three seconds. */
const CLEAR_POLLS = 600
const CLEAR_POLL_MS = 5
/** Time to settle once INIT is high. */
const SETTLE_SECONDS = 0.02
const START_UP_CLOCKS = 2000
/** A long scan goes in pieces of about this long, between which progress is told and a cancel is seen. */
const PIECE_SECONDS = 0.25
const MAX_PIECE_WORDS = 1 << 16
const GATE_POLLS = 20

export interface JtagPort extends ConfigurationPort {
  readonly chain: Chain
  readonly position: number
}

/**
 * Each device between TDI and the FPGA sends a zero ahead of the data. These bits make that up to a whole word,
 * which is a no-op if there are two such devices or fewer.
 */
function alignment({ towardTdi: { devices } }: Target): Shift {
  const shift = { count: devices && 32 - devices, tdi: new Uint8Array(4) }
  takeBits(shift.tdi, bitsOfWords(Uint32Array.of(NOOP_WORD)), devices, shift.count)
  return shift
}

class Xc7Scans {
  readonly #cable: JtagCable
  readonly #target: Target

  constructor(cable: JtagCable, target: Target) {
    this.#cable = cable
    this.#target = target
  }

  write(words: Uint32Array, transfer: Transfer): Promise<void> {
    const head = [...instructionScan(this.#target, Instruction.CFG_IN), ENTER_DR, alignment(this.#target)]
    return this.#longScan(head, words.length, this.#target.towardTdi.devices, transfer, (from, to) => ({
      tdi: bitsOfWords(words.subarray(from, to)),
    }))
  }

  async read(count: number, transfer: Transfer): Promise<Uint32Array> {
    const bits = new Uint8Array(4 * count)
    const skipped = { count: this.#target.towardTdo.devices }
    const head = [...instructionScan(this.#target, Instruction.CFG_OUT), ENTER_DR, skipped]
    await this.#longScan(head, count, 0, transfer, (from, to) => ({ tdo: bits.subarray(4 * from, 4 * to) }))
    return wordsOfBits(bits)
  }

  async clear(): Promise<void> {
    const captured = new Uint8Array(1)
    // Vivado and fpgajtag follow JPROGRAM at once with ISC_NOOP, and poll with it.
    const waiting = instructionScan(this.#target, Instruction.ISC_NOOP, captured)
    await this.#cable.run([RESET, ...instructionScan(this.#target, Instruction.JPROGRAM), ...waiting])
    for (let poll = 0; poll < CLEAR_POLLS; poll++, await sleep(CLEAR_POLL_MS)) {
      await this.#cable.run(waiting)
      if (captured[0]! & Captured.INIT)
        return this.#cable.run([{ count: Math.ceil(SETTLE_SECONDS * this.#cable.hz) }])
    }
    throw new InputError(
      'The board was cleared, but INIT_B stays low, so it is blank and takes no bitstream. Check its power, and that ' +
        'nothing holds PROG or INIT low.',
    )
  }

  start(): Promise<void> {
    return this.#cable.run([
      ...instructionScan(this.#target, Instruction.JSTART),
      { count: START_UP_CLOCKS },
      RESET,
    ])
  }

  async setClock(running: boolean): Promise<boolean> {
    const exchange = (value?: number): Promise<number> =>
      exchangeRegister(this.#cable, this.#target, Instruction.USER4, value)
    const isGate = async (): Promise<boolean> => ((await exchange()) ^ ClockGate.SIGNATURE) >>> 1 === 0
    if (!(await isGate()) && !(await isGate())) return false
    const stopped = running ? 0 : ClockGate.STOPPED
    for (let poll = 0; poll < GATE_POLLS; poll++) {
      await exchange(ClockGate.KEY + stopped)
      if ((await exchange()) === ClockGate.SIGNATURE + stopped) return true
    }
    // Otherwise the clock would stop whenever the gate's input came back.
    await exchange(ClockGate.KEY)
    throw new InputError(
      'The clock gate does not follow its commands. Check that the clock at its input is running.',
    )
  }

  async #longScan(
    head: Clocking[],
    words: number,
    trailingBits: number,
    { signal, progress }: Transfer,
    piece: (from: number, to: number) => Partial<Shift>,
  ): Promise<void> {
    const size = Math.min(MAX_PIECE_WORDS, Math.ceil((PIECE_SECONDS * this.#cable.hz) / 32))
    for (let from = 0; from < words; from += size) {
      if (from > 0 && signal?.aborted) {
        await this.#cable.run([RESET])
        signal.throwIfAborted()
      }
      const to = Math.min(from + size, words)
      const shift = { ...piece(from, to), count: 32 * (to - from) }
      const body = to < words ? [shift] : [...exiting([shift, { count: trailingBits }]), LEAVE_DR]
      await this.#cable.run([...(from === 0 ? head : []), ...body].filter(({ count }) => count > 0))
      progress?.(to / words)
    }
  }
}

async function identify(cable: JtagCable, position: number | undefined) {
  const chain = await scanChain(cable)
  const target = chooseTarget(chain, cable.address, position)
  const virtual =
    target.idcode >>> 28 === VIRTUAL_REVISION &&
    (await exchangeRegister(cable, target, Instruction.USERCODE)) === VIRTUAL_USERCODE
  return { chain, target, virtual }
}

/** Takes the cable over, and closes it if its chain has no device to use. */
export async function jtagPort(cable: JtagCable, position?: number, traffic?: Traffic): Promise<JtagPort> {
  traffic?.note('Scanning the chain')
  const { chain, target, virtual } = await identify(cable, position).catch(async (error: unknown) => {
    await cable.close()
    throw error
  })
  const scans = new Xc7Scans(cable, target)

  return {
    virtual,
    unchecked: true,
    chain,
    position: target.position,
    idcode: async () => target.idcode,
    ...(virtual && {
      mailbox: (word, busyMs) => exchangeRegister(cable, target, VIRTUAL_MAILBOX, word, busyMs),
    }),

    // A write is never stopped half way, which would leave the device inside a packet.
    write(words, { progress } = {}) {
      traffic?.note(`CFG_IN, ${plural(words.length, 'word')}`)
      return scans.write(words, { progress })
    },

    read(count, transfer = {}) {
      traffic?.note(`CFG_OUT, ${plural(count, 'word')}`)
      return scans.read(count, transfer)
    },

    async load(words, kind, { signal, progress, changing } = {}) {
      signal?.throwIfAborted()
      traffic?.note(
        `${kind === 'full' ? 'JPROGRAM, then ' : ''}CFG_IN, ${plural(words.length, 'word')}, then JSTART`,
      )
      changing?.()
      if (kind === 'full') await scans.clear()
      try {
        // Stopping a partial half way would cost the whole running design, so it is finished.
        await scans.write(words, { progress, signal: kind === 'full' ? signal : undefined })
      } catch (error) {
        if (signal?.aborted && !(error instanceof LinkError)) await scans.clear()
        throw error
      }
      await scans.start()
    },

    setClock(running) {
      traffic?.note(`USER4, to ${running ? 'start' : 'stop'} the clock`)
      return scans.setClock(running)
    },

    bus() {
      traffic?.note('USER3, to look for the bridge')
      return openBridge(cable, target, virtual)
    },

    // JTAG outranks PCAP, ICAP and the readback CRC, so it must not be left with CFG_IN selected.
    async close() {
      await cable.run([RESET]).catch(() => {})
      await cable.close()
    },
  }
}
