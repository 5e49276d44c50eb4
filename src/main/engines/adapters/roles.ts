// The signals of Wishbone B4, and of AXI4 and AXI4-Stream (Arm IHI 0022 and 0051), with the ways that people spell them.

export interface SignalKind {
  role: string
  /** On a slave, or on the consumer of a stream. */
  direction: 'input' | 'output'
  /** In lower case, with no underscores. An earlier one wins if two ports have the same role. */
  spellings: string[]
  isSingleBit: boolean
}

/** Each line is a role and then its other spellings. */
function kinds(direction: SignalKind['direction'], isSingleBit: boolean, lines: string[]): SignalKind[] {
  return lines.map((line) => {
    const [role = '', ...others] = line.split(' ')
    return { role, direction, isSingleBit, spellings: [role.replace('_', ''), ...others] }
  })
}

const words = (text: string): string[] => text.split(' ')

export const WISHBONE_SIGNALS = [
  ...kinds('input', true, ['cyc cyci cycle', 'stb stbi strobe', 'lock']),
  ...kinds('input', false, [
    'we wei wen wren wre write wr',
    'adr adri addr address add',
    'dat_w dat dati data datai wdat wdata dataw datwr datawr wrdat wrdata writedata din di',
    'sel seli be byteen bytesel wstrb',
    ...words('cti bte tga tgc'),
    'tgd_w tgd',
  ]),
  ...kinds('output', true, ['ack acko acknowledge', 'err erro', 'rty rtyo retry', 'stall stallo']),
  ...kinds('output', false, [
    'dat_r dat dato data datao rdat rdata datar datrd datard rddat rddata readdata rdt dout do',
    'tgd_r tgd',
  ]),
]

const ADDRESS_CHANNEL = words('addr prot id len size burst lock cache qos region user')

export const AXI_SIGNALS = [
  ...kinds('input', true, words('awvalid wvalid wlast bready arvalid rready')),
  ...kinds('input', false, [
    ...ADDRESS_CHANNEL.flatMap((field) => [`aw${field}`, `ar${field}`]),
    ...words('wdata wstrb wid wuser'),
  ]),
  ...kinds('output', true, words('awready wready bvalid arready rvalid rlast')),
  ...kinds('output', false, words('bresp bid buser rdata rresp rid ruser')),
]

/** What travels with a beat, besides its data. */
export const SIDEBAND = words('tlast tkeep tstrb tuser tid tdest')

export const STREAM_SIGNALS = [
  ...kinds('input', false, [
    'tvalid valid vld',
    'tdata data payload bits fragment',
    ...SIDEBAND.map((role) => `${role} ${role.slice(1)}`),
  ]),
  ...kinds('output', false, ['tready ready rdy']),
]

/** The roles that belong to no interface, with the direction that each needs. */
export const LONE_ROLES: Record<string, SignalKind['direction'] | undefined> = {
  clock: 'input',
  reset: 'input',
  reset_n: 'input',
  irq: 'output',
  irq_n: 'output',
  register: undefined,
  open: undefined,
}

/** All that `ports` may call a port. */
export const ROLES = [
  ...Object.keys(LONE_ROLES),
  ...[...WISHBONE_SIGNALS, ...AXI_SIGNALS, ...STREAM_SIGNALS].map(({ role }) => role),
]
