// Sorts a core's ports by what they are for. The user's word counts first, then the netlist, then the names.
import { listOf } from '#engines/base/text'
import type { Netlist } from '#engines/netlist/core'
import { findBus, type FoundBus } from './find-bus.ts'
import { findStreams } from './find-streams.ts'
import { clockingPorts, isUnread, resetsWhenLow } from './netlist-evidence.ts'
import type { Group } from './port-groups.ts'
import {
  isAxiClockEnable,
  isClockName,
  isMainClockName,
  readInterruptName,
  readResetName,
} from './port-names.ts'
import { readPortSettings } from './port-settings.ts'
import type {
  BusShape,
  Core,
  CorePort,
  CoreSettings,
  Fault,
  Interfaces,
  Signals,
  SizedPort,
} from './types.ts'

const SLAVE_PORTS = ['clk_i', 'rst_i', 'stb_i', 'we_i', 'adr_i', 'dat_i', 'sel_i', 'dat_o', 'ack_o', 'irq_o']
const MASTER_PORTS = ['m_stb_o', 'm_we_o', 'm_adr_o', 'm_dat_o', 'm_sel_o', 'm_dat_i', 'm_ack_i', 'm_err_i']
const READ_PORTS = ['read_stb_i', 'read_adr_i', 'read_ack_o']

const directionByName = (name: string): CorePort['direction'] => (name.endsWith('_i') ? 'input' : 'output')

/** What a core is taken to have if its ports cannot be read. */
function usualPorts({ master, hasReadAddress }: BusShape): CorePort[] {
  const names = [...SLAVE_PORTS, ...(master ? MASTER_PORTS : []), ...(hasReadAddress ? READ_PORTS : [])]
  return names.map((name) => ({
    name,
    direction: directionByName(name),
    width: /adr|dat|sel/.test(name) ? undefined : 1,
  }))
}

/** For a port of a bus whose width could not be read. `role` may also be the name that a wrapper gives the port. */
function usualWidth(role: string, { dataWidth, offsetBits, addressWidth }: BusShape): number | undefined {
  if (role === 'm_adr_o') return addressWidth
  if (/add?r/.test(role)) return offsetBits
  if (/dat/.test(role)) return dataWidth
  return /sel|strb/.test(role) ? dataWidth / 8 : undefined
}

function takePassedPorts(free: Set<CorePort>, shape: BusShape, faults: Fault[]): CorePort[] {
  function take(names: string[], needed: string[], what: string): CorePort[] {
    const taken = [...free].filter(
      ({ name, direction }) => names.includes(name) && direction === directionByName(name),
    )
    const missing = needed.filter((name) => !taken.some((port) => port.name === name))
    if (missing.length > 0)
      faults.push({
        port: taken[0]?.name,
        message: `${what}, but has no port named ${listOf(missing, 'or')}.`,
      })
    for (const port of taken) free.delete(port)
    return taken
  }
  const passed: CorePort[] = []
  if (shape.master)
    passed.push(
      ...take(
        [...MASTER_PORTS, 'm_cyc_o'],
        ['m_stb_o', 'm_adr_o', 'm_ack_i'],
        'it is a master under bus.assign',
      ),
    )
  const hasReadPort = [...free].some(({ name }) => name === 'read_stb_i' || name === 'read_ack_o')
  if (shape.hasReadAddress && (hasReadPort || shape.needsReadPort))
    passed.push(...take(READ_PORTS, ['read_stb_i', 'read_ack_o'], 'it must read while it writes'))
  return passed
}

function isClock({ name }: CorePort, netlist: Netlist | undefined, clocking: Set<string>): boolean {
  if (!netlist) return isClockName(name)
  return clocking.has(name) || isMainClockName(name) || (isClockName(name) && isUnread(netlist, name))
}

function namedResets(inputs: CorePort[], netlist?: Netlist): { port: CorePort; isActiveLow: boolean }[] {
  const named = inputs.flatMap((port) => {
    const reading = readResetName(port.name)
    return reading ? { port, ...reading } : []
  })
  const unqualified = named.filter(({ isQualified }) => !isQualified)
  return (unqualified.length > 0 ? unqualified : named).map(({ port, isActiveLow }) => ({
    port,
    // Many cores call a reset `rst_i` or `arst_i` although it is active low.
    isActiveLow: isActiveLow || (netlist ? resetsWhenLow(netlist, port.name) : !!port.hasFallingEdge),
  }))
}

const portText = ({ name, width }: SizedPort): string => (width > 1 ? `${name}[${width - 1}:0]` : name)

/** Gives each port a width. It is a fault if one that is unknown cannot be taken from the bus. */
function sizePorts(
  ports: CorePort[],
  bus: FoundBus | undefined,
  passed: CorePort[],
  shape: BusShape,
  faults: Fault[],
): Map<CorePort, SizedPort> {
  const roles = new Map(passed.map((port) => [port, port.name]))
  for (const [role, port] of bus?.signals ?? []) roles.set(port, role)
  return new Map(
    ports.map((port) => {
      const width = port.width ?? usualWidth(roles.get(port) ?? '', shape)
      if (width === undefined) {
        const message = `the width of ${port.name} cannot be worked out. Give the parameters that it depends on under parameters, or write a top whose ports have plain ranges.`
        faults.push({ port: port.name, message })
      }
      return [port, { ...port, width: width ?? 1 }]
    }),
  )
}

/** The result means nothing if it adds to `faults`. */
export function findInterfaces(
  core: Core,
  settings: CoreSettings,
  shape: BusShape,
  netlist: Netlist | undefined,
  faults: Fault[],
): Interfaces {
  const ports = core.ports ?? usualPorts(shape)
  const stated = readPortSettings(core.name, ports, settings, faults)
  const statedAs = (role: string): CorePort[] => ports.filter(({ name }) => stated.get(name) === role)
  const free = new Set(ports.filter(({ name }) => !stated.has(name)))
  function take<Found extends { port: CorePort }>(found: Found[]): Found[] {
    for (const { port } of found) free.delete(port)
    return found
  }
  const singleBits = (direction: CorePort['direction']): CorePort[] =>
    [...free].filter((port) => port.direction === direction && port.width === 1)

  for (const port of free) {
    if (port.direction !== 'inout') continue
    free.delete(port)
    faults.push({
      port: port.name,
      message: `${port.name} is an inout, but a partition has no three-state driver. Give the module an input and an output in its place, or write ports: { ${port.name}: open }.`,
    })
  }
  const passed = takePassedPorts(free, shape, faults)
  const bus = findBus(ports, free, stated, faults)
  const streams = findStreams(ports, free, stated, faults)

  const clocking = netlist ? clockingPorts(netlist) : new Set<string>()
  const clocks = [
    ...statedAs('clock'),
    ...singleBits('input').filter((port) => isClock(port, netlist, clocking)),
  ]
  for (const port of clocks) free.delete(port)
  const withLevel = (role: string) => [
    ...statedAs(role).map((port) => ({ port, isActiveLow: false })),
    ...statedAs(`${role}_n`).map((port) => ({ port, isActiveLow: true })),
  ]
  const resets = [...withLevel('reset'), ...take(namedResets(singleBits('input'), netlist))]
  const namedInterrupts = [...free].flatMap((port) => {
    const reading = port.direction === 'output' && readInterruptName(port.name, port.width === 1)
    return reading ? { port, ...reading } : []
  })
  const interrupts = [...withLevel('irq'), ...namedInterrupts]
  // A core with a bus port shows the cause of an interrupt in registers of its own. Any other needs one made.
  if (bus) take(namedInterrupts.filter(({ port }) => port.width === 1))
  const enables = singleBits('input').filter(({ name }) => isAxiClockEnable(name))
  const constants = [
    ...take(enables.map((port) => ({ port, value: 1n }))),
    ...ports.flatMap((port) => {
      const value = stated.get(port.name) === 'open' ? 0n : stated.get(port.name)
      return typeof value === 'bigint' && port.direction === 'input' ? { port, value } : []
    }),
  ]

  const sizes = sizePorts(ports, bus, passed, shape, faults)
  const sized = (port: CorePort): SizedPort => sizes.get(port)!
  const withSize = <Found extends { port: CorePort }>(found: Found) => ({ ...found, port: sized(found.port) })
  const signalsOf = ({ signals }: Group): Signals =>
    Object.fromEntries([...signals].map(([role, port]) => [role, sized(port)]))
  const guessed = ports.filter(({ width }) => !core.ports || width === undefined).map(sized)
  return {
    core: { name: core.name, ports: ports.map(sized) },
    clocks: clocks.map(sized),
    resets: resets.map(withSize),
    interrupts: interrupts.map(withSize),
    bus: bus && { protocol: bus.protocol, signals: signalsOf(bus) },
    passed: passed.map(sized),
    streams: streams.flatMap((stream) => {
      const signals = signalsOf(stream)
      const lanes = signals.tvalid!.width
      return Array.from({ length: lanes }, (_, lane) => {
        const name = lanes > 1 ? `${stream.name}_${lane}` : stream.name
        return { name, direction: stream.direction, signals, lane, lanes }
      })
    }),
    pins: statedAs('pin').map(sized),
    constants: constants.map(withSize),
    plain: ports.filter((port) => free.has(port) || stated.get(port.name) === 'register').map(sized),
    isCanonical:
      !!bus && ports.every((port) => passed.includes(port) || [...SLAVE_PORTS, 'cyc_i'].includes(port.name)),
    assumed:
      guessed.length > 0
        ? [
            `Check that ${core.name} has these ports, which Refab could not read in full: ${guessed.map(portText).join(', ')}.`,
          ]
        : [],
  }
}
