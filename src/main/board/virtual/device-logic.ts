// All the logic of one device in one simulator: a static design, routed or not, and simulation images of modules.
import { NetNames } from '#engines/netlist/core'
import { HIGH, LOW, Simulator, type Address, type Level } from '#engines/netlist/simulator'
import type { Device } from '#engines/xc7/device'
import type { ChipMap } from '#engines/xc7/features'
import { PRIMITIVES } from '#engines/xc7/primitives'
import type { OutsideLevels } from './pads.ts'
import type { ProcessorMemory } from './processor/memory.ts'
import { Processor } from './processor/processor.ts'
import { RoutedDesign, columnsOfFrames, hasRoutedFrames } from './routed-design.ts'
import { RunningImages } from './running-images.ts'
import { RunningCells } from './running-cells.ts'
import type { RunningDesign } from './running-design.ts'
import { findStaticImage, staticColumns } from './static-frames.ts'
import { UnroutedDesign } from './unrouted-design.ts'

/** What stands around the fabric, and outlasts its configuration. */
export interface Surroundings {
  /** Undefined without the chip database. It is asked for only once there are routed frames to run. */
  chipMap(): ChipMap | undefined
  pins: OutsideLevels
  memory: ProcessorMemory
}

/** As Linux's FPGA manager and the boot loader do it, the fabric's resets are pulsed after a full load. */
const BOOT_CYCLES = { inReset: 40, released: 100 }

export class DeviceLogic {
  readonly device: Device
  readonly words: Uint32Array
  readonly nets = new NetNames()
  readonly simulator: Simulator
  readonly cells: RunningCells
  readonly images: RunningImages
  routed: RoutedDesign | undefined
  unrouted: UnroutedDesign | undefined
  /** Each is called after every edge of the design's gated clock, with its new level. */
  readonly gatedClockListeners = new Set<(level: Level) => void>()
  readonly #surroundings: Surroundings
  readonly #processor: Processor
  #clocks: Address[] = []
  #gatedClock: Address | undefined
  #gatedLevel: Level = LOW
  #started = false

  /** `words` is the configuration memory. */
  constructor(device: Device, words: Uint32Array, surroundings: Surroundings) {
    this.device = device
    this.words = words
    this.#surroundings = surroundings
    this.#processor = new Processor(surroundings.memory, () => this.simulator)
    this.simulator = new Simulator({ ...PRIMITIVES, ...this.#processor.models })
    this.cells = new RunningCells(this.simulator, words)
    this.images = new RunningImages(this)
  }

  get design(): RunningDesign | undefined {
    return this.unrouted ?? this.routed
  }

  /** Takes in the frames with these indexes, which have been written. */
  update(frames: ReadonlySet<number>): void {
    const columns = columnsOfFrames(this.device, frames)
    const map = !this.routed && hasRoutedFrames(this, columns) && this.#surroundings.chipMap()
    if (map) {
      const processor = map.grid.chip.hasProcessor ? this.#processor : undefined
      this.routed = new RoutedDesign(this, map, this.#surroundings.pins, processor)
    }
    const image = !this.#started && !this.unrouted && findStaticImage(this.device, this.words)
    if (image) {
      // The columns that the processor displaces hold no logic, so a partial does not close them to its restore.
      const column = staticColumns(this.device).find(({ displacedBy }) => !displacedBy)
      this.unrouted = new UnroutedDesign(this, image, column!, this.#surroundings.pins, this.#processor)
    }
    this.images.update(columns, frames)
    this.routed?.update(columns, frames, this.#started)
    this.connectClocks()
  }

  connectClocks(): void {
    const nets = [...this.images.clocks, ...(this.design?.clocks ?? [])]
    const gated = this.design?.gatedClock
    this.#gatedClock = gated === undefined ? undefined : this.simulator.addressOf(gated)
    this.#clocks = nets.map((net) => this.simulator.addressOf(net))
  }

  /** The end of a full configuration. */
  start(): void {
    this.#started = true
    const processor = this.design?.processor
    if (processor) this.run(BOOT_CYCLES.inReset)
    this.#processor.holdInReset(false)
    if (processor) this.run(BOOT_CYCLES.released)
  }

  /** In each cycle every oscillator rises, and then falls. A cycle is the simulator's unit of time. */
  run(cycles: number): void {
    const { simulator } = this
    this.cells.markRunning()
    for (let cycle = 0; cycle < cycles; cycle++) {
      simulator.advance(0.5, this.#rise)
      this.#watchGatedClock()
      simulator.advance(0.5, this.#fall)
      this.#watchGatedClock()
    }
  }

  #watchGatedClock(): void {
    const level = this.#gatedClock === undefined ? LOW : this.simulator.levels[this.#gatedClock]!
    if (level === this.#gatedLevel) return
    this.#gatedLevel = level
    for (const listener of this.gatedClockListeners) listener(level)
  }

  readonly #rise = (): void => this.#driveClocks(HIGH)
  readonly #fall = (): void => this.#driveClocks(LOW)

  #driveClocks(level: number): void {
    for (const clock of this.#clocks) this.simulator.set(clock, level)
  }
}
