import { Readable } from 'node:stream'
import { expect, test } from 'vitest'
import { readScript } from '#library/console/script.ts'
import { parseCommand } from '#runtime/console/commands.ts'

test.each([
  ['  # nothing', undefined],
  [
    'load "my file.bit" C:\\bits\\p.bin # two',
    { name: 'load', files: ['my file.bit', 'C:\\bits\\p.bin'], force: false },
  ],
  ["load 'a#1.bit' --force", { name: 'load', files: ['a#1.bit'], force: true }],
  ['WRITE 0x4121_0004\t010', { name: 'write', address: { offset: 0x41210004 }, value: 10 }],
  ['read 0XFFFFFFFC', { name: 'read', address: { offset: 0xfffffffc } }],
  ['read c++0x10', { name: 'read', address: { instance: 'c+', offset: 16 } }],
  ['write pwm+duty 1', { name: 'write', address: { instance: 'pwm', offset: 'duty' }, value: 1 }],
  ['start fir AT 3 as at', { name: 'start', module: 'fir', instance: 'at', slot: 3 }],
  ['resume fir', { name: 'resume', instance: 'fir' }],
  ['step 0', { name: 'step', cycles: 0 }],
  ['set V17 Z', { name: 'set', pin: 'V17', level: 'z' }],
  ['get V17 V18', { name: 'get', pins: ['V17', 'V18'] }],
])('%s is understood', (line, command) => {
  expect(parseCommand(line)).toEqual(command)
})

test.each([
  ['constructor', 'constructor is not a command'],
  ['load', 'load is written: load [--force] FILE...'],
  ['load "a.bit', 'is not closed'],
  ['write 4', 'write is written'],
  ['write 4 0x100000000', 'too large for a word'],
  ['start fir at', 'start is written'],
  ['resume fir as other', 'resume is written'],
  ['read fir+', 'fir+ is not an address'],
  ['read fir+2', 'not the address of a word'],
  ['read 2', 'not the address of a word'],
  ['step -1', '-1 is not a number of cycles'],
  ['step 1e3', '1e3 is not a number of cycles'],
  ['set V17 2', '2 is not a level'],
])('%s is refused', (line, message) => {
  expect(() => parseCommand(line)).toThrow(message)
})

const SCRIPT = 'load é.bit\r\nstep 1\r\n'

test.each([
  ['UTF-8 with a byte order mark', Buffer.from(`\ufeff${SCRIPT}`)],
  ['UTF-16', Buffer.from(`\ufeff${SCRIPT}`, 'utf16le')],
  ['no final line break', Buffer.from(SCRIPT.trim())],
])('a script with %s is read, however it is cut into pieces', async (_, bytes) => {
  for (const size of [1, 3, 100]) {
    const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      bytes.subarray(at * size, (at + 1) * size),
    )
    expect(await Array.fromAsync(readScript(Readable.from(pieces)))).toEqual(['load é.bit', 'step 1'])
  }
})
