// Finds a core's AXI4-Stream interfaces, and others with a valid, a ready and data.
import { legalIdentifiers } from '#engines/base/text'
import { addStatedPorts, groupsByName, reversed, type Group } from './port-groups.ts'
import { isAxiStreamStem, streamName } from './port-names.ts'
import type { Stated } from './port-settings.ts'
import { STREAM_SIGNALS } from './roles.ts'
import type { CorePort, Fault, Stream } from './types.ts'

export type FoundStream = Group & Pick<Stream, 'name' | 'direction'>

const MAIN_ROLES = ['tvalid', 'tready', 'tdata']

const isComplete = ({ signals }: Group): boolean => MAIN_ROLES.every((role) => signals.has(role))

function isStream({ signals, spellings, stem, isStated }: Group): boolean {
  if (isStated || ['tvalid', 'tready'].some((role) => spellings.get(role) === role)) return true
  if (isAxiStreamStem(stem) && signals.has('tvalid') && signals.has('tdata')) return true
  const isSingleBit = (role: string): boolean => signals.get(role)?.width === 1
  return signals.has('tdata') && isSingleBit('tvalid') && isSingleBit('tready')
}

function whyNotWhole({ signals }: Group): string | undefined {
  const missing = ['tvalid', 'tdata'].find((role) => !signals.has(role))
  if (missing)
    return `has no ${missing}. If that has another name, write ports: { NAME: ${missing} }. If this is no stream, give its ports the role register.`
  const { name, width: lanes = 1 } = signals.get('tvalid')!
  const uneven = [...signals.values()].find(({ width = lanes }) => width % lanes > 0)
  return (
    uneven &&
    `has ${lanes} bits in ${name}, one for each stream, but ${uneven.name} cannot be split into ${lanes} equal parts.`
  )
}

/** In the order of their declarations. It takes their ports out of `free`. */
export function findStreams(
  ports: CorePort[],
  free: Set<CorePort>,
  stated: Stated,
  faults: Fault[],
): FoundStream[] {
  const streams: FoundStream[] = []
  for (const direction of ['input', 'output'] as const) {
    const kinds = direction === 'input' ? STREAM_SIGNALS : reversed(STREAM_SIGNALS)
    const groups = groupsByName(free, kinds)
    // A handshake or data that the user names is for a stream that lacks it, and not for one that is whole.
    const isStatedMain = ({ name, direction: side }: CorePort): boolean =>
      kinds.some(
        (kind) => MAIN_ROLES.includes(kind.role) && kind.role === stated.get(name) && kind.direction === side,
      )
    const closed = ports.some(isStatedMain) ? groups.filter(isComplete) : []
    const open = groups.filter((group) => !closed.includes(group))
    addStatedPorts(open, ports, stated, kinds, faults)
    for (const group of [...closed, ...open].filter(isStream)) {
      for (const port of group.signals.values()) free.delete(port)
      const port = [...group.signals.values()][0]!.name
      const obstacle = whyNotWhole(group)
      if (obstacle) {
        faults.push({ port, message: `${port} belongs to a stream that ${obstacle}` })
        continue
      }
      const name = group.spellings.has('tvalid') ? streamName(group.signals.get('tvalid')!.name) : ''
      streams.push({ ...group, direction, name: name || (direction === 'input' ? 'in' : 'out') })
    }
  }
  const placeOf = ({ signals }: Group): number => ports.indexOf(signals.get('tdata')!)
  streams.sort((first, second) => placeOf(first) - placeOf(second))
  const names = legalIdentifiers(streams.map(({ name }) => name))
  return streams.map((stream, index) => ({ ...stream, name: names[index]! }))
}
