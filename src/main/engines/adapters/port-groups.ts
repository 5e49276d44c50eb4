// Gathers the ports whose names differ only in the signal that they name.
import { readName } from './port-names.ts'
import type { Stated } from './port-settings.ts'
import type { SignalKind } from './roles.ts'
import type { CorePort, Fault } from './types.ts'

export interface Group {
  stem: string
  signals: Map<string, CorePort>
  /** How each role was spelt. A role that the user gave has none. */
  spellings: Map<string, string>
  /** The user has given some of its roles. */
  isStated: boolean
}

/** The same signals, as the other end of the interface has them. */
export const reversed = (kinds: SignalKind[]): SignalKind[] =>
  kinds.map((kind) => ({ ...kind, direction: kind.direction === 'input' ? 'output' : 'input' }))

const emptyGroup = (stem: string): Group => ({
  stem,
  signals: new Map(),
  spellings: new Map(),
  isStated: false,
})

export function groupsByName(ports: Iterable<CorePort>, kinds: SignalKind[]): Group[] {
  const groups = new Map<string, Group>()
  for (const port of ports) {
    const fitting = kinds.filter(({ direction }) => direction === port.direction)
    const reading = readName(port.name, fitting)
    if (!reading) continue
    const { kind, stem, spelling } = reading
    if (kind.isSingleBit && (port.width ?? 1) > 1) continue
    const group = groups.get(stem) ?? emptyGroup(stem)
    groups.set(stem, group)
    const rival = group.spellings.get(kind.role)
    if (rival && kind.spellings.indexOf(rival) <= kind.spellings.indexOf(spelling)) continue
    group.signals.set(kind.role, port)
    group.spellings.set(kind.role, spelling)
  }
  return [...groups.values()]
}

/**
 * Puts the ports to which the user gave one of these roles into the group that has most of the other roles. If there
 * is none, they are a group of their own.
 */
export function addStatedPorts(
  groups: Group[],
  ports: CorePort[],
  stated: Stated,
  kinds: SignalKind[],
  faults: Fault[],
): void {
  const given = new Map<string, CorePort>()
  for (const port of ports) {
    const role = stated.get(port.name)
    const kind = kinds.find((each) => each.role === role && each.direction === port.direction)
    if (!kind) continue
    const rival = given.get(kind.role)
    if (!rival) given.set(kind.role, port)
    else {
      const message = `${port.name} and ${rival.name} are both given as ${kind.role}. Keep one of them.`
      faults.push({ message, port: port.name })
    }
  }
  if (given.size === 0) return

  const keptBy = ({ signals }: Group): number => [...signals.keys()].filter((role) => !given.has(role)).length
  // A lone `spi_data` is no part of the bus just because the bus has no data yet.
  const candidates = groups.filter((group) => keptBy(group) > (group.stem === '' ? 0 : 1))
  const [largest] = candidates.sort((first, second) => keptBy(second) - keptBy(first))
  const group = largest ?? emptyGroup('')
  if (!largest) groups.push(group)
  group.isStated = true
  for (const [role, port] of given) {
    group.signals.set(role, port)
    group.spellings.delete(role)
  }
}
