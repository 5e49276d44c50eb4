// A JtagCable onto any Verilog design, simulated by Icarus or Verilator behind the TAP of tap-bench.v.
// It needs no test runner, so benchmarks use it too.
import { execFile, spawn } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { promisify } from 'node:util'
import { bitAt } from '#board/jtag/bits.ts'
import type { JtagCable } from '#board/jtag/cable.ts'
import { runAsVectors } from '#board/xvc/client.ts'

const BENCH = join(import.meta.dirname, 'tap-bench.v')
const XC7A35T = 0x0362d093

const OWN_COMMANDS = {
  /** In nanoseconds. They are 5 and 20 at first. TCK's must be 2 or more. */
  clockHalfPeriod: 'clock_half_period = value;',
  tckHalfPeriod: 'tck_half_period = value;',
  haltClock: 'halted = value[0];',
  /** Lets that many cycles of the clock pass with TCK stopped. */
  runCycles: '#(2 * clock_half_period * value);',
}

export interface TapRigOptions {
  /** Paths of Verilog files, which may be relative to the folder. */
  sources: string[]
  /** Verilog that instantiates the top, such as `my_top dut (.clk_i(clock));`. It may declare nets too. */
  design: string
  /** Verilog statements by name. They see the 32-bit `value`, and what they `$write`, with no line break, is the result. */
  commands?: Record<string, string>
  simulator?: 'icarus' | 'verilator'
  idcode?: number
  /** How many other devices the chain has on each side. A Zynq has one toward TDI. */
  towardTdi?: number
  towardTdo?: number
}

export interface TapRig {
  /** An unknown level on TDO reads as 1. */
  cable: JtagCable
  /** Cycles of TCK, and round trips of the cable, so far. */
  clocks: number
  exchanges: number
  /** If set, it is given TMS and TDI before each exchange and TDO after it, and may change them. */
  damage?(exchange: { count: number; tms?: Uint8Array; tdi?: Uint8Array; tdo?: Uint8Array }): void
  command(name: string, value?: number): Promise<string>
  close(): void
}

/** Compiles in `folder`, and gives a function that starts a fresh simulation. */
export async function buildTapRig(folder: string, options: TapRigOptions): Promise<() => TapRig> {
  const { sources, design, commands = {}, simulator = 'icarus' } = options
  const { idcode = XC7A35T, towardTdi = 0, towardTdo = 0 } = options
  const allCommands = { ...OWN_COMMANDS, ...commands }
  const cases = Object.values(allCommands).map((statements, index) => `${index}: begin ${statements} end`)
  writeFileSync(join(folder, 'design.vh'), `${design}\n`)
  writeFileSync(join(folder, 'commands.vh'), `case (index)\n${cases.join('\n')}\nendcase\n`)

  const parameters = Object.entries({ IDCODE: idcode, TOWARD_TDI: towardTdi, TOWARD_TDO: towardTdo })
  const compile = (program: string, ...args: string[]) =>
    promisify(execFile)(program, [...args, '-I.', BENCH, ...sources], { cwd: folder })
  if (simulator === 'icarus') {
    const settings = parameters.map(([name, value]) => `-Ptap_bench.${name}=${value}`)
    await compile('iverilog', '-g2012', '-s', 'tap_bench', '-o', 'tap-bench', ...settings)
    return () => startRig(folder, ['vvp', '-n', 'tap-bench'], Object.keys(allCommands))
  }
  const settings = parameters.map(([name, value]) => `-G${name}=${value}`)
  const lenient = ['-Wno-fatal', '-Wno-lint', '-Wno-style', '--timescale', '1ns/1ps']
  await compile('verilator', '--binary', '--top-module', 'tap_bench', ...lenient, ...settings)
  return () => startRig(folder, [join(folder, 'obj_dir/Vtap_bench')], Object.keys(allCommands))
}

function startRig(folder: string, [program, ...args]: [string, ...string[]], commandNames: string[]): TapRig {
  const child = spawn(program, args, { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] })
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
  child.stdin.on('error', () => {})

  async function ask(text: string): Promise<string> {
    child.stdin.write(`${text}\n`)
    const { value, done } = await lines.next()
    if (done) throw new Error('The simulation has ended.')
    return value
  }

  async function shift(count: number, tms: Uint8Array, tdi: Uint8Array): Promise<Uint8Array> {
    rig.damage?.({ count, tms, tdi })
    const answer = await ask(
      Array.from({ length: count }, (_, at) => 2 * bitAt(tms, at) + bitAt(tdi, at)).join(''),
    )
    if (answer.length !== count || /[^01xz]/.test(answer))
      throw new Error(`The simulation said: ${answer.replace(/^[01xz]*/, '')}`)
    const tdo = new Uint8Array(tms.length)
    for (let at = 0; at < count; at++) tdo[at >> 3]! |= Number(answer[at] !== '0') << (at & 7)
    rig.clocks += count
    rig.exchanges++
    rig.damage?.({ count, tdo })
    return tdo
  }

  const rig: TapRig = {
    cable: {
      address: 'the simulation',
      hz: 25_000_000,
      run: (clockings) => runAsVectors(clockings, shift),
      close: async () => {},
    },
    clocks: 0,
    exchanges: 0,
    command(name, value = 0) {
      if (!commandNames.includes(name)) throw new Error(`The rig has no command ${name}.`)
      return ask(`!${commandNames.indexOf(name)} ${value}`)
    },
    // Icarus catches SIGTERM, and goes on waiting for its input.
    close: () => void child.kill('SIGKILL'),
  }
  return rig
}
