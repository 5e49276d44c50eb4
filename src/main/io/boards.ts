// Finds a development board: one that Refab knows by name, or one that a user's file describes.
import { didYouMean, listOf } from '#engines/base/text'
import { findPinout, type Pinout } from '#engines/xc7/chipdb'
import { STANDARD_VOLTS, type BoardPin, type DevelopmentBoard } from '#shared/project/development-board.ts'
import { InputError, errorAt, locating, type Problem } from '#shared/problems.ts'
import { parseBoardFile, type LocatedPin } from './board-file.ts'
import { findDatabase } from './chip-database.ts'
import { MEBIBYTE, type Folder } from './folder.ts'
import { installedPath } from './installation.ts'
import { lookUpPart } from './parts.ts'

// Every cold command loads this file, and an import of node:fs would load all of Node's streams with it.
const fs = process.getBuiltinModule('node:fs')

const boardPath = (...parts: string[]): string => installedPath('resources', 'boards', ...parts)

export const listBoardNames = (): string[] =>
  fs
    .readdirSync(boardPath())
    .map((file) => file.replace(/\.yaml$/, ''))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))

/** The name of a board of Refab's has neither a dot nor a slash. */
export const isBoardFile = (board: string): boolean => /[./\\]/.test(board)

export function lookUpBoard(written: string): DevelopmentBoard {
  const names = listBoardNames()
  const name = written.toLowerCase()
  if (names.includes(name))
    return parseBoardFile(fs.readFileSync(boardPath(`${name}.yaml`), 'utf8'), `${name}.yaml`, name).board
  const hint =
    didYouMean(name, names) || ` It has those of ${listOf(names)}. Describe another in a YAML file.`
  throw new InputError(`Refab has no pins for the board ${written}.${hint}`)
}

/** The user I/O of the board's package, or undefined if there is no chip database. */
export function findBoardPinout({ part }: DevelopmentBoard): Pinout | undefined {
  const database = findDatabase()
  if (!database) return undefined
  const { device, packageName } = lookUpPart(part)
  return findPinout(database, device, packageName).pinout
}

/** The P sides of a bank's four clock-capable pairs, by their row in the bank (UG472, UG475). */
const CLOCK_CAPABLE_ROWS = [22, 24, 26, 28]

function checkAgainstPackage(board: DevelopmentBoard, located: LocatedPin[], pinout: Pinout): Problem[] {
  const firstInBank = new Map<number, BoardPin>()
  return located.flatMap(({ pin: entry, at }) => {
    const { name, pin, standard } = entry
    const site = pinout.get(pin)
    if (!site) return errorAt(at, `${name} is on ${pin}, which is not an I/O pin of ${board.part}.`)
    if (entry === board.clock && !CLOCK_CAPABLE_ROWS.includes(site.row))
      return errorAt(at, `the oscillator is on ${pin}, but must be on the P side of an MRCC or SRCC pair.`)
    const first = firstInBank.get(site.bank) ?? entry
    firstInBank.set(site.bank, first)
    if (STANDARD_VOLTS[first.standard] === STANDARD_VOLTS[standard]) return []
    return errorAt(
      at,
      `${name} is ${standard} and ${first.name} is ${first.standard}, but both are in bank ${site.bank}, ` +
        'whose pins share one supply.',
    )
  })
}

/** Its pins are checked against its package if the chip database is there. */
export async function readBoardFile(folder: Folder, file: string): Promise<DevelopmentBoard> {
  const { board, partAt, located } = parseBoardFile(await folder.readText(file, MEBIBYTE), file, file)
  const { fullName } = locating(partAt, () => lookUpPart(board.part))
  if (!fullName)
    throw new InputError(
      `part is ${board.part}, but needs a package and a speed grade, as xc7a35tcpg236-1 has.`,
      partAt,
    )
  const pinout = findBoardPinout(board)
  const problems = pinout ? checkAgainstPackage(board, located, pinout) : []
  if (problems.length > 0) throw new InputError(problems)
  return { ...board, part: fullName }
}

/** `board` is a name or a file. */
export const openBoard = async (folder: Folder, board: string): Promise<DevelopmentBoard> =>
  isBoardFile(board) ? readBoardFile(folder, board) : lookUpBoard(board)
