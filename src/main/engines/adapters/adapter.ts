// Puts a user's module behind the one kind of port that a wrapper connects: a classic Wishbone slave.
import { hex, listOf, plural } from '#engines/base/text'
import type { Netlist } from '#engines/netlist/core'
import {
  LOW,
  RtlModule,
  and,
  any,
  constant,
  equals,
  not,
  orAll,
  pick,
  slice,
  type Outline,
} from '#engines/netlist/rtl'
import { connectBusPort, planBusPort, type BusPlan } from './bus-port.ts'
import { RegisterMap } from './register-map.ts'
import { FIFO_DEPTH, addStreamFifos, exposeStream, type Link } from './streams.ts'
import type {
  Adapter,
  BusShape,
  CoreSettings,
  ExposedPort,
  Fault,
  Interfaces,
  RegisterEntry,
  SizedPort,
  Stream,
} from './types.ts'
import { createWiring, type Request, type Response, type Wiring } from './wiring.ts'

export interface AdapterSpec {
  /** Of the circuit. */
  name: string
  found: Interfaces
  settings: CoreSettings
  shape: BusShape
  /** The core's, if it has been synthesised. */
  netlist?: Netlist
  /** The streams that go to other modules. */
  links: Map<Stream, Link>
}

function connectLonePorts(wiring: Wiring, found: Interfaces): void {
  const { circuit, reset } = wiring
  for (const port of found.clocks) wiring.drive(port, circuit.clock)
  for (const { port, isActiveLow } of found.resets) wiring.drive(port, isActiveLow ? not(reset) : reset)
  for (const { port, value } of found.constants) wiring.drive(port, constant(port.width, value))
  for (const port of found.passed) {
    if (port.direction === 'output') circuit.output(port.name, wiring.read(port))
    else if (port.name !== 'read_adr_i') wiring.drive(port, circuit.input(port.name, port.width))
  }
  const interrupts = found.interrupts.map(({ port, isActiveLow }) =>
    any(isActiveLow ? not(wiring.read(port)) : wiring.read(port)),
  )
  circuit.output('irq_o', orAll([LOW, ...interrupts]))
}

function exposePin(wiring: Wiring, port: SizedPort, { pins = {} }: CoreSettings): ExposedPort {
  const { width } = port
  const name = `pin_${wiring.identifierOf(port)}`
  const direction = port.direction === 'input' ? 'input' : 'output'
  if (direction === 'input') wiring.drive(port, wiring.circuit.input(name, width))
  else wiring.circuit.output(name, wiring.read(port))
  // As `pins` spells it, so that it can be looked up there.
  const spelt = Object.keys(pins).find((key) => key.toLowerCase() === port.name.toLowerCase())!
  return { name, direction, width, kind: 'pin', port: Object.hasOwn(pins, port.name) ? port.name : spelt }
}

function addPlainRegister(wiring: Wiring, map: RegisterMap, port: SizedPort): void {
  const { name, width } = port
  const word = map.allocate(width)
  const isInput = port.direction === 'input'
  const value = isInput ? map.store(word, `held_${wiring.identifierOf(port)}`, width) : wiring.read(port)
  if (isInput) wiring.drive(port, value)
  map.show(word, value)
  const description = isInput ? `Drives the input ${name}. It starts as 0` : `Shows the output ${name}`
  map.describe(word, { name, width, access: isInput ? 'read-write' : 'read', description, port: name })
}

/** Offsets have at most this many bits, however large the window is. */
const MAX_OFFSET_BITS = 32

const topBlockOffset = (offsetBits: number, map: RegisterMap): number =>
  2 ** Math.min(offsetBits, MAX_OFFSET_BITS) - map.blockBytes

/** The generated registers take the top of the window, and the core's own port the rest. */
function shareWindow(wiring: Wiring, found: Interfaces, plan: BusPlan, map: RegisterMap, request: Request) {
  const { address, strobe } = request
  const blockBits = Math.log2(map.blockBytes)
  const base = topBlockOffset(address.width, map)
  const isGenerated = wiring.circuit.wire(
    'at_registers',
    equals(slice(address, blockBits, address.width - blockBits), base / map.blockBytes),
  )
  const own = connectBusPort(wiring, found, plan, { ...request, strobe: and(strobe, not(isGenerated)) })
  const { response, entries } = map.finish(and(strobe, isGenerated), base)
  const shared: Response = {
    ack: pick(isGenerated, response.ack, own.ack),
    error: own.error && and(own.error, not(isGenerated)),
    data: pick(isGenerated, response.data, own.data),
  }
  return { response: shared, entries }
}

function placementFaults(
  { found, shape, settings, links }: AdapterSpec,
  map: RegisterMap,
  plan?: BusPlan,
): Fault[] {
  const faults: Fault[] = []
  const buffered = found.streams.filter((stream) => !links.has(stream))
  const port = (found.plain.at(-1) ?? buffered.at(-1)?.signals.tdata)?.name
  const neededBits = Math.log2(map.blockBytes) + (plan ? 1 : 0)
  if (map.words > 0 && neededBits > shape.offsetBits) {
    const addressWidth = shape.addressWidth + neededBits - shape.offsetBits
    faults.push({
      port,
      message: `the registers up to ${port} need a window of ${2 ** neededBits} bytes, but a module has ${2 ** shape.offsetBits}. Set bus.addressWidth to at least ${addressWidth}.`,
    })
  }
  if (map.words > 0 && found.passed.some(({ name }) => name === 'read_stb_i')) {
    const message = `${port} needs a register, which a module with read_stb_i cannot be given. Put it under pins, or under ports as open or a constant.`
    faults.push({ port, message })
  }
  if (shape.zeroWait && (plan?.handshake === 'pipelined' || buffered.length > 0))
    faults.push({ message: 'it makes the bus wait, but bus.assign gives it zeroWait. Remove that.' })
  if (settings.addressing && !plan) {
    const message =
      'addressing is for the address of a Wishbone or AXI port, but none was found. Remove it, or name the ports under ports.'
    faults.push({ setting: ['addressing'], message })
  }
  return faults
}

function summarise(
  { found, links }: AdapterSpec,
  plan: BusPlan | undefined,
  registers: RegisterEntry[],
): string {
  const sentences = plan ? [plan.summary] : []
  function list(label: string, names: string[]): void {
    if (names.length > 0) sentences.push(`${label}: ${listOf(names)}.`)
  }
  const withLevel = ({ port, isActiveLow }: Interfaces['resets'][number]): string =>
    isActiveLow ? `${port.name} (active low)` : port.name
  list(
    'Clock',
    found.clocks.map(({ name }) => name),
  )
  list('Reset', found.resets.map(withLevel))
  list('Interrupt', found.interrupts.map(withLevel))
  list(
    `Through FIFOs of ${FIFO_DEPTH} beats`,
    found.streams.flatMap((stream) => (links.has(stream) ? [] : stream.name)),
  )
  list(
    'To other modules',
    found.streams.flatMap((stream) => (links.has(stream) ? stream.name : [])),
  )
  list(
    'On pins',
    found.pins.map(({ name }) => name),
  )
  if (registers.length > 0)
    sentences.push(
      `${plural(registers.length, 'generated register')} from offset ${hex(registers[0]!.offset, 1)}.`,
    )
  return sentences.join(' ')
}

/** Gives nothing if it adds to `faults`. */
export function buildAdapter(spec: AdapterSpec, faults: Fault[]): Adapter | undefined {
  const { found, settings, shape, netlist, links } = spec
  const core: Outline = {
    name: found.core.name,
    ports: found.core.ports.map(({ name, direction, width }) => ({ name, direction, width })),
    parameters: settings.parameters,
  }
  const circuit = new RtlModule(spec.name, [`Adapter for ${core.name}.`])
  const wiring = createWiring(circuit, circuit.input('rst_i'), core)
  const request: Request = {
    strobe: and(circuit.input('cyc_i'), circuit.input('stb_i')),
    write: circuit.input('we_i'),
    address: circuit.input('adr_i', shape.offsetBits),
    data: circuit.input('dat_i', shape.dataWidth),
    bytes: circuit.input('sel_i', shape.dataWidth / 8),
  }
  const map = new RegisterMap(wiring, request)
  addStreamFifos(
    wiring,
    map,
    request,
    found.streams.filter((stream) => !links.has(stream)),
  )
  for (const port of found.plain) addPlainRegister(wiring, map, port)

  const earlier = faults.length
  const plan = found.bus && planBusPort(found, settings, shape, netlist, faults)
  faults.push(...placementFaults(spec, map, plan))
  if (faults.length > earlier) return undefined

  const assumed = [...found.assumed, ...(plan?.assumed ?? [])]
  let connected: { response: Response; entries: RegisterEntry[] }
  if (!plan) connected = map.finish(request.strobe, 0)
  else if (map.words === 0)
    connected = { response: connectBusPort(wiring, found, plan, request), entries: [] }
  else {
    connected = shareWindow(wiring, found, plan, map, request)
    const base = topBlockOffset(shape.offsetBits, map)
    if (plan.span > base) {
      assumed.push(
        `Check that ${core.name} has nothing of its own from offset ${hex(base, 1)}, where its generated registers are. A greater bus.addressWidth moves them up.`,
      )
    }
  }
  const { response, entries } = connected
  circuit.output('dat_o', response.data)
  circuit.output('ack_o', response.ack)
  if (response.error) circuit.output('err_o', response.error)
  connectLonePorts(wiring, found)
  const exposed = [
    ...found.pins.map((port) => exposePin(wiring, port, settings)),
    ...found.streams.flatMap((stream) =>
      links.has(stream) ? exposeStream(wiring, stream, links.get(stream)!) : [],
    ),
  ]
  wiring.instantiate()

  const registers = entries.sort((first, second) => first.offset - second.offset)
  return { circuit, core, exposed, registers, summary: summarise(spec, plan, registers), assumed }
}
