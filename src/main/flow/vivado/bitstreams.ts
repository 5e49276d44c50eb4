// The static design, a compressed partial for each module in each partition, and a differential one for each swap
// that the schedule makes.
import {
  PORTS,
  compressBitstream,
  decodeBitstream,
  differentialNote,
  loadMilliseconds,
  readContainer,
  writeStream,
  type Bitstream,
} from '#engines/xc7/bitstream'
import { escapeXml, oneLine } from '#engines/base/text'
import type { Partition } from '#shared/floorplan/types.ts'
import type { Job } from '#shared/job.ts'
import type { BitstreamFile } from '#io/bitstream-file.ts'
import { partialFor, type Design } from '../plan/design.ts'
import { CODE_VERSION, cachedBytes } from '#io/cache.ts'
import { digestOfStream } from '#io/digest.ts'
import type { GeneratedFiles } from '#io/output-folder.ts'
import { htmlTable } from '../report/html.ts'
import { sizeChart } from '../report/size-chart.ts'
import { listReconfigurableModules, type StageOutput, type ReconfigurableModule } from '../build/stage.ts'

const UNBUILT = 'not built by Vivado yet'

interface Output {
  /** Below bitstreams/. */
  name: string
  holds: string
  /** Absent until Vivado has built it. */
  source?: BitstreamFile
  /** What the device holds when it is loaded, if that is known. */
  since?: Bitstream
}

interface Made extends Output {
  content?: Uint8Array
}

/** Each change of resident in a partition, once. The first load finds the static design's own frames there. */
function swapsIn(
  { schedule }: Design,
  partition: Partition,
  variants: ReconfigurableModule[],
): [ReconfigurableModule | undefined, ReconfigurableModule][] {
  const residents = partition.tasks
    .map((task) => schedule[task]!)
    .sort((a, b) => a.start - b.start)
    .map((task) => variants.find((each) => each.partition === partition && each.module.name === task.module)!)
  const swaps = residents.map((to, index): [ReconfigurableModule | undefined, ReconfigurableModule] => [
    residents[index - 1],
    to,
  ])
  return [
    ...new Map(
      swaps.filter(([from, to]) => from !== to).map((swap) => [swap.map((each) => each?.id).join(), swap]),
    ).values(),
  ]
}

function outputsOf(design: Design): Output[] {
  const { staticDesign, floorplan } = design
  const variants = listReconfigurableModules(design)
  const sourceOf = ({ module, partition }: ReconfigurableModule) => partialFor(design, module.name, partition)
  const differentials = floorplan.partitions
    .flatMap((partition) => swapsIn(design, partition, variants))
    .flatMap(([from, to]) => {
      const source = sourceOf(to)
      const loaded = from ? sourceOf(from) : staticDesign
      if (!loaded || !source || !canFollow(source.bitstream, loaded.bitstream)) return []
      return {
        name: `transitions/${from?.id ?? 'static'}-to-${to.id}.bit`,
        holds: `${to.module.name} in ${to.partition.name}, only straight after ${from?.module.name ?? 'the static design'}`,
        source,
        since: loaded.bitstream,
      }
    })
  return [
    { name: 'static.bit', holds: 'the static design', source: staticDesign },
    ...variants.map((variant) => ({
      name: `${variant.id}.bit`,
      holds: `${variant.module.name} in ${variant.partition.name}`,
      source: sourceOf(variant),
    })),
    ...differentials,
  ]
}

/** A source that the cache has seen, after the same predecessor, is not compressed again. */
function compressedBytes(
  name: string,
  bitstream: Bitstream,
  since: Bitstream | undefined,
  job: Job,
): Promise<Uint8Array> {
  const { header, format } = bitstream.container
  return cachedBytes(
    'bitstreams',
    [CODE_VERSION, header, format, digestOfStream(bitstream), since && digestOfStream(since)],
    () => {
      job.signal.throwIfAborted()
      job.progress(`Compressing ${name}`)
      return writeStream(compressBitstream(bitstream, { since: since?.view }), 'bit', 'jtag')
    },
  )
}

async function contentOf({ name, source, since }: Output, job: Job): Promise<Uint8Array | undefined> {
  if (!source) return undefined
  const { bitstream } = source
  return bitstream.kind === 'full'
    ? writeStream(bitstream, 'bit', 'jtag')
    : compressedBytes(name, bitstream, since, job)
}

/** What a file that is itself differential leaves on the device is not known. */
const canFollow = (partial: Bitstream, predecessor: Bitstream): boolean =>
  [partial, predecessor].every((each) => each.kind === 'full' || !differentialNote(each))

/**
 * A partial as the build writes it to bitstreams/, from the same cache. With a `predecessor` it is differential, and is
 * right only while its region holds the frames of that: the static design or another partial, as it came from its
 * source and not from here. A restored snapshot is no predecessor.
 */
export async function compressedPartial(
  { file, bitstream }: BitstreamFile,
  predecessor: Bitstream | undefined,
  job: Job,
): Promise<BitstreamFile> {
  const since = predecessor && canFollow(bitstream, predecessor) ? predecessor : undefined
  const container = readContainer(await compressedBytes(file, bitstream, since, job))
  return { file, bitstream: decodeBitstream(container, bitstream.device) }
}

function reportOf(outputs: Made[]): string {
  const sizes = outputs.map(
    ({ name, source, content }) =>
      source &&
      content && {
        name,
        before: source.bitstream.container.words.byteLength,
        after: readContainer(content).words.byteLength,
      },
  )
  const rows = outputs.map(({ name, holds, source }, index) => {
    const size = sizes[index]
    const times = PORTS.map((port) => (size ? Number(loadMilliseconds(size.after, port).toPrecision(3)) : ''))
    return [name, `${holds} (${source?.file ?? UNBUILT})`, size?.before ?? '', size?.after ?? '', ...times]
  })
  const table = htmlTable(
    ['File', 'Holds', 'Source bytes', 'Bytes', ...PORTS.map(({ name }) => `${name} (ms)`)],
    rows,
  )
  if (!sizes.some(Boolean)) return table
  // The static design comes first, and would dwarf the rest.
  const partials = sizes.slice(1).filter((size) => size !== undefined)
  const rates = PORTS.map(({ name, rate }) => `${name} ${rate}`).join(', ')
  const note = `Load times are modelled, as bytes over each port's peak rate: ${rates}.`
  return `${partials.length > 0 ? sizeChart(partials) : ''}${table}\n<p>${escapeXml(note)}</p>`
}

export async function bitstreamStage(design: Design, job: Job): Promise<StageOutput> {
  const outputs: Made[] = []
  for (const output of outputsOf(design)) outputs.push({ ...output, content: await contentOf(output, job) })
  const files: GeneratedFiles = new Map()
  for (const { name, content } of outputs) if (content) files.set(`bitstreams/${name}`, content)
  const index = outputs.map(
    ({ name, holds, source }) => `${oneLine(`${name}: ${holds} (${source?.file ?? UNBUILT})`)}\n`,
  )
  files.set('bitstreams/index.txt', index.join(''))
  return { files, sections: [{ title: 'Bitstreams', html: reportOf(outputs) }] }
}
