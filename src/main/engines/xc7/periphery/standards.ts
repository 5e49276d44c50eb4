// The single-ended I/O standards (UG471), and the rules that a design's pins must keep.
import { didYouMean, listOf } from '#engines/base/text'
import type { ChipDatabase, TableValue } from '#engines/xc7/chipdb'
import type { ChipMap } from '#engines/xc7/features'
import { STANDARD_VOLTS } from '#shared/project/development-board.ts'
import { packagePins, type BankKind, type PackagePin } from './package-pins.ts'

export interface PinSetting {
  pin: string
  standard: string
  /** In milliamperes. */
  drive?: number
  slew?: 'SLOW' | 'FAST'
  pull?: 'PULLUP' | 'PULLDOWN' | 'KEEPER'
}

export const DEFAULT_DRIVE = 12

/** The supply that each standard needs of its bank. Inputs need it too, since their thresholds follow it. */
const VOLTS = new Map(Object.entries(STANDARD_VOLTS))
const HIGHEST_LOW_VOLTAGE = 1.8

/** Only this setting of a high-performance pad has been seen in Vivado's bitstreams. */
const PROVEN_ON_HP = 'LVCMOS18'

export const isLowVoltage = (standard: string): boolean => VOLTS.get(standard)! <= HIGHEST_LOW_VOLTAGE

/** The bits of each output driver, by standard and drive, as in LVCMOS33_12. */
export const driverTable = (
  { tables }: ChipDatabase,
  kind: BankKind,
): Map<string, Record<string, TableValue>> => tables.get(kind === 'HR' ? 'IOB_DATA_HR' : 'IOB_DATA')!

export interface PortSetting {
  port: string
  setting: PinSetting
}

export interface PinFault<Port> {
  at: Port
  property: keyof PinSetting
  message: string
}

type Fault = Omit<PinFault<never>, 'at'>

function standardFault({ port, setting }: PortSetting, site: PackagePin): Fault | undefined {
  const { pin, standard } = setting
  const fault = (message: string): Fault => ({ property: 'standard', message })
  if (!VOLTS.has(standard)) {
    const supported = listOf([...VOLTS.keys()], 'or')
    return fault(`${port} has the I/O standard ${standard}, which Refab does not support. Use ${supported}.`)
  }
  if (site.kind === 'HR' || standard === PROVEN_ON_HP) return undefined
  const where = `${port} is ${standard}, but pin ${pin} is in bank ${site.bank}, a high-performance bank`
  return isLowVoltage(standard)
    ? fault(`${where}, where Refab supports only ${PROVEN_ON_HP}.`)
    : fault(`${where}, which takes at most ${HIGHEST_LOW_VOLTAGE} V.`)
}

function driverFault(
  database: ChipDatabase,
  { port, setting }: PortSetting,
  site: PackagePin,
): Fault | undefined {
  const { standard, drive = DEFAULT_DRIVE, slew } = setting
  if (site.kind === 'HP') {
    const only = `In a high-performance bank such as ${site.bank}, Refab supports only`
    if (drive !== DEFAULT_DRIVE)
      return { property: 'drive', message: `${port} has a drive of ${drive} mA. ${only} ${DEFAULT_DRIVE}.` }
    return slew === 'FAST'
      ? { property: 'slew', message: `${port} has a fast slew. ${only} SLOW.` }
      : undefined
  }
  const drives = [...driverTable(database, site.kind).keys()]
    .filter((row) => row.startsWith(`${standard}_`))
    .map((row) => Number(row.slice(standard.length + 1)))
  if (drives.includes(drive)) return undefined
  const message = `${port} has a drive of ${drive} mA, but ${standard} has only ${listOf(drives)}.`
  return { property: 'drive', message }
}

/** At most one fault for each port. Where two ports disagree, the later one has the fault. */
export function checkPins<Port extends PortSetting>(
  map: ChipMap,
  packageName: string,
  ports: Port[],
): PinFault<Port>[] {
  const sites = packagePins(map, packageName)
  const byPin = new Map<string, Port>()
  const byBank = new Map<number, Port>()

  function faultOf(each: Port): Fault | undefined {
    const { port, setting } = each
    const { pin, standard } = setting
    const site = sites.get(pin)
    if (!site) {
      const message = `${port} is on ${pin}, which is not an I/O pin of ${map.device.part}${packageName}.`
      return { property: 'pin', message: message + didYouMean(pin, sites.keys()) }
    }
    const owner = byPin.get(pin)
    if (owner)
      return { property: 'pin', message: `${port} is on pin ${pin}, which ${owner.port} already has.` }
    byPin.set(pin, each)

    const fault = standardFault(each, site) ?? driverFault(map.grid.database, each, site)
    if (fault) return fault
    const first = byBank.get(site.bank) ?? each
    byBank.set(site.bank, first)
    const other = first.setting.standard
    if (VOLTS.get(other) === VOLTS.get(standard)) return undefined
    return {
      property: 'standard',
      message:
        `${port} is ${standard}, which needs ${VOLTS.get(standard)} V in bank ${site.bank}, but ${first.port} ` +
        `is ${other}, which needs ${VOLTS.get(other)} V there. All the pins of a bank share one supply.`,
    }
  }

  return ports.flatMap((at) => {
    const fault = faultOf(at)
    return fault ? [{ at, ...fault }] : []
  })
}
