import { posix } from 'node:path'
import { partialFor, type Design } from '../design.ts'
import { preemptionSteps } from './preemption-steps.ts'
import { variantsOf } from './stage.ts'
import { VIVADO_FOLDER } from './vivado-script.ts'

/** For a path that is to be pasted into a shell or into YAML, which both take single quotes as they stand. */
const quoted = (path: string, apostrophe: string): string =>
  /^[\p{L}\p{N}_./-]+$/u.test(path) ? path : `'${path.replaceAll("'", apostrophe)}'`

/** What only Vivado can do, and how its results come back. `output` is relative to the project. */
export function vivadoSteps(design: Design, output: string): string[] {
  const variants = variantsOf(design)
  if (variants.length === 0) {
    return [
      'No task has a partition, so Vivado has nothing to build. Make the modules smaller, lower floorplan.headroom or ' +
        'floorplan.reserve, or choose a larger device.',
    ]
  }
  const unbuilt = variants.filter(({ module, partition }) => !partialFor(design, module.name, partition))
  if (unbuilt.length === 0) {
    return design.staticDesign
      ? []
      : ['Name the full bitstream that these partials were built with as static in refab.yaml.']
  }
  const made = (name: string): string => quoted(posix.join(output, VIVADO_FOLDER, `${name}.bit`), "''")
  const script = quoted(posix.join(output, 'dfx.tcl'), "'\\''")
  const lists = [...new Set(unbuilt.map(({ module }) => module))].map((each) => {
    const files = unbuilt.filter(({ module }) => module === each).map(({ id }) => made(id))
    return `to ${each.name}, bitstream: [${files.join(', ')}]`
  })
  const { fullName, device } = design.project
  const { before, after } = preemptionSteps(design)
  return [
    ...(fullName
      ? []
      : [`Add the package and speed grade to device in refab.yaml: Vivado needs more than ${device.part}.`]),
    ...before,
    `Let Vivado place and route the design: vivado -mode batch -source ${script} -tclargs YOUR_PINS.xdc`,
    `Add its results to refab.yaml: static: ${made('static')}; ${lists.join('; ')}`,
    ...(design.partials.length > 0
      ? ['Rebuild the existing partials too: new partitions change the static design.']
      : []),
    ...after,
  ]
}
