// The whole bus: a protocol's port, the static logic behind it, and the slots.
//
// It departs from the paper in one way. There, loading a module rewrites its slots, which arms them. Vivado keeps no
// static cell inside a partition and promises nothing of a partition's outputs while it loads, so here the slots are
// static, and software arms them before the load.
import {
  RtlModule,
  HIGH,
  LOW,
  add,
  and,
  bitsFor,
  concat,
  constant,
  equals,
  gate,
  not,
  or,
  pick,
  resize,
  shiftedIn,
  slice,
  type Expression,
  type Signal,
} from '#engines/netlist/rtl'
import { ENTRY, OPERAND_BITS, OPERATION, STEP } from '../commands.ts'
import type { Bus } from '../parameters.ts'
import { addArbiter, lineBits } from './arbiter.ts'
import { axi } from './axi.ts'
import { declareHost, type Channel, type Host } from './host.ts'
import { plain } from './plain.ts'
import { addSidePort } from './side-port.ts'
import { addSlots } from './slot-array.ts'
import { wishbone } from './wishbone.ts'

const PROTOCOLS = { wishbone, plain, 'axi4-lite': axi }

/** A channel's side toward the slots. */
interface Forward {
  channel: Channel
  /** The select value on the bus, which during a grant or a reply is the master's. */
  enable: Signal
  strobe: Signal
  /** This transfer began in an earlier clock. */
  held: Signal
  own: Signal
}

function declareForward(circuit: RtlModule, bus: Bus, channel: Channel): Forward {
  const { prefix } = channel
  const enable = circuit.net(`${prefix}enable`, bus.selectBits)
  const own = circuit.wire(`${prefix}own`, equals(enable, bus.ownAddress))
  return {
    channel,
    enable,
    own,
    strobe: circuit.net(`${prefix}strobe`),
    held: circuit.register(`${prefix}held`),
  }
}

/** The command register, and the register file that says of each address how to read it. */
function addCommands(circuit: RtlModule, bus: Bus, host: Host, { strobe, own }: Forward) {
  circuit.note("A write to the bus's own address is a command. recobus.h has the sequences.")
  const commanded = circuit.wire('commanded', and(strobe, own, ...(host.write ? [host.write] : [])))
  const operand = (bit: number, width = 1): Expression => slice(host.writeData, bit, width)
  const is = (name: keyof typeof OPERATION): Expression =>
    and(commanded, equals(operand(OPERAND_BITS, 2), OPERATION[name]))
  const pulse = (name: keyof typeof STEP): Signal => circuit.wire(name, and(is('step'), operand(STEP[name])))
  const pointer = circuit.delay('pointer', operand(0, bus.selectBits), { enable: is('point') })

  const entry = concat(
    operand(ENTRY.present),
    resize(operand(ENTRY.waits), Number(bus.pipelined)),
    operand(0, bitsFor(bus.lanes)),
  )
  const entries = circuit.memory('entries', entry.width, bus.selectBits)
  entries.write(is('describe'), pointer, entry)
  const owners = bus.masters ? circuit.memory('owners', bus.selectBits, lineBits(bus)) : undefined
  owners?.write(is('route'), operand(0, lineBits(bus)), pointer)
  const lines = {
    arm_i: pulse('arm'),
    shift_i: pulse('shift'),
    mark_i: pulse('mark'),
    select_bit_i: operand(STEP.select),
    interrupt_bit_i: operand(STEP.interrupt),
    request_bit_i: operand(STEP.request),
  }
  return { lines, entries, owners }
}

/** Whether the module has used up its `clocks`, and still waits. */
function timedOut(
  circuit: RtlModule,
  clocks: number,
  { channel, strobe }: Forward,
  waiting: Expression,
): Signal {
  circuit.note(`A transfer that has waited ${clocks} clocks ends with an error.`)
  const waited = circuit.register(`${channel.prefix}waited`, bitsFor(clocks + 1))
  circuit.update(waited, add(waited, constant(waited.width, 1)), { reset: or(not(strobe), channel.accepted) })
  return circuit.wire(`${channel.prefix}timed_out`, and(equals(waited, clocks), waiting))
}

/** Ends a channel's transfers. `waiting` is the OR of its chains' wait bits. */
function addHandshake(
  circuit: RtlModule,
  bus: Bus,
  forward: Forward,
  entry: Signal,
  waiting: Expression,
  reset: Expression,
): void {
  const { channel, strobe, held, own } = forward
  const { prefix, accepted, done, failed } = channel
  const late = bus.timeout ? timedOut(circuit, bus.timeout, forward, waiting) : LOW
  const ready = or(not(waiting), late)
  const failing = or(and(not(slice(entry, 0)), not(own)), late)
  if (bus.pipelined) {
    circuit.note(
      'Wait answers for the clock before, so only a module that never waits is left after one clock.',
    )
    circuit.drive(accepted, and(strobe, or(not(slice(entry, 1)), and(held, ready))))
    circuit.drive(done, circuit.delay(`${prefix}was_accepted`, accepted, { reset }))
    circuit.drive(failed, circuit.delay(`${prefix}was_failing`, failing))
  } else {
    circuit.drive(accepted, and(strobe, ready))
    circuit.drive(done, accepted)
    circuit.drive(failed, failing)
  }
  circuit.update(held, and(strobe, not(accepted)), { reset })
  circuit.output(`shared_${prefix}strobe_o`, strobe)
  circuit.output(`shared_${prefix}first_o`, not(held))
  circuit.output(`shared_${prefix}address_o`, slice(channel.address, 0, bus.offsetBits))
}

/** The lanes of the selected module in order, whichever chain its first slot is on. */
function alignedLanes(circuit: RtlModule, bus: Bus, chains: Expression[], entry: Signal): Expression[] {
  const payloads = chains.map((chain) => slice(chain, 0, bus.dataBits + bus.masterBits))
  if (bus.lanes === 1) return [circuit.wire('merged', or(...payloads))]
  circuit.note('The alignment multiplexers.')
  const stored = slice(entry, entry.width - bitsFor(bus.lanes), bitsFor(bus.lanes))
  const alignment = bus.pipelined ? circuit.delay('alignment', stored) : stored
  // Not a barrel shifter: its shared first stage would keep synthesis from using one six-input LUT for four ways.
  const choices = payloads.map((_, first) => circuit.wire(`starts_on_${first}`, equals(alignment, first)))
  return payloads.map((_, lane) =>
    circuit.wire(
      `lane_${lane}`,
      or(...choices.map((chosen, first) => gate(chosen, payloads[(first + lane) % bus.lanes]!))),
    ),
  )
}

/** Polls one line on each clock, and keeps what it finds until the line's next turn. */
function addInterrupts(circuit: RtlModule, bus: Bus, poll: Signal, chains: Expression[]): void {
  circuit.note('The time-multiplexed interrupts.')
  const turn = circuit.register('turn', bus.modules, 1)
  const last = slice(turn, bus.modules - 1)
  circuit.update(turn, shiftedIn(turn, last))
  circuit.update(poll, add(poll, constant(poll.width, 1)), { reset: last })
  const raised = circuit.wire('raised', or(...chains))
  const lines = Array.from({ length: bus.modules }, (_, line) =>
    circuit.delay(`irq_${line}`, raised, {
      enable: slice(turn, (line + Number(bus.pipelined)) % bus.modules),
    }),
  )
  circuit.output('irq_o', concat(...lines))
}

export function busSummary(bus: Bus): string {
  const traits = [
    `${bus.slots} slots on ${bus.chains} read chains`,
    `${bus.modules} modules`,
    `${bus.dataWidth} data bits`,
    `${bus.addressWidth} address bits`,
    ...(bus.masters ? ['masters'] : []),
    ...(bus.pipelined ? ['pipelined'] : []),
    ...(bus.addressBuses === 2 ? ['two address buses'] : []),
    ...(bus.timeout ? [`a time-out of ${bus.timeout} clocks`] : []),
  ]
  return `ReCoBus for ${bus.protocol}: ${traits.join(', ')}.`
}

/** The bus as a static design holds it, with a side port. */
export interface Hosting {
  /** Whether it has the protocol's slave port too. */
  slavePort: boolean
}

export function busCircuit(bus: Bus, hosting?: Hosting): RtlModule {
  const protocol = PROTOCOLS[bus.protocol]
  const summary = [
    busSummary(bus),
    `The top ${bus.selectBits} address bits select a module. All ones selects the command register.`,
    'shared_* go straight to every module. slot_* have one part for each slot, slot 0 lowest.',
  ]
  const circuit = new RtlModule(hosting ? 'refab_bus' : 'recobus', summary, protocol.clock)
  const reset = protocol.reset(circuit)
  const host = declareHost(circuit, bus, reset)
  const running = hosting ? circuit.input('running_i') : HIGH
  const outer = !hosting ? host : hosting.slavePort ? declareHost(circuit, bus, reset, 'port_') : undefined
  if (outer) {
    circuit.note("The static side's port.")
    protocol.slavePort(circuit, bus, outer)
  }
  if (hosting) addSidePort(circuit, bus, host, outer, running)

  const forwards = [...new Set([host.reads, host.writes])].map((channel) =>
    declareForward(circuit, bus, channel),
  )
  const { lines, entries, owners } = addCommands(circuit, bus, host, forwards.at(-1)!)
  const lookups = forwards.map(({ channel, enable }) =>
    circuit.wire(`${channel.prefix}entry`, entries.read(enable)),
  )

  circuit.note('The slots, from the far end.')
  const poll = circuit.register('poll', bus.pollBits)
  const enables = Object.fromEntries(
    forwards.map(({ channel, enable }) => [`${channel.prefix}enable_i`, enable]),
  )
  const endsOf = addSlots(circuit, bus, { clk_i: circuit.clock, poll_i: poll, ...lines, ...enables })
  const waits = forwards.map(({ channel: { prefix } }) =>
    circuit.wire(`${prefix}waiting`, or(...endsOf(`${prefix}chain`).map((end) => slice(end, end.width - 1)))),
  )
  const lanes = alignedLanes(circuit, bus, endsOf('chain'), lookups[0]!)
  const field = (low: number, width: number): Expression =>
    concat(...lanes.map((lane) => slice(lane, low, width)))
  circuit.drive(host.readData, resize(field(0, bus.dataBits), bus.dataWidth))
  addInterrupts(circuit, bus, poll, endsOf('interrupt_chain'))

  const requestLine = (_: unknown, line: number): Expression =>
    slice(endsOf('request_chain')[line % bus.chains]!, Math.floor(line / bus.chains))
  const arbiter =
    owners &&
    addArbiter(circuit, bus, protocol, {
      reset,
      owners,
      arm: lines.arm_i,
      held: or(forwards[0]!.held, not(running)),
      requests: circuit.wire('requests', concat(...Array.from({ length: bus.modules }, requestLine))),
      fetched: { data: host.readData, addressAndBytes: field(bus.dataBits, bus.masterBits) },
    })

  circuit.note('The shared write signals.')
  const taken = arbiter ? circuit.wire('taken', or(arbiter.grant, arbiter.reply)) : LOW
  forwards.forEach((forward, index) => {
    const { channel, enable, strobe } = forward
    const wanted = slice(channel.address, bus.offsetBits, bus.selectBits)
    circuit.drive(enable, arbiter ? pick(taken, arbiter.address, wanted) : wanted)
    circuit.drive(strobe, and(channel.valid, not(taken)))
    addHandshake(circuit, bus, forward, lookups[index]!, waits[index]!, reset)
  })
  circuit.output('shared_reset_o', reset)
  if (host.write) circuit.output('shared_write_o', host.write)
  circuit.output(
    'shared_data_o',
    arbiter ? pick(arbiter.reply, arbiter.replyData, host.writeData) : host.writeData,
  )
  circuit.output('shared_bytes_o', host.bytes)
  if (arbiter)
    for (const name of ['grant', 'reply', 'refused'] as const)
      circuit.output(`shared_${name}_o`, arbiter[name])
  return circuit
}
