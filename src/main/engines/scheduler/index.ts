export { rehearse } from './rehearse.ts'
export { Scheduler, type Decision, type SchedulerSetup, type Tenant } from './scheduler.ts'
