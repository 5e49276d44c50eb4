// What a run can leave behind: its simulation images with their .ll files, and its snapshots.
import type { Checkpoint } from '#runtime/manager.ts'
import type { RunPlan } from '#runtime/plan.ts'
import { writeStream } from '#engines/xc7/bitstream'
import { legalIdentifiers } from '#engines/base/text'
import type { Snapshot } from '#engines/xc7/context'
import type { JobContext } from '#io/job-context.ts'
import { encodeSnapshot } from '#io/snapshot-file.ts'
import { problemsOf } from '#shared/problems.ts'
import type { GeneratedFiles } from '#io/output-folder.ts'
import { describeTime } from '#shared/run/wording.ts'
import type { PreparedRun } from './prepare.ts'

export function snapshotNamer({ tasks }: RunPlan): (checkpoint: Checkpoint) => string {
  const identifiers = legalIdentifiers(tasks.map(({ label }) => label))
  return ({ task, time }) => `${identifiers[task]}_t${describeTime(time)}`
}

/** After a run has failed, keeps the state of the tasks that it had saved and not yet resumed. */
export async function rescueSnapshots(
  saved: { name: string; snapshot: Snapshot }[],
  output: string,
  { folder, log }: JobContext,
): Promise<void> {
  for (const { name, snapshot } of saved) {
    const path = `${output}/snapshots/${name}.ctx`
    await folder.write(path, encodeSnapshot(snapshot)).then(
      () => log(`The state of a preempted task is kept in ${path}.`),
      (error: unknown) =>
        log(`The state of a preempted task could not be kept: ${problemsOf(error)[0]!.message}`),
    )
  }
}

export function imageFiles({ plan, simulatedModules }: PreparedRun): GeneratedFiles {
  const files: GeneratedFiles = new Map()
  if (simulatedModules.size === 0 || !plan.staticDesign) return files
  files.set('simulation/static.bit', writeStream(plan.staticDesign.bitstream, 'bit'))
  const identifiers = legalIdentifiers([...simulatedModules.keys()])
  for (const [index, simulated] of [...simulatedModules.values()].entries()) {
    for (const { region, bitstream, logicLocations } of typeof simulated === 'string'
      ? []
      : simulated.images) {
      const name = `simulation/${identifiers[index]}_${plan.partitions.find((each) => each.region === region)!.name}`
      files.set(`${name}.bit`, writeStream(bitstream, 'bit'))
      files.set(`${name}.ll`, logicLocations())
    }
  }
  return files
}
