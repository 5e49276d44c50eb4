// An adapter for each of a project's modules.
import {
  buildAdapter,
  findInterfaces,
  type Adapter,
  type BusShape,
  type Fault,
  type Interfaces,
} from '#engines/adapters'
import { legalIdentifiers } from '#engines/base/text'
import type { Netlist } from '#engines/netlist/core'
import { InputError, errorAt, type Problem } from '#shared/problems.ts'
import type { Project } from '#project/project-file.ts'
import { projectBus } from '../plan/bus-design.ts'
import type { SizedModule } from '../synthesis/size-modules.ts'
import { linkStreams } from './stream-links.ts'

/**
 * A module whose size is stated is synthesised only for a run. Its netlist is left out of account, so that Vivado and
 * the virtual board get the same adapter.
 */
const evidenceOf = ({ sizedBy, netlist }: SizedModule): Netlist | undefined =>
  sizedBy === 'synthesis' ? netlist : undefined

function busShapes(project: Project, partitions: number): Map<string, BusShape> {
  const { bus, modules } = projectBus(project, partitions)
  const { dataWidth, offsetBits, addressWidth } = bus
  const hasReadAddress = bus.addressBuses === 2
  return new Map(
    modules.map(({ name, master, zeroWait }) => {
      // Reads and writes that took turns in one port would have to wait for each other.
      const needsReadPort = hasReadAddress && bus.pipelined && zeroWait
      return [name, { dataWidth, offsetBits, addressWidth, master, zeroWait, hasReadAddress, needsReadPort }]
    }),
  )
}

function problemOf(
  { atKey }: Project,
  { name, portPlaces }: SizedModule,
  { message, port, setting }: Fault,
): Problem {
  if (setting) return errorAt(atKey('modules', name, ...setting), message)
  const at = (port && portPlaces?.get(port)) || atKey('modules', name)
  return errorAt(at, `${name} cannot be connected: ${message}`)
}

/**
 * By name, for each module that has sources. It reports the faults of all modules together. Beyond 15 `partitions`,
 * their number narrows a module's window.
 */
export function adaptModules(project: Project, modules: SizedModule[], partitions = 1): Map<string, Adapter> {
  const shapes = busShapes(project, partitions)
  const problems: Problem[] = []
  const found = new Map<string, Interfaces>()
  const faulty = new Set<string>()
  for (const module of modules) {
    const { name, core, paths } = module
    const faults: Fault[] = []
    if (core)
      found.set(
        name,
        findInterfaces(core, project.spec.modules[name]!, shapes.get(name)!, evidenceOf(module), faults),
      )
    else if (paths)
      faults.push({ message: 'its sources have no single top module. Name one of them with top.' })
    if (faults.length > 0) faulty.add(name)
    problems.push(...faults.map((fault) => problemOf(project, module, fault)))
  }
  const links = linkStreams(project, found, faulty, problems)

  const names = Object.keys(project.spec.modules)
  const identifiers = legalIdentifiers(names)
  const adapters = new Map<string, Adapter>()
  for (const module of modules.filter(({ name }) => found.has(name) && !faulty.has(name))) {
    const { name } = module
    const faults: Fault[] = []
    const adapter = buildAdapter(
      {
        name: `refab_adapter_${identifiers[names.indexOf(name)]}`,
        found: found.get(name)!,
        settings: project.spec.modules[name]!,
        shape: shapes.get(name)!,
        netlist: evidenceOf(module),
        links,
      },
      faults,
    )
    if (adapter) adapters.set(name, adapter)
    problems.push(...faults.map((fault) => problemOf(project, module, fault)))
  }
  if (problems.length > 0) throw new InputError(problems)
  return adapters
}
