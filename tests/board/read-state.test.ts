// Saves from devices that differ from the virtual board in ways that silicon might.
import { expect, test } from 'vitest'
import { saveContext } from '#board/context/transfer.ts'
import { readStatus } from '#board/exchange.ts'
import { Command, PacketWriter, Register, Status } from '#engines/xc7/bitstream'
import { virtualPort } from '#board/virtual/port.ts'
import { device, digest, fullDesign, region } from './rigs/designs.ts'

const [COMMAND] = new PacketWriter().command(Command.NULL).finish()
const [READ_FAR] = new PacketWriter().read(Register.FAR, 1).finish()
const hasCommand = (words, command) => words.some((word, at) => word === COMMAND && words[at + 1] === command)
const design = fullDesign(1)

async function configured() {
  const port = virtualPort(device)
  await port.load(design.container.words, 'full')
  return port
}

const save = (port, options) => saveContext(port, { device, region }, { stop: false, ...options })

test('a device that never gives FAR back can still be saved', async () => {
  const port = await configured()
  let asksForFar = false
  const mute = {
    ...port,
    write(words) {
      asksForFar = words.includes(READ_FAR)
      return port.write(words)
    },
    read: async (count) => (await port.read(count)).map((word) => (asksForFar ? 0 : word)),
  }
  expect(digest((await save(mute)).snapshot.frames)).toBe(digest((await save(port)).snapshot.frames))
})

test('a capture that is lost fails the save, even if the next write to FAR is lost too', async () => {
  const port = await configured()
  let trials = 0
  const isLost = (words) =>
    hasCommand(words, Command.GCAPTURE) || (hasCommand(words, Command.NULL) && trials++ === 0)
  const lossy = { ...port, write: async (words) => (isLost(words) ? undefined : port.write(words)) }
  await expect(save(lossy)).rejects.toThrow('The capture sequence did not reach the board whole')
})

test.each([false, true])(
  "a device that starts only with JSTART is running after the paper's save (cancelled: %s)",
  async (isCancelled) => {
    const port = await configured()
    const cancel = new AbortController()
    const withoutStart = (word, at, words) =>
      word === Command.START && words[at - 1] === COMMAND ? Command.NULL : word
    const jtag = {
      ...port,
      unchecked: true,
      write(words) {
        if (isCancelled && hasCommand(words, Command.SHUTDOWN)) cancel.abort()
        return port.write(words.map(withoutStart))
      },
    }
    const [{ status }] = await Promise.allSettled([save(jtag, { method: 'paper', signal: cancel.signal })])
    expect(status).toBe(isCancelled ? 'rejected' : 'fulfilled')
    expect((await readStatus(port)) & Status.EOS).toBe(Status.EOS)
  },
)
