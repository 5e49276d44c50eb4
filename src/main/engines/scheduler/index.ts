export {
  PositionAllocator,
  type Allocation,
  type AllocatorSetup,
  type ChoiceOptions,
  type NoRoom,
  type Occupant,
} from './allocator.ts'
export { chooseTemplates } from './choose-templates.ts'
export { planPositions } from './offline/plan-positions.ts'
export type { PlanSetup } from './offline/position-plan.ts'
export { simulateSchedule } from './simulate-schedule.ts'
export { Scheduler, type Decision, type SchedulerSetup, type SchedulerTask } from './scheduler.ts'
