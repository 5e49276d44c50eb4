import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, lstatSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { describe, expect, test } from 'vitest'
import { parseAddress } from '#board/link/address.ts'
import { openBoard } from '#board/open.ts'
import { chainOf } from '#board/served/xc7-tap.ts'
import { bramBit, flipFlopBit, lutBit, readConfigBit, writeConfigBit } from '#engines/xc7/features'
import { decodeBitstream, encodeFull, encodePartial, readContainer, writeBit } from '#engines/xc7/bitstream'
import { copyFrames, locateSite, parsePart } from '#engines/xc7/device'
import { CLI, refab, refabJson, runProgram, startRefab } from '../support/cli.ts'
import { corpusBytes, corpusEntry, noCorpus } from '../support/corpus.ts'
import { readText, scratch } from '../support/scratch.ts'
import { lacks } from '../support/tools.ts'
import {
  SITES,
  boardWith,
  device,
  digest,
  digestAfter,
  framesOn,
  fullDesign,
  partialDesign,
} from '../board/rigs/designs.ts'
import { faultyLine } from '../board/rigs/faulty-line.ts'
import { listening, throughProxy, xvcAddressOf } from '../board/rigs/jtag.ts'

const [full, partial] = [fullDesign(11), partialDesign(12)]
const bitFile = (design, { container }) =>
  writeBit({ design, part: '7z010clg400', date: '', time: '' }, container.words)
const project = (files = {}) =>
  scratch({ 'static.bit': bitFile('top', full), 'p.bit': bitFile('top', partial), ...files })
const digestOfFile = (...path) => digest(decodeBitstream(readContainer(readFileSync(join(...path)))).frames)
const startBoard = (folder, ...args) => startRefab(folder, 'board', 'virtual', '--device', ...args)

test.skipIf(noCorpus || lacks('openFPGALoader'))(
  'openFPGALoader finds and configures a virtual board, and our partial then changes its region',
  async () => {
    const folder = scratch({
      'full.bit': corpusBytes('z010_adder_full.bit'),
      'partial.bin': corpusBytes('z010_multiplier_partial.bin'),
    })
    const { line: board } = await startBoard(folder, 'xc7z010', '--xvc', '0')
    const cable = ['-c', 'xvc-client', '--ip', '127.0.0.1', '--port', new URL(board).port]
    const loader = (argument) => runProgram('openFPGALoader', [...cable, argument], { cwd: folder })
    async function readBack() {
      await refabJson(folder, 'board', 'readback', '--board', board, '-o', 'back.bit')
      return digestOfFile(folder, 'back.bit')
    }
    expect((await loader('--detect')).stdout).toContain('xc7z010')
    expect((await loader('full.bit')).status).toBe(0)
    expect(await refabJson(folder, 'board', 'status', '--board', board)).toMatchObject({
      part: 'xc7z010',
      state: 'running',
      virtual: true,
    })
    expect(await readBack()).toBe(corpusEntry('z010_adder_full.bit').frames_sha256)
    await refabJson(folder, 'board', 'load', 'partial.bin', '--board', board)
    expect(await readBack()).toBe(corpusEntry('z010_multiplier_full.bit').frames_sha256)
  },
)

test.skipIf(lacks('socat'))(
  'a virtual board makes its own serial port, and takes it away again',
  async () => {
    const folder = project()
    const { line: board, child } = await startBoard(folder, 'xc7z010', '--serial', 'port')
    expect(board).toBe(`serial:${join(folder, 'port')}`)
    const { loaded, verification } = await refabJson(
      folder,
      'board',
      'load',
      'static.bit',
      'p.bit',
      '--verify',
      '--board',
      board,
    )
    expect(loaded.map(({ kind }) => kind)).toEqual(['full', 'partial'])
    expect(verification.matches).toBe(true)
    await refabJson(folder, 'board', 'readback', '--board', board, '--region', SITES, '-o', 'region.bin')
    expect(digestOfFile(folder, 'region.bin')).toBe(digestAfter(partial))
    child.kill('SIGINT')
    expect(await once(child, 'exit')).toEqual([0, null])
    expect(lstatSync(join(folder, 'port'), { throwIfNoEntry: false })).toBeUndefined()
  },
)

describe('load', () => {
  test('refuses a damaged file and one for another part, with the board untouched', async () => {
    const damaged = bitFile('top', partial)
    damaged[4000] ^= 1
    const other = fullDesign(1, parsePart('xc7a35t').device)
    const folder = project({ 'damaged.bit': damaged, 'other.bit': bitFile('top', other) })
    const board = boardWith(full)
    const address = await xvcAddressOf(chainOf(board))
    const load = (...files) => refab(folder, 'board', 'load', ...files, '--board', address)
    expect(await load('p.bit', 'damaged.bit')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/damaged\.bit: the CRC/),
    })
    expect(await load('other.bit')).toMatchObject({
      status: 1,
      stderr: 'other.bit is for xc7a35t, but the board is an xc7z010. Rebuild it for this part.\n',
    })
    expect(digest(await framesOn(board))).toBe(digestAfter(full))
  })

  test('knows the static design from one command to the next, until another tool replaces it', async () => {
    const folder = project({ 'stray.bit': bitFile('another', partial) })
    const board = boardWith(fullDesign(13))
    const address = await xvcAddressOf(chainOf(board))
    const load = (...args) => refab(folder, 'board', 'load', ...args, '--board', address)
    await load('static.bit')
    const refused = await load('stray.bit')
    expect(refused.status).toBe(1)
    expect(refused.stderr).toContain('stray.bit does not belong to static.bit, so nothing was loaded.')
    expect(digest(await framesOn(board))).toBe(digestAfter(full))
    expect(await load('stray.bit', '--force')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('warning: stray.bit was built in design another'),
    })

    writeFileSync(join(folder, 'static.bit'), bitFile('top', fullDesign(14)))
    expect((await load('p.bit')).stderr).toContain(
      'static.bit: warning: this file has changed since it was loaded.',
    )
    board.program()
    for (const word of fullDesign(13).container.words) board.writeWord(word)
    expect(await load('stray.bit')).toMatchObject({ status: 0, stderr: 'Loading stray.bit\n' })
  })

  test('that loses its link says what it left, and saves its traffic', async () => {
    const [folder, line] = [project(), faultyLine()]
    line.arm({ way: 'out', at: 500_000, kind: 'cut' })
    const address = await throughProxy(await xvcAddressOf(chainOf(boardWith(full))), line)
    const { status, stderr } = await refab(
      folder,
      'board',
      'load',
      'static.bit',
      '--board',
      address,
      '--log',
      'link.log',
    )
    expect(status).toBe(1)
    expect(stderr).toContain('The board may be blank, or hold only a part of static.bit. Load it again.')
    expect(readText(folder, 'link.log')).toMatch(
      /> +8 {2}67 65 74 69 6e 66 6f 3a\n[^]*# JPROGRAM[^]*# Failed: The link to/,
    )
  })

  test('that is interrupted leaves the board blank, and says so', async () => {
    const [folder, line, board] = [project(), faultyLine(), boardWith(full)]
    line.arm({ way: 'out', at: 500_000, kind: 'delay', ms: 1000 })
    const address = await throughProxy(await xvcAddressOf(chainOf(board)), line)
    const child = spawn(process.execPath, [CLI, 'board', 'load', 'static.bit', '--board', address], {
      cwd: folder,
    })
    const said = text(child.stderr)
    await expect.poll(() => line.struck).toBe(1)
    child.kill('SIGINT')
    expect(await said).toContain('The load of static.bit was cancelled. The board is blank.')
    expect((await framesOn(board)).words.some(Boolean)).toBe(false)
  })

  test('never writes its log over a file that is not one', async () => {
    const folder = project()
    const { status, stderr } = await refab(
      folder,
      'board',
      'load',
      'static.bit',
      '--board',
      'virtual',
      '--log',
      'p.bit',
    )
    expect({ status, stderr }).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('p.bit exists and is not a traffic log'),
    })
    expect(digestOfFile(folder, 'p.bit')).toBe(digestAfter(partial))
  })

  test('waits for a link that another process holds, even under another name', async () => {
    const [folder, board] = [project(), boardWith(full)]
    const address = await xvcAddressOf(chainOf(board))
    const port = await openBoard(address, device)
    const child = spawn(
      process.execPath,
      [CLI, 'board', 'load', 'p.bit', '--board', address.replace('127.0.0.1', 'localhost')],
      { cwd: folder },
    )
    expect(`${await once(child.stderr, 'data')}`).toMatch(/^Waiting for xvc:/)
    expect(digest(await framesOn(board))).toBe(digestAfter(full))
    await port.close()
    expect(await once(child, 'exit')).toEqual([0, null])
    expect(digest(await framesOn(board))).toBe(digestAfter(full, partial))
  })
})

test('verify passes over a flip-flop that has changed, and finds a LUT that has', async () => {
  const site = locateSite(device, 'SLICE_X3Y60')
  const flipped = (cell) => {
    const frames = copyFrames(partial.view)
    writeConfigBit(frames, cell, !readConfigBit(frames, cell))
    return bitFile('top', encodePartial(frames, { reset: false }))
  }
  const folder = project({
    'state.bit': flipped(flipFlopBit(device, site, 'AQ')),
    'logic.bit': flipped(lutBit(device, site, 'A', 5)),
  })
  const board = boardWith(full)
  for (const word of partial.container.words) board.writeWord(word)
  const address = await xvcAddressOf(chainOf(board))
  expect(
    (await refabJson(folder, 'board', 'verify', 'static.bit', 'state.bit', '--board', address)).matches,
  ).toBe(true)
  const { status, stdout } = await refab(folder, 'board', 'verify', 'logic.bit', '--board', address)
  expect(status).toBe(1)
  expect(stdout).toMatch(
    new RegExp(`^The board differs in 1 bit, in 1 of \\d+ frames: first at 0x\\w+, within ${SITES}\\.`),
  )
})

test('verify compares block RAM contents only when asked, and then only their data bits', async () => {
  const { frameIndex, bit } = bramBit(device, locateSite(device, 'RAMB36_X0Y0'), 'data', 5)
  function withFlipped(cell) {
    const frames = copyFrames(full.view)
    writeConfigBit(frames, cell, readConfigBit(frames, cell) ? 0 : 1)
    return bitFile('top', encodeFull(frames))
  }
  // Bits 144 to 175 of a RAMB36 hold no data, and readback may set them.
  const folder = scratch({
    'rom.bit': withFlipped({ frameIndex, bit }),
    'gap.bit': withFlipped({ frameIndex, bit: 146 }),
  })
  const address = await xvcAddressOf(chainOf(boardWith(full)))
  const verify = (...args) => refab(folder, 'board', 'verify', ...args, '--board', address)
  expect(
    await Promise.all([verify('rom.bit'), verify('rom.bit', '--bram'), verify('gap.bit', '--bram')]),
  ).toMatchObject([
    { status: 0, stdout: expect.stringContaining('Block RAM contents were not compared.') },
    { status: 1, stdout: expect.stringContaining('The board differs in 1 bit, in 1 of') },
    { status: 0, stdout: expect.stringContaining('Block RAM contents match too.') },
  ])
  const { verification } = await refabJson(folder, 'board', 'load', 'rom.bit', '--bram', '--board', 'virtual')
  expect(verification).toMatchObject({ matches: true, bram: true })
})

test('an installation finds serialport from any folder, or says that it is missing', async () => {
  const folder = scratch()
  const own = join(folder, 'node_modules', 'refab')
  for (const part of ['out/main', 'package.json'])
    cpSync(join(CLI, '../../..', part), join(own, part), { recursive: true })
  const status = () =>
    runProgram(
      process.execPath,
      [join(own, 'out/main/cli.js'), 'board', 'status', '--board', 'serial:none'],
      {
        cwd: scratch(),
        env: { ...process.env, NODE_PATH: '' },
      },
    )
  expect((await status()).stderr).toContain('Install Refab again.')
  symlinkSync(join(CLI, '../../../node_modules/serialport'), join(folder, 'node_modules', 'serialport'))
  expect((await status()).stderr).toContain('There is no serial port none.')
})

test('a readback that fails leaves no file', async () => {
  const [folder, line] = [scratch(), faultyLine()]
  line.arm({ way: 'in', at: 100_000, kind: 'cut' })
  const address = await throughProxy(await xvcAddressOf(chainOf(boardWith(full))), line)
  expect((await refab(folder, 'board', 'readback', '--board', address, '-o', 'back.bit')).status).toBe(1)
  expect(existsSync(join(folder, 'back.bit'))).toBe(false)
})

test('list always offers the virtual board, and udev prints rules for the three chips', async () => {
  expect(await refab('.', 'board', 'list')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^virtual /m),
  })
  // These are what udev keeps on a system that has no group plugdev.
  const kept = (await refab('.', 'board', 'udev')).stdout
    .split('\n')
    .filter((line) => !line.includes('GROUP='))
  expect(kept.join('\n')).toMatch(/idProduct}=="6010\|6011\|6014".*TAG\+="uaccess".*ID_MM_DEVICE_IGNORE/)
})

describe('an address', () => {
  test.each([
    ['usb:210279A1?hz=1000000&position=1', { kind: 'usb', serial: '210279A1', hz: 1e6, position: 1 }],
    ['xvc://[::1]:2600', { kind: 'xvc', host: '::1', port: 2600 }],
    ['xvc://lab-pc', { host: 'lab-pc', port: 2542 }],
    [
      'serial:/dev/serial/by-path/pci-0:1.1?baud=921600',
      { path: '/dev/serial/by-path/pci-0:1.1', baud: 921600 },
    ],
    ['serial:\\\\?\\COM12', { path: '\\\\?\\COM12', baud: 115200 }],
  ])('%s is read', (address, parts) => expect(parseAddress(address)).toMatchObject(parts))

  test.each([
    ['/dev/ttyUSB1', 'Did you mean serial:/dev/ttyUSB1?'],
    ['lab:2542', 'Did you mean xvc://lab:2542?'],
    ['virtal', 'Did you mean virtual?'],
    ['xvc://lab:70000', 'with a port from 1 to 65535'],
    ['serial:', 'names no port'],
    ['serial:COM3?baud=fast', 'Give a whole number from 300 to 12000000.'],
    ['usb?baud=9600', 'where it takes hz=N, cable=NAME or position=N'],
  ])('%s is refused', (address, message) => expect(() => parseAddress(address)).toThrow(message))

  test('of some other server is told apart from XVC', async () => {
    const address = await listening((socket) =>
      socket.on('data', () => socket.write('HTTP/1.1 400 Bad Request\r\n')),
    )
    await expect(openBoard(address, device)).rejects.toThrow(
      'is not an XVC 1 server: it answered "HTTP/1.1 400 Bad Request..".',
    )
  })
})
