// Finds a part of the database by its name, and checks its package and speed grade.
import { listOf } from '#engines/base/text'
import {
  badEndingError,
  bareNameOf,
  splitPartName,
  unknownPackageError,
  type Device,
  type Part,
  type PartEnding,
} from '#engines/xc7/device'
import { InputError } from '#shared/problems.ts'
import { deviceOfPart } from './devices.ts'
import { padsByPin } from './pads.ts'
import type { Chip, ChipDatabase, ChipPart, Pinout } from './types.ts'

const packagesOf = (parts: ChipPart[]): string[] =>
  [...new Set(parts.flatMap(({ packages }) => [...packages.keys()]))].sort()

/** Vivado puts a marking's temperature letter into the speed grade of some parts, as in xa7s25csga225-1Q. */
function checkSpeed({ name, speeds }: ChipPart, { speed, temperature = '' }: PartEnding): string | undefined {
  if (!speed) return undefined
  const found = [speed + temperature, speed].find((each) => speeds.includes(each))
  if (found) return found
  throw new InputError(`${name} has no speed grade ${speed}. It comes in ${listOf(speeds)}.`)
}

/** The grades and variants of a part, with the plain one first. */
function familyOf({ parts }: ChipDatabase, bareName: string): ChipPart[] {
  const family = parts.filter(({ name, chips }) => chips.length === 1 && bareNameOf(name) === bareName)
  const [plain] = family
  if (plain?.name !== 'xc7k160t') return family
  // Vivado has an automotive grade of this part, which the pinned database lacks.
  const packages = new Map([['ffg676', plain.packages.get('ffg676')!]])
  return [...family, { ...plain, name: 'xa7k160t', packages, speeds: ['-1Q'] }]
}

/** Undefined unless the name starts with that of a part with one die. */
export function parseDatabasePart(database: ChipDatabase, name: string): Part | undefined {
  const { grade, core, ending } = splitPartName(name) ?? {}
  const family = familyOf(database, `xc${core}`)
  const [plain] = family
  if (!plain) return undefined
  if (!ending) throw badEndingError(name, `${plain.name}${packagesOf([plain])[0]}${plain.speeds[0]}`)

  const { variant, packageName } = ending
  const named = family.filter((part) => part.name.endsWith(`${grade ?? ''}${core}${variant}`))
  if (named.length === 0) {
    const names = listOf(family.map((part) => part.name))
    throw new InputError(`The chip database has no ${grade ?? 'xc'}${core}${variant}. It has ${names}.`)
  }
  const part = named.find(({ packages }) => !packageName || packages.has(packageName))
  if (!part) throw unknownPackageError(named[0]!.name, packageName!, packagesOf(named))
  const speed = checkSpeed(part, ending)
  return {
    device: deviceOfPart(part),
    ...(packageName && { packageName }),
    ...(packageName && speed && { fullName: `${part.name}${packageName}${speed}` }),
  }
}

/** The package may be that of any grade of the part. */
export function findPinout(
  database: ChipDatabase,
  device: Device,
  packageName: string | undefined,
): { chip: Chip; pinout: Pinout } {
  const family = familyOf(database, device.part)
  if (family.length === 0) throw new InputError(`The chip database has no pins for ${device.part}.`)
  const packages = packagesOf(family)
  if (!packageName) {
    throw new InputError(
      `The pins of ${device.part} depend on its package, which is one of ${listOf(packages, 'or')}. ` +
        `Add it to the part's name, as in ${device.part}${packagesOf([family[0]!])[0]}.`,
    )
  }
  const wanted = packageName.toLowerCase()
  const part = family.find((each) => each.packages.has(wanted))
  if (!part) throw unknownPackageError(device.part, packageName, packages)
  return { chip: part.chips[0]!, pinout: part.packages.get(wanted)! }
}

/** By package pin, the name of its pad. */
export function findPackagePads(
  database: ChipDatabase,
  device: Device,
  packageName: string | undefined,
): Map<string, string> {
  const { chip, pinout } = findPinout(database, device, packageName)
  return padsByPin(chip, pinout)
}
