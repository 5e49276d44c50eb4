import { expect, test } from 'vitest'
import { STATED, adaptIn, adaptOne, projectOf } from './support.ts'

const moduleWith = (...ports) =>
  `module core #(parameter WIDTH = 8) (\n  ${ports.join(',\n  ')}\n);\nendmodule`
const messageOf = (adapting) =>
  adapting.then(
    () => 'no error',
    (error) => error.message.replace(/(yaml:\d+):\d+/g, '$1'),
  )

const wishbone = (prefix) => [`input ${prefix}_cyc`, `input ${prefix}_stb`, `output ${prefix}_ack`]

test.each([
  [
    ['input clk', 'inout sda'],
    'm.v:3: m cannot be connected: sda is an inout, but a partition has no three-state driver. Give the module an input and an output in its place, or write ports: { sda: open }.',
  ],
  [
    ['input wb_cyc_i', 'input wb_stb_i', 'output done'],
    'm.v:3: m cannot be connected: wb_stb_i belongs to a slave port of Wishbone that has no ack. If that has another name, write ports: { NAME: ack }. If this is no bus, give its ports the role register.',
  ],
  [
    ['input s_arvalid', 'output s_arready', 'output [31:0] s_rdata'],
    'm.v:2: m cannot be connected: s_arvalid belongs to a slave port of AXI that has no rvalid. If that has another name, write ports: { NAME: rvalid }. If this is no bus, give its ports the role register.',
  ],
  [
    [...wishbone('a'), ...wishbone('b')],
    'm.v:6: m cannot be connected: b_stb belongs to a second slave port, beside that of a_stb, but a module has one place on the bus. Leave one of them unused, with ports: { b_*: open }.',
  ],
  [
    ['output m_axi_arvalid', 'input m_axi_arready'],
    'm.v:2: m cannot be connected: m_axi_arvalid belongs to a master port of AXI. A master needs the ports m_stb_o, m_adr_o and m_ack_i, and master: true under bus.assign. To do without it, write ports: { m_axi_*: open }.',
  ],
  [
    ['output m_stb_o', 'output [15:0] m_adr_o', 'input m_ack_i'],
    'm.v:2: m cannot be connected: m_stb_o belongs to a master port of Wishbone. Give the module master: true under bus.assign.',
  ],
  [
    ['input s_tvalid', 'output s_tready'],
    'm.v:2: m cannot be connected: s_tvalid belongs to a stream that has no tdata. If that has another name, write ports: { NAME: tdata }. If this is no stream, give its ports the role register.',
  ],
  [
    ['input [7:0] a', 'output [39999:0] y'],
    'm.v:3: m cannot be connected: the registers up to y need a window of 8192 bytes, but a module has 4096. Set bus.addressWidth to at least 17.',
  ],
  [
    [...wishbone('wb'), 'input [63:0] wb_dat_i'],
    'm.v:5: m cannot be connected: wb_dat_i has 64 bits, but the bus has 32, and the module has no byte selects with which to take a part of its word. Widen bus.dataWidth, or narrow the module with parameters.',
  ],
])('the ports %j are refused at their line', async (ports, message) => {
  expect(await messageOf(adaptOne(moduleWith(...ports)))).toBe(message)
})

test.each([
  ['ports: { enabel: 1 }', 'core has no port enabel. Did you mean enable?'],
  ['pins: { zzz: led0 }', 'core has no port zzz. It has enable, level and y.'],
  [
    'pins: { level: [sw0, sw1] }',
    'level has 8 bits, but is given 2 pins. List one pin for each bit, the lowest first.',
  ],
  ['pins: { y: led0 }, ports: { y: irq }', 'y is under pins too. Keep one of the two.'],
  ['ports: { level: 256 }', 'level takes values up to 255, but is given 256.'],
  ['ports: { level: "300" }', 'level takes values up to 255, but is given 300.'],
  [
    'parameters: { WIDTH: "8" }',
    'WIDTH is the text "8", which Verilog would take for the codes of its characters. Remove the quotes.',
  ],
  ['ports: { y: 0 }', 'y is an output, so it cannot be given a value. Write open.'],
  ['ports: { y: reset }', 'y is an output, but reset is an input.'],
  ['ports: { level: clock }', 'level has 8 bits, but clock has one.'],
  [
    'ports: { enable: rest_n }',
    'modules.m.ports.enable is "rest_n", which is no role. Did you mean reset_n?',
  ],
  ['parameters: { WIDHT: 4 }', 'core has no parameter WIDHT. Did you mean WIDTH?'],
  [
    'parameters: { "A B": 4 }',
    'modules.m.parameters.A B must be a plain identifier: letters, digits and underscores.',
  ],
  ['parameters: { WIDTH: [4] }', 'modules.m.parameters.WIDTH must be a number, true, false or text.'],
  [
    'parameters: { WIDTH: 0x123456789abcdef01 }',
    "modules.m.parameters.WIDTH is too large to be read exactly. Write it as Verilog does, such as 64'h0123456789abcdef.",
  ],
  [
    'addressing: word',
    'addressing is for the address of a Wishbone or AXI port, but none was found. Remove it, or name the ports under ports.',
  ],
  ['streams: { y: m.in }', 'm has no output stream y. It has none.'],
  ['streams: { y: other.in }', 'module other is not defined.'],
])('%s is refused in the project file', async (keys, message) => {
  const text = moduleWith('input enable', 'input [WIDTH-1:0] level', 'output y')
  expect(await messageOf(adaptOne(text, `${STATED}, ${keys}`))).toBe(`refab.yaml:4: ${message}`)
})

test('a second bus port and an inout can be left open', async () => {
  const text = moduleWith(...wishbone('a'), ...wishbone('b'), 'inout sda')
  const { adapters } = await adaptOne(text, `${STATED}, ports: { b_*: open, sda: open }`)
  expect(adapters.get('m').summary).toBe('A classic Wishbone slave.')
})

test('the faults of all modules come together, those of linked streams among them', async () => {
  const files = {
    'pipe.v': moduleWith(
      'input s_tvalid',
      'input [WIDTH-1:0] s_tdata',
      'output m_tvalid',
      'output [7:0] m_tdata',
    ),
    'pad.v': moduleWith('inout pad'),
  }
  const modules = [
    `a: { sources: pipe.v, ${STATED}, parameters: { WIDTH: 16 }, streams: { m: b.s } }`,
    `b: { sources: pipe.v, ${STATED}, streams: { m: a.s } }`,
    `c: { sources: pipe.v, ${STATED}, streams: { m: b.s } }`,
    `d: { sources: pad.v, ${STATED} }`,
  ]
  expect((await messageOf(adaptIn(projectOf(modules, files)))).split('\n')).toEqual([
    expect.stringMatching(/^pad.v:2: d cannot be connected: pad is an inout/),
    'refab.yaml:5: tdata has 8 bits in b.m, but 16 in a.s. Make them equal with parameters, or put a converter between the two.',
    'refab.yaml:6: b.s is fed by a.m already. A stream has one producer.',
  ])
})

test('keys that connect a top need sources', async () => {
  expect(await messageOf(adaptIn(projectOf([`m: { ${STATED}, pins: { y: led0 } }`], {})))).toBe(
    'refab.yaml:4: modules.m.pins is for a module with sources, and this one has none.',
  )
})
