import { z } from 'zod'
import { area, returns } from '../contract.ts'
import type { Interval } from '../geometry.ts'
import type { PinLevel } from '../run/console.ts'

/** What the manager writes to connect or isolate a task. Addresses are hexadecimal. */
export interface BusStep {
  address: string
  commandAddress: string
  /** Bytes for `commandAddress`. */
  commands: number[]
}

/** Bits that are unknown read as 0, and are set in `unknownBits`. */
export interface WordRead {
  /** In hexadecimal. */
  address: string
  value: number
  unknownBits?: number
}

export interface RunStep {
  time: number
  /** An index into the schedule. */
  task: number
  module: string
  /** The task's own, if the schedule gives it one. */
  name?: string
  partition?: string
  /**
   * `resident`: the partition held the module already. `unbuilt`: it has no bitstream and no simulation image.
   * `lifted`: it is saved to make room, and resumes elsewhere at once.
   */
  outcome:
    | 'loaded'
    | 'resident'
    | 'unbuilt'
    | 'rejected'
    | 'waiting'
    | 'preempted'
    | 'lifted'
    | 'resumed'
    | 'finished'
  /** What crossed the configuration port. */
  bytes: number
  /** The task that it makes way for. */
  by?: string
  /** The partition that it was saved from, if it resumes in another. */
  from?: string
  bus?: BusStep
  /** The output ports of a simulated task as it finishes, in hexadecimal. */
  outputs?: Record<string, string>
  /** Those of a simulated Circal module's processes as it finishes, in the order of composition. */
  states?: string[]
  /** What the task's transfers read at this step. */
  reads?: WordRead[]
  /** Where routed logic executes: the design's outputs that have changed since the step before. "z" is one let go. */
  pins?: Record<string, PinLevel>
}

export interface TaskReport {
  name: string
  module: string
  priority: number
  arrival: number
  state: 'due' | 'waiting' | 'running' | 'preempted' | 'finished' | 'rejected'
  /** Where and when it ran, and with no partition, when it waited. */
  spans: (Interval & { partition?: string })[]
  /** Its base address on the bus, in hexadecimal. */
  address?: string
  outputs?: Record<string, string>
  states?: string[]
  /** Captured as it finished, by name, in hexadecimal. */
  registers?: Record<string, string>
}

export interface RunResult {
  board: string
  part: string
  staticLoaded: boolean
  steps: RunStep[]
  /**
   * The board's frames were read back at the end, and equal the static design with the partials over it. Cells
   * that a capture or the running logic may have changed are not compared.
   */
  verified: boolean
  /**
   * Of those frames, for a series of loads on a virtual board: logic and content frames by rising address, each as
   * address and words, big-endian. Memory that running logic has written counts as it was loaded.
   */
  framesSha256?: string
  nextSteps: string[]
  /** Absent for Vivado's flow. */
  flow?: 'native'
  /** The modules ran from simulation images, not from bitstreams. */
  simulated?: true
  /** A virtual board executed the logic of the bitstreams, which needs the chip database. */
  executed?: true
  /** For a run that simulates or may preempt, in the schedule's order. */
  tasks?: TaskReport[]
  /** What was written to the output folder, if one was named. */
  files?: string[]
}

export const runApi = area('run', {
  play: {
    thread: 'pool',
    input: z.strictObject({
      board: z.string().optional(),
      output: z.string().optional(),
      /** The build's output folder, in which Vivado may have left its results. */
      built: z.string().optional(),
      force: z.boolean().optional(),
    }),
    output: returns<RunResult, RunStep>(),
  },
})
