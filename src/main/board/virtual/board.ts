import { Status } from '#engines/xc7/bitstream'
import type { Device } from '#engines/xc7/device'
import type { ChipMap } from '#engines/xc7/features'
import type { Pins } from '#engines/xc7/unrouted'
import type { Region } from '#shared/geometry.ts'
import type { PinLevel } from '#shared/run/console.ts'
import { ConfigurationLogic } from './configuration-logic.ts'
import type { DeviceLogic, Surroundings } from './device-logic.ts'
import { Fabric } from './fabric.ts'
import { ProcessorMemory } from './processor/memory.ts'
import type { RunningDesign } from './running-design.ts'

/** A board that runs by itself gets this many cycles at each tick of a timer. */
const FREE_RUN = { cycles: 10, everyMs: 10 }

/** A model of one 7-series device, as its configuration port, its clock and its pins show it. It starts blank. */
export class VirtualBoard {
  readonly device: Device
  readonly #surroundings: Surroundings
  #configuration: ConfigurationLogic
  #clockRunning = true

  /** With no `chipMap`, the board runs only simulation images. It holds other frames, and reads them back. */
  constructor(device: Device, chipMap: () => ChipMap | undefined = () => undefined) {
    this.device = device
    this.#surroundings = { chipMap, pins: new Map(), memory: new ProcessorMemory() }
    this.#configuration = this.#blankConfiguration()
  }

  get idcode(): number {
    return this.device.idcode
  }

  /** The STAT register. */
  get status(): number {
    return this.#configuration.status
  }

  get clockRunning(): boolean {
    return this.#clockRunning
  }

  /** Undefined until the device has started, and while it is shut down or in the middle of a load. */
  get logic(): DeviceLogic | undefined {
    return this.#hasStarted ? this.#configuration.fabric.logic : undefined
  }

  /** The design that is running, routed or as the image of a static design. */
  get design(): RunningDesign | undefined {
    return this.logic?.design
  }

  /** The device has started, but holds routed frames that nothing has looked at yet. A first look may take seconds. */
  get needsExtraction(): boolean {
    return this.#hasStarted && this.#configuration.fabric.needsExtraction
  }

  get #hasStarted(): boolean {
    return !!(this.status & Status.EOS) && !this.#configuration.isLoading
  }

  #blankConfiguration(): ConfigurationLogic {
    return new ConfigurationLogic(new Fabric(this.device, this.#surroundings), () => this.#clockRunning)
  }

  /** Clears the whole configuration, as PROGRAM_B does. */
  program(): void {
    this.#configuration = this.#blankConfiguration()
    this.#clockRunning = true
  }

  /** `word` is unsigned. */
  writeWord(word: number): void {
    this.#configuration.writeWord(word)
  }

  readWord(): number {
    return this.#configuration.readWord()
  }

  /** Drops the packet in progress and waits for a sync word, as an abort on the port does. */
  abort(): void {
    this.#configuration.abort()
  }

  stopClock(): void {
    this.#clockRunning = false
  }

  startClock(): void {
    this.#clockRunning = true
  }

  /** Gives the logic that many cycles, unless the clock is stopped or the device is not running. */
  run(cycles: number): void {
    if (this.#clockRunning) this.logic?.run(cycles)
  }

  /**
   * Runs the clock from a timer, until the function that it returns is called. A failure stops it too. The timer never
   * starts an extraction, which would hold up the link at a moment that no client expects.
   */
  runFreely(failed: (error: unknown) => void): () => void {
    const timer = setInterval(() => {
      try {
        if (!this.needsExtraction) this.run(FREE_RUN.cycles)
      } catch (error) {
        clearInterval(timer)
        failed(error)
      }
    }, FREE_RUN.everyMs).unref()
    return () => clearInterval(timer)
  }

  /** The ports of the simulation image in a region. They are the image's own until its wiring is overwritten. */
  pinsIn(region: Region): Pins | undefined {
    const { logic } = this.#configuration.fabric
    logic.cells.markRunning()
    return logic.images.pinsIn(region)
  }

  /** Drives a pad from outside, or with "z" lets it go. */
  drivePad(pad: string, level: PinLevel): void {
    const { logic } = this
    if (level === 'z') this.#surroundings.pins.delete(pad)
    else this.#surroundings.pins.set(pad, level)
    if (!logic?.design) return
    logic.design.connectOscillators()
    logic.design.pads.refresh(pad)
    logic.connectClocks()
    logic.cells.markRunning()
    logic.simulator.settle()
  }

  isPadDriven(pad: string): boolean {
    return this.#surroundings.pins.has(pad)
  }

  padLevel(pad: string): PinLevel {
    return this.design?.pads.level(pad) ?? this.#surroundings.pins.get(pad) ?? 'z'
  }
}
