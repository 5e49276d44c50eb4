// The Xilinx primitives that the static design instantiates (UG953), and the blocks that it takes from resources/static.
import { HIGH, type Expression, type Outline, type Port, type RtlModule } from '#engines/netlist/rtl'
import { SIDE_DATA_BITS } from '../hardware/side-port.ts'
import { REQUEST_ADDRESS_BITS } from './control-registers.ts'

function outline(name: string, inputs: Record<string, number>, outputs: Record<string, number>): Outline {
  const ports = (direction: Port['direction'], widths: Record<string, number>): Port[] =>
    Object.entries(widths).map(([port, width]) => ({ name: port, direction, width }))
  return { name, ports: [...ports('input', inputs), ...ports('output', outputs)] }
}

export const BUFG = outline('BUFG', { I: 1 }, { O: 1 })
export const BUFGCE = outline('BUFGCE', { I: 1, CE: 1 }, { O: 1 })
const SRL16E = outline('SRL16E', { CLK: 1, CE: 1, D: 1, A0: 1, A1: 1, A2: 1, A3: 1 }, { Q: 1 })

/** A master of refab_control: refab_bridge or refab_processor. */
export const requester = (name: string): Outline =>
  outline(
    name,
    { clk_i: 1, done_i: 1, failed_i: 1, data_i: SIDE_DATA_BITS },
    { valid_o: 1, write_o: 1, address_o: REQUEST_ADDRESS_BITS, data_o: SIDE_DATA_BITS },
  )

interface ShiftRegister {
  clock: Expression
  data: Expression
  enable?: Expression
  /** Each of the four address bits: low for the first stage, and high for the last. */
  tap: Expression
}

/** A shift register of zeros in a LUT. A restore of the chip's flip-flops leaves it alone. */
export function lutShiftRegister(
  circuit: RtlModule,
  name: string,
  { clock, data, enable = HIGH, tap }: ShiftRegister,
): Expression {
  return circuit.instance(name, SRL16E, {
    CLK: clock,
    CE: enable,
    D: data,
    A0: tap,
    A1: tap,
    A2: tap,
    A3: tap,
  }).Q!
}
