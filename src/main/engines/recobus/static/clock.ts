// The static design's two clocks. They come from one source through a global buffer each, so their edges coincide.
import {
  HIGH,
  RtlModule,
  add,
  bitsFor,
  constant,
  equals,
  not,
  or,
  and,
  type Expression,
} from '#engines/netlist/rtl'
import { BUFG, BUFGCE, lutShiftRegister } from './primitives.ts'

/** Its register's name, which the constraints need. */
export const DIVIDED_CLOCK = 'divided'

/** High for half of every `divisor` cycles, rounded down. It comes straight from a flip-flop, and so has no glitch. */
function dividedClock(circuit: RtlModule, divisor: number): Expression {
  const phase = circuit.register('phase', bitsFor(divisor))
  const divided = circuit.register(DIVIDED_CLOCK)
  circuit.update(phase, add(phase, constant(phase.width, 1)), { reset: equals(phase, divisor - 1) })
  circuit.update(divided, or(equals(phase, 0), and(divided, not(equals(phase, divisor >> 1)))))
  return divided
}

export function clockCircuit(divisor: number): RtlModule {
  const circuit = new RtlModule(
    'refab_clock',
    [
      `clock_o is the oscillator${divisor > 1 ? `, divided by ${divisor}` : ''}. module_clock_o has each of its rising edges`,
      'that ends a cycle in which enable_i is high. reset_o is high for the first 16 cycles after a full load.',
    ],
    'oscillator_i',
  )
  const enable = circuit.input('enable_i')
  const source = divisor > 1 ? dividedClock(circuit, divisor) : circuit.clock
  const clock = circuit.instance('free', BUFG, { I: source }).O!
  circuit.output('clock_o', clock)
  circuit.output('module_clock_o', circuit.instance('gate', BUFGCE, { I: source, CE: enable }).O!)
  circuit.output('reset_o', not(lutShiftRegister(circuit, 'awake', { clock, data: HIGH, tap: HIGH })))
  return circuit
}
