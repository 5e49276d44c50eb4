import { didYouMean, listOf } from '#engines/base/text'
import { formatOfName } from '#engines/xc7/bitstream'
import { busMacroFasm } from '#engines/xc7/slots'
import { NativeBitstreams } from '#flow/native/bitstreams.ts'
import { firmwareFiles } from '#flow/native/firmware.ts'
import { planDesign } from '#flow/plan/design.ts'
import { writeBitstream } from '#io/bitstream-file.ts'
import { requireChipMap } from '#io/chip-database.ts'
import type { JobContext } from '#io/job-context.ts'
import { writeOutputFolder } from '#io/output-folder.ts'
import { readProject } from '#project/project-file.ts'
import type { exportApi } from '#shared/api/export.ts'
import { InputError } from '#shared/problems.ts'
import type { Handlers } from '../context.ts'

async function build(context: JobContext, module?: string) {
  const project = await readProject(context.folder)
  if (project.spec.flow !== 'native')
    throw new InputError(
      "export is for flow: native. Vivado's bitstreams are in the build's bitstreams folder.",
      project.at('flow'),
    )
  const names = Object.keys(project.spec.modules)
  if (module !== undefined && !names.includes(module))
    throw new InputError(
      `The project has no module ${module}.${didYouMean(module, names) || ` It has ${listOf(names)}.`}`,
    )
  const map = requireChipMap(project.device, 'Placing and routing')
  const design = await planDesign(context.folder, project, context)
  const native = design.native!
  return { map, design, native, bitstreams: new NativeBitstreams(project, native, native.staticDesign!) }
}

export const handlers: Handlers<typeof exportApi> = {
  async staticDesign({ output, for: destination }, context) {
    formatOfName(output)
    await writeBitstream(
      context.folder,
      output,
      (await build(context)).bitstreams.staticDesign(),
      destination,
    )
    return { files: [output] }
  },

  async module({ name, at, output, for: destination }, context) {
    formatOfName(output)
    const { native, bitstreams } = await build(context, name)
    const places = native.choices.get(name)!.map((index) => native.places[index]!)
    const place = places.find(({ slot }) => slot === at)
    if (!place) {
      const slots = [...new Set(places.map(({ slot }) => slot))].sort((a, b) => a - b)
      throw new InputError(`${name} does not fit at slot ${at}. It can go at ${listOf(slots, 'or')}.`)
    }
    await writeBitstream(
      context.folder,
      output,
      bitstreams.partial(bitstreams.templateOf(name, place)!, place),
      destination,
    )
    return { files: [output] }
  },

  async bus({ output }, context) {
    const { map, native, bitstreams } = await build(context)
    await context.folder.save(output, busMacroFasm(map, bitstreams.base, native.area))
    return { files: [output] }
  },

  async firmware({ output }, context) {
    const { design, bitstreams } = await build(context)
    const files = await firmwareFiles(design, bitstreams)
    await writeOutputFolder(context.folder, output, files, context)
    return { files: [...files.keys()].map((name) => `${output}/${name}`) }
  },
}
