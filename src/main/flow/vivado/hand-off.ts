import { posix } from 'node:path'
import { DEFAULT_OUTPUT, partialFor, type Design } from '../plan/design.ts'
import { htmlTable } from '../report/html.ts'
import { preemptionSteps } from './preemption-steps.ts'
import { listReconfigurableModules, type StageOutput, type ReconfigurableModule } from '../build/stage.ts'
import { namesBitstreams } from './inputs.ts'
import { VIVADO_FOLDER } from './run-record.ts'

/** For a path that is to be pasted into a shell or into YAML, which both take single quotes as they stand. */
const quoted = (path: string, apostrophe: string): string =>
  /^[\p{L}\p{N}_./-]+$/u.test(path) ? path : `'${path.replaceAll("'", apostrophe)}'`

/** More would make the step too long to read. */
const MAX_LISTED = 16

const madeFile = (output: string, name: string): string =>
  quoted(posix.join(output, VIVADO_FOLDER, `${name}.bit`), "''")

const unbuiltOf = (design: Design): ReconfigurableModule[] =>
  listReconfigurableModules(design).filter(
    ({ module, partition }) => !partialFor(design, module.name, partition),
  )

/** For each module that Vivado has yet to build, the YAML that will name its partials. */
function bitstreamLines(unbuilt: ReconfigurableModule[], output: string): [module: string, line: string][] {
  return [...new Set(unbuilt.map(({ module }) => module))].map((each) => {
    const files = unbuilt.filter(({ module }) => module === each).map(({ id }) => madeFile(output, id))
    return [each.name, `bitstream: [${files.join(', ')}]`]
  })
}

/** A run picks up results only from the usual output folder, and only for a project that names no bitstreams. */
const needsKeys = ({ project }: Design, output: string): boolean =>
  namesBitstreams(project) || output !== DEFAULT_OUTPUT

function resultsStep(design: Design, output: string): string {
  if (!needsKeys(design, output))
    return `Build again, or run on a board with refab run --board usb. Both pick up Vivado's results from ${output}/${VIVADO_FOLDER}.`
  const unbuilt = unbuiltOf(design)
  const lists =
    unbuilt.length > MAX_LISTED
      ? ["to each module, its line under After Vivado in the build's report.html"]
      : bitstreamLines(unbuilt, output).map(([module, line]) => `to ${module}, ${line}`)
  const keys = `static: ${madeFile(output, 'static')}; ${lists.join('; ')}`
  return namesBitstreams(design.project)
    ? `Add its results to refab.yaml: ${keys}`
    : `Build again into the same folder, which picks up Vivado's results. refab run looks only in ${DEFAULT_OUTPUT}, so for that, add them to refab.yaml: ${keys}`
}

export function handOffStage(design: Design, output: string): StageOutput {
  const lines = needsKeys(design, output) ? bitstreamLines(unbuiltOf(design), output) : []
  const html = htmlTable(['Module', 'Add to it in refab.yaml'], lines)
  return {
    files: new Map(),
    nextSteps: vivadoSteps(design, output),
    sections: lines.length > 0 ? [{ title: 'After Vivado', html }] : [],
  }
}

/** What only Vivado can do, and how its results come back. `output` is relative to the project. */
export function vivadoSteps(design: Design, output: string): string[] {
  if (listReconfigurableModules(design).length === 0) {
    return [
      'No task has a partition, so Vivado has nothing to build. Make the modules smaller, lower floorplan.headroom or ' +
        'floorplan.reserve, or choose a larger device.',
    ]
  }
  if (unbuiltOf(design).length === 0) {
    return design.staticDesign
      ? []
      : ['Name the full bitstream that these partials were built with as static in refab.yaml.']
  }
  const script = quoted(posix.join(output, 'dfx.tcl'), "'\\''")
  const { fullName, device } = design.project
  return [
    ...(fullName
      ? []
      : [
          `Add a board to refab.yaml, or the package and speed grade to device: Vivado needs more than ${device.part}.`,
        ]),
    `Let Vivado place and route the design: vivado -mode batch -source ${script}`,
    resultsStep(design, output),
    ...(design.partials.length > 0
      ? ['Rebuild the existing partials too: new partitions change the static design.']
      : []),
    ...preemptionSteps(design),
  ]
}
