// Synthesis for 7-series with Yosys as WebAssembly.
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Tree } from '@yowasp/yosys'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'
import { cached } from '../files/cache.ts'
import type { Netlist } from './netlist.ts'
import type { SourceFile } from './verilog-sources.ts'
import { failureIn } from './yosys-errors.ts'

const NETLIST_FILE = 'netlist.json'
const LOG_FILE = 'yosys.log'

/** This Yosys writes four bits of a 72-bit block RAM from the wrong inputs. Its pull request 5833 mends that. */
const LIBRARY_FIX = { file: 'brams_xc6v_map.v', wrong: 'PORT_W_WIDTH == 71', right: 'PORT_W_WIDTH == 72' }

const besideYosys = (path: string): string =>
  join(dirname(createRequire(import.meta.url).resolve('@yowasp/yosys')), path)

/** Read from the package's manifest, because loading the package costs more than a cache hit saves. */
async function yosysVersion(): Promise<string> {
  return (JSON.parse(await readFile(besideYosys('../package.json'), 'utf8')) as { version: string }).version
}

/** The package has no way to replace a library file, but its first run takes them all from this module. */
async function fixLibrary(): Promise<void> {
  const { filesystem } = (await import(pathToFileURL(besideYosys('resources-yosys.js')).href)) as {
    filesystem: { share: { xilinx: Record<string, string> } }
  }
  const { xilinx } = filesystem.share
  const { file, wrong, right } = LIBRARY_FIX
  xilinx[file] = xilinx[file]!.replace(wrong, right)
}

async function runSynthesis(sources: SourceFile[], script: string): Promise<Netlist> {
  const { runYosys } = await import('@yowasp/yosys')
  await fixLibrary()
  const tree = Object.fromEntries(sources.map(({ name, text }) => [name, text]))
  const compiled = sources.flatMap((file) => (file.compiled ? file.name : []))
  const decoder = new TextDecoder()
  let log = ''
  const collect = (bytes: Uint8Array | null): void =>
    void (log += bytes ? decoder.decode(bytes, { stream: true }) : '')
  const options = { stdout: collect, stderr: collect, decodeASCII: false, fetchProgress: () => {} }
  let written: Tree | undefined
  try {
    written = await runYosys(['-q', '-l', LOG_FILE, '-p', script, ...compiled], tree, options)
  } catch (error) {
    const whole = (error as { files?: Tree }).files?.[LOG_FILE] as Uint8Array | undefined
    throw new InputError([failureIn(whole ? decoder.decode(whole) : log || String(error), sources)])
  }
  const { modules } = JSON.parse(decoder.decode(written![NETLIST_FILE] as Uint8Array)) as {
    modules: Record<string, Netlist>
  }
  const [top, module] = Object.entries(modules)[0] ?? []
  if (!top || !module) throw new InputError('Yosys found no module with any logic in these sources.')
  return { top, ports: module.ports, cells: module.cells, netnames: module.netnames }
}

/** Without `top`, the module that nothing instantiates is taken. `name` is for progress messages. */
export async function synthesise(
  sources: SourceFile[],
  top: string | undefined,
  name: string,
  job: Job,
): Promise<Netlist> {
  const script = [
    // Choosing the top before the cell library is read keeps a primitive from being chosen.
    top ? `hierarchy -top ${top}` : 'hierarchy -auto-top',
    'synth_xilinx -family xc7 -flatten -noiopad -noclkbuf',
    `json -o ${NETLIST_FILE} A:top`,
  ].join('; ')
  const key = [await yosysVersion(), LIBRARY_FIX, script, sources.map(({ path, ...seen }) => seen)]
  return cached('yosys', key, () => {
    job.signal.throwIfAborted()
    job.progress(`Synthesising ${name} with Yosys`)
    return runSynthesis(sources, script)
  })
}
