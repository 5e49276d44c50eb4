import { z } from 'zod'
import { area, returns } from '../contract.ts'
import type { Die } from '../device/die.ts'
import type { Floorplan, FloorplanScore, ModuleLink, ScheduledTask, Residency } from '../floorplan/types.ts'
import type { Region } from '../geometry.ts'
import type { Resources } from '../device/resources.ts'

export interface ModuleSummary {
  name: string
  sizedBy: 'resources' | 'report' | 'synthesis' | 'bitstream'
  /** Unknown for a module that is only a bitstream. */
  resources?: Resources
}

export interface Plan {
  modules: ModuleSummary[]
  /** The project's own, or the default one if it has none. */
  schedule: ScheduledTask[]
  floorplan: Floorplan
  /** Where and when each task runs, with the waits and preemptions that priorities bring. */
  stays: Residency[]
  /** For each partition, the modules that Vivado is to build for it, those that run there first. */
  hosted: string[][]
  score: FloorplanScore
  /** What each module needs of a partition, with headroom and the bus. None for one that is already built. */
  needs: { module: string; need: Resources }[]
  keepOuts: Region
  /** The partitions are run-time slots, among which tasks move. */
  slotted: boolean
  /** The partitions are positions among fine slots. They may overlap, and cannot be moved one by one. */
  native?: true
  links: ModuleLink[]
}

/** What the native flow has built. */
export interface NativeSummary {
  /** False where the unrouted back end stood in. Then no clock rate is known. */
  routed: boolean
  /** A file in the output folder. */
  static: string
  slots: number
  clockMHz: number
  staticFmaxMHz: number | null
  /** `slots` is the fewest that a module takes, and `positions` the first slots at which it fits. */
  modules: {
    name: string
    slots: number
    positions: number[]
    fmaxMHz: number | null
    templates: { shape: string; slots: number; positions: number[] }[]
  }[]
}

export interface BuildResult extends Plan {
  part: string
  /** The output folder, relative to the project. */
  output: string
  /** Relative to the output folder. */
  files: string[]
  /** What is left to do before every task can be loaded. */
  nextSteps: string[]
  /** With `flow: native`. */
  implementation?: NativeSummary
}

export const projectApi = area('project', {
  /** Floorplans `text` as if it were refab.yaml, and writes nothing. The die is sent ahead as an event. */
  plan: { thread: 'pool', input: z.strictObject({ text: z.string() }), output: returns<Plan, Die>() },
  build: {
    thread: 'pool',
    input: z.strictObject({ output: z.string().optional() }),
    output: returns<BuildResult>(),
  },
})
