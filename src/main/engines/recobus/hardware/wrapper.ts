// Puts a core behind the pins of some adjacent slots. The wrapper is reconfigured with the core.
import {
  RtlModule,
  HIGH,
  LOW,
  and,
  any,
  concat,
  constant,
  gate,
  not,
  ones,
  or,
  pick,
  repeat,
  resize,
  slice,
  type Expression,
  type Outline,
  type Port,
} from '#engines/netlist/rtl'
import type { Bus } from '../parameters.ts'
import { modulePins } from './slot-array.ts'

/** The shared write signals, as a wrapper's ports name them, with their widths. */
export function sharedPins(bus: Bus): Record<string, number> {
  const channel = (prefix: string) => ({
    [`${prefix}strobe`]: 1,
    [`${prefix}first`]: 1,
    [`${prefix}address`]: bus.offsetBits,
  })
  return {
    reset: 1,
    ...channel(''),
    ...(bus.addressBuses === 2 ? channel('write_') : { write: 1 }),
    data: bus.dataWidth,
    bytes: bus.dataWidth / 8,
    ...(bus.masters && { grant: 1, reply: 1, refused: 1 }),
  }
}

/** Every module that spans `slots` slots has these ports, as Vivado asks of the modules of one partition. */
export function wrapperOutline(bus: Bus, name: string, slots: number): Outline {
  const { toModule, fromModule } = modulePins(bus)
  const input = (pin: string, width: number): Port => ({ name: `${pin}_i`, direction: 'input', width })
  return {
    name,
    ports: [
      input('clk', 1),
      ...Object.entries(sharedPins(bus)).map(([pin, width]) => input(pin, width)),
      ...toModule.map((pin) => input(pin, slots)),
      ...Object.entries(fromModule).map(([pin, width]): Port => ({
        name: `${pin}_o`,
        direction: 'output',
        width: width * slots,
      })),
    ],
  }
}

/** Connects the ports of a core that are not the bus's. */
export interface OtherPorts {
  inputs(wrapper: RtlModule): Record<string, Expression>
  outputs(wrapper: RtlModule, fromCore: Record<string, Expression>): void
}

export function wrapperCircuit(
  bus: Bus,
  name: string,
  slots: number,
  core: Outline,
  summary: string[],
  others?: OtherPorts,
): RtlModule {
  const wrapper = new RtlModule(name, summary)
  const inputs = wrapperOutline(bus, name, slots).ports.filter(
    (port) => port.direction === 'input' && port.name !== 'clk_i',
  )
  const pins = new Map(inputs.map((port) => [port.name, wrapper.input(port.name, port.width)]))
  const pin = (pinName: string): Expression => pins.get(`${pinName}_i`)!
  const has = (port: string): boolean => core.ports.some((each) => each.name === port)
  const reset = wrapper.wire('in_reset', or(pin('reset'), any(pin('isolated'))))

  wrapper.note('A multicast lasts until its slowest module is done. The others must not see it twice.')
  function access(prefix: string) {
    const served = wrapper.register(`${prefix}served`)
    const fresh = or(pin(`${prefix}first`), not(served))
    const wanted = wrapper.wire(
      `${prefix}wanted`,
      and(slice(pin(`${prefix}select`), 0), pin(`${prefix}strobe`), fresh, not(reset)),
    )
    return {
      wanted,
      /** Gives the wait bit. On a pipelined bus it comes from a register, like the data. */
      endWith(acknowledged: Expression): Expression {
        // A module in reset keeps nobody waiting.
        wrapper.update(served, or(acknowledged, reset), { enable: or(wanted, reset) })
        return bus.pipelined ? not(served) : and(wanted, not(acknowledged))
      },
    }
  }
  const reads = access('')
  const writes = bus.addressBuses === 2 ? access('write_') : undefined
  const offered: Record<string, Expression> = {
    ...others?.inputs(wrapper),
    clk_i: wrapper.clock,
    rst_i: reset,
    dat_i: pin('data'),
    sel_i: pin('bytes'),
  }
  const inTurn = writes && !has('read_stb_i') ? wrapper.register('reading') : undefined
  const writing = inTurn && wrapper.wire('writing', and(writes!.wanted, not(inTurn)))
  if (writing) {
    Object.assign(offered, {
      stb_i: or(reads.wanted, writing),
      we_i: writing,
      adr_i: pick(writing, pin('write_address'), pin('address')),
    })
    offered.sel_i = or(pin('bytes'), repeat(not(writing), bus.dataWidth / 8))
  } else if (writes) {
    Object.assign(offered, {
      stb_i: writes.wanted,
      we_i: HIGH,
      adr_i: pin('write_address'),
      read_stb_i: reads.wanted,
      read_adr_i: pin('address'),
    })
  } else {
    Object.assign(offered, { stb_i: reads.wanted, we_i: pin('write'), adr_i: pin('address') })
  }
  offered.cyc_i = offered.stb_i!

  const granted = has('m_stb_o') ? wrapper.register('granted') : undefined
  const mine = (signal: string): Expression => and(slice(pin('select'), 0), pin(signal))
  if (granted) {
    const answered = and(granted, mine('reply'))
    // A core with no error input would wait for ever, so it takes a refusal as an acknowledgement.
    const refused = has('m_err_i') ? pin('refused') : LOW
    Object.assign(offered, {
      m_dat_i: pin('data'),
      m_ack_i: and(answered, not(refused)),
      m_err_i: and(answered, refused),
    })
    wrapper.update(granted, or(mine('grant'), and(granted, not(mine('reply')))), { reset })
  }

  const fitted = core.ports.flatMap(({ name: port, direction, width }) => {
    if (direction !== 'input') return []
    const value = offered[port]!
    const sliceable =
      value.width === width || value.kind === 'signal' ? value : wrapper.wire(`whole_${port}`, value)
    return [[port, resize(sliceable, width)] as const]
  })
  const outputs = wrapper.instance('core', core, Object.fromEntries(fitted))
  const from = (port: string, fallback: Expression): Expression =>
    outputs[port] ? resize(outputs[port], fallback.width) : fallback

  const acknowledged = from('ack_o', LOW)
  const readDone = writing ? and(acknowledged, not(writing)) : writes ? from('read_ack_o', LOW) : acknowledged
  if (inTurn) wrapper.update(inTurn, and(reads.wanted, not(writing!), not(acknowledged)))
  const readData = from('dat_o', constant(bus.dataWidth))
  const waiting = wrapper.wire('waiting', reads.endWith(readDone))
  const data = granted ? pick(pin('grant'), from('m_dat_o', constant(bus.dataWidth)), readData) : readData
  const changing = or(reads.wanted, granted ? mine('grant') : LOW)
  let word: Expression = bus.pipelined
    ? wrapper.delay('word', data, { enable: changing })
    : wrapper.wire('word', data)
  let [request, fetching, asking] = [constant(0), LOW, LOW]
  if (granted) {
    wrapper.note(
      "On a grant the lanes carry the master's transfer. A read selects no byte and sets data bit 0.",
    )
    const write = from('m_we_o', LOW)
    const active = wrapper.wire('active', and(from('m_stb_o', LOW), from('m_cyc_o', HIGH), not(reset)))
    const bytes = wrapper.wire(
      'master_bytes',
      gate(and(active, write), from('m_sel_o', ones(bus.dataWidth / 8))),
    )
    request = concat(from('m_adr_o', constant(bus.addressWidth)), bytes)
    fetching = bus.pipelined ? wrapper.delay('was_grant', pin('grant')) : pin('grant')
    const lowest = pick(and(fetching, not(any(bytes))), and(active, not(write)), slice(word, 0))
    word = concat(wrapper.wire('lowest_bit', lowest), slice(word, 1, word.width - 1))
    asking = and(active, not(granted))
  }

  wrapper.note("Each slot carries its part of the word. Outside a grant, the first slot's top bit is wait.")
  const part = (whole: Expression, lane: number, width: number): Expression =>
    slice(resize(whole, slots * width), lane * width, width)
  const upperBits = bus.laneBits - bus.dataBits
  const lanes = Array.from({ length: slots }, (_, lane) => {
    const upper = part(request, lane, upperBits)
    const top = pick(fetching, slice(upper, upperBits - 1), lane === 0 ? waiting : LOW)
    return concat(part(word, lane, bus.dataBits), slice(upper, 0, upperBits - 1), top)
  })
  wrapper.output('lane_o', concat(...lanes))
  if (writes)
    wrapper.output('write_lane_o', resize(writes.endWith(and(acknowledged, writing ?? HIGH)), slots))
  wrapper.output('interrupt_o', resize(from('irq_o', LOW), slots))
  if (bus.masters) wrapper.output('request_o', repeat(asking, slots))
  others?.outputs(wrapper, outputs)
  return wrapper
}
