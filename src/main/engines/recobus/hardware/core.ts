// A core is the user's module, as its wrapper sees it: a Wishbone slave, perhaps with an interrupt and a master port.
import {
  RtlModule,
  HIGH,
  and,
  concat,
  constant,
  not,
  ones,
  or,
  pick,
  resize,
  slice,
} from '#engines/netlist/rtl'
import type { Bus } from '../parameters.ts'

/** What a template holds until the user replaces it, and what Simulate runs: one register. */
export function sampleCore(bus: Bus, name: string, width: number, master: boolean): RtlModule {
  const core = new RtlModule(name, [
    'Replace this with your module, keeping the ports.',
    'It is one register, whose lowest bit is the interrupt.',
    ...(master
      ? ['After each write it copies the register to address 0 of the static system, as a master.']
      : []),
  ])
  const [reset, strobe, write] = [core.input('rst_i'), core.input('stb_i'), core.input('we_i')]
  core.input('adr_i', bus.offsetBits)
  const [data, bytes] = [core.input('dat_i', width), core.input('sel_i', Math.ceil(width / 8))]
  const value = core.register('value', width)
  const written = core.wire('written', and(strobe, write))
  const merged = Array.from({ length: bytes.width }, (_, byte) => {
    const [low, bits] = [8 * byte, Math.min(8, width - 8 * byte)]
    return pick(slice(bytes, byte), slice(data, low, bits), slice(value, low, bits))
  })
  core.update(value, concat(...merged), { enable: written, reset })
  core.output('dat_o', value)
  core.output('ack_o', strobe)
  core.output('irq_o', slice(value, 0))
  if (bus.addressBuses === 2) {
    core.input('read_adr_i', bus.offsetBits)
    core.output('read_ack_o', core.input('read_stb_i'))
  }
  if (master) {
    const copying = core.register('copying')
    core.output('m_stb_o', copying)
    core.output('m_we_o', HIGH)
    core.output('m_adr_o', constant(bus.addressWidth))
    core.output('m_dat_o', resize(value, bus.dataWidth))
    core.output('m_sel_o', ones(bus.dataWidth / 8))
    core.input('m_dat_i', bus.dataWidth)
    core.update(copying, or(written, and(copying, not(or(core.input('m_ack_i'), core.input('m_err_i'))))), {
      reset,
    })
  }
  return core
}
