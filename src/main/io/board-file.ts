// The YAML file that describes a development board. Refab's own boards and its users' have the same form.
import { z } from 'zod'
import { didYouMean } from '#engines/base/text'
import { IO_STANDARDS, type BoardPin, type DevelopmentBoard } from '#shared/project/development-board.ts'
import { InputError, errorAt, type Position, type Problem } from '#shared/problems.ts'
import { parseYaml, type Located } from './yaml.ts'

/** A ball of the package. Rows leave out the letters that look like digits. */
export const PACKAGE_PIN = /^[AB]?[A-HJ-NPRT-WY][1-9]\d?$/i
const PIN_NAME = /^[a-z][a-z0-9_]*$/i

const upperCase = (value: unknown): unknown =>
  typeof value === 'string' ? value.trim().toUpperCase() : value
const standard = z.preprocess(upperCase, z.enum(IO_STANDARDS))
const packagePin = z.string().trim().toUpperCase()

const pinGroup = z.strictObject({
  pin: z.union([packagePin, z.array(packagePin).min(1)], {
    error: 'must be a package pin, such as U16, or a list of them.',
  }),
  standard: standard.optional(),
})
const drivenGroup = pinGroup.extend({
  idle: z.preprocess((value) => (value === 'Z' ? 'z' : value), z.literal([0, 1, 'z'])).optional(),
})

/** A pin or a list of pins may stand for a group that has no other key. */
const section = <Group extends z.ZodType>(group: Group) =>
  z
    .record(
      z.string(),
      z.preprocess(
        (value) => (value && typeof value === 'object' && !Array.isArray(value) ? value : { pin: value }),
        group,
      ),
    )
    .nullish()

const boardSchema = z.strictObject({
  part: z.string().trim(),
  standard,
  otherPins: standard.optional(),
  configVoltage: z.literal([1.5, 1.8, 2.5, 3.3]).optional(),
  clock: z.strictObject({ pin: packagePin, MHz: z.number().min(1).max(800), standard: standard.optional() }),
  inputs: section(pinGroup),
  outputs: section(drivenGroup),
  headers: section(drivenGroup),
  aliases: z.record(z.string(), z.string()).nullish(),
})

type BoardSpec = z.output<typeof boardSchema>

const SECTIONS = [
  { key: 'inputs', use: 'input', idle: 'z' },
  { key: 'outputs', use: 'output', idle: 0 },
  { key: 'headers', use: 'either', idle: 'z' },
] as const

export interface LocatedPin {
  pin: BoardPin
  at: Position
}

export interface BoardFile {
  board: DevelopmentBoard
  partAt: Position
  /** The oscillator's pin comes first. */
  located: LocatedPin[]
}

/** `led` with a list gives led0, led1 and so on, and `sw8` with a list gives sw8, sw9 and so on. */
function numberedName(group: string, index: number): string {
  const stem = group.replace(/\d+$/, '')
  return stem + (Number(group.slice(stem.length)) + index)
}

function expandGroups({ value: spec, at }: Located<BoardSpec>): LocatedPin[] {
  return SECTIONS.flatMap(({ key, use, idle }) =>
    Object.entries<z.output<typeof drivenGroup>>(spec[key] ?? {}).flatMap(([name, group]) =>
      [group.pin].flat().map((pin, index) => ({
        pin: {
          name: Array.isArray(group.pin) ? numberedName(name, index) : name,
          pin,
          standard: group.standard ?? spec.standard,
          use,
          idle: group.idle ?? idle,
        },
        at: at(key, name, 'pin', index),
      })),
    ),
  )
}

const badName = (name: string): string =>
  `${name} cannot name a pin. Use letters, digits and underscores, with a letter first.`

function checkEntries(located: LocatedPin[]): Problem[] {
  const names = new Set<string>()
  const owners = new Map<string, string>()
  return located.flatMap(({ pin: { name, pin }, at }) => {
    if (!PIN_NAME.test(name)) return errorAt(at, badName(name))
    if (names.has(name.toLowerCase())) return errorAt(at, `two pins are named ${name}. Rename one of them.`)
    names.add(name.toLowerCase())
    if (!PACKAGE_PIN.test(pin))
      return errorAt(at, `${name} is on "${pin}", which is not a package pin such as U16.`)
    const owner = owners.get(pin)
    owners.set(pin, owner ?? name)
    if (!owner) return []
    return errorAt(at, `${name} is on ${pin}, as ${owner} is. For a second name of one pin, use aliases.`)
  })
}

function addAliases({ value: spec, at, atKey }: Located<BoardSpec>, pins: BoardPin[]): Problem[] {
  const byName = new Map(pins.map((pin) => [pin.name.toLowerCase(), pin]))
  return Object.entries(spec.aliases ?? {}).flatMap(([alias, name]) => {
    if (!PIN_NAME.test(alias)) return errorAt(atKey('aliases', alias), badName(alias))
    if (byName.has(alias.toLowerCase()))
      return errorAt(atKey('aliases', alias), `two pins are named ${alias}. Rename one of them.`)
    const pin = byName.get(name.toLowerCase())
    if (!pin)
      return errorAt(at('aliases', alias), `no pin is named ${name}.${didYouMean(name, byName.keys())}`)
    pin.aliases = [...(pin.aliases ?? []), alias]
    byName.set(alias.toLowerCase(), pin)
    return []
  })
}

/** Checks all that can be checked without knowing the part. */
export function parseBoardFile(text: string, file: string, name: string): BoardFile {
  const parsed = parseYaml(text, file, boardSchema)
  const { value: spec, at } = parsed
  const clock: DevelopmentBoard['clock'] = {
    name: 'clk',
    pin: spec.clock.pin,
    standard: spec.clock.standard ?? spec.standard,
    use: 'input',
    idle: 'z',
    MHz: spec.clock.MHz,
  }
  const groups = expandGroups(parsed)
  const located = [{ pin: clock, at: at('clock', 'pin') }, ...groups]
  const pins = groups.map(({ pin }) => pin)
  const problems = [...checkEntries(located), ...addAliases(parsed, [clock, ...pins])]
  if (problems.length > 0) throw new InputError(problems)
  const { part, otherPins, configVoltage } = spec
  return { board: { name, part, clock, pins, otherPins, configVoltage }, partAt: at('part'), located }
}
