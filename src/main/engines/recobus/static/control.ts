// refab_control stands between the static design's masters and the bus. It has the clock gate's registers, and gives
// the modules their clock for as long as a transfer to one of them lasts.
import {
  LOW,
  RtlModule,
  add,
  and,
  any,
  bitsFor,
  concat,
  constant,
  equals,
  gate,
  not,
  or,
  pick,
  resize,
  slice,
  subtract,
  type Expression,
  type Signal,
} from '#engines/netlist/rtl'
import { SIDE_DATA_BITS } from '../hardware/side-port.ts'
import type { Bus } from '../parameters.ts'
import {
  CONTROL_OFFSET_BITS,
  CONTROL_REGISTERS,
  CONTROL_SIGNATURE,
  REQUEST_ADDRESS_BITS,
  TRANSFER_LIMIT_BITS,
  requestOffsetBits,
} from './control-registers.ts'
import { lutShiftRegister } from './primitives.ts'

type RegisterName = keyof typeof CONTROL_REGISTERS

interface Request {
  /** High for one cycle, while the others stand. */
  begins: Signal
  write: Signal
  address: Signal
  data: Signal
}

const isAllOnes = (value: Expression): Expression => equals(value, 2 ** value.width - 1)

/** Carries a request over the bus. It opens the gate as the strobe rises, and for two cycles after the answer. */
function addTransfer(circuit: RtlModule, bus: Bus, { begins, write, address, data }: Request) {
  const offsetBits = requestOffsetBits(bus)
  const select = slice(address, offsetBits, bus.selectBits)
  const busAddress = concat(resize(slice(address, 0, offsetBits), bus.offsetBits), select)

  const valid = circuit.register('bus_valid')
  const waited = circuit.register('waited', TRANSFER_LIMIT_BITS + 1)
  const isLate = slice(waited, TRANSFER_LIMIT_BITS)
  const answered = circuit.input('bus_done_i')
  const ends = circuit.wire('ends', and(valid, or(answered, isLate)))
  circuit.update(valid, or(begins, and(valid, not(ends))))
  circuit.update(waited, add(waited, constant(waited.width, 1)), { reset: not(valid) })
  circuit.output('bus_valid_o', valid)

  circuit.note(
    'These are zeros between transfers. They end a cycle after the strobe, which keeps them off its path.',
  )
  const ended = circuit.delay('ended', ends)
  const held = (name: string, value: Expression): void =>
    circuit.output(`bus_${name}_o`, circuit.delay(`bus_${name}`, value, { enable: begins, reset: ended }))
  held('write', write)
  held('address', busAddress)
  held('data', data)

  circuit.note("A command is for the bus itself, and so needs no cycle of the modules' clock.")
  const forModule = circuit.register('for_module')
  const settled = circuit.delay('settled', ended)
  const opens = circuit.wire('opens', or(and(begins, not(isAllOnes(select))), and(forModule, not(settled))))
  circuit.update(forModule, opens)
  const latest = (name: string, value: Expression): Signal => circuit.delay(name, value, { enable: valid })
  return {
    opens,
    done: settled,
    data: latest('bus_answer', circuit.input('bus_data_i', SIDE_DATA_BITS)),
    failed: latest('bus_failed', or(not(answered), circuit.input('bus_failed_i'))),
    timedOut: latest('timed_out', not(answered)),
  }
}

/** Counts down the cycles of a step. */
function addStepper(circuit: RtlModule, written: Expression, cycles: Signal) {
  const remaining = circuit.register('remaining', cycles.width)
  const stepping = circuit.register('stepping')
  circuit.update(remaining, pick(written, cycles, subtract(remaining, constant(cycles.width, 1))), {
    enable: or(written, stepping),
  })
  circuit.update(stepping, pick(written, any(cycles), and(stepping, not(equals(remaining, 1)))))
  return { remaining, stepping }
}

/** A write has the keep flag in bit 0, and the partition's number above it. */
function addResets(circuit: RtlModule, partitions: number, written: Expression, data: Signal): void {
  circuit.note('An isolated partition holds its module in reset, unless it is told to keep its state.')
  const isolated = circuit.input('isolated_i', partitions)
  const number = slice(data, 1, Math.max(bitsFor(partitions), 1))
  const flags = Array.from({ length: partitions }, (_, index) =>
    circuit.delay(`keep_${index}`, slice(data, 0), { enable: and(written, equals(number, index)) }),
  )
  circuit.output('reset_o', circuit.delay('resets', and(isolated, not(concat(...flags)))))
}

export function controlCircuit(bus: Bus, partitions: number): RtlModule {
  const circuit = new RtlModule('refab_control', [
    "The digest, the clock gate's registers, and the way to the bus. A request stands until done_o.",
  ])
  const valid = circuit.input('valid_i')
  const write = circuit.input('write_i')
  const address = circuit.input('address_i', REQUEST_ADDRESS_BITS)
  const data = circuit.input('data_i', SIDE_DATA_BITS)

  circuit.note('A request is for a register, for the bus, or for nothing.')
  const [working, done] = [circuit.register('working'), circuit.register('done')]
  const isNew = circuit.wire('is_new', and(valid, not(working)))
  circuit.update(working, and(valid, not(done)))
  const usedBits = requestOffsetBits(bus) + bus.selectBits
  const inRegisters = circuit.wire(
    'in_registers',
    isAllOnes(slice(address, CONTROL_OFFSET_BITS, address.width - CONTROL_OFFSET_BITS)),
  )
  const beyond = usedBits < address.width ? any(slice(address, usedBits, address.width - usedBits)) : LOW
  const forRegister = circuit.delay('for_register', and(isNew, inRegisters))
  const forNothing = circuit.delay('for_nothing', and(isNew, not(inRegisters), beyond))
  const begins = circuit.delay('begins', and(isNew, not(inRegisters), not(beyond)))
  const transfer = addTransfer(circuit, bus, { begins, write, address, data })

  const number = circuit.delay('number', slice(address, 2, CONTROL_OFFSET_BITS - 2))
  const is = (name: RegisterName): Expression => equals(number, CONTROL_REGISTERS[name])
  const written = (name: RegisterName): Signal =>
    circuit.wire(`${name}_written`, and(forRegister, write, is(name)))

  circuit.note(
    'That the clock is stopped is kept in a LUT, so that a restore of the whole chip cannot start it.',
  )
  const stopped = lutShiftRegister(circuit, 'stop_flag', {
    clock: circuit.clock,
    enable: written('clock'),
    data: not(slice(data, 0)),
    tap: LOW,
  })
  const { remaining, stepping } = addStepper(circuit, written('step'), data)
  const runs = circuit.wire('runs', or(not(stopped), stepping))
  const enable = circuit.delay('enable', or(runs, transfer.opens, circuit.input('bus_busy_i')))
  circuit.output('enable_o', enable)
  circuit.output('running_o', circuit.delay('running', runs))
  if (partitions > 0) addResets(circuit, partitions, written('keep'), data)

  const values: Partial<Record<RegisterName, Expression>> = {
    signature: constant(SIDE_DATA_BITS, CONTROL_SIGNATURE),
    interfaceDigest: circuit.input('interface_digest_i', SIDE_DATA_BITS),
    buildDigest: circuit.input('build_digest_i', SIDE_DATA_BITS),
    clock: concat(not(stopped), enable),
    step: remaining,
    timedOut: transfer.timedOut,
    interrupts: circuit.input('irq_i', bus.modules),
  }
  const choices = Object.entries(values).map(([name, value]) =>
    gate(is(name as RegisterName), resize(value, SIDE_DATA_BITS)),
  )
  circuit.update(done, or(forRegister, forNothing, transfer.done))
  circuit.output('done_o', done)
  circuit.output('failed_o', circuit.delay('failed', or(forNothing, and(transfer.done, transfer.failed))))
  circuit.output('data_o', circuit.delay('answer', pick(forRegister, or(...choices), transfer.data)))
  return circuit
}
