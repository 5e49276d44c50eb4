// The static design and the wrappers as netlists. They are synthesised from the very Verilog that Vivado would read.
import { linkNetlists, numberParameter, type Netlist } from '#engines/netlist/core'
import { verilogBlackBox, type Outline } from '#engines/netlist/rtl'
import { DIGEST_OUTLINE, partitionCircuit, partitionVerilog, type Digests } from '#engines/recobus'
import type { Folder } from '#io/folder.ts'
import type { Project } from '#project/project-file.ts'
import type { Job } from '#shared/job.ts'
import { synthesise } from '../synthesis/synthesis.ts'
import { verilogOf } from '../synthesis/module-sources.ts'
import type { SourceFile } from '../synthesis/verilog-sources.ts'
import { DIGEST_FILE, type SystemPlan } from './system-plan.ts'

const generated = (name: string, text: string): SourceFile => ({ name, path: name, text, compiled: true })

export const boxOfType = ({ cells }: Netlist, type: string): string | undefined =>
  Object.keys(cells).find((name) => cells[name]!.type === type)

function digestNetlist(digests: Digests): Netlist {
  const port = (value: number) => ({
    direction: 'output' as const,
    bits: [...numberParameter(value)].reverse(),
  })
  return {
    top: DIGEST_OUTLINE.name,
    ports: { interface_o: port(digests.interface), build_o: port(digests.build) },
    cells: {},
    netnames: {},
  }
}

/**
 * With its pads, and a black box for each partition. The digests go in after synthesis, so that moving a partition does
 * not repeat it.
 */
export async function staticNetlist(
  folder: Folder,
  project: Project,
  system: SystemPlan,
  job: Job,
): Promise<Netlist> {
  const { verilog, own, top, digests } = system
  const sources = [
    // The slots' primitives are for Vivado's constraints to pin. Yosys makes faster logic without them, and sooner.
    generated('portable.v', '`define RECOBUS_PORTABLE\n'),
    ...[...verilog].map(([name, text]) =>
      generated(name, name === DIGEST_FILE ? verilogBlackBox(DIGEST_OUTLINE) : text),
    ),
    ...(own ? await verilogOf(folder, own.sources, own.top, job) : []),
  ]
  // Yosys's remarks on Refab's own files are of no use to the user.
  const warn: Job['warn'] = (problem) =>
    void (problem.file && !verilog.has(problem.file) && job.warn(problem))
  const parameters = own?.systemInstance ? project.spec.system?.parameters : undefined
  const netlist = await synthesise(
    sources,
    top,
    'the static design',
    { ...job, warn },
    { pads: true, parameters },
  )
  const box = boxOfType(netlist, DIGEST_OUTLINE.name)
  return box ? linkNetlists(netlist, box, digestNetlist(digests)) : netlist
}

/** The names that stand for a wrapper and for the module in it, so that modules with equal ports share one synthesis. */
const WRAPPER = 'refab_wrapper'
const ADAPTER = 'refab_adapter'
const CORE = 'refab_core'

/** The Verilog of an adapter in its wrapper, with those names, and with no comments or parameters. */
function anonymousWrapper({ settings, adapters, lined }: SystemPlan, module: string): string {
  const { circuit, core } = adapters.get(module)!
  const box: Outline = { name: CORE, ports: core.ports }
  const adapter = circuit.copyAs(ADAPTER, (of) => (of.name === core.name ? box : of))
  const text = partitionVerilog(partitionCircuit(settings, WRAPPER, adapter, lined.get(module)!))
  return `${text.replace(/^\s*\/\/.*\n/gm, '')}\n(* keep *)\n${verilogBlackBox(box)}`
}

/** A module's wrapper and adapter. `box` is the cell that stands for the module. */
export async function wrapperNetlist(
  system: SystemPlan,
  module: string,
  job: Job,
): Promise<{ wrapper: Netlist; box: string }> {
  const sources = [generated('wrapper.v', anonymousWrapper(system, module))]
  const wrapper = await synthesise(sources, WRAPPER, `the wrapper of ${module}`, { ...job, warn() {} })
  const box = boxOfType(wrapper, CORE)
  return { wrapper, box: box! }
}
