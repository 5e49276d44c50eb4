// Packs, places and routes a module for one shape. It knows the socket, and nothing else of the static design.
import { listOf } from '#engines/base/text'
import type { Bit, Netlist } from '#engines/netlist/core'
import { DoesNotFit, DoesNotRoute } from '#engines/pnr'
import { refreshEcc } from '#engines/xc7/bitstream'
import type { ChipDatabase } from '#engines/xc7/chipdb'
import { registersIn } from '#engines/xc7/context'
import { FRAME_WORDS, countBits, emptyFrames, frameAt } from '#engines/xc7/device'
import { ConfigurationWriter, type ChipMap } from '#engines/xc7/features'
import {
  layOut,
  locateRegisters,
  mendHold,
  sourceNames,
  type Layout,
  type LayoutOptions,
} from '#engines/xc7/native'
import { CellError, OUTPUT_PORT, isClockPort, pinOf, type Circuit } from '#engines/xc7/pack'
import { PERIPHERAL_TYPES, type Periphery } from '#engines/xc7/periphery'
import { OpenWireTiming } from '#engines/xc7/timing'
import { InputError } from '#shared/problems.ts'
import { modelDie, type ModelDie } from './model-die.ts'
import { socketColumn, type Shape } from './shapes.ts'
import { CLOCK_PORT, socketBits, type Socket } from './socket.ts'
import { addSocketDrivers, verifyOpen } from './socket-drivers.ts'
import { DEFAULT_PERIOD_NS, EARLIEST_INPUT_NS, LAUNCH_SHARE, timeModuleSocket } from './socket-timing.ts'
import { SocketSide } from './socket-side.ts'
import { templateFrames, type Template } from './template.ts'
import { locateState } from './template-state.ts'
import { clockLeafAt, clockLeaves, tilesOfRectangle, wiresOwnedBy } from './wires.ts'

export interface ModuleOptions extends Pick<LayoutOptions, 'seed' | 'progress'> {
  socket: Socket
  shape: Shape
  /** What the placer and the router aim at. The default is 10. */
  periodNs?: number
}

/** Whether an error of `implementModule` says only that the shape is too small. */
export const isTooTight = (error: unknown): boolean =>
  error instanceof DoesNotFit || error instanceof DoesNotRoute

function checkPorts({ top, ports, cells }: Netlist, socket: Socket): void {
  const wanted = [{ name: CLOCK_PORT, direction: 'input', width: 1 }, ...socket]
  const wrong = wanted.find(
    ({ name, direction, width }) => ports[name]?.direction !== direction || ports[name].bits.length !== width,
  )
  if (wrong)
    throw new InputError(`${top} lacks the socket's ${wrong.width}-bit ${wrong.direction} ${wrong.name}.`)
  const extra = Object.keys(ports).filter((port) => !wanted.some(({ name }) => name === port))
  if (extra.length > 0) throw new InputError(`${top} has ${listOf(extra)}, which the socket lacks.`)
  for (const [name, cell] of Object.entries(cells)) {
    if (PERIPHERAL_TYPES.has(cell.type))
      throw new CellError(
        { ...cell, name },
        `A slot has no ${cell.type}. Move it from ${top} to the static design.`,
      )
  }
}

function warnOfOtherClocks(circuit: Circuit, clock: Bit): string[] {
  const others = new Set<Bit>()
  for (const cell of circuit.cells) {
    for (const port in cell.connections) {
      const net = pinOf(cell, port)
      if (isClockPort(cell.type, port) && typeof net === 'number' && net !== clock) others.add(net)
    }
  }
  return [...others].map(
    (net) =>
      `${circuit.nameOf(net)} is used as a clock, but a slot has only ${CLOCK_PORT}. It takes the general routing, and paths between the two are not timed. Use a clock enable.`,
  )
}

/** The annealer gives a small design as many moves as one of this many cells, but here an edit is waiting to be run. */
const FULL_EFFORT_CELLS = 1000
const LEAST_EFFORT = 0.05

/** A slot has few vertical wires, so now and then one placement of a module does not route though most do. */
function layOutWithRetry(map: ChipMap, netlist: Netlist, options: LayoutOptions): Layout {
  const share = Object.keys(netlist.cells).length / FULL_EFFORT_CELLS
  try {
    return layOut(map, netlist, { ...options, effort: Math.min(1, Math.max(LEAST_EFFORT, share)) })
  } catch (error) {
    if (!(error instanceof DoesNotRoute)) throw error
    return layOut(map, netlist, { ...options, seed: options.seed + 1 })
  }
}

/** The frames as a change to empty slots. */
function cutTemplate(
  { map, rectangle }: ModelDie,
  shape: Shape,
  layout: Layout,
  side: SocketSide,
): Pick<Template, 'words' | 'clearedBits'> {
  const idle = new ConfigurationWriter(map)
  side.driveIdleExits(idle)
  const frames = emptyFrames(map.device)
  const frameIndexes = templateFrames(map.device, shape, [rectangle]).map(({ frameIndex }) => frameIndex)
  let clearedBits = 0
  for (const frameIndex of frameIndexes) frames.written[frameIndex] = 1
  layout.words.forEach((word, index) => {
    const change = word ^ idle.words[index]!
    if (change === 0) return
    if (!frames.written[Math.floor(index / FRAME_WORDS)])
      throw new Error('A module has set a bit outside its shape.')
    frames.words[index] = change
    clearedBits += countBits(change & idle.words[index]!)
  })
  refreshEcc(frames, frameIndexes)
  const words = new Uint32Array(frameIndexes.length * FRAME_WORDS)
  frameIndexes.forEach((frameIndex, index) => words.set(frameAt(frames, frameIndex), index * FRAME_WORDS))
  return { words, clearedBits }
}

/**
 * The result is checked as `refab implement` checks its own. Equal inputs give equal templates. Throws `DoesNotFit` or
 * `DoesNotRoute` if another shape may do, and a `CellError` for a cell that none can take.
 */
export function implementModule(database: ChipDatabase, netlist: Netlist, options: ModuleOptions): Template {
  const { socket, shape, seed, progress, periodNs = DEFAULT_PERIOD_NS } = options
  checkPorts(netlist, socket)
  const die = modelDie(database, shape)
  const { map, rectangle } = die
  const { grid } = map
  const clock = netlist.ports[CLOCK_PORT]!.bits[0]!
  const place = { x: rectangle.x + socketColumn(shape), y: rectangle.y }
  const side = new SocketSide(grid, 'module', place, socketBits(socket), '')
  const reserved = wiresOwnedBy('static', grid, [rectangle])
  for (const wire of side.readWires) reserved.delete(wire)

  function planPeriphery(packed: Netlist): Periphery {
    const periphery: Periphery = {
      sources: new Map(),
      sinks: [],
      extractedNames: new Map(),
      warnings: [],
      clocks: new Map([[clock, (x, y) => clockLeafAt(grid, x, y)]]),
      // The static design turns the leaves on.
      encode() {},
    }
    side.connect(periphery, packed, clock, periodNs)
    return periphery
  }
  const first = layOutWithRetry(map, netlist, {
    peripheralTypes: new Set(),
    prepare(circuit) {
      const ports = [...circuit.cells].filter(({ type }) => type === OUTPUT_PORT)
      addSocketDrivers(circuit, ports, (net) => net === clock)
      return warnOfOtherClocks(circuit, clock)
    },
    planPeriphery,
    periods: new Map([[clock, periodNs]]),
    region: tilesOfRectangle(rectangle),
    isNarrow: true,
    reserved,
    seed,
    progress,
  })

  const wires = side.wiresIn(first.circuit.toNetlist())
  const leaves = clockLeaves(grid, [rectangle]).map((wire) => ({ wire, name: CLOCK_PORT, net: clock }))
  const names = sourceNames(first)
  const { layout, extraction, timing } = mendHold(
    first,
    (each) => verifyOpen(map, each, [...wires.inputs, ...leaves], wires.outputs),
    {
      periods: new Map([[CLOCK_PORT, periodNs]]),
      nameOf: (cell) => names.get(cell)?.() ?? cell,
      entries: {
        names: wires.inputs.map(({ name }) => name),
        clock: CLOCK_PORT,
        delay: { fast: EARLIEST_INPUT_NS, slow: LAUNCH_SHARE * periodNs },
      },
    },
  )
  return {
    shape,
    ...cutTemplate(die, shape, layout, side),
    registers: registersIn(map.device, [rectangle], locateRegisters(layout, extraction)),
    state: locateState(layout, extraction, shape, [rectangle]),
    resources: layout.resources,
    timing,
    socketTiming: timeModuleSocket(new OpenWireTiming(extraction), wires),
    warnings: layout.warnings,
  }
}
