// What the native flow adds to a build: its bitstreams, and its part of the report.
import { legalIdentifiers, oneLine } from '#engines/base/text'
import { writeStream, type Bitstream } from '#engines/xc7/bitstream'
import { describeRegion } from '#engines/xc7/device'
import { regionOfSlots, shapeName, slotCount } from '#engines/xc7/slots'
import type { Folder } from '#io/folder.ts'
import type { GeneratedFiles } from '#io/output-folder.ts'
import type { NativeSummary } from '#shared/api/project.ts'
import { HOW_TO_INSTALL } from '#shared/device/wording.ts'
import type { Job } from '#shared/job.ts'
import type { StageOutput } from '../build/stage.ts'
import type { Design } from '../plan/design.ts'
import { htmlTable } from '../report/html.ts'
import { simulateStaticDesign } from '../unrouted/simulated-static.ts'
import { NativeBitstreams } from './bitstreams.ts'
import { staticPeriodNs } from './native-build.ts'
import type { NativeDesign } from './native-design.ts'

const STATIC_FILE = 'bitstreams/static.bit'

const toMHz = (periodNs: number): number => Number((1000 / periodNs).toFixed(1))

function summarise({ area, system, modules, staticDesign }: NativeDesign): NativeSummary {
  return {
    routed: !!staticDesign,
    static: STATIC_FILE,
    slots: area.slots.length,
    clockMHz: Number(system.clockMHz.toFixed(3)),
    staticFmaxMHz: staticDesign ? toMHz(staticPeriodNs(staticDesign)) : null,
    modules: [...modules].map(([name, { templates, timing }]) => ({
      name,
      slots: slotCount(templates[0]!.shape),
      positions: [...new Set(templates.flatMap(({ positions }) => positions.map(({ slot }) => slot)))].sort(
        (a, b) => a - b,
      ),
      fmaxMHz: timing?.fmaxMHz ?? null,
      templates: templates.map(({ shape, positions }) => ({
        shape: shapeName(shape),
        slots: slotCount(shape),
        positions: positions.map(({ slot }) => slot),
      })),
    })),
  }
}

function reportSections({ project: { device } }: Design, native: NativeDesign): StageOutput['sections'] {
  const slots = native.area.slots.map((slot, index) => [
    index,
    describeRegion(device, regionOfSlots(device, [slot])),
    slot.columns,
  ])
  const templates = [...native.modules].flatMap(([name, { templates: own, timing }]) =>
    own.map(({ shape, positions, routed }) => [
      name,
      shapeName(shape),
      positions.map(({ slot }) => slot).join(', '),
      routed?.resources.lut ?? '',
      routed?.resources.ff ?? '',
      timing?.fmaxMHz ?? '',
      timing?.limit ?? '',
    ]),
  )
  const headings = [
    'Module',
    'Shape',
    'First slots',
    'LUTs',
    'Flip-flops',
    'Highest clock (MHz)',
    'Limited by',
  ]
  return [
    { title: 'Slots', html: htmlTable(['Slot', 'Sites', 'Columns'], slots) },
    { title: 'Templates', html: htmlTable(headings, templates) },
  ]
}

/** The partials that the schedule loads. `refab export` gives those for any other position. */
function scheduledPartials(
  { floorplan, schedule }: Design,
  native: NativeDesign,
  bitstreams: NativeBitstreams,
) {
  const names = [...native.modules.keys()]
  const identifiers = legalIdentifiers(names)
  const partials = new Map<string, { holds: string; bitstream: Bitstream }>()
  for (const { task, partition } of native.stays) {
    const place = native.places.find(({ name }) => name === floorplan.partitions[partition ?? -1]?.name)
    const { module } = schedule[task]!
    const file = place && `${identifiers[names.indexOf(module)]}_${place.name}.bit`
    if (!file || partials.has(file)) continue
    const bitstream = bitstreams.partial(bitstreams.templateOf(module, place)!, place)
    partials.set(file, { holds: `${module} in ${place.name}`, bitstream })
  }
  return partials
}

export async function nativeStage(
  folder: Folder,
  design: Design,
  native: NativeDesign,
  job: Job,
): Promise<StageOutput & { summary: NativeSummary }> {
  const bitstreams = native.staticDesign && new NativeBitstreams(design.project, native, native.staticDesign)
  const staticDesign = bitstreams?.staticDesign() ?? (await simulateStaticDesign(folder, design, job))
  const files: GeneratedFiles = new Map([[STATIC_FILE, writeStream(staticDesign, 'bit', 'jtag')]])
  const index = [
    `static.bit: the static design${bitstreams ? '' : ', unrouted, for the virtual board alone'}`,
  ]
  for (const [file, { holds, bitstream }] of bitstreams
    ? scheduledPartials(design, native, bitstreams)
    : []) {
    files.set(`bitstreams/${file}`, writeStream(bitstream, 'bit', 'jtag'))
    index.push(oneLine(`${file}: ${holds}`))
  }
  files.set('bitstreams/index.txt', index.map((line) => `${line}\n`).join(''))
  return {
    files,
    summary: summarise(native),
    sections: reportSections(design, native),
    nextSteps: bitstreams
      ? []
      : [`Nothing is placed or routed, so only the virtual board can run this. ${HOW_TO_INSTALL}`],
  }
}
