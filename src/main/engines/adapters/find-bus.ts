// Finds a core's Wishbone or AXI slave port.
import { listOf } from '#engines/base/text'
import { addStatedPorts, groupsByName, reversed, type Group } from './port-groups.ts'
import { isWishboneStem } from './port-names.ts'
import type { Stated } from './port-settings.ts'
import { AXI_SIGNALS, WISHBONE_SIGNALS } from './roles.ts'
import type { BusPort, CorePort, Fault } from './types.ts'

export type FoundBus = Group & Pick<BusPort, 'protocol'>

const PROTOCOL_NAMES = { wishbone: 'Wishbone', axi: 'AXI' }
const AXI_WRITE = ['awvalid', 'awready', 'wvalid', 'wready', 'wdata', 'bvalid']
const AXI_READ = ['arvalid', 'arready', 'rvalid', 'rdata']

const isAxi = ({ signals, isStated }: Group): boolean =>
  isStated || ['awvalid', 'awready', 'arvalid', 'arready'].some((role) => signals.has(role))

/** Words such as `stb`, `we` and `data` are common in plain ports too, so it takes several to make a bus. */
function isWishbone({ signals, spellings, stem, isStated }: Group): boolean {
  const has = (role: string): boolean => signals.has(role)
  if (isStated) return true
  if (spellings.get('cyc') === 'cyc' && signals.size > 1) return true
  if (isWishboneStem(stem) && (has('stb') || has('ack')) && signals.size > 1) return true
  if (has('stb') && has('ack')) return stem === '' || has('adr') || has('we')
  return (has('stb') || has('ack')) && has('we') && has('adr')
}

function missingRoles({ protocol, signals }: FoundBus): string[] {
  const lacking = (roles: string[]): string[] => roles.filter((role) => !signals.has(role))
  if (protocol === 'wishbone') return lacking(signals.has('cyc') ? ['ack'] : ['stb', 'ack'])
  // A slave may be only for reading, or only for writing.
  const begun = [AXI_WRITE, AXI_READ].filter((roles) => lacking(roles).length < roles.length)
  return lacking(begun.length > 0 ? begun.flat() : AXI_READ)
}

const firstPort = ({ signals }: Group): string =>
  ['stb', 'cyc', 'awvalid', 'arvalid'].flatMap((role) => signals.get(role)?.name ?? [])[0] ??
  [...signals.values()][0]!.name

/** A key for `ports` that covers a group. */
function patternOf({ signals }: Group): string {
  const names = [...signals.values()].map(({ name }) => name)
  const [prefix = ''] = /^.*_/.exec(names[0]!) ?? []
  return prefix && names.every((name) => name.startsWith(prefix)) ? `${prefix}*` : 'PORT'
}

/** Takes the ports of every bus that it finds out of `free`. */
export function findBus(
  ports: CorePort[],
  free: Set<CorePort>,
  stated: Stated,
  faults: Fault[],
): FoundBus | undefined {
  function take(groups: Group[], protocol: BusPort['protocol']): FoundBus[] {
    for (const { signals } of groups) for (const port of signals.values()) free.delete(port)
    return groups.map((group) => ({ ...group, protocol }))
  }
  const axi = groupsByName(free, AXI_SIGNALS)
  addStatedPorts(axi, ports, stated, AXI_SIGNALS, faults)
  const slaves = take(axi.filter(isAxi), 'axi')
  const masters = take(groupsByName(free, reversed(AXI_SIGNALS)).filter(isAxi), 'axi')

  const wishbone = groupsByName(free, WISHBONE_SIGNALS)
  addStatedPorts(wishbone, ports, stated, WISHBONE_SIGNALS, faults)
  slaves.push(...take(wishbone.filter(isWishbone), 'wishbone'))
  const isMaster = (group: Group): boolean =>
    isWishbone(group) && group.signals.has('ack') && group.signals.has('adr')
  masters.push(...take(groupsByName(free, reversed(WISHBONE_SIGNALS)).filter(isMaster), 'wishbone'))

  for (const master of masters) {
    const port = firstPort(master)
    const remedy =
      port === 'm_stb_o' || port === 'm_cyc_o'
        ? 'Give the module master: true under bus.assign.'
        : `A master needs the ports m_stb_o, m_adr_o and m_ack_i, and master: true under bus.assign. To do without it, write ports: { ${patternOf(master)}: open }.`
    faults.push({
      port,
      message: `${port} belongs to a master port of ${PROTOCOL_NAMES[master.protocol]}. ${remedy}`,
    })
  }

  const whole = slaves.filter((slave) => {
    const missing = missingRoles(slave)
    if (missing.length === 0) return true
    const port = firstPort(slave)
    faults.push({
      port,
      message:
        `${port} belongs to a slave port of ${PROTOCOL_NAMES[slave.protocol]} that has no ${listOf(missing, 'or')}. ` +
        `If that has another name, write ports: { NAME: ${missing[0]} }. If this is no bus, give its ports the role register.`,
    })
    return false
  })
  for (const other of whole.slice(1)) {
    const port = firstPort(other)
    faults.push({
      port,
      message:
        `${port} belongs to a second slave port, beside that of ${firstPort(whole[0]!)}, but a module has one place on the bus. ` +
        `Leave one of them unused, with ports: { ${patternOf(other)}: open }.`,
    })
  }
  return whole[0]
}
