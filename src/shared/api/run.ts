import { z } from 'zod'
import { area, returns } from '../contract.ts'
import type { Interval } from '../geometry.ts'

/** What a bus master must write for a task to answer at its address. Addresses are hexadecimal. */
export interface BusStep {
  address: string
  commandAddress: string
  /** Bytes for `commandAddress`. */
  commands: number[]
}

export interface RunStep {
  time: number
  /** An index into the schedule. */
  task: number
  module: string
  /** The task's own, if the schedule gives it one. */
  name?: string
  partition?: string
  /** `resident`: the partition held the module already. `unbuilt`: it has no bitstream and no simulation image. */
  outcome: 'loaded' | 'resident' | 'unbuilt' | 'rejected' | 'waiting' | 'preempted' | 'resumed' | 'finished'
  /** What crossed the configuration port. */
  bytes: number
  /** The task that preempts it. */
  by?: string
  /** The partition that it was saved from, if it resumes in another. */
  from?: string
  bus?: BusStep
  /** The output ports of a simulated task as it finishes, in hexadecimal. */
  outputs?: Record<string, string>
  /** Those of a simulated Circal module's processes as it finishes, in the order of composition. */
  states?: string[]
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
   * Of those frames, where nothing can have changed them: logic and content frames by rising address, each as
   * address and words, big-endian.
   */
  framesSha256?: string
  nextSteps: string[]
  /** The modules ran from simulation images, not from bitstreams. */
  simulated?: true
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
      force: z.boolean().optional(),
    }),
    output: returns<RunResult, RunStep>(),
  },
})
