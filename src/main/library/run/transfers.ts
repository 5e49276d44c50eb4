import type { Design } from '#flow/plan/design.ts'
import type { Implementation, PlannedTransfer } from '#runtime/plan.ts'
import { InputError } from '#shared/problems.ts'

/**
 * The transfers of one task of the schedule. On Refab's bus their addresses are offsets in the task's window, and in a
 * design from elsewhere those of a Zynq's processor.
 */
export function planTransfers(
  { project }: Design,
  { system }: Implementation,
  task: number,
): PlannedTransfer[] | undefined {
  const { transfers } = project.spec.schedule?.[task] ?? {}
  if (!transfers?.length) return undefined
  if (!system && !project.device.part.startsWith('xc7z'))
    throw new InputError(
      "transfers need Refab's bus or a Zynq's processor, but this static design has neither.",
      project.atKey('schedule', task, 'transfers'),
    )
  return transfers.map(({ write, value, read, expect }, index) => ({
    address: (write ?? read)!,
    value,
    expected: expect,
    at: project.at('schedule', task, 'transfers', index),
  }))
}
