// From a bus file, or from a project's bus section, to a bus that keeps every rule.
import {
  assignModules,
  moduleViolations,
  parameterViolations,
  partitionedBus,
  placementViolations,
  resolveBus,
  type BusDesign,
  type PartitionedBus,
  type Violation,
} from '#engines/recobus'
import { lookUpPart } from '#io/parts.ts'
import { didYouMean } from '#engines/base/text'
import { InputError, errorAt, locating } from '#shared/problems.ts'
import type { StaticDesignFile } from '../vivado/inputs.ts'
import type { Design } from './design.ts'
import { nameOf } from '#io/schema-messages.ts'
import { parseYaml, type Located } from '#io/yaml.ts'
import type { Project } from '#project/project-file.ts'
import { busFileSchema } from '#project/schema/bus.ts'

/** Ample for the most modules that a file may name. */
export const BUS_FILE_LIMIT = 1024 * 1024

/** `within` leads to the bus's keys. */
function refuse(violations: Violation[], at: Located<unknown>['at'], ...within: string[]): void {
  if (violations.length === 0) return
  throw new InputError(
    violations.map(({ path, message }) => {
      const steps = [...within, ...path]
      return errorAt(at(...steps), `${nameOf(steps)} ${message}`)
    }),
  )
}

/** Every key has a default, so a file with none is a bus too. */
export const isBlank = (text: string): boolean => text.split('\n').every((line) => /^\s*(#|$)/.test(line))

export function parseBusFile(text: string, file: string): BusDesign {
  const { value, at } = parseYaml(isBlank(text) ? '{}' : text, file, busFileSchema)
  const { device, ...spec } = value
  const bus = resolveBus(spec)
  refuse(parameterViolations(bus), at)
  const modules = assignModules(bus, spec.assign)
  const homeless = modules.filter(({ address }) => address === undefined)
  const message = `finds no free address: there are ${bus.ownAddress} for modules and multicast groups. Raise modules.`
  refuse(
    [
      ...moduleViolations(bus, modules),
      ...homeless.slice(0, 1).map(({ name }) => ({ path: ['assign', name], message })),
    ],
    at,
  )
  refuse(placementViolations(bus, modules), at)
  return { bus, modules, die: locating(at('device'), () => lookUpPart(device)).device }
}

export function projectBus({ spec, at, atKey }: Project, partitions: number): PartitionedBus {
  const names = Object.keys(spec.modules)
  const strays = Object.keys(spec.bus.assign).flatMap((name) =>
    names.includes(name)
      ? []
      : errorAt(atKey('bus', 'assign', name), `module ${name} is not defined.${didYouMean(name, names)}`),
  )
  if (strays.length > 0) throw new InputError(strays)
  const system = partitionedBus(spec.bus, names, partitions)
  refuse(parameterViolations(system.bus), at, 'bus')
  refuse(moduleViolations(system.bus, system.modules), at, 'bus')
  return system
}

/** In the native flow, each slot is a partition of the bus. */
export function projectBusDesign({ project, floorplan, system, native }: Design): BusDesign {
  const { bus, sockets, cellPrefix, adapters } = system
  const partitions = native
    ? sockets.map(({ cell, region }) => ({ name: cell, region }))
    : floorplan.partitions
  const registers = new Map([...adapters].map(([name, adapter]) => [name, adapter.registers]))
  return { ...bus, die: project.device, partitions, cellPrefix, registers }
}

/** Of a file that the project names, only the header tells: dfx.tcl's is named after the design's `top`. */
export const holdsBus = (staticDesign: StaticDesignFile | undefined, top: string): boolean =>
  !staticDesign ||
  !!staticDesign.pickedUp ||
  staticDesign.bitstream.container.header?.design.split(';')[0] === top
