// The adapters of a project's modules, and the room that each takes beside its module.
import type { Adapter } from '#engines/adapters'
import { hierarchyOf } from '#engines/netlist/rtl'
import type { Project } from '#project/project-file.ts'
import { sumResources, type Resources } from '#shared/device/resources.ts'
import { InputError } from '#shared/problems.ts'
import { adaptModules } from '../modules/adapt-modules.ts'
import { projectBus } from '../plan/bus-design.ts'
import type { SizedModule } from '../synthesis/size-modules.ts'

/** A module that was built elsewhere has the ports of that design, which need not suit Refab's bus. */
export function adaptersFor(
  project: Project,
  modules: SizedModule[],
  partitions?: number,
): Map<string, Adapter> {
  const unbuilt = modules.filter(({ name }) => !project.spec.modules[name]!.bitstream)
  try {
    return adaptModules(project, modules, partitions)
  } catch (error) {
    if (!(error instanceof InputError) || unbuilt.length === modules.length) throw error
    return adaptModules(project, unbuilt, partitions)
  }
}

/** `first` was made before the number of partitions was known. Very many of those narrow each module's window. */
export function finalAdapters(
  project: Project,
  modules: SizedModule[],
  first: Map<string, Adapter>,
  partitions: number,
): Map<string, Adapter> {
  const windowBits = (count: number): number => projectBus(project, count).bus.offsetBits
  return windowBits(partitions) === windowBits(1) ? first : adaptersFor(project, modules, partitions)
}

/** A RAM32M holds 32 words of six bits in four LUTs. */
const LUT_RAM = { words: 32, bits: 6, luts: 4 }
/** A LUT of the read multiplexer chooses among four bits, and each stage but the last feeds another. */
const BITS_READ_BY_LUT = 3

/** An estimate, from its registers and memories. */
export function adapterResources({ circuit, registers }: Adapter): Resources {
  const declarations = hierarchyOf(circuit).flatMap((each) => [...each.declarations.values()])
  const stored = declarations.map((declaration): Partial<Resources> => {
    if (declaration.role === 'register')
      return { ff: declaration.width, lut: Math.ceil(declaration.width / 2) }
    if (declaration.role !== 'memory') return {}
    const luts =
      LUT_RAM.luts *
      Math.ceil(declaration.words / LUT_RAM.words) *
      Math.ceil(declaration.width / LUT_RAM.bits)
    return { lut: luts, lutram: luts }
  })
  return sumResources([
    ...stored,
    ...registers.map(({ width }) => ({ lut: Math.ceil(width / BITS_READ_BY_LUT) })),
  ])
}
