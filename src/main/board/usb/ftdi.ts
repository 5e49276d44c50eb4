// One channel of a high-speed FTDI chip as a JTAG cable. The vendor requests and their order are those of OpenOCD's
// mpsse.c and openFPGALoader's ftdipp_mpsse.cpp. A bogus command, which the chip must refuse, shows that it is in step.
import { InputError } from '#shared/problems.ts'
import type { JtagCable } from '../jtag/cable.ts'
import { LinkError, type Traffic } from '../link/link.ts'
import { causeOf, usbRemedy } from '../link/remedies.ts'
import { timeLimit } from '../link/time-limit.ts'
import type { PinSetUp } from './cables.ts'
import { BAD_COMMAND, Opcode, encodeBatch } from './mpsse.ts'

const Request = { RESET: 0x00, SET_LATENCY: 0x09, SET_MODE: 0x0b } as const
const Reset = { ALL: 0, PURGE_RX: 1, PURGE_TX: 2 } as const
const Mode = { OFF: 0x0000, MPSSE: 0x020b } as const
const LATENCY_MS = 16
/** Every packet that the chip sends starts with these, even one that has nothing else. */
const STATUS_BYTES = 2
const FASTEST_HZ = 30_000_000
const TIMEOUT_MS = 3000
const SILENT = 'the cable stopped answering'
const MAX_PACKETS_PER_READ = 128
/** The chip may still be clocking out this much from earlier transfers. */
const BUFFERED_BITS = 8 * 4096

/** The part of the `usb` package's device that is used. The last argument of a transfer is its time limit. */
export interface FtdiDevice {
  readonly configuration?: { interfaces: { alternate: { endpoints: { packetSize: number }[] } }[] } | null
  claimInterface(channel: number): Promise<void>
  releaseInterface(channel: number): Promise<void>
  detachKernelDriver(channel: number): Promise<void>
  attachKernelDriver(channel: number): Promise<void>
  controlTransferOut(
    setup: { requestType: 'vendor'; recipient: 'device'; request: number; value: number; index: number },
    data: Uint8Array,
  ): Promise<unknown>
  transferOut(endpoint: number, data: Uint8Array, timeoutMs: number): Promise<{ bytesWritten: number }>
  transferIn(endpoint: number, length: number, timeoutMs: number): Promise<{ data?: DataView }>
  close(): Promise<void>
}

export interface FtdiOptions {
  address: string
  pins: PinSetUp
  hz: number
  traffic?: Traffic
}

class Channel {
  readonly #device: FtdiDevice
  readonly #options: FtdiOptions
  readonly #packetSize: number
  #failure: LinkError | undefined

  constructor(device: FtdiDevice, options: FtdiOptions) {
    this.#device = device
    this.#options = options
    // It is 64 behind a full-speed hub.
    this.#packetSize =
      device.configuration?.interfaces[options.pins.channel]?.alternate.endpoints[0]?.packetSize ?? 512
  }

  async control(request: number, value: number): Promise<void> {
    const index = this.#options.pins.channel + 1
    await this.#device.controlTransferOut(
      { requestType: 'vendor', recipient: 'device', request, value, index },
      new Uint8Array(0),
    )
  }

  /** The chip stops taking commands when its small buffer is full of replies, so both ways run at once. */
  async exchange(commands: Uint8Array, replyBytes: number, busyMs = 0): Promise<Uint8Array> {
    if (this.#failure) throw this.#failure
    const limit = Math.ceil(TIMEOUT_MS + busyMs)
    const failing = (error: unknown): void => {
      // The `usb` package calls a transfer that has run out of time cancelled.
      const cause = /cancelled/i.test(causeOf(error)) ? SILENT : causeOf(error)
      this.#failure ??= new LinkError(
        `The link to ${this.#options.address} failed: ${cause}. Plug it in again.`,
      )
    }
    // A chip that has nothing to say still sends its status bytes, so no single read ever runs out of time.
    const callOff = timeLimit(limit, () => failing(SILENT))
    const [, reply] = await Promise.all([
      this.#send(commands, limit).catch(failing),
      this.#receive(replyBytes, limit).catch(failing),
    ]).finally(callOff)
    if (this.#failure) throw this.#failure
    return reply!
  }

  async #send(commands: Uint8Array, limit: number): Promise<void> {
    this.#options.traffic?.sent(commands)
    const { bytesWritten } = await this.#device.transferOut(
      2 * this.#options.pins.channel + 2,
      commands,
      limit,
    )
    if (bytesWritten !== commands.length) throw new Error('the cable took only a part of a transfer')
  }

  async #receive(count: number, limit: number): Promise<Uint8Array> {
    const reply = new Uint8Array(count)
    const size = this.#packetSize

    for (let filled = 0; filled < count && !this.#failure;) {
      const packets = Math.min(MAX_PACKETS_PER_READ, Math.ceil((count - filled) / (size - STATUS_BYTES)))
      const { data } = await this.#device.transferIn(
        2 * this.#options.pins.channel + 1,
        packets * size,
        limit,
      )
      const bytes = data ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array(0)
      if (bytes.length > STATUS_BYTES) this.#options.traffic?.received(bytes)
      for (let at = 0; at < bytes.length; at += size) {
        const payload = bytes.subarray(at + STATUS_BYTES, at + size)
        if (filled + payload.length > count) throw new Error('the cable sent more than was asked for')
        reply.set(payload, filled)
        filled += payload.length
      }
    }
    return reply
  }
}

async function startMpsse(channel: Channel, { address, pins }: FtdiOptions, divisor: number): Promise<void> {
  await channel.control(Request.RESET, Reset.ALL)
  await channel.control(Request.SET_MODE, Mode.OFF)
  await channel.control(Request.SET_LATENCY, LATENCY_MS)
  await channel.control(Request.SET_MODE, Mode.MPSSE)
  await channel.control(Request.RESET, Reset.PURGE_RX)
  await channel.control(Request.RESET, Reset.PURGE_TX)
  const setUp = Uint8Array.from([
    ...[Opcode.NO_DIVIDE_BY_5, Opcode.NO_ADAPTIVE_CLOCK, Opcode.NO_THREE_PHASE, Opcode.NO_LOOPBACK],
    ...[Opcode.SET_DIVISOR, divisor & 255, divisor >> 8],
    ...[Opcode.SET_LOW_PINS, ...pins.low],
    ...(pins.high ? [Opcode.SET_HIGH_PINS, ...pins.high] : []),
    ...[Opcode.BOGUS, Opcode.SEND_NOW],
  ])
  const [answer, echo] = await channel.exchange(setUp, 2)
  if (answer !== BAD_COMMAND || echo !== Opcode.BOGUS)
    throw new LinkError(`${address} does not answer as an ${pins.chip} does. Plug it in again.`)
}

/** Takes an open device over, and closes it if it cannot be set up. */
export async function ftdiCable(device: FtdiDevice, options: FtdiOptions): Promise<JtagCable> {
  const { address, pins } = options
  const divisor = Math.ceil(FASTEST_HZ / options.hz) - 1
  const hz = Math.floor(FASTEST_HZ / (divisor + 1))
  const busyMs = (clocks: number): number => (1000 * (clocks + BUFFERED_BITS)) / hz
  const attempt = (step: Promise<unknown>): Promise<boolean> =>
    step.then(
      () => true,
      () => false,
    )
  // Linux gives every channel to its serial driver. Only the JTAG one is taken, so a console on another stays.
  const detached = await attempt(device.detachKernelDriver(pins.channel))
  async function release(): Promise<void> {
    await attempt(device.releaseInterface(pins.channel))
    if (detached) await attempt(device.attachKernelDriver(pins.channel))
    await attempt(device.close())
  }

  let channel: Channel
  try {
    await device.claimInterface(pins.channel)
    channel = new Channel(device, options)
    await startMpsse(channel, options, divisor)
  } catch (error) {
    await release()
    throw error instanceof InputError
      ? error
      : new InputError(usbRemedy(address, causeOf(error), process.platform, pins.channel))
  }

  return {
    address,
    hz,
    async run(clockings) {
      const { commands, replyBytes, deliver } = encodeBatch(clockings, hz >= (pins.lateFromHz ?? Infinity))
      const clocks = clockings.reduce((sum, { count }) => sum + count, 0)
      deliver(await channel.exchange(commands, replyBytes, busyMs(clocks)))
    },
    async close() {
      // A transfer ends when the chip has its bytes, not when it has clocked them. A read waits for that.
      await attempt(channel.exchange(Uint8Array.of(Opcode.GET_LOW_PINS, Opcode.SEND_NOW), 1, busyMs(0)))
      await attempt(channel.control(Request.SET_MODE, Mode.OFF))
      await release()
    },
  }
}
