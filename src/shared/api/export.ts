import { z } from 'zod'
import { DESTINATIONS } from '../bitstream/types.ts'
import { area, returns } from '../contract.ts'

export interface Exported {
  files: string[]
}

const toFile = { output: z.string(), for: z.enum(DESTINATIONS).optional() }

/** Parts of a native build, which is first brought up to date. */
export const exportApi = area('export', {
  staticDesign: { thread: 'pool', input: z.strictObject(toFile), output: returns<Exported>() },
  /** The partial of a module whose first slot is `at`. */
  module: {
    thread: 'pool',
    input: z.strictObject({ name: z.string(), at: z.int().min(0), ...toFile }),
    output: returns<Exported>(),
  },
  /** The routed bus macro, as FASM. */
  bus: { thread: 'pool', input: z.strictObject({ output: z.string() }), output: returns<Exported>() },
  firmware: { thread: 'pool', input: z.strictObject({ output: z.string() }), output: returns<Exported>() },
})
