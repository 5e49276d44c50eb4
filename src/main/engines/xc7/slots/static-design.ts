// Places the static design outside the slots, and routes it to every socket on wires that no module may use.
import type { Bit, Netlist } from '#engines/netlist/core'
import { refreshEcc } from '#engines/xc7/bitstream'
import { dataRuns, type Device, type Frames } from '#engines/xc7/device'
import type { ChipMap } from '#engines/xc7/features'
import { layOut, mendHold, sourceNames, type Layout, type LayoutOptions } from '#engines/xc7/native'
import { OUTPUT_PORT, bufferClocks, type Circuit } from '#engines/xc7/pack'
import { PERIPHERAL_TYPES, planPeriphery, type Periphery, type PinSetting } from '#engines/xc7/periphery'
import { OpenWireTiming } from '#engines/xc7/timing'
import type { TimingReport } from '#shared/bitstream/timing.ts'
import type { Resources } from '#shared/device/resources.ts'
import { InputError } from '#shared/problems.ts'
import { regionOfSlots, type SlotArea } from './area.ts'
import { socketSide } from './shapes.ts'
import { CLOCK_PORT, socketBits, type Socket } from './socket.ts'
import { addSocketDrivers, verifyOpen } from './socket-drivers.ts'
import { SocketSide } from './socket-side.ts'
import { DEFAULT_PERIOD_NS, timeStaticSockets, type SocketTiming, type SocketWires } from './socket-timing.ts'
import { clockLeaves, tilesOfRectangle, wiresOwnedBy } from './wires.ts'

export interface StaticOptions extends Pick<LayoutOptions, 'seed' | 'progress' | 'periods' | 'falsePaths'> {
  area: SlotArea
  socket: Socket
  /** By slot: the name of its black box among the netlist's cells. */
  slotCells: string[]
  packageName: string
  /** By the net of a port's bit. */
  pins: Map<Bit, PinSetting>
  /** Of the modules' clock. The default is 10. */
  periodNs?: number
}

export interface StaticDesign {
  area: SlotArea
  socket: Socket
  /** Every frame of the device, with its ECC and with every slot empty. See `staticFrames`. */
  words: Uint32Array
  resources: Resources & { slices: number }
  /** The paths that do not pass a socket. Clocks and cells have the source's names. */
  timing: TimingReport
  /** By slot, for `timeModule`. */
  socketTiming: SocketTiming[]
  warnings: string[]
}

/** As `encodeFull` and `relocate` take them. The words are shared, and not copied. */
export function staticFrames(device: Device, { words }: Pick<StaticDesign, 'words'>): Frames {
  const written = new Uint8Array(device.frameMap.addresses.length)
  for (const { frameIndex, count } of dataRuns(device)) written.fill(1, frameIndex, frameIndex + count)
  return { device, words, written }
}

/** No port of a user's has a space in its name. */
const PORT_PREFIX = 'slot '
const prefixOf = (slot: number): string => `${PORT_PREFIX}${slot} `

/** The black boxes become ports, so that the packer need not know them. */
function openSlots(netlist: Netlist, { area, socket, slotCells }: StaticOptions): Netlist {
  if (slotCells.length !== area.slots.length)
    throw new InputError(
      `The area has ${area.slots.length} slots, but the static design has ${slotCells.length}.`,
    )
  const ports = { ...netlist.ports }
  slotCells.forEach((cellName, slot) => {
    const cell = netlist.cells[cellName]
    if (!cell)
      throw new InputError(`The static design has no cell ${cellName}, which should stand for slot ${slot}.`)
    const all = [{ name: CLOCK_PORT, direction: 'input', width: 1 }, ...socket]
    const unknown = Object.entries(cell.connections).find(
      ([port, bits]) => !all.some(({ name, width }) => name === port && [0, width].includes(bits.length)),
    )
    if (unknown)
      throw new InputError(
        `${cellName} has the ${unknown[1].length}-bit port ${unknown[0]}, which the socket lacks.`,
      )
    for (const { name, direction, width } of all) {
      const bits = Array.from({ length: width }, (_, bit) => cell.connections[name]?.[bit] ?? 'x')
      ports[prefixOf(slot) + name] = { direction: direction === 'input' ? 'output' : 'input', bits }
    }
  })
  const cells = Object.entries(netlist.cells).filter(([name]) => !slotCells.includes(name))
  return { ...netlist, ports, cells: Object.fromEntries(cells) }
}

function prepare(circuit: Circuit): string[] {
  const warnings = bufferClocks(circuit)
  const ports = [...circuit.cells].filter(
    ({ type, name }) =>
      type === OUTPUT_PORT && name.startsWith(`port ${PORT_PREFIX}`) && !name.endsWith(` ${CLOCK_PORT}`),
  )
  addSocketDrivers(circuit, ports, (net) => !!circuit.driverOf(net)?.cell.type.startsWith('BUFG'))
  return warnings
}

function slotClock({ ports }: Netlist, { slotCells }: StaticOptions, clocks?: Periphery['clocks']): Bit {
  const nets = slotCells.map((_, slot) => ports[prefixOf(slot) + CLOCK_PORT]!.bits[0]!)
  const wrong = nets.findIndex((net) => net !== nets[0] || clocks?.has(net) === false)
  if (wrong < 0) return nets[0]!
  throw new InputError(
    `${CLOCK_PORT} of ${slotCells[wrong]} must come straight from the one BUFGCE or BUFG that clocks every slot.`,
  )
}

/** The analyser names a clock after the pad or the pin at which it starts. */
function clockNames({ circuit, names }: Layout, origins: Iterable<Bit>): Map<Bit, string> {
  const found = new Map<Bit, string>()
  for (const net of origins) {
    const driver = circuit.driverOf(net)
    const pin = driver ?? circuit.loadsOf(net)[0]
    const name = pin && names.get(pin.cell)
    if (name === undefined) continue
    if (!driver) found.set(net, name.replace(/_BUF$/, ''))
    else if (driver.cell.type === 'BSCANE2') found.set(net, `${name}_${driver.port}`)
    else found.set(net, name.replace(/FF$/, 'Q'))
  }
  return found
}

/** The result is checked as `refab implement` checks its own. Equal inputs give equal designs. */
export function implementStatic(map: ChipMap, source: Netlist, options: StaticOptions): StaticDesign {
  const {
    area,
    socket,
    packageName,
    pins,
    seed,
    progress,
    falsePaths,
    periods = new Map<Bit, number>(),
  } = options
  const { device, grid } = map
  const region = regionOfSlots(device, area.slots)
  const bits = socketBits(socket)
  const sides = area.slots.map(
    ({ x, y, columns }, slot) =>
      new SocketSide(grid, 'static', { x: x + socketSide(columns), y }, bits, prefixOf(slot)),
  )
  const leaves = area.slots.map((slot) => clockLeaves(grid, regionOfSlots(device, [slot])))

  function planWithSockets(packed: Netlist): Periphery {
    const periphery = planPeriphery(map, packageName, packed, pins)
    const clock = slotClock(packed, options, periphery.clocks)
    for (const side of sides) side.connect(periphery, packed, clock, options.periodNs ?? DEFAULT_PERIOD_NS)
    return {
      ...periphery,
      encode(writer, usedLeaves) {
        periphery.encode(
          writer,
          new Map(usedLeaves).set(clock, [...(usedLeaves.get(clock) ?? []), ...leaves.flat()]),
        )
        for (const side of sides) side.driveIdleExits(writer)
      },
    }
  }
  const netlist = openSlots(source, options)
  const reserved = wiresOwnedBy('module', grid, region)
  // An output that is left open starts no net, but a module drives its wire all the same.
  for (const { wire, net } of sides.flatMap((side) => side.wiresIn(netlist).outputs))
    if (typeof net !== 'number') reserved.add(wire)
  const first = layOut(map, netlist, {
    peripheralTypes: PERIPHERAL_TYPES,
    prepare,
    planPeriphery: planWithSockets,
    keepOut: region.map(tilesOfRectangle),
    reserved,
    periods,
    falsePaths,
    seed,
    progress,
  })

  const packed = first.circuit.toNetlist()
  const sockets = sides.map((side) => side.wiresIn(packed))
  const clock = slotClock(packed, options)
  const read = sockets.flatMap(({ outputs }) => outputs)
  const driven = [
    ...sockets.flatMap(({ inputs }) => inputs),
    ...leaves.flat().map((wire) => ({ wire, name: CLOCK_PORT, net: clock })),
  ]
  const cellNames = sourceNames(first)
  const origins = clockNames(first, new Set([...pins.keys(), ...periods.keys()]))
  const { layout, extraction, timing } = mendHold(first, (each) => verifyOpen(map, each, read, driven), {
    periods: new Map([...periods].map(([net, period]) => [origins.get(net) ?? '', period])),
    nameOf: (cell) => cellNames.get(cell)?.() ?? cell,
  })
  const sourceClocks = new Map([...origins].map(([net, name]) => [name, layout.circuit.nameOf(net)]))
  const crossings = new OpenWireTiming(extraction, layout.falsePaths)

  refreshEcc(staticFrames(device, layout))
  return {
    area,
    socket,
    words: layout.words,
    resources: layout.resources,
    timing: {
      ...timing,
      clocks: timing.clocks.map((each) => ({ ...each, name: sourceClocks.get(each.name) ?? each.name })),
    },
    socketTiming: timeStaticSockets(
      crossings,
      sockets,
      leaves.map(([lower]) => lower!),
    ),
    warnings: [...layout.warnings, ...warnOfUntimedPaths(crossings, sockets)],
  }
}

function warnOfUntimedPaths(crossings: OpenWireTiming, sockets: SocketWires[]): string[] {
  const delayTo = crossings.fromEntries(sockets.flatMap(({ outputs }) => outputs.map(({ name }) => name)))
  const reached = sockets.flatMap(({ inputs }) => inputs).find(({ wire }) => delayTo(wire) > -Infinity)
  return reached
    ? [`A module's output reaches ${reached.name} with no register between, and that path is not timed.`]
    : []
}
