// A native build at run time: each template is relocated to a position as it is loaded there.
import { transferSnapshot } from '#engines/xc7/slots'
import { NativeBitstreams } from '#flow/native/bitstreams.ts'
import type { NativeDesign } from '#flow/native/native-design.ts'
import type { Design } from '#flow/plan/design.ts'
import { auditOver, describeAudit } from '#io/bitstream-audit.ts'
import { isPreemptible } from '#project/preemptible.ts'
import type { Project } from '#project/project-file.ts'
import type { BackEnd, ModuleImage } from '#runtime/plan.ts'

/** The places of a native build, routed or not. */
export const nativePlaces = (
  project: Project,
  { places, choices, modules }: NativeDesign,
): Pick<BackEnd, 'partitions' | 'choicesOf' | 'canMove' | 'isPreemptible' | 'limitsOf'> => ({
  partitions: places,
  choicesOf: (module) => choices.get(module)!,
  canMove: (module, _, to) => choices.get(module)!.includes(to),
  isPreemptible: (module) => isPreemptible(project, module),
  limitsOf: (module) => modules.get(module)!.templates[0]!.limits,
})

export function nativeBackEnd({ project }: Design, native: NativeDesign): BackEnd {
  const { places } = native
  const bitstreams = new NativeBitstreams(project, native, native.staticDesign!)
  const staticDesign = { file: 'the static design', bitstream: bitstreams.staticDesign() }
  const images = new Map<string, ModuleImage>()
  return {
    ...nativePlaces(project, native),
    staticDesign,
    simulated: false,

    imageFor(module, partition) {
      const place = places[partition]!
      const template = bitstreams.templateOf(module, place)
      const key = `${partition} ${module}`
      if (template && !images.has(key)) {
        const named = { module, file: `${module} for ${place.name}`, at: project.atKey('modules', module) }
        const bitstream = bitstreams.partial(template, place)
        images.set(key, { ...named, bitstream, region: place.region, registers: template.registers })
      }
      return images.get(key)
    },

    moveState(module, snapshot, to, from) {
      const source = bitstreams.templateOf(module, places[from]!)!
      const target = bitstreams.templateOf(module, places[to]!)!
      return transferSnapshot(bitstreams.base, source, snapshot, target, places[to]!.position)
    },

    emptying: (region) => bitstreams.emptying(region),
    findFaults: (frames) => describeAudit(auditOver(staticDesign.bitstream, frames)!),
  }
}
