// Everything that the run-time manager needs to know of a project.
import type { Bitstream } from '#engines/xc7/bitstream'
import type { ConfigurationPort } from '#board/port.ts'
import type { Digests, PartitionedBus } from '#engines/recobus'
import type { NamedRegister, Snapshot } from '#engines/xc7/context'
import type { Device, FrameView } from '#engines/xc7/device'
import type { SchedulerSetup, SchedulerTask } from '#engines/scheduler'
import type { Partition } from '#shared/floorplan/types.ts'
import type { Region } from '#shared/geometry.ts'
import type { Position } from '#shared/problems.ts'
import type { ContextMethod } from '#shared/run/snapshot.ts'

export interface Loadable {
  file: string
  bitstream: Bitstream
}

/** A module as it was built for one region: by Vivado, by Refab, or as a simulation image. */
export interface ModuleImage extends Loadable {
  module: string
  region: Region
  registers?: NamedRegister[]
  /** Where the project names it. */
  at: Position
}

/** One word on the bus: a write if it has a value, and otherwise a read. */
export interface PlannedTransfer {
  address: number
  value?: number
  expected?: number
  at: Position
}

export interface PlannedTask extends SchedulerTask {
  name?: string
  /** Its name, or failing that its module's with a number if that is needed. */
  label: string
  inputs?: Record<string, (number | bigint)[]>
  /** Each input stays at its last value, and does not repeat. */
  inputsOnce?: boolean
  transfers?: PlannedTransfer[]
  /** For a Circal module: its states, given a way to read words at its Wishbone interface. */
  statesFrom?: (read: (address: number) => number) => string[]
}

/** Where a module can be loaded: a partition of Vivado's, or a position in the slots. Positions may overlap. */
export interface Place extends Pick<Partition, 'name' | 'sites' | 'region'> {
  /** The partition of the bus that it is connected through. */
  socket: number
  /** The first of its slots as the console counts them, and how many it has. */
  slot: number
  slots: number
}

/** Refab's static design, as the project describes it. */
export interface StaticSystem {
  digests: Digests
  /** A Zynq's processor can master its bus. */
  processor: boolean
  /** The loaded design was built from this description, so it must have a bus. Otherwise it may be older. */
  isCurrent: boolean
  /** What the board's switches, buttons and other inputs carry until someone sets them, by pad. */
  restingLevels(): Map<string, 0 | 1>
  /** Why its bus may not answer on this link. */
  silenceHint(port: ConfigurationPort): string
}

/** What any back end gives a run: a static design, and each module's partials with the places where they fit. */
export interface BackEnd {
  staticDesign?: Loadable
  partitions: Place[]
  /** The places that a module can be started in. */
  choicesOf(module: string): number[]
  /** It may be for another region, which the module is allowed to move from. */
  imageFor(module: string, partition: number): ModuleImage | undefined
  /** Whether state that was saved in one place can be restored in the other. */
  canMove(module: string, from: number, to: number): boolean
  /** Where a move is more than a shift of the frames: the state as it is in another place. */
  moveState?(module: string, snapshot: Snapshot, to: number, from: number): Snapshot
  /** Whether the manager may move or preempt it unasked. The default is that it may. */
  isPreemptible?(module: string): boolean
  /** What a restore will not bring back, where more is known of the module than its frames. See `captureLimits`. */
  limitsOf?(module: string): string[]
  /** A shorter stream with the effect of an image's own, on a partition that holds `held`. */
  shortened?(image: ModuleImage, held: ModuleImage | 'static' | undefined): Promise<Bitstream | undefined>
  /** Where places overlap: the partial that takes a module out, so that another leaves no part of it behind. */
  emptying?(region: Region): Bitstream
  /** Audits frames that are laid over the static design. Each sentence follows the name of what was audited. */
  findFaults?(frames: FrameView): string[]
  simulated: boolean
}

export interface Implementation extends BackEnd {
  device: Device
  /** Running modules may be moved to make room. */
  compacts: boolean
  links: SchedulerSetup['links']
  /** Both are absent where the static design is not Refab's, and so has some other bus. */
  bus?: PartitionedBus
  system?: StaticSystem
  /** The board's or the package's name for a pad, or the pad's own if the package is not known. */
  pinOf(pad: string): string
  /** Modules have state that matters. Otherwise a run is only a series of loads. */
  managed: boolean
  method: ContextMethod
}

export interface RunPlan extends Implementation {
  tasks: PlannedTask[]
  /** Where the project has its run-time settings. */
  runtimeAt: Position
  cyclesPerUnit: number
  secondsPerUnit?: number
}
