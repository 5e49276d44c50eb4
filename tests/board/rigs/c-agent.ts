// The agent's C, compiled for this machine, with a virtual board as its fabric.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { openSerialStream } from '#board/serial/serial-stream.ts'
import { Status } from '#engines/xc7/bitstream'
import { scratch } from '../../support/scratch.ts'

const AGENT_SOURCES = resolve(import.meta.dirname, '../../../resources/agent')
let program

function compile() {
  const output = join(scratch(), 'agent')
  const sources = ['agent.c', 'pcap.c'].map((name) => join(AGENT_SOURCES, name))
  // DMA addresses have 32 bits, so the buffer must lie low in memory.
  const flags = ['-O1', '-no-pie', '-fsanitize=undefined', '-fno-sanitize-recover', '-DMOST_POLLS=100']
  execFileSync('gcc', [
    ...flags,
    `-I${AGENT_SOURCES}`,
    ...sources,
    join(import.meta.dirname, 'zynq-model.c'),
    '-o',
    output,
  ])
  return output
}

/** Two linked pseudo-terminals, which go with the test. */
export async function ptyPair(finished = onTestFinished) {
  const folder = scratch()
  const [near, far] = ['near', 'far'].map((name) => join(folder, name))
  const socat = spawn(
    'socat',
    [near, far].map((path) => `pty,raw,echo=0,link=${path}`),
    { stdio: 'ignore' },
  )
  finished(() => void socat.kill())
  await expect.poll(() => existsSync(near) && existsSync(far), { interval: 10 }).toBe(true)
  return { near, far, socat }
}

/**
 * `fabric.joined` follows the level shifters and resets. With `fabric.hung`, no transfer ends.
 * `fabric.accesses` lists the addresses that have gone to GP0.
 */
export function startCAgent(board, terminal, finished = onTestFinished) {
  const child = spawn((program ??= compile()), [terminal, `${board.idcode}`])
  const fabric = { joined: false, hung: false, accesses: [] }
  let complaints = ''
  let pieces = []
  let [size, needed] = [0, 5]
  child.stderr.on('data', (text) => (complaints += text))
  child.stdin.on('error', () => {})
  child.stdout.on('data', (bytes) => {
    pieces.push(bytes)
    if ((size += bytes.length) < needed) return
    let heard = Buffer.concat(pieces)
    for (needed = 5; heard.length >= 5; needed = 5) {
      const [letter, value] = [String.fromCharCode(heard[0]), heard.readUInt32LE(1)]
      if (letter === 'W') needed += 4 * value
      if (heard.length < needed) break
      for (let at = 5; at < needed; at += 4) board.writeWord(heard.readUInt32LE(at))
      if (letter === 'R') child.stdin.write(new Uint32Array(value).map(() => board.readWord()))
      if (letter === 'D') {
        const levels = (board.status & Status.DONE ? 1 : 0) | (board.status & Status.INIT_B ? 0 : 2)
        child.stdin.write(Uint32Array.of(levels | (fabric.hung ? 4 : 0)))
      }
      if (letter === 'P') board.program()
      if (letter === 'C') board[value ? 'startClock' : 'stopClock']()
      if (letter === 'B') fabric.accesses.push(value)
      if (letter === 'J') fabric.joined = value === 1
      heard = heard.subarray(needed)
    }
    ;[pieces, size] = [[heard], heard.length]
  })
  const closed = once(child, 'close')
  finished(async () => {
    child.kill()
    await closed
    if (complaints) throw new Error(complaints)
  })
  return fabric
}

/** The agent at the far end of a pair of terminals. `farEnd` is for `linkThrough`. */
export async function cAgent(board) {
  const { near, far } = await ptyPair()
  const fabric = startCAgent(board, far)
  const stream = await openSerialStream(near, 115200)
  onTestFinished(stream.close)
  return { fabric, farEnd: (send) => (stream.listen(send, () => {}), stream.send) }
}
