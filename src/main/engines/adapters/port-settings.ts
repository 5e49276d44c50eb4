// The keys `pins` and `ports` of a module, checked against its ports.
import { didYouMean, listOf, plural } from '#engines/base/text'
import { AXI_SIGNALS, LONE_ROLES, WISHBONE_SIGNALS } from './roles.ts'
import type { CorePort, CoreSettings, Fault } from './types.ts'

/** What the user has said of a port: a role, `pin`, or a constant. */
export type Stated = Map<string, string | bigint>

const MAX_LISTED_PORTS = 12

/** VHDL ignores case, so a key in another case counts if no port has its exact name. */
function portsMatching(key: string, ports: CorePort[]): CorePort[] {
  const pattern = `^${key.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}$`
  const exact = ports.filter(({ name }) => new RegExp(pattern).test(name))
  return exact.length > 0 ? exact : ports.filter(({ name }) => new RegExp(pattern, 'i').test(name))
}

function noSuchPort(top: string, key: string, ports: CorePort[]): string {
  const names = ports.map(({ name }) => name)
  const all = names.length > 0 && names.length <= MAX_LISTED_PORTS ? ` It has ${listOf(names)}.` : ''
  return `${top} has no port ${key}.${didYouMean(key, names) || all}`
}

function whyNotPins({ name, direction, width }: CorePort, count: number): string | undefined {
  if (direction === 'inout')
    return `${name} is an inout, but a partition has no three-state driver. Give the module an input and an output in its place.`
  if (width === undefined || width === count) return undefined
  return `${name} has ${plural(width, 'bit')}, but is given ${plural(count, 'pin')}. List one pin for each bit, the lowest first.`
}

function whyNotRole({ name, direction, width }: CorePort, role: string | bigint): string | undefined {
  if (role === 'open') return undefined
  if (direction === 'inout') return `${name} is an inout, so it can only be left open.`
  if (typeof role === 'bigint') {
    if (direction === 'output') return `${name} is an output, so it cannot be given a value. Write open.`
    const most = 2n ** BigInt(width ?? 1) - 1n
    return width && role > most ? `${name} takes values up to ${most}, but is given ${role}.` : undefined
  }
  const kind = [...WISHBONE_SIGNALS, ...AXI_SIGNALS].find((each) => each.role === role)
  const needed = kind?.direction ?? LONE_ROLES[role]
  if (needed && needed !== direction) return `${name} is an ${direction}, but ${role} is an ${needed}.`
  const isSingleBit = kind?.isSingleBit ?? LONE_ROLES[role] === 'input'
  return isSingleBit && (width ?? 1) > 1 ? `${name} has ${width} bits, but ${role} has one.` : undefined
}

export function readPortSettings(
  top: string,
  ports: CorePort[],
  settings: CoreSettings,
  faults: Fault[],
): Stated {
  const stated: Stated = new Map()
  for (const [key, pins] of Object.entries(settings.pins ?? {})) {
    const [port] = key.includes('*') ? [] : portsMatching(key, ports)
    const message = port ? whyNotPins(port, [pins].flat().length) : noSuchPort(top, key, ports)
    if (message) faults.push({ message, setting: ['pins', key] })
    if (port) stated.set(port.name, 'pin')
  }

  // A port's own key comes before a pattern that covers it.
  const entries = Object.entries(settings.ports ?? {})
  entries.sort(([first], [second]) => Number(first.includes('*')) - Number(second.includes('*')))
  for (const [key, value] of entries) {
    const refuse = (message: string): void => void faults.push({ message, setting: ['ports', key] })
    const role = typeof value === 'number' ? BigInt(value) : value
    const matching = portsMatching(key, ports)
    if (matching.length === 0) refuse(noSuchPort(top, key, ports))
    for (const port of matching) {
      if (stated.has(port.name)) {
        const other = stated.get(port.name) === 'pin' ? 'under pins too' : 'named twice'
        if (!key.includes('*')) refuse(`${port.name} is ${other}. Keep one of the two.`)
        continue
      }
      const obstacle = whyNotRole(port, role)
      if (obstacle) refuse(obstacle)
      stated.set(port.name, obstacle ? 'open' : role)
    }
  }
  return stated
}
