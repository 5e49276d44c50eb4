// The static design of a native project, placed and routed around its slots.
import type { Bit } from '#engines/netlist/core'
import { CellError } from '#engines/xc7/pack'
import { readPinConstraints } from '#engines/xc7/periphery'
import { implementStatic, type SlotArea, type StaticDesign } from '#engines/xc7/slots'
import { requireChipMap } from '#io/chip-database.ts'
import type { Folder } from '#io/folder.ts'
import { XDC_LIMIT } from '#project/floorplan-settings.ts'
import { pinConstraints } from '#project/board-pins.ts'
import type { Project } from '#project/project-file.ts'
import type { Job } from '#shared/job.ts'
import { InputError, isError, rethrowAt } from '#shared/problems.ts'
import { boxOfType, staticNetlist } from '../system/netlists.ts'
import { oscillatorMHz, type SystemPlan } from '../system/system-plan.ts'
import { SEED, socketOf } from './module-templates.ts'
import { cachedStage } from './stored.ts'

const STAGES = { pack: 'Packing', place: 'Placing', route: 'Routing', encode: 'Encoding' }

/** Refab's pins, and after them the user's constraints, as one text. */
async function constraintsOf(folder: Folder, project: Project, { pinned }: SystemPlan): Promise<string> {
  const own = pinConstraints(
    { ...project.board!, configVoltage: undefined },
    pinned.map(({ text, pin }) => ({ port: text, pin })),
  )
  const theirs = (project.spec.system?.constraints ?? []).map((path, index) =>
    folder
      .readText(path, XDC_LIMIT)
      .catch((error: unknown) => rethrowAt(error, project.at('system', 'constraints', index))),
  )
  return [own, ...(await Promise.all(theirs))].join('\n')
}

export async function buildStaticDesign(
  folder: Folder,
  project: Project,
  area: SlotArea,
  system: SystemPlan,
  job: Job,
): Promise<StaticDesign> {
  const { device, packageName } = project
  const netlist = await staticNetlist(folder, project, system, job)
  const constraints = await constraintsOf(folder, project, system)
  const periodNs = 1000 / system.clockMHz
  const key = [device.part, packageName, netlist, constraints, area, periodNs]
  return cachedStage('static-designs', key, () => {
    const map = requireChipMap(device, 'Placing and routing')
    const { pins, problems } = readPinConstraints(constraints, netlist, map, packageName!)
    const errors = problems
      .filter(isError)
      .map(({ severity, message }) => ({ ...project.atKey('system'), severity, message }))
    if (errors.length > 0) throw new InputError(errors)

    const oscillator = system.pinned.find(({ pin }) => pin === project.board!.clock)
    const periods = new Map<Bit, number>()
    if (oscillator) periods.set(netlist.ports[oscillator.port]!.bits[0]!, 1000 / oscillatorMHz(project))
    const gate = Object.entries(netlist.cells).find(
      ([name, { type }]) => type === 'BUFGCE' && name.endsWith('clocks.gate'),
    )
    if (system.settings.divisor > 1) periods.set(gate![1].connections.I![0]!, periodNs)
    try {
      return implementStatic(map, netlist, {
        ...{ area, pins, periods, periodNs, packageName: packageName!, socket: socketOf(system), seed: SEED },
        slotCells: system.sockets.map(({ cell }) => boxOfType(netlist, cell)!),
        progress(stage, fraction) {
          job.signal.throwIfAborted()
          job.progress(`${STAGES[stage]} the static design`, fraction)
        },
      })
    } catch (error) {
      if (!(error instanceof CellError)) throw error
      throw new InputError(`The static design cannot be built: ${error.message}`, project.atKey('system'))
    }
  })
}
