// A model of a JTAG chain, clock by clock (IEEE 1149.1). All its TAPs see the same TMS, so they share one state.
import { NEXT_STATE, type TapState } from '../jtag/tap.ts'

export interface DataRegister {
  capture(): void
  /** Takes one bit or eight, lowest first, and gives as many. */
  shift(bits: number, count: number): number
  update?(): void
}

export interface TapListener {
  /** Whether it needs the clocks of a data scan one by one. */
  isListening(): boolean
  /** After the registers have shifted, and after an update in `next`. */
  clock(state: TapState, next: TapState, tms: number, tdi: number): void
  /** Stands for that many calls of `clock` in Run-Test/Idle, with TMS and TDI low. */
  idle(clocks: number): void
}

export interface TapDevice {
  irLength: number
  /** The instruction that a reset selects. */
  resetInstruction: number
  captureInstruction(): number
  /** Acts on an instruction, and gives its data register. Undefined stands for BYPASS. */
  select(instruction: number): DataRegister | undefined
  /** Is told of clocks, so that it can take time over something. */
  tick?(clocks: number): void
  listener?: TapListener
}

/** Of up to 32 bits. */
export function shiftRegister(
  length: number,
  captured: () => number,
  updated?: (value: number) => void,
): DataRegister {
  let value = 0
  return {
    capture: () => void (value = captured()),
    shift(bits, count) {
      const out = (length < count ? value | (bits << length) : value) & ((1 << count) - 1)
      value = length < count ? bits >>> (count - length) : (value >>> count) | (bits << (length - count))
      return out
    },
    update: () => updated?.(value >>> 0),
  }
}

interface Tap {
  device: TapDevice
  instruction: DataRegister
  data: DataRegister
}

function tapOf(device: TapDevice): Tap {
  const bypass = shiftRegister(1, () => 0)
  const tap: Tap = {
    device,
    instruction: shiftRegister(
      device.irLength,
      () => device.captureInstruction(),
      (instruction) => (tap.data = device.select(instruction) ?? bypass),
    ),
    data: device.select(device.resetInstruction) ?? bypass,
  }
  return tap
}

export class ScanChain {
  readonly #devices: TapDevice[]
  #taps: Tap[]
  #state: TapState = 'reset'

  /** The nearest to TDI first. */
  constructor(devices: TapDevice[]) {
    this.#devices = devices
    this.#taps = devices.map(tapOf)
  }

  /** One clock. TDO is pulled high while no register drives it. */
  clock(tms: number, tdi: number): number {
    const state = this.#state
    let bit = state === 'shiftDr' || state === 'shiftIr' ? tdi : 1
    const next = (this.#state = NEXT_STATE[state][tms]!)
    for (const { device, instruction, data } of this.#taps) {
      device.tick?.(1)
      const input = state === 'shiftDr' || state === 'shiftIr' ? bit : tdi
      if (state === 'shiftDr') bit = data.shift(bit, 1)
      else if (state === 'shiftIr') bit = instruction.shift(bit, 1)
      else if (state === 'captureDr') data.capture()
      else if (state === 'captureIr') instruction.capture()
      if (next === 'updateDr') data.update?.()
      else if (next === 'updateIr') instruction.update?.()
      device.listener?.clock(state, next, tms, input)
    }
    if (next === 'reset' && state !== 'reset') this.#taps = this.#devices.map(tapOf)
    return bit
  }

  /** Up to eight clocks, lowest bit first. It does what `clock` would, but a whole byte of data at a time. */
  clockByte(tms: number, tdi: number, count = 8): number {
    let tdo = 0
    if (tms === 0 && count === 8 && this.#state === 'shiftDr' && !this.#isListening()) {
      tdo = tdi
      for (const { device, data } of this.#taps) {
        device.tick?.(8)
        tdo = data.shift(tdo, 8)
      }
    } else for (let bit = 0; bit < count; bit++) tdo |= this.clock((tms >> bit) & 1, (tdi >> bit) & 1) << bit
    return tdo
  }

  #isListening(): boolean {
    for (const { listener } of this.#devices) if (listener?.isListening()) return true
    return false
  }

  /** Whole vectors, as XVC sends them. */
  shift(count: number, tms: Uint8Array, tdi: Uint8Array): Uint8Array {
    const tdo = new Uint8Array(Math.ceil(count / 8))
    for (let at = 0; at < tdo.length;) {
      let idleEnd = at
      if (this.#state === 'idle')
        while (idleEnd < count >>> 3 && (tms[idleEnd]! | tdi[idleEnd]!) === 0) idleEnd++
      if (idleEnd > at) {
        this.#idle(8 * (idleEnd - at))
        tdo.fill(255, at, idleEnd)
        at = idleEnd
      } else {
        tdo[at] = this.clockByte(tms[at]!, tdi[at]!, Math.min(8, count - 8 * at))
        at++
      }
    }
    return tdo
  }

  #idle(clocks: number): void {
    for (const device of this.#devices) {
      device.tick?.(clocks)
      device.listener?.idle(clocks)
    }
  }
}
