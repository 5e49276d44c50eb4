// Lets tasks of Circal modules be driven and read in Circal's own terms, events and states.
import type { PlannedTask } from '#runtime/plan.ts'
import { wishboneMaster, type WishboneMaster } from '#engines/circal'
import { readSystem, readTrace } from '#io/circal-files.ts'
import type { Project } from '#project/project-file.ts'
import { InputError, rethrowAt, warningAt } from '#shared/problems.ts'
import type { JobContext } from '#io/job-context.ts'

/** A write takes two cycles, its strobe and its acknowledgement. The bus is idle after the last. */
function inputsFor(writes: ReturnType<WishboneMaster['offer']>): PlannedTask['inputs'] {
  const column = (valueOf: (write: (typeof writes)[number]) => number | bigint) => [
    ...writes.flatMap((write) => [valueOf(write), 0]),
    0,
  ]
  const strobes = column(() => 1)
  return {
    stb_i: strobes,
    we_i: strobes,
    adr_i: column(({ address }) => address),
    dat_i: column(({ data }) => data),
  }
}

/** `tasks` are in the schedule's order. With `overBus`, events are written through the bus and not onto the ports. */
export async function withCircalTerms(
  project: Project,
  tasks: PlannedTask[],
  { cyclesPerUnit, overBus }: { cyclesPerUnit: number; overBus: boolean },
  context: JobContext,
): Promise<PlannedTask[]> {
  const { spec } = project
  const result = [...tasks]
  for (const [module, { circal, top }] of Object.entries(spec.modules)) {
    // Its warnings were given when it was sized.
    const system = circal && (await readSystem(context.folder, circal, top, { ...context, warn() {} }))
    const master = system && wishboneMaster(system, spec.bus.dataWidth)
    for (const [index, task] of tasks.entries()) {
      if (task.module !== module) continue
      if (master) result[index] = { ...task, statesFrom: master.states }
      const trace = spec.schedule?.[index]!.events
      if (trace === undefined) continue
      const at = project.at('schedule', index, 'events')
      if (!system || !master)
        throw new InputError(`${module} is not a Circal module, so give it inputs, not events.`, at)
      const steps = await readTrace(context.folder, trace, system, context).catch((error: unknown) =>
        rethrowAt(error, at),
      )
      const writes = steps.flatMap(master.offer)
      if (overBus) {
        result[index]!.transfers = writes.map(({ address, data }) => ({ address, value: Number(data), at }))
        continue
      }
      Object.assign(result[index]!, { inputs: inputsFor(writes), inputsOnce: true })
      // The first cycle is the reset, and the last write needs no acknowledgement.
      const [needed, given] = [2 * writes.length, Math.round((task.end - task.start) * cyclesPerUnit)]
      if (needed > given)
        context.warn(warningAt(at, `${trace} takes ${needed} cycles, but the task ends after ${given}.`))
    }
  }
  return result
}
