// The native back end: the slots, every module's templates, and a static design whose clock all of them meet.
import type { Adapter } from '#engines/adapters'
import { timeModule, type ModuleTiming, type SlotArea, type StaticDesign } from '#engines/xc7/slots'
import { findChipMap } from '#io/chip-database.ts'
import type { Folder } from '#io/folder.ts'
import type { Project } from '#project/project-file.ts'
import type { Job } from '#shared/job.ts'
import { InputError, errorAt, warningAt, type Problem } from '#shared/problems.ts'
import type { SizedModule } from '../synthesis/size-modules.ts'
import { staticNetlist } from '../system/netlists.ts'
import { divisorFor, planSystem, type SystemPlan } from '../system/system-plan.ts'
import { socketsOf } from './area.ts'
import { buildTemplates, type FirmTemplate, type TemplateSetup } from './module-templates.ts'
import { buildStaticDesign } from './static-design.ts'
import { TemplatePool } from './template-pool.ts'

/** What a cable may drive TCK at. */
const TCK_MHZ = 30

export interface NativeModule {
  templates: FirmTemplate[]
  /** At the worst position of its worst template. Absent if it is not routed. */
  timing?: ModuleTiming
}

export interface NativeBuild {
  area: SlotArea
  system: SystemPlan
  modules: Map<string, NativeModule>
  /** Absent where the unrouted back end stands in. */
  staticDesign?: StaticDesign
}

const isScanClock = ({ name }: { name: string }): boolean => /BSCAN|tck/i.test(name)

/** The least period of the bus's clock in the static design alone. The divider's own few paths are on another clock. */
export function staticPeriodNs({ timing }: StaticDesign): number {
  return Math.max(
    0,
    ...timing.clocks.filter((clock) => !isScanClock(clock)).map(({ minPeriodNs }) => minPeriodNs),
  )
}

function timeModules(
  staticDesign: StaticDesign,
  templates: Map<string, FirmTemplate[]>,
): NativeBuild['modules'] {
  return new Map(
    [...templates].map(([name, own]) => {
      const timings = own.map(({ routed, positions }) => timeModule(staticDesign, routed!, positions))
      const [slowest] = timings.toSorted((a, b) => b.minPeriodNs - a.minPeriodNs)
      const holds = timings.flatMap(({ worstHoldSlackNs }) => worstHoldSlackNs ?? [])
      return [
        name,
        {
          templates: own,
          timing: { ...slowest!, worstHoldSlackNs: holds.length > 0 ? Math.min(...holds) : null },
        },
      ]
    }),
  )
}

/** No slower clock cures these. */
function checkHold(project: Project, { staticDesign, modules }: NativeBuild): void {
  const tooQuick = (what: string, slack: number): string =>
    `A path of ${what} is ${-slack} ns too quick, which no slower clock cures. This is a fault in Refab's routing.`
  const problems: Problem[] = [
    ...staticDesign!.timing.clocks.flatMap(({ worstHoldSlackNs }) =>
      worstHoldSlackNs < 0 ? errorAt({}, tooQuick('the static design', worstHoldSlackNs)) : [],
    ),
    ...[...modules].flatMap(([name, { timing }]) => {
      const slack = timing!.worstHoldSlackNs ?? 0
      return slack < 0 ? errorAt(project.atKey('modules', name), tooQuick(name, slack)) : []
    }),
  ]
  if (problems.length > 0) throw new InputError(problems)
}

function warnOfStaticDesign({ timing, warnings }: StaticDesign, job: Job): void {
  for (const message of warnings) job.warn(warningAt({}, message))
  for (const { minPeriodNs } of timing.clocks.filter(isScanClock)) {
    if (minPeriodNs > 1000 / TCK_MHZ)
      job.warn(warningAt({}, `The bridge takes a TCK of at most ${Math.floor(1000 / minPeriodNs)} MHz.`))
  }
}

/** What needs the longest period. */
function slowestPart({ staticDesign, modules }: NativeBuild): { name: string; periodNs: number } {
  const parts = [...modules].map(([name, { timing }]) => ({ name, periodNs: timing!.minPeriodNs }))
  return parts.reduce((slowest, each) => (each.periodNs > slowest.periodNs ? each : slowest), {
    name: 'the static design',
    periodNs: staticPeriodNs(staticDesign!),
  })
}

/** While other threads route, this one synthesises the wrappers and then the static design. */
async function buildAllTemplates(
  setup: Omit<TemplateSetup, 'pool'>,
  modules: SizedModule[],
  job: Job,
): Promise<Map<string, FirmTemplate[]>> {
  const { folder, project, system } = setup
  const pool = new TemplatePool(job.signal)
  const building = modules.map(
    async (module) => [module.name, await buildTemplates({ ...setup, pool }, module, job)] as const,
  )
  const synthesising = Promise.race(building).then(async () => {
    if (pool.isBusy) await staticNetlist(folder, project, system, job)
  })
  // Every job must end before its thread does, and the fault that is reported must not depend on which ended first.
  await Promise.allSettled([...building, synthesising])
  await pool.close()
  return new Map(await Promise.all(building))
}

export interface NativeRequest {
  area: SlotArea
  modules: SizedModule[]
  adapters: Map<string, Adapter>
  /** False gives only the shapes and their positions, as there are with no chip database. */
  routes: boolean
}

export async function buildNative(
  folder: Folder,
  project: Project,
  request: NativeRequest,
  job: Job,
): Promise<NativeBuild> {
  const { area, adapters } = request
  const routes = request.routes && !!findChipMap(project.device)
  const systemWith = (divisor: number): Promise<SystemPlan> =>
    planSystem(folder, project, { adapters, sockets: socketsOf(project, area), divisor }, job)
  let system = await systemWith(divisorFor(project, project.spec.bus.clockMHz))
  const wantedMHz = system.clockMHz

  const templates = await buildAllTemplates({ folder, project, area, system, routes }, request.modules, job)
  if (!routes)
    return { area, system, modules: new Map([...templates].map(([name, own]) => [name, { templates: own }])) }

  let reason: string | undefined
  async function slowDownFor(name: string, periodNs: number): Promise<void> {
    reason = `${name} reaches only ${(1000 / periodNs).toFixed(1)} MHz`
    system = await systemWith(Math.max(divisorFor(project, 1000 / periodNs), system.settings.divisor + 1))
  }
  // A module's own paths are known before the static design is built, which spares building that twice.
  for (const [name, own] of templates) {
    const periodNs = Math.max(
      0,
      ...own.flatMap(({ routed }) => routed!.timing.clocks.map(({ minPeriodNs }) => minPeriodNs)),
    )
    if (periodNs > 1000 / system.clockMHz) await slowDownFor(name, periodNs)
  }
  // Each round divides the oscillator further, so this ends.
  for (;;) {
    const staticDesign = await buildStaticDesign(folder, project, area, system, job)
    const build = { area, system, staticDesign, modules: timeModules(staticDesign, templates) }
    const { name, periodNs } = slowestPart(build)
    if (periodNs <= 1000 / system.clockMHz) {
      checkHold(project, build)
      warnOfStaticDesign(staticDesign, job)
      const slowed = `the clock is ${Number(system.clockMHz.toFixed(2))} MHz and not ${wantedMHz}, since ${reason}. Set bus.clockMHz to accept that.`
      if (reason) job.warn(warningAt(project.at('bus', 'clockMHz'), slowed))
      return build
    }
    await slowDownFor(name, periodNs)
  }
}
