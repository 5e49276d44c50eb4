// From the pins that a project names to the board's package pins, and their constraints.
import { didYouMean, listOf } from '#engines/base/text'
import { PACKAGE_PIN } from '#io/board-file.ts'
import { findBoardPinout } from '#io/boards.ts'
import { HOW_TO_INSTALL } from '#shared/device/wording.ts'
import type { BoardPin, DevelopmentBoard, IoStandard } from '#shared/project/development-board.ts'
import { InputError } from '#shared/problems.ts'

const namesOf = ({ name, aliases = [] }: BoardPin): string[] => [name, ...aliases]
const stemOf = (name: string): string => name.toLowerCase().replace(/\d+$/, '')

function unknownPinError(board: DevelopmentBoard, name: string): InputError {
  const names = board.pins.flatMap(namesOf)
  const isSibling = (other: string): boolean => stemOf(other) === stemOf(name) && /\d$/.test(other)
  const siblings = names.filter(isSibling)
  const range = siblings.length > 2 ? `${siblings[0]} to ${siblings.at(-1)}` : listOf(siblings)
  const hint = range ? ` It has ${range}.` : didYouMean(name, names)
  return new InputError(
    `${board.name} has no pin ${name}.${hint || ` List its pins with: refab board pins ${board.name}`}`,
  )
}

/** A wrong standard can harm a pin, so it is taken only from the board's word or from a pin with the same supply. */
function standardOfUnlisted(board: DevelopmentBoard, pin: string): IoStandard {
  const pinout = findBoardPinout(board)
  const bank = pinout?.get(pin)?.bank
  if (pinout && bank === undefined) throw new InputError(`${pin} is not an I/O pin of ${board.part}.`)
  const neighbour = pinout && [board.clock, ...board.pins].find((each) => pinout.get(each.pin)?.bank === bank)
  const standard = neighbour?.standard ?? board.otherPins
  if (standard) return standard
  const remedy = 'Add the pin, with its standard, to a board file of your own.'
  throw new InputError(
    pinout
      ? `${board.name} lists no pin of bank ${bank}, so the voltage of ${pin} is not known. ${remedy}`
      : `${board.name} does not list ${pin}, and finding the voltage of its bank needs the chip database. ${HOW_TO_INSTALL}`,
  )
}

/** `name` is the board's name for a pin, or else a package pin, in any letter case. */
export function resolvePin({ board }: { board?: DevelopmentBoard }, name: string): BoardPin {
  if (!board)
    throw new InputError(
      `the pin ${name} needs a board, but the project names none. Add one, such as board: basys3.`,
    )
  const pin = packagePinOf(board, name)
  const listed = [board.clock, ...board.pins].find((entry) => entry.pin === pin)
  return listed ?? { name: pin, pin, standard: standardOfUnlisted(board, pin), use: 'either', idle: 'z' }
}

/** As `resolvePin`, for a use that needs no I/O standard. */
export function packagePinOf(board: DevelopmentBoard, name: string): string {
  const wanted = name.trim().toUpperCase()
  const entries = [board.clock, ...board.pins]
  const listed =
    entries.find((entry) => namesOf(entry).some((each) => each.toUpperCase() === wanted)) ??
    entries.find(({ pin }) => pin === wanted)
  if (listed) return listed.pin
  // an4 on a board with an0 to an3 is a slip, though a larger package has a pin AN4.
  const isSlip = board.pins.some((entry) => stemOf(entry.name) === stemOf(wanted))
  if (isSlip || !PACKAGE_PIN.test(wanted)) throw unknownPinError(board, name)
  return wanted
}

/** Above this supply of the configuration bank, CFGBVS is tied to that supply, and otherwise to ground (UG470). */
const HIGHEST_GROUNDED_VOLTS = 1.8

/** XDC that puts ports on their pins. A port of several bits is given bit by bit, as in `level[0]`. */
export function pinConstraints(board: DevelopmentBoard, ports: { port: string; pin: BoardPin }[]): string {
  const lines = ports.map(
    ({ port, pin: { pin, standard } }) =>
      `set_property -dict {PACKAGE_PIN ${pin} IOSTANDARD ${standard}} [get_ports {${port}}]`,
  )
  const volts = board.configVoltage
  if (volts !== undefined)
    lines.push(
      `set_property CFGBVS ${volts > HIGHEST_GROUNDED_VOLTS ? 'VCCO' : 'GND'} [current_design]`,
      `set_property CONFIG_VOLTAGE ${volts} [current_design]`,
    )
  return lines.map((line) => `${line}\n`).join('')
}
