// What dfx.tcl synthesises and implements, and a checksum of each input. The script is written from this plan, and
// Vivado's results are judged against it.
import { crc32 } from 'node:zlib'
import { partitionCell } from '#engines/floorplan/die'
import type { Folder } from '#io/folder.ts'
import type { GeneratedFiles } from '#io/output-folder.ts'
import type { Project } from '#project/project-file.ts'
import type { Partition } from '#shared/floorplan/types.ts'
import type { BusSources } from '../build/bus.ts'
import { listReconfigurableModules, type ReconfigurableModule } from '../build/stage.ts'
import { writeConstraints, type Design } from '../plan/design.ts'
import type { ListedSource } from '../synthesis/verilog-sources.ts'
import type { DfxInput } from './run-record.ts'
import { SourceFiles, kindByName, type VivadoSource } from './source-files.ts'

const FLOORPLAN = 'floorplan.xdc'

export interface Synthesis {
  /** Of its checkpoint. */
  name: string
  top: string
  sources: VivadoSource[]
  /** As NAME=VALUE. */
  generics: string[]
}

/** One run of place and route. */
export interface Configuration {
  name: string
  variants: ReconfigurableModule[]
  /** The partitions that have no module left to implement. */
  idle: Partition[]
}

export interface DfxPlan {
  staticDesign: Synthesis
  modules: Synthesis[]
  configurations: Configuration[]
  constraints: VivadoSource[]
  scopedConstraints: { module: string; file: string }[]
  cellPrefix: string
  inputs: DfxInput[]
}

/** What the build generates of the static design and the wrappers. */
export interface GeneratedDesign {
  files: GeneratedFiles
  sources: BusSources
}

const CARRIAGE_RETURN = 0x0d

/** CRC-32, which Tcl can work out too. Carriage returns are left out, since a checkout may add or remove them. */
export function checksumOf(content: string | Uint8Array): string {
  const bytes = Buffer.from(content)
  const counted = bytes.includes(CARRIAGE_RETURN) ? bytes.filter((byte) => byte !== CARRIAGE_RETURN) : bytes
  return crc32(counted).toString(16).padStart(8, '0')
}

/** As few as the busiest partition has modules. The first fixes the static routing, so it gets the largest of each. */
function planConfigurations(design: Design): Configuration[] {
  const { partitions } = design.floorplan
  const variants = listReconfigurableModules(design).sort(
    (a, b) => (b.module.resources?.lut ?? 0) - (a.module.resources?.lut ?? 0),
  )
  const queues = partitions.map((each) => variants.filter(({ partition }) => partition === each))
  return Array.from({ length: Math.max(1, ...queues.map((queue) => queue.length)) }, (_, round) => ({
    name: `configuration_${round}`,
    variants: queues.flatMap((queue) => queue[round] ?? []),
    idle: partitions.filter((_, index) => !queues[index]![round]),
  }))
}

const SIZED_LITERAL = /^\d*'s?[bodh][\da-f_]+$/i

/** synth_design takes values in Verilog's form, even for a VHDL boolean (UG835). */
function genericOf([name, value]: [string, number | string | boolean]): string {
  if (typeof value === 'boolean') return `${name}=1'b${Number(value)}`
  if (typeof value === 'string') return `${name}=${SIZED_LITERAL.test(value) ? value : JSON.stringify(value)}`
  // A number with no size has only 32 bits.
  return Number.isInteger(value) && value >= 2 ** 31 ? `${name}=64'd${value}` : `${name}=${value}`
}

const generatedSource = (path: string): VivadoSource => ({ path, isGenerated: true, kind: kindByName(path) })

const listedAt = (project: Project, paths: string[] | undefined, ...keys: string[]): ListedSource[] =>
  (paths ?? []).map((path, index) => ({ path, at: project.at(...keys, index) }))

async function planModules(design: Design, bus: BusSources, userFiles: SourceFiles): Promise<Synthesis[]> {
  const { project } = design
  const sourcesByModule = new Map<string, VivadoSource[]>()
  const variants = listReconfigurableModules(design)
  for (const { name, generatedSources } of new Set(variants.map(({ module }) => module))) {
    const listed = listedAt(project, project.spec.modules[name]!.sources, 'modules', name, 'sources')
    const sources = generatedSources
      ? [...generatedSources.keys()].map(generatedSource)
      : await userFiles.add(listed)
    sourcesByModule.set(name, sources)
  }
  return variants.map((variant) => ({
    name: variant.id,
    top: partitionCell(variant.partition),
    sources: [
      ...sourcesByModule.get(variant.module.name)!,
      ...[bus.wrapperOf(variant)].flat().map(generatedSource),
    ],
    generics: [],
  }))
}

export async function planDfx(folder: Folder, design: Design, generated: GeneratedDesign): Promise<DfxPlan> {
  const { project } = design
  const { system } = project.spec
  const bus = generated.sources
  const { scopedConstraints = [], cellPrefix = '' } = bus
  const userFiles = new SourceFiles(folder)

  const staticDesign = {
    name: 'static_synthesised',
    top: bus.top,
    sources: [
      ...bus.staticFiles.map(generatedSource),
      ...(await userFiles.add(listedAt(project, system?.sources, 'system', 'sources'))),
    ],
    // Static logic below Refab's top gets its parameters at its instance.
    generics: bus.top === system?.top ? Object.entries(system.parameters ?? {}).map(genericOf) : [],
  }
  const modules = await planModules(design, bus, userFiles)
  const constraints = [
    ...[FLOORPLAN, ...bus.constraints].map(generatedSource),
    ...(await userFiles.add(listedAt(project, system?.constraints, 'system', 'constraints'))),
  ]

  const contents: GeneratedFiles = new Map([
    ...generated.files,
    ...design.modules.flatMap(({ generatedSources }) => [...(generatedSources ?? [])]),
    [FLOORPLAN, writeConstraints(design)],
  ])
  const read = [...staticDesign.sources, ...modules.flatMap(({ sources }) => sources), ...constraints]
  const generatedPaths = new Set([
    ...read.filter(({ isGenerated }) => isGenerated).map(({ path }) => path),
    ...scopedConstraints.map(({ file }) => file),
  ])
  const inputs: DfxInput[] = []
  for (const name of generatedPaths) {
    const content = contents.get(name)
    if (content === undefined) throw new Error(`dfx.tcl is to read ${name}, which the build does not write`)
    inputs.push({ origin: 'generated', name, checksum: checksumOf(content) })
    // A parameter's value may name a memory file.
    if (typeof content === 'string') await userFiles.addNamedIn('wrapper.v', content)
  }
  await userFiles.addNamedIn('generics.v', staticDesign.generics.join('\n'))
  for (const [name, content] of userFiles.contents)
    inputs.push({ origin: 'source', name, checksum: checksumOf(content) })
  const settings = [project.fullName, staticDesign, modules, constraints, scopedConstraints]
  inputs.push({ origin: 'settings', name: 'refab.yaml', checksum: checksumOf(JSON.stringify(settings)) })

  const configurations = planConfigurations(design)
  return { staticDesign, modules, configurations, constraints, scopedConstraints, cellPrefix, inputs }
}
