// refab_system: the clocks, the masters, the bus and the partitions. Refab's top or the user's own instantiates it.
import {
  LOW,
  RtlModule,
  and,
  any,
  concat,
  constant,
  gate,
  not,
  or,
  pick,
  repeat,
  slice,
  type Expression,
  type Outline,
  type Signal,
} from '#engines/netlist/rtl'
import { busCircuit } from '../hardware/recobus.ts'
import { SIDE_DATA_BITS } from '../hardware/side-port.ts'
import { BUS_INSTANCE, addOccupants, isStaticSide, slotInputs } from '../hardware/system.ts'
import { wrapperOutline } from '../hardware/wrapper.ts'
import type { Bus } from '../parameters.ts'
import { firstSlotOf } from '../partitions.ts'
import { clockCircuit } from './clock.ts'
import { controlCircuit } from './control.ts'
import { indexOfLine, invertedIfIdleHigh, linePorts, type Lines } from './lines.ts'
import { requester } from './primitives.ts'

export const SYSTEM_MODULE = 'refab_system'
export const CLOCK_INSTANCE = 'clocks'

export interface SystemSettings {
  bus: Bus
  /** Each names a partition's instance, and also the module that it instantiates. */
  cells: string[]
  lines: Lines
  /** What the oscillator is divided by. */
  divisor: number
  /** A Zynq's processor masters the bus too. */
  processor: boolean
  /** The bus's own ports are brought out, for the user's top. */
  busPorts: boolean
}

/** It is a module of its own so that the rest does not change with the digests. */
export const DIGEST_OUTLINE: Outline = {
  name: 'refab_digest',
  ports: ['interface_o', 'build_o'].map((name) => ({ name, direction: 'output', width: SIDE_DATA_BITS })),
}

/** The ports of a partition, which every module's wrapper has. */
export function partitionOutline(bus: Bus, lines: Lines, name: string): Outline {
  return { name, ports: [...wrapperOutline(bus, name, bus.lanes).ports, ...linePorts(lines)] }
}

/** The ports of refab_system for a pin: what it reads, what it drives, and whether it drives. */
export const pinPorts = (name: string) => ({ input: `${name}_i`, output: `${name}_o`, enable: `${name}_oe` })

const REQUEST = ['valid', 'write', 'address', 'data'] as const

/** Gives the request that refab_control is to work on. Two masters take turns, a whole request each. */
function addMasters(system: RtlModule, clock: Signal, processor: boolean, answer: Record<string, Signal>) {
  const { done_o: done, failed_o: failed_i, data_o: data_i } = answer
  const master = (name: string, isServed: Expression): Record<string, Signal> =>
    system.instance(name, requester(`refab_${name}`), {
      clk_i: clock,
      done_i: and(done!, isServed),
      failed_i: failed_i!,
      data_i: data_i!,
    })
  if (!processor) {
    const bridge = master('bridge', not(LOW))
    return Object.fromEntries(REQUEST.map((name) => [`${name}_i`, bridge[`${name}_o`]!]))
  }
  const turn = system.net('processor_turn')
  const [bridge, other] = [master('bridge', not(turn)), master('processor', turn)]
  const turns = new RtlModule('refab_turns', [
    'Passes the turn on when the master that has it is idle or answered.',
  ])
  const held = turns.register('turn')
  const [first, second] = [turns.input('first_i'), turns.input('second_i')]
  const isFree = or(turns.input('done_i'), not(pick(held, second, first)))
  turns.update(held, not(held), { enable: and(isFree, pick(held, first, second)) })
  turns.output('turn_o', held)
  const inputs = { clk_i: clock, first_i: bridge.valid_o!, second_i: other.valid_o!, done_i: done! }
  system.instance('turns', turns, inputs, { turn_o: turn })
  return Object.fromEntries(
    REQUEST.map((name) => [`${name}_i`, pick(turn, other[`${name}_o`]!, bridge[`${name}_o`]!)]),
  )
}

/** With no interconnect of the user's, the modules that are masters reach the other modules. */
function loopBack(bus: Bus, from: (port: string) => Signal): Record<string, Expression> {
  // On a pipelined bus the request still stands in the cycle of its answer.
  const unanswered = bus.pipelined ? [not(from('done_o'))] : []
  return {
    read_i: and(from('m_read_o'), ...unanswered),
    write_i: and(from('m_write_o'), ...unanswered),
    address_i: from('m_address_o'),
    data_i: from('m_data_o'),
    byte_select_i: from('m_byte_select_o'),
    m_data_i: from('data_o'),
    m_wait_i: not(from('done_o')),
    m_error_i: from('error_o'),
  }
}

/** Gives the incoming lines, given the outgoing ones. */
function addPins(system: RtlModule, { incoming, outgoing }: Lines, driven: Expression): Expression {
  outgoing.forEach((junction, index) => {
    if (junction.kind === 'link') return
    const port = pinPorts(junction.name)[junction.kind === 'pin' ? 'output' : 'enable']
    system.output(port, invertedIfIdleHigh(junction, slice(driven, index)))
  })
  return concat(
    ...incoming.map((junction) => {
      if (junction.kind !== 'link') return system.input(pinPorts(junction.name).input)
      const source = indexOfLine(outgoing, junction)
      return source < 0 ? LOW : slice(driven, source)
    }),
  )
}

/** Declares a net for each output of a module that is instantiated later. */
const outputNets = (system: RtlModule, instance: string, of: Outline): Record<string, Signal> =>
  Object.fromEntries(
    of.ports.flatMap(({ name, direction, width }) =>
      direction === 'output' ? [[name, system.net(`${instance}_${name.replace(/_o$/, '')}`, width)]] : [],
    ),
  )

export function systemBlock({ bus, cells, lines, divisor, processor, busPorts }: SystemSettings): RtlModule {
  const system = new RtlModule(
    SYSTEM_MODULE,
    [
      'The clocks, the bridge from JTAG, the bus and the partitions. clock_o runs freely, and reset_o follows a full load.',
      'NAME_i is a pin as the modules read it. NAME_o is what they drive it with, and NAME_oe says when.',
    ],
    'oscillator_i',
  )
  const macro = busCircuit(busPorts ? bus : { ...bus, protocol: 'plain' }, {
    slavePort: busPorts || bus.masters,
  })
  const controller = controlCircuit(bus, cells.length)
  const fromBus = outputNets(system, BUS_INSTANCE, macro)
  const control = outputNets(system, 'control', controller)

  const clocks = system.instance(CLOCK_INSTANCE, clockCircuit(divisor), {
    oscillator_i: system.clock,
    enable_i: control.enable_o!,
  })
  const clock = clocks.clock_o!
  system.output('clock_o', clock)
  system.output('reset_o', clocks.reset_o!)

  const isolated = cells.map((_, index) =>
    any(slice(fromBus.slot_isolated_o!, firstSlotOf(bus, index), bus.lanes)),
  )
  const digest = system.instance('digest', DIGEST_OUTLINE, {})
  const toControl = {
    clk_i: clock,
    ...addMasters(system, clock, processor, control),
    interface_digest_i: digest.interface_o!,
    build_digest_i: digest.build_o!,
    bus_done_i: fromBus.side_done_o!,
    bus_failed_i: fromBus.side_failed_o!,
    bus_data_i: fromBus.side_data_o!,
    bus_busy_i: fromBus.busy_o!,
    irq_i: fromBus.irq_o!,
    isolated_i: concat(...isolated),
  }
  system.instance('control', controller, toControl, control)

  const fromModules = slotInputs(system, bus)
  const toBus: Record<string, Expression> = {
    ...fromModules,
    ...(bus.masters && !busPorts && loopBack(bus, (port) => fromBus[port]!)),
    ...Object.fromEntries(REQUEST.map((name) => [`side_${name}_i`, control[`bus_${name}_o`]!])),
    [macro.clock.name]: clock,
    running_i: control.running_o!,
    rst_i: LOW,
    aresetn: not(LOW),
  }
  for (const { name, direction, width } of busPorts ? macro.ports : []) {
    if (name in toBus || !isStaticSide(name) || /^(side_|busy_o)/.test(name)) continue
    if (direction === 'input') toBus[name] = system.input(name, width)
    else system.output(name, fromBus[name]!)
  }
  system.instance(BUS_INSTANCE, macro, toBus, fromBus)

  system.note('The lines and the partitions.')
  // The registered reset ends a cycle after a partition is connected. Refab's own masters never come that soon on a
  // pipelined bus, where the shorter path matters. Any other master may, and its transfer would be lost.
  const mayEndLate = bus.pipelined && !busPorts && !bus.masters
  const resetOf = (index: number): Expression =>
    and(slice(control.reset_o!, index), ...(mayEndLate ? [] : [isolated[index]!]))
  const driven = lines.outgoing.length > 0 ? system.net('outgoing_lines', lines.outgoing.length) : constant(0)
  const incoming = addPins(system, lines, driven)
  const linesIn: Record<string, Expression> =
    incoming.width > 0 ? { lines_i: system.wire('incoming_lines', incoming) } : {}
  const occupants = cells.map((cell, index) => ({
    instance: cell,
    wrapper: partitionOutline(bus, lines, cell),
    slot: firstSlotOf(bus, index),
    slots: bus.lanes,
    inputs: {
      clk_i: clocks.module_clock_o!,
      // A wrapper uses this only as its reset.
      isolated_i: repeat(resetOf(index), bus.lanes),
      ...linesIn,
    },
  }))
  const outputs = addOccupants(system, bus, { fromBus, fromModules }, occupants)
  if (driven.kind === 'signal') {
    const connected = outputs.map(({ lines_o }, index) => gate(not(isolated[index]!), lines_o!))
    system.drive(driven, or(constant(driven.width), ...connected), { termPerLine: true })
  }
  return system
}
