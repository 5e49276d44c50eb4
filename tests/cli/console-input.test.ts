// The console with a standard input that stays open: a pipe from a program, or a terminal.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { describe, expect, onTestFinished, test } from 'vitest'
import { WITH_CHIPDB, corpusFolder, noChipdb, serveWithChipdb } from '../support/chipdb.ts'
import { CLI } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'
import { systemProject } from '../support/systems.ts'
import { lacks } from '../support/tools.ts'

const CTRL_C = '\x03'
const ARTIX = ['--device', 'xc7a35tcpg236']

function converse(program, args, cwd, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...WITH_CHIPDB, ...env, NODE: process.execPath, CLI } })
  onTestFinished(() => void child.kill())
  let heard = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (heard += chunk))
  const ended = once(child, 'close').then(([status]) => ({ status, heard }))
  async function send(text, answer) {
    heard = ''
    child.stdin.write(text)
    await expect.poll(() => heard).toMatch(answer)
  }
  return { child, send, ended }
}

describe.skipIf(noChipdb)('refab console', () => {
  const basys3 = () => corpusFolder({ 'basys3.bit': 'a35t_basys3_harness.bit' })

  test('a failure ends a script with its message alone, while its writer still holds the pipe', async () => {
    const { child, ended } = converse(process.execPath, [CLI, 'console', ...ARTIX], scratch())
    child.stdin.write('step 1\nstep 2\n')
    expect(await ended).toEqual({
      status: 1,
      heard: 'The board is not configured. Load a full bitstream first.\nThe script ended at line 1.\n',
    })
  })

  test('an interrupt ends a script that is waiting for a line', async () => {
    const { child, send, ended } = converse(process.execPath, [CLI, 'console', ...ARTIX], scratch())
    await send('get V17\n', 'V17=z')
    child.kill('SIGINT')
    expect(await ended).toEqual({ status: 130, heard: 'V17=z\n' })
  })

  test.skipIf(lacks('socat')).each(['its own', 'a served'])(
    'at the prompt, Ctrl-C stops a step or clears the line, and %s board keeps its design',
    async (kind) => {
      const folder = basys3()
      const board = kind === 'its own' ? 'virtual' : await serveWithChipdb(folder, 'xc7a35t', '--xvc', '0')
      const command = `exec $NODE $CLI console ${ARTIX.join(' ')} --board ${board.replaceAll(':', '\\:')}`
      const { send, ended } = converse('socat', ['-', `SYSTEM:${command},pty,stderr,setsid,ctty`], folder)
      await send('', 'refab> ')
      await send('load basys3.bit\r', /The clock is on[^]*refab> /)
      await send('set V17 1\r', 'refab> ')
      await send('step 4000000000\r', '4000000000\r')
      await send(CTRL_C, 'The step was stopped.')
      await send(`junk${CTRL_C}get U16\r`, 'U16=1')
      await send('help\r', 'step CYCLES')
      await send('exit\r', 'exit')
      expect((await ended).status).toBe(0)
    },
  )
})

test.skipIf(lacks('socat'))(
  'Tab completes names, and the up arrow brings back a line of an earlier session',
  async () => {
    const [folder, env] = [systemProject(), { REFAB_STATE: scratch(), TERM: 'xterm' }]
    const open = () =>
      converse('socat', ['-', 'SYSTEM:exec $NODE $CLI console,pty,stderr,setsid,ctty'], folder, env)
    const first = open()
    await first.send('', 'refab> ')
    await first.send('start pw', 'pw')
    await first.send('\t', 'm ')
    await first.send('\r', /pwm is in slot[^]*refab> /)
    await first.send('read pwm+du', 'du')
    await first.send('\t', 'ty ')
    await first.send('\r', /0x00000000[^]*refab> /)
    await first.send('\x04', '')
    expect((await first.ended).status).toBe(0)

    const second = open()
    await second.send('', 'refab> ')
    await second.send('\x1b[A', 'read pwm+duty')
  },
)
