// From a module's sources, in Verilog, VHDL or both, to its top's ports and its netlist.
import type { Core, CorePort } from '#engines/adapters'
import type { Netlist } from '#engines/netlist/core'
import type { Job } from '#shared/job.ts'
import { InputError, rethrowAt, type Position, type Problem } from '#shared/problems.ts'
import type { Folder } from '#io/folder.ts'
import { withLastReadKept } from '#engines/xc7/primitives'
import { needsCapturableState } from '#project/preemptible.ts'
import type { Project } from '#project/project-file.ts'
import { elaboratePorts } from './elaborated-ports.ts'
import { ghdlVersion } from './ghdl.ts'
import type { Parameters } from './hdl-text.ts'
import {
  checkParameters,
  findCore,
  isVerilog,
  placePorts,
  readSourceTexts,
  type FoundCore,
  type SourceText,
} from './module-core.ts'
import { netlistCore } from './netlist-resources.ts'
import { withHints } from './port-hints.ts'
import { synthesise } from './synthesis.ts'
import { blankedVerilog, readModules } from './verilog-module.ts'
import { gatherSources, isMemoryFile, isVhdl, type ListedSource, type SourceFile } from './verilog-sources.ts'
import { readEntities } from './vhdl-entity.ts'
import { findDialect, translateVhdl, type VhdlDialect, type VhdlRoot } from './vhdl-sources.ts'
import { LEAVE_TO_VIVADO } from './yosys-errors.ts'

export interface SourceFacts {
  /** What its adapter instantiates. */
  core?: Core
  /** Where the sources declare the core's ports. */
  portPlaces?: Map<string, Position>
  /** The user's files that it is made from. */
  paths?: string[]
  /** Present if some of them are VHDL. */
  vhdl?: VhdlDialect
}

interface ModuleSources {
  listed: ListedSource[]
  texts: SourceText[]
  top: string | undefined
  parameters: Parameters
  /** The top, if the texts show which it is. */
  declared: FoundCore | undefined
}

/** What messages call the Verilog that GHDL made. */
const TRANSLATION = "GHDL's Verilog"

async function openSources(
  folder: Folder,
  project: Project,
  name: string,
  warn: Job['warn'],
): Promise<ModuleSources> {
  const { sources = [], top, parameters = {} } = project.spec.modules[name]!
  const listed = sources.map((path, index) => ({ path, at: project.at('modules', name, 'sources', index) }))
  const texts = await readSourceTexts(folder, listed, warn)
  const declared = findCore(texts, top, parameters)
  if (declared)
    checkParameters(declared, parameters, (key) => project.atKey('modules', name, 'parameters', key))
  return { listed, texts, top, parameters, declared }
}

/** The top if that is VHDL, and each entity that Verilog instantiates. */
function vhdlRoots({ texts, declared, parameters }: ModuleSources): VhdlRoot[] {
  const roots = declared && isVhdl(declared.source.path) ? [{ entity: declared, parameters }] : []
  const entities = texts.flatMap((source) =>
    isVhdl(source.path) ? readEntities(source.text).map((entity) => ({ ...entity, source })) : [],
  )
  for (const { path, text } of texts.filter((source) => isVerilog(source.path))) {
    const code = blankedVerilog(text)
    for (const entity of entities) {
      const instance = new RegExp(`\\b${entity.name}\\b\\s*(?:(#)|[\\w$]+\\s*\\()`, 'i').exec(code)
      if (instance?.[1]) {
        throw new InputError(
          `this Verilog sets generics of the VHDL entity ${entity.name}, which Refab cannot pass to GHDL. Set them in a VHDL entity around it, or ${LEAVE_TO_VIVADO}`,
          { file: path, line: text.slice(0, instance.index).split('\n').length },
        )
      }
      if (instance) roots.push({ entity, parameters: {} })
    }
  }
  return roots
}

/** All of the sources as Verilog, with the top and the parameters that Yosys is to be given. */
async function asVerilog(folder: Folder, sources: ModuleSources, job: Job) {
  const { listed, texts, declared } = sources
  let { top, parameters } = sources
  const files: SourceFile[] = await gatherSources(
    folder,
    listed.filter(({ path }) => !isVhdl(path)),
  )
  const vhdlFiles = listed.filter(({ path }) => isVhdl(path))
  const paths = [...vhdlFiles, ...files].map(({ path }) => path)
  if (vhdlFiles.length === 0 && Object.keys(parameters).length === 0) return { files, top, parameters, paths }
  if (!top && !declared)
    throw new InputError('its sources have no single top module. Name one of them with top.')
  top ??= declared!.name
  if (vhdlFiles.length === 0) return { files, top, parameters, paths }

  const version = await ghdlVersion()
  if (!version) {
    const { path, at } = vhdlFiles[0]!
    throw new InputError(
      `${path} is VHDL, which needs GHDL, but there is no ghdl on the PATH. Install it, or ${LEAVE_TO_VIVADO}`,
      at,
    )
  }
  const units: SourceText[] = []
  for (const { path, at } of vhdlFiles) {
    const text = texts.find((each) => each.path === path)?.text
    units.push({
      path,
      text: text ?? (await folder.readText(path).catch((error: unknown) => rethrowAt(error, at))),
    })
  }
  if (!declared) throw new InputError(`its sources have no entity or module ${top}, or more than one.`)
  const { verilog, dialect } = await translateVhdl(folder, version, units, vhdlRoots(sources), job)
  if (isVhdl(declared.source.path)) {
    // GHDL keeps the case of the declaration, and has applied the generics.
    top = readModules(verilog).find(({ name }) => name.toLowerCase() === declared.name)?.name ?? declared.name
    parameters = {}
  }
  files.push({ name: `source_${files.length}.v`, path: TRANSLATION, text: verilog, compiled: true })
  return { files, top, parameters, paths, vhdl: dialect }
}

/** Any sources as Verilog, with `top` at their head. */
export async function verilogOf(
  folder: Folder,
  listed: ListedSource[],
  top: string,
  job: Job,
): Promise<SourceFile[]> {
  const texts = await readSourceTexts(folder, listed, () => {})
  return (
    await asVerilog(folder, { listed, texts, top, parameters: {}, declared: findCore(texts, top) }, job)
  ).files
}

/** GHDL numbers every port from 0, so the declaration has the last word on that. */
function withDeclaration(core: Core, declared: FoundCore | undefined): SourceFacts {
  if (!declared) return { core }
  const offsetOf = ({ name }: CorePort): number | undefined =>
    isVhdl(declared.source.path)
      ? declared.ports?.find((port) => port.name === name.toLowerCase())?.offset
      : undefined
  const ports = core.ports?.map((port) => (offsetOf(port) ? { ...port, offset: offsetOf(port) } : port))
  return {
    core: { name: core.name, ports },
    portPlaces: placePorts(declared, ports?.map(({ name }) => name) ?? []),
  }
}

export async function synthesiseSources(
  folder: Folder,
  project: Project,
  name: string,
  job: Job,
): Promise<SourceFacts & { netlist: Netlist }> {
  const here = project.atKey('modules', name)
  const placed = (problem: Problem): Problem =>
    problem.file && problem.file !== TRANSLATION ? problem : { ...problem, ...here }
  try {
    // A file that cannot be read is an error further on.
    const sources = await openSources(folder, project, name, () => {})
    const { files, top, parameters, paths, vhdl } = await asVerilog(folder, sources, job)
    const warn = (problem: Problem): void => job.warn(placed(problem))
    const fabricRegisters = needsCapturableState(project, name)
    const mapped = await synthesise(files, top, name, { ...job, warn }, { parameters, fabricRegisters })
    const netlist = fabricRegisters ? withLastReadKept(mapped) : mapped
    const declared = sources.declared ?? findCore(sources.texts, netlist.top)
    return { netlist, paths, vhdl, ...withDeclaration(netlistCore(netlist), declared) }
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map(placed)) : error
  }
}

/** Only Vivado has to make sense of these sources, so what other tools cannot do with them is no error. */
async function tryElaborating(
  folder: Folder,
  sources: ModuleSources,
  job: Job,
): Promise<CorePort[] | undefined> {
  const listed = sources.listed.filter(({ path }) => isVhdl(path) || isVerilog(path))
  try {
    const { files, top, parameters } = await asVerilog(folder, { ...sources, listed }, job)
    return await elaboratePorts(files, top ?? sources.declared!.name, parameters)
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** For a module whose size is stated, and which a build therefore does not synthesise. */
export async function readSources(
  folder: Folder,
  project: Project,
  name: string,
  job: Job,
): Promise<SourceFacts> {
  const sources = await openSources(folder, project, name, (problem) => job.warn(problem))
  const { listed, texts, top, declared } = sources
  const units = texts.filter(({ path }) => isVhdl(path))
  const facts: SourceFacts = {
    paths: listed.map(({ path }) => path),
    vhdl: units.length > 0 ? await findDialect(await ghdlVersion(), units, job) : undefined,
  }
  if (!declared) {
    // The top may be in a netlist, or in another file that was not read.
    const allRead = texts.length === listed.filter(({ path }) => !isMemoryFile(path)).length
    return top && !allRead ? { ...facts, core: { name: top } } : facts
  }
  // Under an `ifdef, a parameter may have several defaults.
  const isComplete =
    declared.ports?.every(({ width }) => width !== undefined) && !/`ifn?def\b/.test(declared.source.text)
  const ports = isComplete ? declared.ports : ((await tryElaborating(folder, sources, job)) ?? declared.ports)
  const hinted = ports && isVerilog(declared.source.path) ? withHints(ports, declared) : ports
  return { ...facts, ...withDeclaration({ name: declared.name, ports: hinted }, declared) }
}
