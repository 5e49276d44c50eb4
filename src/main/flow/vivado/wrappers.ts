// A wrapper for each module in each of its partitions.
import { partitionCell } from '#engines/floorplan/die'
import { listOf, oneLine } from '#engines/base/text'
import { partitionCircuit, partitionVerilog, sampleCore } from '#engines/recobus'
import type { Design } from '../plan/design.ts'
import type { GeneratedFiles } from '#io/output-folder.ts'
import { listReconfigurableModules, type ReconfigurableModule } from '../build/stage.ts'

export const wrapperOf = ({ id }: ReconfigurableModule): string => `bus/modules/${id}.v`

function wrapperVerilog({ system }: Design, { module, partition }: ReconfigurableModule): string {
  const { settings, adapters, lined, bus } = system
  const cell = partitionCell(partition)
  const adapter = adapters.get(module.name)
  if (adapter)
    return partitionVerilog(partitionCircuit(settings, cell, adapter.circuit, lined.get(module.name)!))
  // Vivado stops at the missing module, which is better than building something else in its place.
  if (module.paths)
    return `// ${oneLine(module.name)} cannot be connected to this bus. Remove its bitstream from refab.yaml to see why.\n`
  const { width, master } = bus.modules.find(({ name }) => name === module.name)!
  return partitionVerilog(
    partitionCircuit(settings, cell, sampleCore(bus.bus, `${cell}_core`, width, master), []),
  )
}

/** Gives what the user must still do about them. That holds for a module that is built, since dfx.tcl builds it again. */
export function addWrappers(design: Design, files: GeneratedFiles): string[] {
  const sourceless = new Set<string>()
  for (const variant of listReconfigurableModules(design)) {
    files.set(wrapperOf(variant), wrapperVerilog(design, variant))
    if (!variant.module.paths) sourceless.add(variant.module.name)
  }
  if (sourceless.size === 0) return []
  return [
    `Give ${listOf([...sourceless])} sources. Until then, Vivado builds a template with a sample register.`,
  ]
}
