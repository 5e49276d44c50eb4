// The user's part of the static design: logic that Refab's top instantiates, or a top that instantiates Refab's block.
import type { CorePort } from '#engines/adapters'
import { didYouMean } from '#engines/base/text'
import { verilogName, verilogOverrides } from '#engines/netlist/rtl'
import { SYSTEM_MODULE, type StaticLogic } from '#engines/recobus'
import { resetLevel } from '#engines/xc7/unrouted'
import type { Folder } from '#io/folder.ts'
import type { Project } from '#project/project-file.ts'
import type { Job } from '#shared/job.ts'
import { InputError, locating } from '#shared/problems.ts'
import type { BoardPin } from '#shared/project/development-board.ts'
import { findCore, readSourceTexts } from '../synthesis/module-core.ts'
import { blankedVerilog } from '../synthesis/verilog-module.ts'
import { isVhdl, type ListedSource } from '../synthesis/verilog-sources.ts'
import { checkPinCount, usablePin } from './module-pins.ts'

/** One bit of a port of the chip's top. */
export interface PinnedBit {
  port: string
  bit: number
  /** As the XDC names it. */
  text: string
  pin: BoardPin
}

export interface OwnLogic {
  sources: ListedSource[]
  /** The content of each, for the digest. */
  contents: Uint8Array[]
  top: string
  /** Set if `top` is the chip's top: the name of its instance of refab_system. */
  systemInstance?: string
  /** Otherwise Refab's top instantiates it so. */
  logic?: StaticLogic
  /** By port. */
  pins: Map<CorePort, BoardPin[]>
}

const CLOCK = /^(i_|sys_?)?a?cl(oc)?k(_?i|_in|_?\d+(mhz)?)?$/i
const HDL = /\.(s?v|vhdl?)$/i
const SOURCE_LIMIT = 256 << 20

/** In Verilog or in VHDL, the name of the instance comes out as one of the two groups. */
const SYSTEM_INSTANCE = new RegExp(
  `\\b${SYSTEM_MODULE}\\s+(\\w+)\\s*\\(|(\\w+)\\s*:\\s*(?:component\\s+|entity\\s+\\w+\\.)?${SYSTEM_MODULE}\\b`,
  'i',
)

async function findSystemInstance(
  folder: Folder,
  sources: ListedSource[],
  top: string,
): Promise<string | undefined> {
  for (const { path, at } of sources.filter((source) => HDL.test(source.path))) {
    const whole = await folder.readText(path)
    const text = isVhdl(path) ? whole.replace(/--.*/g, '') : blankedVerilog(whole)
    const found = SYSTEM_INSTANCE.exec(text)
    if (!found) continue
    const owners = [
      ...text.slice(0, found.index).matchAll(/\b(?:module|architecture\s+\w+\s+of)\s+([\w$]+)/gi),
    ]
    const owner = owners.at(-1)?.[1]
    if (owner?.toLowerCase() === top.toLowerCase()) return found[1] ?? found[2]
    throw new InputError(
      `${SYSTEM_MODULE} is instantiated in ${owner}, but must be in ${top} itself, the top.`,
      at,
    )
  }
  return undefined
}

/** A port that is named after the board's pins, as `led0` and `led[3:0]` are, needs no entry in `pins`. */
function namesakes({ board }: Project, { name, width = 1, offset = 0 }: CorePort): string[] | undefined {
  const known = new Set(board?.pins.flatMap((pin) => [pin.name, ...(pin.aliases ?? [])]))
  const stem = name.toLowerCase()
  const numbered = Array.from({ length: width }, (_, bit) => `${stem}${offset + bit}`)
  return [width === 1 ? [stem] : [], numbered].find(
    (names) => names.length > 0 && names.every((each) => known.has(each)),
  )
}

function pinsOfPorts(project: Project, ports: CorePort[], isChipTop: boolean): OwnLogic['pins'] {
  const given = project.spec.system?.pins ?? {}
  const portNames = ports.map(({ name }) => name)
  for (const name of Object.keys(given).filter((each) => !portNames.includes(each)))
    throw new InputError(
      `there is no port ${name}.${didYouMean(name, portNames)}`,
      project.atKey('system', 'pins', name),
    )

  const pins: OwnLogic['pins'] = new Map()
  for (const port of ports) {
    const { name, width, direction } = port
    const at = given[name] ? project.at('system', 'pins', name) : project.atKey('system')
    const names = given[name] ?? namesakes(project, port)
    const clock = project.board?.clock
    const isOscillator = names ? [clock?.name, clock?.pin].includes(names.join()) : CLOCK.test(name)
    if (isChipTop && clock && isOscillator) pins.set(port, [clock])
    else if (names) {
      checkPinCount(name, width ?? names.length, names, at)
      pins.set(
        port,
        locating(at, () => names.map((each) => usablePin(project, each, name, direction))),
      )
    }
  }
  return pins
}

function connectionOf(
  project: Project,
  port: CorePort,
  pins: BoardPin[] | undefined,
): StaticLogic['ports'][number]['to'] {
  if (pins) return pins.map(({ name }) => name)
  if (port.direction !== 'input') return 'open'
  if (CLOCK.test(port.name)) return 'clock'
  const level = resetLevel(port.name)
  if (level !== undefined) return level ? 'reset' : 'reset_n'
  throw new InputError(
    `nothing drives the input ${port.name} of the static logic. Give it a pin under system.pins, or instantiate ${SYSTEM_MODULE} in a top of your own.`,
    project.atKey('system'),
  )
}

export async function readOwnLogic(
  folder: Folder,
  project: Project,
  job: Job,
): Promise<OwnLogic | undefined> {
  const { sources: paths, top: named, parameters } = project.spec.system ?? {}
  if (!paths) return undefined
  const sources = paths.map((path, index) => ({ path, at: project.at('system', 'sources', index) }))
  const core = findCore(await readSourceTexts(folder, sources, job.warn), named, parameters)
  const at = project.atKey('system', 'sources')
  if (!core)
    throw new InputError(
      `these sources have no ${named ? `module ${named}` : 'single top module. Name one with top'}.`,
      at,
    )
  const top = core.name
  const systemInstance = await findSystemInstance(folder, sources, top)
  // The chip's top may leave its pins to the user's constraints.
  if (!core.ports && !systemInstance)
    throw new InputError(`the ports of ${top} cannot be read. Declare them plainly, with no macros.`, at)
  const pins = pinsOfPorts(project, core.ports ?? [], !!systemInstance)
  const contents = await Promise.all(paths.map((path) => folder.readStored(path, SOURCE_LIMIT)))
  if (systemInstance) return { sources, contents, top, systemInstance, pins }
  const ports = core.ports!.map((port) => ({
    name: verilogName(port.name),
    direction: port.direction,
    to: connectionOf(project, port, pins.get(port)),
  }))
  const logic = { module: `${verilogName(top)}${verilogOverrides(parameters)}`, ports }
  return { sources, contents, top, logic, pins }
}

export const pinnedBits = ({ pins }: OwnLogic): PinnedBit[] =>
  [...pins].flatMap(([{ name, offset = 0, width }, list]) =>
    list.map((pin, bit) => ({ port: name, bit, text: width === 1 ? name : `${name}[${offset + bit}]`, pin })),
  )
