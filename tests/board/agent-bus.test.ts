// The bus through the serial agent: its C over a model of the Zynq's registers, and the virtual one.
import { describe, expect, test } from 'vitest'
import { agentPort } from '#board/serial/agent-port.ts'
import { encodeFrame, frameReader } from '#board/serial/framing.ts'
import { virtualAgent } from '#board/served/virtual-agent.ts'
import { VirtualBoard } from '#board/virtual/board.ts'
import { virtualPort } from '#board/virtual/port.ts'
import { seededRandom } from '#engines/base/random'
import { findPackagePads } from '#engines/xc7/chipdb'
import { chipDatabase, chipMapOf, corpusBitstream, noChipdb } from '../support/chipdb.ts'
import { REGION_1, bitsOf } from '../support/prio.ts'
import { lacks } from '../support/tools.ts'
import { COUNTER, FAILING, MEMORY, randomTransfers, reads, slaveModel, writes } from './rigs/bridge.ts'
import { cAgent } from './rigs/c-agent.ts'
import { boardWith, device, fullDesign } from './rigs/designs.ts'
import { faultyLine, linkThrough } from './rigs/faulty-line.ts'

const GP0 = 0x40000000
const BUS = 0x16
const bytesOf = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex')

describe.skipIf(lacks('socat', 'gcc'))('the C agent', () => {
  /** The design is there before the agent starts, as after a load over JTAG. */
  async function attach(board = boardWith(fullDesign(1))) {
    const { fabric, farEnd } = await cAgent(board)
    const line = faultyLine()
    const link = await linkThrough(line, farEnd)
    return { fabric, line, link, port: await agentPort(link) }
  }

  test('joins the fabric, and makes any mix of transfers at 40000000 up to the first that fails', async () => {
    const { fabric, port } = await attach()
    const bus = await port.bus({ processor: true })
    const model = slaveModel()
    const made = [...randomTransfers(seededRandom(1), 30, 20), ...reads(MEMORY, 300), { address: FAILING }]
    const transfers = [...made, ...writes(MEMORY, 2), ...reads(COUNTER, 2)]
    expect(await bus.transfer(transfers)).toEqual(model.answer(transfers))
    expect(fabric.accesses).toEqual(made.map(({ address }) => GP0 + address))
    expect(await bus.transfer([{ address: FAILING, value: 1 }])).toEqual([{ value: 0, failed: true }])
  })

  test('reads once, however often the request or its reply is lost', async () => {
    const { fabric, line, port } = await attach()
    const bus = await port.bus({ processor: true })
    line.arm(
      { way: 'out', at: 4, kind: 'drop' },
      ...[3, 24].map((at) => ({ way: 'in', at, kind: 'corrupt' })),
    )
    expect((await bus.transfer(reads(COUNTER, 2, 0))).map(({ value }) => value)).toEqual([0, 1])
    expect(line.struck).toBe(3)
    expect(fabric.accesses).toHaveLength(2)
  })

  test('leaves GP0 alone with no processor in the design, with no design, and with its clocks held', async () => {
    const { fabric, line, link, port } = await attach()
    line.arm()
    expect(await port.bus({ processor: false })).toBeUndefined()
    expect(line.passed.out).toBe(0)
    const bus = await port.bus({ processor: true })
    expect(await link.request(BUS, bytesOf('00 00000000 01'), { replyBytes: 6 })).toEqual(
      bytesOf('00000000 00 02'),
    )
    await port.setClock(false)
    await expect(bus.transfer(reads(MEMORY, 1))).rejects.toThrow('its clock is stopped')
    expect(fabric.accesses).toEqual([])
    expect(await (await attach(new VirtualBoard(device))).port.bus({ processor: true })).toBeUndefined()
  })

  test('refuses a whole request if any run of it is malformed, as the virtual agent does', async () => {
    const { fabric, link, port } = await attach()
    const bus = await port.bus({ processor: true })
    const virtual = await linkThrough(faultyLine(), (send) => virtualAgent(new VirtualBoard(device), send))
    const badRuns = ['00000002 01', '7FFFFFFC 02', '00000000 00', '00000000 FF', '80000000 01 1122', '000000']
    for (const farEnd of [link, virtual]) {
      for (const payload of ['', '02', ...badRuns.map((run) => `01 00000000 01 ${run}`)])
        await expect(farEnd.request(BUS, bytesOf(payload))).rejects.toThrow('it found the request malformed')
    }
    await expect(bus.transfer([{ address: 0 }, { address: 6 }])).rejects.toThrow('is not a multiple of 4')
    expect(fabric.accesses).toEqual([])
  })

  test("says that it stops only the processor's clocks", async () => {
    expect((await attach()).port.clockCaveat).toContain('FCLK0 to FCLK3')
  })
})

test('an agent from before the command BUS is named as too old', async () => {
  const identity = bytesOf('01 01 05 8000 03722093')
  const oldAgent = (send) =>
    frameReader(({ sequence }) => send(encodeFrame({ sequence, code: 0x80, payload: identity })))
  const port = await agentPort(await linkThrough(faultyLine(), oldAgent))
  await expect(port.bus({ processor: true })).rejects.toThrow(
    'The agent on serial:test is too old to reach the bus. Build it again from refab board agent, or use JTAG.',
  )
})

test.skipIf(noChipdb)(
  'the virtual agent reaches a GPIO that Vivado built through the processor',
  async () => {
    const { device: zynq, container } = corpusBitstream('z020_prio_static.bit')
    const board = new VirtualBoard(zynq, () => chipMapOf(zynq))
    const direct = virtualPort(zynq, board)
    await direct.load(container.words, 'full')
    await direct.load(corpusBitstream('z020_prio_pr1_gpio.bit').container.words, 'partial')
    const port = await agentPort(await linkThrough(faultyLine(), (send) => virtualAgent(board, send)))
    expect(await port.bus({ processor: false })).toBeUndefined()

    const bus = await port.bus({ processor: true })
    const base = REGION_1.base - GP0
    const transfers = [
      { address: base + 4, value: 0 },
      { address: base, value: 0xa6 },
      { address: base },
      { address: 0x30000000 },
      { address: base, value: 0 },
    ]
    expect((await bus.transfer(transfers)).slice(2)).toEqual([
      { value: 0xa6, failed: false },
      { value: 0, failed: true },
    ])
    await bus.idle(4)
    const pads = findPackagePads(chipDatabase(), zynq, 'clg400')
    expect(REGION_1.pins.map((pin) => board.padLevel(pads.get(pin)))).toEqual(bitsOf(0xa6))
  },
)
