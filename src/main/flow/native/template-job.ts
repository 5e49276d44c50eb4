// One module in one shape, as a job that any thread can do.
import type { Netlist } from '#engines/netlist/core'
import { implementModule, isTooTight, type ModuleOptions, type Template } from '#engines/xc7/slots'
import { requireDatabase } from '#io/chip-database.ts'
import { InputError } from '#shared/problems.ts'

export interface TemplateJob {
  netlist: Netlist
  options: Omit<ModuleOptions, 'progress'>
}

/** `tight` says why another shape may do, and `refused` why none will. */
export type TemplateOutcome = { template: Template } | { tight: string } | { refused: string }

export function runTemplateJob({ netlist, options }: TemplateJob, signal?: AbortSignal): TemplateOutcome {
  const database = requireDatabase('Placing and routing')
  try {
    return {
      template: implementModule(database, netlist, { ...options, progress: () => signal?.throwIfAborted() }),
    }
  } catch (error) {
    if (isTooTight(error)) return { tight: (error as Error).message }
    if (error instanceof InputError) return { refused: error.message }
    throw error
  }
}
