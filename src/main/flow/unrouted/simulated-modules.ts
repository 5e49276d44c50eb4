// A simulation image of each module, in its wrapper, for each footprint that it may be loaded into.
import type { Snapshot } from '#engines/xc7/context'
import { initialState } from '#runtime/partitions.ts'
import type { ModuleImage } from '#runtime/plan.ts'
import { simulationImage, type SimulationImage } from './simulation-image.ts'
import { areAlike } from '#engines/xc7/bitstream'
import {
  OWN_PORT,
  SOCKET_CLOCK,
  lowerNetlist,
  withStateOf,
  wrapForSimulation,
  type ImageContents,
} from '#engines/xc7/unrouted'
import { didYouMean, listOf } from '#engines/base/text'
import type { Folder } from '#io/folder.ts'
import type { Design } from '../plan/design.ts'
import { netlistOf, type SizedModule } from '../synthesis/size-modules.ts'
import { wrapperNetlist } from '../system/netlists.ts'
import type { Region } from '#shared/geometry.ts'
import type { Job } from '#shared/job.ts'
import { InputError, errorAt, type Problem } from '#shared/problems.ts'

type Image = ModuleImage & SimulationImage

export class SimulatedModule {
  /** Those that have been asked for. */
  readonly images: Image[] = []
  readonly #design: Design
  readonly #name: string
  readonly #circuit: ImageContents

  constructor(design: Design, name: string, circuit: ImageContents) {
    this.#design = design
    this.#name = name
    this.#circuit = circuit
  }

  /** It may be for another region of the same footprint. Throws as `simulationImage` does. */
  imageFor(region: Region): Image {
    const { device, atKey } = this.#design.project
    const known = this.images.find((image) => areAlike(device, image.region, region))
    if (known) return known
    const module = this.#name
    const named = { module, region, file: `the simulation image of ${module}`, at: atKey('modules', module) }
    this.images.push({ ...simulationImage(device, region, this.#circuit), ...named })
    return this.images.at(-1)!
  }

  /** The same state in another region, whose columns may be of other kinds. */
  moveState(saved: Snapshot, region: Region): Snapshot {
    return withStateOf(saved, initialState(this.imageFor(region), region), this.#circuit.wiring)
  }

  /** Those of the schedule's `inputs`. */
  inputFaults(): Problem[] {
    const { project } = this.#design
    const module = this.#name
    const ports = new Map(
      this.#circuit.wiring.inputs.flatMap(({ name, nets }) =>
        name.startsWith(OWN_PORT) ? [[name.slice(OWN_PORT.length), nets.length]] : [],
      ),
    )
    return (project.spec.schedule ?? []).flatMap((task, index) =>
      Object.entries(task.module === module ? (task.inputs ?? {}) : {}).flatMap(([port, values]) => {
        const width = ports.get(port)
        const tooLarge = values.find((value) => value >= 2 ** (width ?? 0))
        if (width === undefined) {
          const hint =
            didYouMean(port, ports.keys()) || (ports.size > 0 ? ` It has ${listOf([...ports.keys()])}.` : '')
          return errorAt(
            project.atKey('schedule', index, 'inputs', port),
            `${module} has no input ${port} to drive.${hint}`,
          )
        }
        if (tooLarge === undefined) return []
        const at = project.at('schedule', index, 'inputs', port)
        return errorAt(at, `${port} takes values up to ${2 ** width - 1}, but is given ${tooLarge}.`)
      }),
    )
  }
}

/** Throws an InputError whose message completes "It cannot be simulated, because …". */
export async function simulateModule(
  folder: Folder,
  design: Design,
  module: SizedModule,
  job: Job,
): Promise<SimulatedModule> {
  const { project, system } = design
  const { name, sizedBy } = module
  if (!system.adapters.has(name))
    throw new InputError(`it is sized by ${sizedBy}, and has no sources to synthesise`)
  const netlist = await netlistOf(folder, project, module, job).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error
    throw new InputError(`it does not synthesise: ${error.message.replace(/\.$/, '')}`)
  })
  const { wrapper, box } = await wrapperNetlist(system, name, job)
  return new SimulatedModule(
    design,
    name,
    lowerNetlist(wrapForSimulation(wrapper, box, netlist!, SOCKET_CLOCK)),
  )
}
