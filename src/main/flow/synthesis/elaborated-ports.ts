// The ports of a Verilog top whose ranges need more than simple arithmetic. Yosys reads the sources as a library, which
// leaves out every module's body, so this is quick however large the module is.
import type { CorePort } from '#engines/adapters'
import type { Netlist } from '#engines/netlist/core'
import { CODE_VERSION, cached } from '#io/cache.ts'
import { selectedModules } from './design-queries.ts'
import type { Parameters } from './hdl-text.ts'
import { netlistCore } from './netlist-resources.ts'
import type { SourceFile } from './verilog-sources.ts'
import { chooseTop } from './xilinx-script.ts'
import { yosysVersion } from './yosys-package.ts'
import { runYosys, type Script } from './yosys.ts'

const TIME_LIMIT_SECONDS = 120

function* script(sources: SourceFile[], top: string, parameters: Parameters): Script<Netlist | undefined> {
  for (const { name, compiled } of sources)
    if (compiled) yield `read_verilog -lib -defer ${name.endsWith('.sv') ? '-sv ' : ''}${name}`
  yield* chooseTop(top, parameters)
  yield 'setattr -mod -unset blackbox =A:top'
  return (yield* selectedModules('A:top'))[0]
}

/** Undefined if Yosys cannot read the sources. */
export async function elaboratePorts(
  sources: SourceFile[],
  top: string,
  parameters: Parameters,
): Promise<CorePort[] | undefined> {
  const files = Object.fromEntries(sources.map(({ name, text }) => [name, text]))
  const key = ['ports', await yosysVersion(), CODE_VERSION, top, parameters, files]
  const { ports } = await cached('yosys', key, async () => {
    const outcome = await runYosys(files, script(sources, top, parameters), TIME_LIMIT_SECONDS)
    return {
      ports: outcome.status === 'done' ? outcome.result && netlistCore(outcome.result).ports : undefined,
    }
  })
  return ports
}
