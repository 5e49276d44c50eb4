// What a project asks for that the chosen board will not do.
import type { Board } from '#runtime/manager.ts'
import type { RunPlan } from '#runtime/plan.ts'
import type { Design } from '#flow/plan/design.ts'
import { requireChipMap } from '#io/chip-database.ts'
import { VIRTUAL_BOARD } from '#shared/board/address.ts'
import type { Job } from '#shared/job.ts'
import { InputError, warningAt } from '#shared/problems.ts'

/** Warns of what is left undone, and refuses transfers, since a run without them would check nothing. */
export function checkBoardLimits(
  { project, staticDesign, native }: Design,
  { simulated, system, tasks }: RunPlan,
  { model, bench }: Board,
  job: Job,
): void {
  const [transfer] = tasks.flatMap(({ transfers = [] }) => transfers)
  if (transfer && !system && !bench)
    throw new InputError(
      'in a design from elsewhere, transfers are played only on a virtual board.',
      transfer.at,
    )
  if (transfer && model && !simulated) requireChipMap(project.device, 'Playing transfers')

  const unheeded = !model
    ? `are driven only on the board ${VIRTUAL_BOARD}.`
    : (staticDesign || native) && !simulated
      ? 'are not driven, since the ports of a routed module have no names. Use transfers, which reach it through the bus.'
      : undefined
  for (const key of ['inputs', 'events'] as const) {
    const task =
      project.spec.schedule?.findIndex((each, index) => each[key] && !tasks[index]!.transfers) ?? -1
    if (unheeded && task >= 0) job.warn(warningAt(project.at('schedule', task, key), `${key} ${unheeded}`))
  }
}
