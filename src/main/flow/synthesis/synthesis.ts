// A module's sources as a netlist for 7-series.
import type { Netlist } from '#engines/netlist/core'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'
import { CODE_VERSION, cached } from '#io/cache.ts'
import { splitBlockRamContents } from './block-ram-contents.ts'
import { loadCellLibrary } from './cell-library.ts'
import { inheritSources } from './cell-sources.ts'
import type { Parameters } from './hdl-text.ts'
import { filesWithFastFills } from './memory-fills.ts'
import type { SourceFile } from './verilog-sources.ts'
import { elaborate, mapToPrimitives } from './xilinx-script.ts'
import { exhaustionIn, failureIn } from './yosys-errors.ts'
import { yosysVersion } from './yosys-package.ts'
import { warningLines, warningsIn, type WarningLine } from './yosys-warnings.ts'
import { runYosys, type Script } from './yosys.ts'

/** In seconds. Elaboration is brief unless a loop is very long, so it is a run of its own with a shorter limit. */
const TIME_LIMITS = { elaboration: 120, mapping: 1800 }

/** Yosys gives up if a register that it has moved into a DSP starts at anything but 0. Such registers must stay outside. */
const DSP_REGISTER_ASSERTION = /Assert .* failed in .*xilinx_dsp/

/** Yosys renames a module, even a black box, after the values of its parameters. */
const declaredName = (module: string): string => /^\$paramod[^\\]*\\([^\\]+)/.exec(module)?.[1] ?? module

/** As `synthesise`, but with no cache, and with the warnings as Yosys gave them. */
export async function runSynthesis(
  sources: SourceFile[],
  top: string | undefined,
  pads: boolean,
  limits = TIME_LIMITS,
  parameters?: Parameters,
  fabricRegisters = false,
): Promise<{ netlist: Netlist; warnings: WarningLine[] }> {
  let log = ''
  async function run<Result>(
    stage: keyof typeof limits,
    files: Record<string, string>,
    script: Script<Result>,
  ): Promise<Result> {
    const outcome = await runYosys(files, script, limits[stage])
    log += outcome.log
    if (outcome.status === 'done') return outcome.result
    if (outcome.status === 'failed' || /\bERROR: /.test(outcome.log))
      throw new InputError([failureIn(outcome.log, sources)])
    const seconds = outcome.status === 'out of time' ? limits[stage] : undefined
    throw new InputError([exhaustionIn(stage, seconds, sources)])
  }

  const library = await loadCellLibrary()
  const design = await run(
    'elaboration',
    filesWithFastFills(sources),
    elaborate(sources, top, library, parameters),
  )
  const elaborationLog = log
  const map = (inFabric: boolean) => run('mapping', {}, mapToPrimitives(design, pads, library, inFabric))
  const netlist = await map(fabricRegisters).catch((error: unknown) => {
    if (fabricRegisters || !DSP_REGISTER_ASSERTION.test(log)) throw error
    log = elaborationLog
    return map(true)
  })
  if (!netlist) throw new InputError('Yosys found no module with any logic in these sources.')
  splitBlockRamContents(netlist)
  inheritSources(netlist, sources)
  for (const cell of Object.values(netlist.cells)) cell.type = declaredName(cell.type)
  netlist.top = declaredName(netlist.top)
  return { netlist, warnings: warningLines(log) }
}

/**
 * Without `top`, the module that nothing instantiates is taken. `name` is for progress messages. With `pads`, the top
 * is a whole chip, and its ports get their buffers. `parameters` needs `top`. With `fabricRegisters`, no register
 * is moved into a DSP.
 */
export async function synthesise(
  sources: SourceFile[],
  top: string | undefined,
  name: string,
  job: Job,
  {
    pads = false,
    parameters,
    fabricRegisters = false,
  }: { pads?: boolean; parameters?: Parameters; fabricRegisters?: boolean } = {},
): Promise<Netlist> {
  const texts = sources.map(({ name, text, compiled }) => [name, text, compiled])
  const key = [await yosysVersion(), CODE_VERSION, top, pads, parameters, fabricRegisters, texts]
  const { netlist, warnings } = await cached('yosys', key, () => {
    job.signal.throwIfAborted()
    job.progress(`Synthesising ${name} with Yosys`)
    return runSynthesis(sources, top, pads, TIME_LIMITS, parameters, fabricRegisters)
  })
  for (const warning of warningsIn(warnings, sources)) job.warn(warning)
  return netlist
}
