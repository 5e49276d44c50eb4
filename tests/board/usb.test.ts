import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { loadBitstream } from '#board/load.ts'
import { readStatus } from '#board/exchange.ts'
import { usbRemedy } from '#board/link/remedies.ts'
import { openBoard } from '#board/open.ts'
import { readBack } from '#board/readback.ts'
import { chainOf } from '#board/served/xc7-tap.ts'
import { pinSetUp } from '#board/usb/cables.ts'
import { listCables } from '#board/usb/discovery.ts'
import { ftdiCable } from '#board/usb/ftdi.ts'
import { holds } from '../support/seeded.ts'
import { boardWith, device, digest, digestAfter, fullDesign, partialDesign, region } from './rigs/designs.ts'
import { FtdiModel } from './rigs/ftdi-model.ts'

const bus = vi.hoisted(() => ({ devices: [] }))
vi.mock('usb', () => ({
  usb: {
    getDevices: async () => bus.devices,
    findDeviceBySerial: async (serial) => bus.devices.find((each) => each.serial === serial),
  },
}))

const [full, partial] = [fullDesign(1), partialDesign(2)]
const plugIn = (...cables) =>
  (bus.devices = cables.map((cable) => new FtdiModel(chainOf(boardWith(full)), cable)))

test.each([
  ['an Arty, a Basys 3 or a Zybo', 'usb', { chip: 'FT2232H' }, [0x00, 0x60]],
  ['a PYNQ-Z2', 'usb', { chip: 'FT2232H', product: 'TUL', enable: 0 }, [0x08, 0x0b]],
  ['a ZedBoard', 'usb', { chip: 'FT232H', enable: 0xe0 }, [0x00, 0x60]],
  ['a JTAG-HS3', 'usb?cable=hs3', { chip: 'FT232H' }, [0x20, 0x30]],
  ['a Nexys Video', 'usb?cable=digilent-b', { chip: 'FT2232H', channel: 1 }, [0x00, 0x60]],
  ['an FT4232H', 'usb', { chip: 'FT4232H', product: 'Quad RS232-HS', enable: 0 }, undefined],
  ['a cable behind a full-speed hub', 'usb', { packetSize: 64 }, [0x00, 0x60]],
])('%s loads and reads back, and is left as it was found', async (_, address, cable, highPins) => {
  const [model] = plugIn(cable)
  const port = await openBoard(address, device)
  await loadBitstream(port, partial, 'p.bit')
  expect(digest(await readBack(port, device, region))).toBe(digestAfter(partial))
  await port.close()
  expect(model).toMatchObject({ opened: false, kernelDriver: true, hz: 6e6 })
  expect(model.highPins).toEqual(highPins)
})

test('TCK is never faster than was asked', async () => {
  const [model] = plugIn({})
  await (await openBoard('usb?hz=7000000', device)).close()
  expect(model.hz).toBe(6e6)
  await (await openBoard('usb?hz=30000000', device)).close()
  expect(model.hz).toBe(30e6)
})

test.each([
  ["a Digilent cable's TDO on the falling edge", {}],
  ["a plain module's TDO on the rising one", { product: 'Dual RS232-HS', enable: 0 }],
])('at 15 MHz, Refab takes %s', async (_, cable) => {
  plugIn(cable)
  const port = await openBoard('usb?hz=15000000', device)
  expect(await readStatus(port).finally(() => port.close())).toBe(0x5010)
})

test('a full load puts little more than its payload on the wire, in few transfers', async () => {
  const [model] = plugIn({})
  const port = await openBoard('usb', device)
  await loadBitstream(port, full, 'f.bit')
  await port.close()
  expect((model.wire.out + model.wire.in) / full.container.words.byteLength).toBeLessThan(1.02)
  expect(model.wire.transfers).toBeLessThan(100)
})

test('any clockings reach the pins bit for bit, and TDO comes back to its place', async () => {
  const bytes = fc.uint8Array({ minLength: 5, maxLength: 5 })
  const shift = fc.record({
    count: fc.integer({ min: 1, max: 40 }),
    tdi: bytes,
    exit: fc.boolean(),
    reads: fc.boolean(),
  })
  const bit = (source, index) => (source[index >> 3] >> (index & 7)) & 1
  await holds(
    fc.asyncProperty(fc.array(fc.tuple(fc.nat(2 ** 15 - 1), shift), { minLength: 1 }), async (steps) => {
      const pins = []
      // TDO is the opposite of TDI.
      const chain = {
        clockByte(tms, tdi, count) {
          for (let at = 0; at < count; at++) pins.push([(tms >> at) & 1, (tdi >> at) & 1])
          return ~tdi & ((1 << count) - 1)
        },
      }
      const model = new FtdiModel(chain)
      await model.open()
      const cable = await ftdiCable(model, { address: 'usb', pins: pinSetUp('FT2232H', 'Digilent'), hz: 6e6 })
      const shifts = steps.map(([, { reads, ...rest }]) => ({
        ...rest,
        tdo: reads ? new Uint8Array(5) : undefined,
      }))
      await cable.run(steps.flatMap(([tms], index) => [{ tms, count: 16 }, shifts[index]]))

      for (const [index, { count, tdi, tdo, exit }] of shifts.entries()) {
        expect(pins.splice(0, 16).reduce((sum, [tms], at) => sum | (tms << at), 0)).toBe(steps[index][0])
        const places = [...Array(count).keys()]
        expect(pins.splice(0, count)).toEqual(
          places.map((at) => [Number(exit && at === count - 1), bit(tdi, at)]),
        )
        if (tdo) expect(places.map((at) => bit(tdo, at))).toEqual(places.map((at) => 1 - bit(tdi, at)))
      }
      expect(pins).toEqual([])
    }),
    40,
  )
})

describe('choosing a cable', () => {
  test('opens none to list them, and only the one that was named to use it', async () => {
    const [first, second] = plugIn({ serial: 'A' }, { serial: 'B' })
    for (const model of [first, second]) {
      // The real package opens a device to read a name that the system has not kept.
      const { productName } = model
      Object.defineProperty(model, 'productName', { get: () => (model.opened || model.opens++, productName) })
    }
    bus.devices.push({ vendorId: 0x0403, productId: 0x6001 })
    expect(await listCables()).toHaveLength(2)
    await expect(openBoard('usb', device)).rejects.toThrow(
      /Several cables are plugged in: .* Name one as usb:SERIAL\./,
    )
    await expect(openBoard('usb:C', device)).rejects.toThrow('No cable has the serial number C.')
    await (await openBoard('usb:B', device)).close()
    expect([first.opens, second.opens]).toEqual([0, 1])
  })

  test('says when there is none, or the pin set-up does not fit', async () => {
    plugIn()
    await expect(openBoard('usb', device)).rejects.toThrow(
      'No FT2232H, FT4232H or FT232H cable is plugged in.',
    )
    const [model] = plugIn({ chip: 'FT232H' })
    await expect(openBoard('usb?cable=hs4', device)).rejects.toThrow(
      'cable=hs4 is not a pin set-up for an FT232H. Use hs2, hs3 or ft232.',
    )
    await expect(openBoard('usb?cable=ft232', device)).rejects.toThrow(
      'No device answers on usb: TDO stays high.',
    )
    expect(model).toMatchObject({ opened: false, kernelDriver: true })
  })
})

describe('a cable that fails', () => {
  test('to open gives the remedy', async () => {
    const [model] = plugIn({})
    model.claimInterface = () =>
      Promise.reject(new Error('claimInterface error: interface is busy (errno 16)'))
    await expect(openBoard('usb', device)).rejects.toThrow(
      "usb is in use by another program. Close Vivado's Hardware Manager",
    )
    expect(usbRemedy('usb', 'open error: permission denied (errno 13)', 'linux')).toContain(
      'refab board udev | sudo tee',
    )
    expect(usbRemedy('usb', 'claimInterface error: incompatible driver is installed', 'win32')).toContain(
      'choose its Interface 0, or Interface 1 on a Nexys Video or a Genesys 2, and no other',
    )
    const { channel } = pinSetUp('FT2232H', 'Digilent', 'digilent-b')
    expect(usbRemedy('usb', 'incompatible driver', 'win32', channel)).toContain(
      'its Interface 1 and no other',
    )
  })

  test('in mid-load says what the board may hold', async () => {
    const [model] = plugIn({})
    const port = await openBoard('usb', device)
    await expect(
      loadBitstream(port, full, 'f.bit', { progress: () => (model.unplugged = true) }),
    ).rejects.toThrow(
      'The link to usb failed: transfer error: Disconnected. Plug it in again. The board may be blank, or hold only a part of f.bit. Load it again.',
    )
    await port.close()
  })
})
