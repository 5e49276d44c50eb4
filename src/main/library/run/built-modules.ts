// Vivado's partials at run time: their .ll files, and the regions that the user allows them to move among.
import type { ModuleImage, RunPlan } from '#runtime/plan.ts'
import { areAlike, footprintMismatch, routingDifference, shiftBetween } from '#engines/xc7/bitstream'
import { columnsIn, describeRegion, parseRanges, regionOf } from '#engines/xc7/device'
import { didYouMean, plural } from '#engines/base/text'
import type { Design } from '#flow/plan/design.ts'
import { auditMove, canAudit, describeAudit } from '#io/bitstream-audit.ts'
import type { Folder } from '#io/folder.ts'
import { readRegisters } from '#io/named-registers.ts'
import { regionsOverlap } from '#shared/geometry.ts'
import type { Job } from '#shared/job.ts'
import { InputError, locating, rethrowAt, warningAt } from '#shared/problems.ts'

export async function builtImages(folder: Folder, { project, partials }: Design): Promise<ModuleImage[]> {
  const images: ModuleImage[] = partials.map((partial) => ({ ...partial }))
  for (const [index, { locations, region }] of partials.entries())
    if (locations) images[index]!.registers = await readRegisters(folder, locations, project.device, region)
  for (const [key, file] of Object.entries(project.spec.runtime?.locations ?? {})) {
    const image = images.find((each) => each.file === key.replaceAll('\\', '/'))
    if (!image) {
      const hint = didYouMean(
        key,
        images.map((each) => each.file),
      )
      throw new InputError(
        `${key} is not the bitstream of any module.${hint}`,
        project.atKey('runtime', 'locations', key),
      )
    }
    image.registers = await readRegisters(folder, file, project.device, image.region).catch(
      (error: unknown) => rethrowAt(error, project.at('runtime', 'locations', key)),
    )
  }
  return images
}

type Place = RunPlan['partitions'][number]

/**
 * What is wrong with the modules of `others` once they are moved to `target`. Without the chip database there is only
 * a hint: the static routing there differs from that in the group's `first` region.
 */
function judgeArrivals(
  { staticDesign, partials }: Design,
  target: Place,
  others: Place[],
  first: Place,
): string[] {
  if (!staticDesign) return []
  const arrivals = others.flatMap(({ region }) =>
    partials
      .filter((partial) => regionsOverlap(partial.region, region))
      .map(({ file, bitstream }) => ({
        file,
        audit: auditMove(bitstream, staticDesign.bitstream, shiftBetween(region, target.region)),
      })),
  )
  if (arrivals.every(({ audit }) => audit) && canAudit(staticDesign.bitstream))
    return arrivals.flatMap(({ file, audit }) =>
      describeAudit(audit!).map((proof) => `moved to ${target.sites}, ${file} ${proof}`),
    )
  const { bits } = routingDifference(
    staticDesign.bitstream.view,
    first.region,
    shiftBetween(first.region, target.region),
  )
  if (bits === 0) return []
  return [
    `${staticDesign.file} has ${plural(bits, 'routing bit')} in ${target.sites} unlike those in ${first.sites}. ` +
      'A module that moves works only if the wires that enter and cross both regions are the same.',
  ]
}

/**
 * The groups of runtime.compatible, as indexes into `partitions`. A range that touches a partition stands for it;
 * any other is added as one.
 */
export function compatibleGroups(design: Design, partitions: RunPlan['partitions'], job: Job): number[][] {
  const { project } = design
  const { device } = project
  function partitionOf(range: string): number {
    const region = regionOf(columnsIn(device, parseRanges(device, range)))
    const touched = [...partitions.keys()].filter((index) =>
      regionsOverlap(partitions[index]!.region, region),
    )
    if (touched.length > 1)
      throw new InputError(`${range} touches ${touched.length} partitions, but must name one.`)
    return (
      touched[0] ??
      partitions.push({
        name: `region_${partitions.length}`,
        sites: describeRegion(device, region),
        region,
        socket: partitions.length,
        slot: partitions.length,
        slots: 1,
      }) - 1
    )
  }

  return (project.spec.runtime?.compatible ?? []).map((ranges, group) => {
    const at = (index: number) => project.at('runtime', 'compatible', group, index)
    const members = ranges.map((range, index) => locating(at(index), () => partitionOf(range)))
    const first = partitions[members[0]!]!
    members.forEach((member, index) => {
      const { region, sites } = partitions[member]!
      if (areAlike(device, first.region, region)) return
      const reason =
        footprintMismatch(device, first.region, shiftBetween(first.region, region)) ?? 'their outlines differ'
      throw new InputError(`${sites} cannot be compatible with ${first.sites}: ${reason}.`, at(index))
    })
    members.forEach((member, index) => {
      const others = members.filter((other) => other !== member).map((other) => partitions[other]!)
      for (const message of judgeArrivals(design, partitions[member]!, others, first))
        job.warn(warningAt(at(index), message))
    })
    return members
  })
}
