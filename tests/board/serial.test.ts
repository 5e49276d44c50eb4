import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, onTestFinished, test } from 'vitest'
import { loadBitstream } from '#board/load.ts'
import { serialRemedy } from '#board/link/remedies.ts'
import { inspect } from '#board/inspect.ts'
import { openBoard } from '#board/open.ts'
import { readBack } from '#board/readback.ts'
import { agentPort } from '#board/serial/agent-port.ts'
import { encodeFrame, frameReader } from '#board/serial/framing.ts'
import { bytesOfWords } from '#board/serial/protocol.ts'
import { openSerialStream } from '#board/serial/serial-stream.ts'
import { compress, expand } from '#board/serial/zero-runs.ts'
import { virtualAgent } from '#board/served/virtual-agent.ts'
import { VirtualBoard } from '#board/virtual/board.ts'
import { seededRandom } from '#engines/base/random'
import { refab } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'
import { holds } from '../support/seeded.ts'
import { lacks } from '../support/tools.ts'
import { cAgent, ptyPair } from './rigs/c-agent.ts'
import { device, fullDesign, partialDesign } from './rigs/designs.ts'
import { faultyLine, linkThrough } from './rigs/faulty-line.ts'

const bytesOf = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex')
const sparse = fc
  .array(fc.tuple(fc.nat(600), fc.uint8Array({ maxLength: 300 })))
  .map((groups) => Buffer.concat(groups.flatMap(([zeros, bytes]) => [Buffer.alloc(zeros), bytes])))

describe('frames', () => {
  test('are as the page gives them', () => {
    expect(encodeFrame({ sequence: 0x1234, code: 1, payload: Buffer.alloc(0) })).toEqual(
      bytesOf('7E 12 34 01 6D 6D CE 2C 7E'),
    )
    expect(encodeFrame({ sequence: 0x7e7d, code: 1, payload: Buffer.alloc(0) }).subarray(0, 6)).toEqual(
      bytesOf('7E 7D 5E 7D 5D 01'),
    )
  })

  test('are found after any noise, and are lost with any flipped bit', () => {
    holds(
      fc.property(fc.uint8Array(), fc.uint8Array(), fc.nat(), (noise, payload, flip) => {
        const frame = { sequence: 9, code: 0x10, payload: Buffer.from(payload) }
        const [wire, damaged] = [encodeFrame(frame), encodeFrame(frame)]
        damaged[1 + (flip % (wire.length - 2))] ^= 1 << (flip % 8)
        const frames = []
        frameReader((found) => frames.push(found))(Buffer.concat([noise, damaged, wire]))
        expect(frames).toEqual([frame])
      }),
    )
  })
})

describe('compression', () => {
  test('counts as the page says', () => {
    expect(compress(bytesOf('00 00 00 AA BB'))).toEqual(bytesOf('32 AA BB'))
    expect(compress(Buffer.alloc(15 + 255))).toEqual(bytesOf('F0 FF 00'))
    expect(compress(bytesOf('01 02 03'))).toBeUndefined()
  })

  test('loses nothing, and refuses what is cut short or too long', () => {
    holds(
      fc.property(sparse, (bytes) => {
        const packed = compress(bytes)
        fc.pre(!!packed)
        expect(expand(packed, bytes.length).equals(bytes)).toBe(true)
        expect(expand(packed, bytes.length - 1)).toBeUndefined()
      }),
    )
    for (const cut of ['F0', 'F0 FF', '02 AA']) expect(expand(bytesOf(cut), 1000)).toBeUndefined()
  })
})

const FAR_ENDS = [
  ['the virtual agent', async (board) => ({ farEnd: (send) => virtualAgent(board, send) })],
  ['the C agent', cAgent],
]

describe.skipIf(lacks('socat', 'gcc'))('a far end', () => {
  test.each(FAR_ENDS)('%s executes a request once, however often its reply is lost', async (_, start) => {
    const board = new VirtualBoard(device)
    const written = []
    board.writeWord = (word) => written.push(word)
    const [line, notes] = [faultyLine(), []]
    const traffic = { sent() {}, received() {}, note: (text) => notes.push(text) }
    const link = await linkThrough(line, (await start(board)).farEnd, traffic)
    await link.request(0x10, bytesOfWords([0, 11, 22]))
    line.arm(...[2, 13, 24].map((at) => ({ way: 'in', at, kind: 'corrupt' })))
    await link.request(0x12, bytesOf('00000002 00'))
    expect(notes.filter((note) => note.includes('SEND')).length).toBeGreaterThanOrEqual(3)
    expect(written).toEqual([11, 22])
  })

  test('in C answers malformed and random requests byte for byte as the virtual one does', async () => {
    const random = seededRandom(5)
    const number = () => [0, 1, 7, 8192, 8193, 2097151, 2097152, 2097153, 2 ** 32 - 1][random.below(9)]
    const requests = Array.from({ length: 400 }, (_, sequence) => {
      const command = [0x10, 0x10, 0x11, 0x11, 0x14, 0x20][random.below(6)]
      const noise = Buffer.from(
        Array.from({ length: 4 * random.below(200) }, () => (random.below(3) ? 0 : random.below(256))),
      )
      const shapes = [
        bytesOfWords([number(), number()]),
        Buffer.concat([bytesOfWords([number()]), noise]),
        noise.subarray(1, 2),
      ]
      const plain = shapes[random.below(3)]
      const packed = command === 0x20 ? undefined : [undefined, compress(plain), noise][random.below(3)]
      return encodeFrame({ sequence, code: command | (packed ? 0x40 : 0), payload: packed ?? plain })
    })
    // Neither may answer a reply, or a request that is too long.
    requests.splice(
      9,
      0,
      ...[
        [0x81, 0],
        [0x10, 32772],
      ].map(([code, size]) => encodeFrame({ sequence: 999, code, payload: Buffer.alloc(size) })),
    )

    const answers = []
    for (const [, start] of FAR_ENDS) {
      const replies = []
      const reader = frameReader(({ sequence, code, payload }) =>
        replies.push([sequence, code, payload.toString('hex')]),
      )
      ;(await start(new VirtualBoard(device))).farEnd(reader)(Buffer.concat(requests))
      await expect.poll(() => replies.at(-1)?.[0]).toBe(399)
      answers.push(replies)
    }
    expect(answers[1]).toEqual(answers[0])
    expect(answers[0]).toHaveLength(400)
    expect(new Set(answers[0].map(([, code]) => code))).toEqual(new Set([0x80, 0x81, 0x82, 0xc0]))
  })

  test('in C joins the fabric only after a good load, and reports a transfer that hangs', async () => {
    const { fabric, farEnd } = await cAgent(new VirtualBoard(device))
    const port = await agentPort(await linkThrough(faultyLine(), farEnd))
    const design = fullDesign(1)
    await loadBitstream(port, design, 'f.bit')
    expect(fabric.joined).toBe(true)
    design.container.words[5000] ^= 1
    await expect(loadBitstream(port, design, 'f.bit')).rejects.toThrow('its CRC or IDCODE check fails')
    expect(fabric.joined).toBe(false)
    // INIT_B is now low, which must not keep a good stream out.
    design.container.words[5000] ^= 1
    await loadBitstream(port, design, 'f.bit')
    expect(fabric.joined).toBe(true)
    fabric.hung = true
    await expect(loadBitstream(port, design, 'f.bit')).rejects.toThrow(
      'could not do SEND: its hardware failed or did not finish in time.',
    )
  })

  test('in C tells that a board is blank without a read, which PCAP cannot do before DONE', async () => {
    const link = await linkThrough(faultyLine(), (await cAgent(new VirtualBoard(device))).farEnd)
    const port = await agentPort(link)
    expect(await inspect(port)).toMatchObject({ state: 'blank', status: undefined })
    await expect(loadBitstream(port, partialDesign(2), 'p.bit')).rejects.toThrow(
      'Load the static design first',
    )
    await expect(readBack(port, device)).rejects.toThrow("a Zynq's agent can read it only once it is")
    await expect(link.request(0x13, bytesOfWords([1]))).rejects.toThrow('could not do RECEIVE')
  })
})

test.skipIf(lacks('arm-none-eabi-gcc', 'make'))(
  'the exported agent builds for a Cortex-A9 without a warning',
  async () => {
    const folder = scratch()
    expect((await refab(folder, 'board', 'agent', '-o', 'agent')).status).toBe(0)
    for (const settings of [[], ['UART=0', 'BAUD=921600']]) {
      const output = execFileSync('sh', ['-c', `make -s ${settings.join(' ')} 2>&1`], {
        cwd: join(folder, 'agent'),
      })
      expect(`${output}`).toBe('')
    }
    const elf = readFileSync(join(folder, 'agent', 'agent.elf'))
    expect({ machine: elf.readUInt16LE(18), entry: elf.readUInt32LE(24) }).toEqual({
      machine: 40,
      entry: 0x100000,
    })
  },
)

describe('the wrong thing at an address', () => {
  const identifying = (identity) => (send) =>
    frameReader(({ sequence }) => send(encodeFrame({ sequence, code: 0x80, payload: bytesOf(identity) })))

  test('is named if it speaks the protocol', async () => {
    await expect(
      linkThrough(faultyLine(), identifying('01 02 00 0400 20 20')).then(agentPort),
    ).rejects.toThrow('serial:test is a cell array, which takes .cal files.')
    await expect(linkThrough(faultyLine(), identifying('02 01 00 0400'))).rejects.toThrow(
      'does not speak version 1',
    )
  })

  test('is left untouched if it is a file, and explained if it is absent', async () => {
    const path = join(scratch(), 'notes.txt')
    await expect(openBoard(`serial:${path}`, device)).rejects.toThrow(`There is no serial port ${path}.`)
    writeFileSync(path, 'mine')
    await expect(openBoard(`serial:${path}`, device)).rejects.toThrow(`${path} is not a serial port.`)
    expect(readFileSync(path, 'utf8')).toBe('mine')
  })

  test.skipIf(lacks('socat'))('is said to be in use if another program holds it', async () => {
    const { near } = await ptyPair()
    onTestFinished((await openSerialStream(near, 115200)).close)
    await expect(openBoard(`serial:${near}`, device)).rejects.toThrow(`${near} is in use by another program.`)
  })

  test('gives the remedy for a lack of permission', () => {
    expect(
      serialRemedy('/dev/ttyUSB1', 'Error: Permission denied, cannot open /dev/ttyUSB1', 'linux'),
    ).toMatch(/udev.*dialout/)
    expect(serialRemedy('COM3', 'Opening COM3: Access denied', 'win32')).toContain(
      'in use by another program',
    )
  })
})
