import type { Netlist } from '#engines/netlist/core'
import type { ModuleSummary } from '#shared/api/project.ts'
import type { Job } from '#shared/job.ts'
import { InputError, rethrowAt, warningAt, type Problem } from '#shared/problems.ts'
import { RESOURCE_NAMES, shortages } from '#shared/device/resources.ts'
import { listOf } from '#engines/base/text'
import type { Folder } from '#io/folder.ts'
import type { Project } from '#project/project-file.ts'
import { circalSource } from './circal-source.ts'
import { findCore } from './module-core.ts'
import { readSources, synthesiseSources, type SourceFacts } from './module-sources.ts'
import { netlistCore, netlistResources } from './netlist-resources.ts'
import { synthesise } from './synthesis.ts'
import { parseUtilizationReport } from '#io/utilization-report.ts'

export interface SizedModule extends ModuleSummary, SourceFacts {
  netlist?: Netlist
  /** Verilog that Refab wrote for it, by path inside the output folder. */
  generatedSources?: Map<string, string>
}

type Generated = Awaited<ReturnType<typeof circalSource>>

function synthesiseGenerated(
  path: string,
  text: string,
  top: string,
  name: string,
  job: Job,
): Promise<Netlist> {
  return synthesise([{ name: 'circal.v', path, text, compiled: true }], top, name, job)
}

/** The most trustworthy size wins: the user's own word, then Vivado's, then Yosys's estimate. */
async function sizeModule(
  folder: Folder,
  project: Project,
  name: string,
  generated: Generated | undefined,
  job: Job,
): Promise<SizedModule> {
  const { resources, report, sources } = project.spec.modules[name]!
  const at = (...path: (string | number)[]) => project.at('modules', name, ...path)
  const here = project.atKey('modules', name)

  async function readFacts(): Promise<SourceFacts> {
    if (generated)
      return { core: { name: generated.top, ports: findCore([generated], generated.top)?.ports } }
    return sources ? readSources(folder, project, name, job) : {}
  }
  async function synthesiseAll(): Promise<SourceFacts & { netlist: Netlist }> {
    if (!generated) return synthesiseSources(folder, project, name, job)
    const { path, text, top } = generated
    const netlist = await synthesiseGenerated(path, text, top, name, job).catch((error: unknown) =>
      rethrowAt(error, here),
    )
    return { netlist, core: netlistCore(netlist) }
  }

  if (resources)
    return {
      name,
      sizedBy: 'resources',
      resources: { ...resources, lut: Math.max(resources.lut, resources.lutram) },
      ...(await readFacts()),
    }
  if (report) {
    const text = await folder.readText(report).catch((error: unknown) => rethrowAt(error, at('report')))
    const parsed = parseUtilizationReport(text, report)
    if (parsed.part && !/^(x[caq])?7/.test(parsed.part)) {
      job.warn(
        warningAt(
          at('report'),
          `${report} is for ${parsed.part}, so its counts may not hold on a 7-series part.`,
        ),
      )
    }
    return { name, sizedBy: 'report', resources: parsed.resources, ...(await readFacts()) }
  }
  if (!generated && !sources) return { name, sizedBy: 'bitstream' }
  const facts = await synthesiseAll()
  if (Object.keys(facts.netlist.cells).length === 0)
    job.warn(warningAt(here, `${name} has no logic after synthesis: each output is a constant or an input.`))
  return { name, sizedBy: 'synthesis', resources: netlistResources(facts.netlist), ...facts }
}

/**
 * Synthesises a module whose size is stated, when its netlist is needed after all. The netlist's ports have the names
 * of `module.core`. Undefined for a module with no sources.
 */
export async function netlistOf(
  folder: Folder,
  project: Project,
  { name, netlist, core, generatedSources }: SizedModule,
  job: Job,
): Promise<Netlist | undefined> {
  if (netlist) return netlist
  const [generated] = generatedSources ?? []
  if (generated) return synthesiseGenerated(...generated, core!.name, name, job)
  if (!project.spec.modules[name]!.sources) return undefined
  const { netlist: made, vhdl } = await synthesiseSources(folder, project, name, job)
  if (!vhdl || !core?.ports) return made
  // VHDL's text is read in lower case, but GHDL keeps the case of the declaration.
  const spellings = new Map(core.ports.map((port) => [port.name.toLowerCase(), port.name]))
  const ports = Object.entries(made.ports).map(
    ([port, bits]) => [spellings.get(port.toLowerCase()) ?? port, bits] as const,
  )
  return { ...made, top: core.name, ports: Object.fromEntries(ports) }
}

function checkFitsChip({ device, atKey }: Project, { name, resources }: SizedModule): void {
  const lacking = resources ? shortages(resources, device.capacity) : []
  if (!resources || lacking.length === 0) return
  const needs = listOf(lacking.map((kind) => `${resources[kind]} ${RESOURCE_NAMES[kind]}`))
  const has = listOf(lacking.map((kind) => device.capacity[kind]))
  throw new InputError(
    `${name} is larger than the chip: it needs ${needs}, but ${device.part} has ${has}.`,
    atKey('modules', name),
  )
}

/** Reports the faults of all modules together. */
export async function sizeModules(folder: Folder, project: Project, job: Job): Promise<SizedModule[]> {
  const modules: SizedModule[] = []
  const problems: Problem[] = []
  const generatedPaths = new Map<string, string>()
  for (const [name, { circal }] of Object.entries(project.spec.modules)) {
    try {
      const generated = circal ? await circalSource(folder, project, name, generatedPaths, job) : undefined
      const module = await sizeModule(folder, project, name, generated, job)
      checkFitsChip(project, module)
      modules.push({
        ...module,
        ...(generated && {
          paths: [circal!],
          generatedSources: new Map([[generated.path, generated.text]]),
        }),
      })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      problems.push(...error.problems)
    }
  }
  if (problems.length > 0) throw new InputError(problems)
  return modules
}
