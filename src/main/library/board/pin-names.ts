import { didYouMean } from '#engines/base/text'
import type { Device } from '#engines/xc7/device'
import { CONFIGURATION_CLOCK_PAD } from '#engines/xc7/extract'
import { lookUpPins } from '#io/parts.ts'
import { packagePinOf } from '#project/board-pins.ts'
import type { DevelopmentBoard } from '#shared/project/development-board.ts'
import { InputError } from '#shared/problems.ts'

/** A virtual board knows its pads by their sites, and the user knows them by the pins of a package or of a board. */
export class PinNames {
  readonly #device: Device
  readonly #board: DevelopmentBoard | undefined
  packageName: string | undefined
  /** An unrouted design has no sites, so its pads go by their package pins. */
  isUnrouted = false
  #known: { packageName?: string; pads: Map<string, string>; pins: Map<string, string> } | undefined

  constructor(device: Device, packageName: string | undefined, board?: DevelopmentBoard) {
    this.#device = device
    this.#board = board
    this.packageName = packageName
  }

  /** The board's names for its pins. */
  get boardNames(): string[] {
    return this.#board?.pins.map(({ name }) => name) ?? []
  }

  /** A pad's own name is taken too, where the package is known to have it or is not known at all. */
  padOf(name: string): string {
    const pin = this.#packagePinOf(name)
    if (this.isUnrouted) return pin
    if (pin === CONFIGURATION_CLOCK_PAD || (!this.packageName && /^IOB_X\d+Y\d+$/.test(pin))) return pin
    const { pads, pins } = this.#lookUp()
    const pad = pads.get(pin) ?? (pins.has(pin) ? pin : undefined)
    if (pad) return pad
    throw new InputError(
      `${name} is not a user pin of the ${this.#device.part} in ${this.packageName}.${didYouMean(pin, pads.keys())}`,
    )
  }

  pinOf(pad: string): string {
    const pin = (!this.isUnrouted && this.packageName && this.#lookUp().pins.get(pad)) || pad
    const board = this.#board
    return (board && [board.clock, ...board.pins].find((each) => each.pin === pin)?.name) ?? pin
  }

  #packagePinOf(name: string): string {
    const isOwnName = /^IOB_X\d+Y\d+$/i.test(name) || name.toUpperCase() === CONFIGURATION_CLOCK_PAD
    return this.#board && !isOwnName ? packagePinOf(this.#board, name) : name.toUpperCase()
  }

  #lookUp(): { pads: Map<string, string>; pins: Map<string, string> } {
    const { packageName } = this
    if (!this.#known || this.#known.packageName !== packageName) {
      const pads = this.#readPads()
      this.#known = { packageName, pads, pins: new Map([...pads].map(([pin, pad]) => [pad, pin])) }
    }
    return this.#known
  }

  #readPads(): Map<string, string> {
    try {
      return lookUpPins(this.#device, this.packageName)
    } catch (error) {
      if (this.packageName || !(error instanceof InputError)) throw error
      throw new InputError(`${error.message} Name the part with --device.`)
    }
  }
}
