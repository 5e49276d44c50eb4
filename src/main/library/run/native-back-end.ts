// A native build at run time: each template is relocated to a position as it is loaded there.
import { relocateSnapshot } from '#engines/xc7/slots'
import { NativeBitstreams } from '#flow/native/bitstreams.ts'
import type { NativeDesign } from '#flow/native/native-design.ts'
import type { Design } from '#flow/plan/design.ts'
import { auditOver, describeAudit } from '#io/bitstream-audit.ts'
import type { BackEnd, ModuleImage } from '#runtime/plan.ts'

/** The places of a native build, routed or not. */
export const nativePlaces = ({
  places,
  choices,
}: NativeDesign): Pick<BackEnd, 'partitions' | 'choicesOf' | 'canMove'> => ({
  partitions: places,
  choicesOf: (module) => choices.get(module)!,
  canMove: (_, from, to) => places[from]!.shape === places[to]!.shape,
})

export function nativeBackEnd({ project }: Design, native: NativeDesign): BackEnd {
  const { places } = native
  const bitstreams = new NativeBitstreams(project, native, native.staticDesign!)
  const staticDesign = { file: 'the static design', bitstream: bitstreams.staticDesign() }
  const images = new Map<string, ModuleImage>()
  return {
    ...nativePlaces(native),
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

    moveState(module, snapshot, to) {
      const place = places[to]!
      return relocateSnapshot(
        bitstreams.base,
        bitstreams.templateOf(module, place)!,
        snapshot,
        place.position,
      )
    },

    emptying: (region) => bitstreams.emptying(region),
    findFaults: (frames) => describeAudit(auditOver(staticDesign.bitstream, frames)!),
  }
}
