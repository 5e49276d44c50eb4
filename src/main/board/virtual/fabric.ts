// The configuration memory, and the logic that it describes. The logic is brought up to date only when something looks
// at it or runs it, so a load that is never run costs no extraction.
import { BLOCK_CONTENT, BLOCK_CONTROL, FRAME_WORDS, frameAt, type Device } from '#engines/xc7/device'
import { ECC_WORD, SAVE_DATA, firstFrame, lutRamMask } from '#engines/xc7/features'
import type { Column } from '#shared/device/die.ts'
import { DeviceLogic, type Surroundings } from './device-logic.ts'
import { columnsOfFrames, hasRoutedFrames, holdsImage } from './routed-design.ts'

/** A real load takes far longer. This is enough for an unknown level to cross the bus's registers. */
const LOAD_CYCLES = 8

export class Fabric {
  readonly device: Device
  /** In frame order. */
  readonly words: Uint32Array
  readonly #surroundings: Surroundings
  #logic: DeviceLogic | undefined
  /** The logic and content frames that the logic has yet to take in. */
  readonly #written = new Set<number>()
  /** The columns that the stream in progress has written. */
  readonly #loading = new Set<Column>()
  #writtenAreRouted: boolean | undefined
  /** What has been asked of the logic since, in this order. */
  #restoring: Column[] | undefined
  #starting = false

  constructor(device: Device, surroundings: Surroundings) {
    this.device = device
    this.words = new Uint32Array(device.frameMap.addresses.length * FRAME_WORDS)
    this.#surroundings = surroundings
  }

  get logic(): DeviceLogic {
    const logic = (this.#logic ??= new DeviceLogic(this.device, this.words, this.#surroundings))
    if (this.#written.size > 0) {
      logic.update(this.#written)
      this.#written.clear()
    }
    const restoring = this.#restoring
    const starting = this.#starting
    this.#restoring = undefined
    this.#starting = false
    if (restoring) for (const column of restoring) logic.cells.restore(column)
    if (starting) logic.start()
    return logic
  }

  get needsExtraction(): boolean {
    if (this.#written.size === 0) return false
    this.#writtenAreRouted ??=
      !!this.#logic?.routed || hasRoutedFrames(this, columnsOfFrames(this.device, this.#written))
    return this.#writtenAreRouted && !!this.#surroundings.chipMap()
  }

  writeFrame(frameIndex: number, frame: Uint32Array): void {
    const { block, column } = this.device.frameMap.runAt(frameIndex)!
    const stored = frameAt(this, frameIndex)
    if (block === BLOCK_CONTROL) return stored.set(frame)
    const logic = this.#restoring || this.#starting ? this.logic : this.#logic
    logic?.cells.flush(column)
    this.#written.add(frameIndex)
    this.#loading.add(column)
    this.#writtenAreRouted = undefined

    const { blocks, word, words, mask } = SAVE_DATA
    const saved =
      block === BLOCK_CONTENT && this.#hasBlockRam(column)
        ? blocks.filter((first) => frame[first + word]! & mask)
        : []
    const kept = saved.map((first) => stored.slice(first, first + words))
    stored.set(frame)
    saved.forEach((first, index) => stored.set(kept[index]!, first))
  }

  /** While masked, an image's LUT RAM and shift registers read as 0, and a routed design's as they were loaded. */
  readFrame(frameIndex: number, frame: Uint32Array, masked: boolean): void {
    const { block, column } = this.device.frameMap.runAt(frameIndex)!
    const { cells, routed } = this.logic
    cells.flush(column)
    frame.set(frameAt(this, frameIndex))
    if (block === BLOCK_CONTENT && this.#hasBlockRam(column))
      for (const first of SAVE_DATA.blocks) frame[first + SAVE_DATA.word]! |= SAVE_DATA.mask

    if (!masked || !(routed || holdsImage(this, column))) return
    const mask = lutRamMask({ device: this.device, at: (index) => frameAt(this, index) }, frameIndex)
    const loaded = routed && frameAt({ words: routed.loaded }, frameIndex)
    mask?.forEach((bits, word) => (frame[word] = (frame[word]! & ~bits) | ((loaded?.[word] ?? 0) & bits)))
  }

  capture(): void {
    const { cells } = this.logic
    for (const column of this.#openColumns()) cells.capture(column)
  }

  restore(): void {
    if (this.#starting) void this.logic
    this.#restoring = [...(this.#restoring ?? []), ...this.#openColumns()]
  }

  /**
   * The end of a stream. If the board's clock runs, some cycles pass in which the written columns drive X. Only a design
   * with a clock gate gets them: in any other they would be cycles of its modules, which a run counts.
   */
  endStream(clockRuns: boolean): void {
    const logic = this.#logic
    if (clockRuns && this.#loading.size > 0 && logic?.design?.gatedClock !== undefined) {
      const waiting = columnsOfFrames(this.device, this.#written)
      logic.cells.without(this.#loading, () => logic.run(LOAD_CYCLES))
      logic.cells.markFlushed(waiting)
    }
    this.#loading.clear()
  }

  /** The end of a full configuration. */
  start(): void {
    this.#starting = true
  }

  #hasBlockRam(column: Column): boolean {
    return holdsImage(this, column) || !!this.#logic?.cells.hasBlockRam(column)
  }

  /** Capture and restore reach every column whose control frame is not marked. */
  #openColumns(): Column[] {
    const isOpen = (column: Column): boolean =>
      frameAt(this, firstFrame(this.device, column, BLOCK_CONTROL))[ECC_WORD] === 0
    return this.device.rows.flat().filter(isOpen)
  }
}
