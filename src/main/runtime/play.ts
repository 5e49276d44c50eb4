// Plays a schedule from its start to its end.
import type { RunResult, RunStep } from '#shared/api/run.ts'
import { thenRestarting } from '#board/clock.ts'
import { RunTimeManager, type Board, type RunObserver } from './manager.ts'
import type { RunPlan } from './plan.ts'

export async function playSchedule(
  board: Board,
  plan: RunPlan,
  observer: RunObserver,
): Promise<Pick<RunResult, 'steps' | 'verified' | 'framesSha256' | 'tasks' | 'executed'>> {
  const steps: RunStep[] = []
  const step = (taken: RunStep): void => {
    steps.push(taken)
    observer.step(taken)
  }
  const manager = new RunTimeManager(board, plan, { ...observer, step })
  await thenRestarting(
    async () => {
      await manager.start()
      await manager.advanceTo(Infinity)
    },
    () => manager.end(),
  ).catch((error: unknown) => {
    if (!board.model) manager.describeBoard().forEach((line) => observer.log(line))
    throw error
  })
  const { executes, partitions } = manager
  return {
    steps,
    ...(await partitions.verify(executes)),
    ...(executes && { executed: true }),
    ...(plan.managed && { tasks: manager.report() }),
  }
}
