// What Yosys makes of a module's sources: a netlist for 7-series, or only its ports.
import type { Outline } from '#engines/bus'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'
import { cached } from '../files/cache.ts'
import { netlistOutline, type Netlist } from './netlist.ts'
import type { SourceFile } from './verilog-sources.ts'
import { warningLines, warningsIn } from './yosys-warnings.ts'
import { cacheKeyOf, runYosys } from './yosys.ts'

/** Without `top`, the module that nothing instantiates is taken. */
const chooseTop = (top: string | undefined): string => (top ? `hierarchy -top ${top}` : 'hierarchy -auto-top')

/** `name` is for progress messages. */
export async function synthesise(
  sources: SourceFile[],
  top: string | undefined,
  name: string,
  job: Job,
): Promise<Netlist> {
  // Choosing the top before the cell library is read keeps a primitive from being chosen.
  const commands = [chooseTop(top), 'synth_xilinx -family xc7 -flatten -noiopad -noclkbuf']
  const { netlist, warnings } = await cached('yosys', await cacheKeyOf(sources, commands), async () => {
    job.signal.throwIfAborted()
    job.progress(`Synthesising ${name} with Yosys`)
    const { netlist, log } = await runYosys(sources, commands)
    return { netlist, warnings: warningLines(log) }
  })
  for (const warning of warningsIn(warnings, sources)) job.warn(warning)
  return netlist
}

/** Modules that the sources lack, such as a vendor's, do no harm here. Null if Yosys cannot read the sources. */
export async function readOutline(
  sources: SourceFile[],
  top: string | undefined,
  name: string,
  job: Job,
): Promise<Outline | null> {
  const commands = [chooseTop(top), 'delete A:top/p:* A:top/c:* A:top/m:*']
  return cached('yosys', await cacheKeyOf(sources, commands), async () => {
    job.signal.throwIfAborted()
    job.progress(`Reading the ports of ${name} with Yosys`)
    try {
      return netlistOutline((await runYosys(sources, commands)).netlist)
    } catch (error) {
      if (error instanceof InputError) return null
      throw error
    }
  })
}
