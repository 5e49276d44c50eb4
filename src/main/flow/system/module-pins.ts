// The board's pins that modules' ports go to, checked against what the board's wiring allows.
import type { Adapter, ExposedPort } from '#engines/adapters'
import { plural } from '#engines/base/text'
import { isVerilogKeyword } from '#engines/netlist/rtl'
import type { Junction, LinedPort } from '#engines/recobus'
import { resolvePin } from '#project/board-pins.ts'
import type { Project } from '#project/project-file.ts'
import { InputError, locating, type Position, type Problem } from '#shared/problems.ts'
import type { BoardPin } from '#shared/project/development-board.ts'

/** After a pin's name, this gives the port that says when the pin is driven. */
const ENABLE_SUFFIX = /\.oe$/i

export type PinDirection = 'input' | 'output' | 'inout'

/** Throws unless `port` may be put on the pin. */
export function usablePin(project: Project, name: string, port: string, direction: PinDirection): BoardPin {
  const pin = resolvePin(project, name)
  if (pin === project.board!.clock)
    throw new InputError(
      `${name} is the oscillator. Leave ${port} out of pins, and it gets the system's clock.`,
    )
  if (direction !== 'input' && pin.use === 'input')
    throw new InputError(
      `${port} would drive ${pin.name}, which the board drives itself. That could harm the board.`,
    )
  if (isVerilogKeyword(pin.name))
    throw new InputError(
      `the pin ${pin.name} has the name of a Verilog keyword. Rename it in the board's file.`,
    )
  return pin
}

export function checkPinCount(port: string, width: number, names: string[], at: Position): void {
  if (names.length !== width)
    throw new InputError(
      `${port} has ${plural(width, 'bit')}, but is given ${plural(names.length, 'pin')}. List one for each bit, lowest first.`,
      at,
    )
}

export interface ModulePins {
  /** By module. */
  lined: Map<string, LinedPort[]>
  /** By the board's name for each. */
  pins: Map<string, BoardPin>
}

function junctionsOf(
  project: Project,
  module: string,
  exposed: ExposedPort,
  pins: ModulePins['pins'],
): Junction[] {
  const { direction, width } = exposed
  if (exposed.kind === 'link')
    return Array.from({ length: width }, (_, bit) => ({ kind: 'link', name: `${exposed.link} ${bit}` }))
  const { port } = exposed
  const given = project.spec.modules[module]!.pins![port]!
  const names = [given].flat()
  checkPinCount(port, width, names, project.at('modules', module, 'pins', port))
  return names.map((written, bit) =>
    locating(project.at('modules', module, 'pins', port, ...(names.length > 1 ? [bit] : [])), () => {
      const pin = usablePin(project, written.replace(ENABLE_SUFFIX, ''), port, direction)
      const isEnable = ENABLE_SUFFIX.test(written)
      if (isEnable && (direction !== 'output' || pin.idle !== 'z'))
        throw new InputError(
          `${written} must be given to an output, and name a pin that can be let go, as a header's can.`,
        )
      pins.set(pin.name, pin)
      return { kind: isEnable ? 'enable' : 'pin', name: pin.name, idle: pin.idle }
    }),
  )
}

/** Two modules may drive one pin, since they may take turns. Two bits of one module may not. */
function checkDrivers(project: Project, module: string, ports: LinedPort[]): void {
  const driven = ports.flatMap(({ direction, bits }) => (direction === 'output' ? bits : []))
  const at = project.atKey('modules', module, 'pins')
  for (const { kind, name } of driven.filter((junction) => junction.kind !== 'link')) {
    const count = (wanted: Junction['kind']): number =>
      driven.filter((other) => other.kind === wanted && other.name === name).length
    if (count(kind) > 1)
      throw new InputError(`${name} is driven by two bits of ${module}. Give each its own pin.`, at)
    if (count('pin') === 0)
      throw new InputError(
        `${name} has an enable in ${module}, but no port gives its level. Put an output on ${name}.`,
        at,
      )
  }
}

/** Reports the faults of all modules together. */
export function resolveModulePins(project: Project, adapters: Map<string, Adapter>): ModulePins {
  const result: ModulePins = { lined: new Map(), pins: new Map() }
  const problems: Problem[] = []
  for (const [module, { exposed }] of adapters) {
    try {
      const ports = exposed.map((port) => ({
        ...port,
        bits: junctionsOf(project, module, port, result.pins),
      }))
      checkDrivers(project, module, ports)
      result.lined.set(module, ports)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      problems.push(...error.problems)
    }
  }
  if (problems.length > 0) throw new InputError(problems)
  return result
}
