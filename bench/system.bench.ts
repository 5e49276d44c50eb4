// A whole native system: its clock against its slots, what a swap costs on the link, and the loop from an edit to the board.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { sourceDigest } from '../build/source-digest.js'
import { FABRIC, noFabric } from './corpus.ts'
import { median, printTable, race, scratchFolder } from './measure.ts'

// Unbuilt source gets no hits in the cache unless it is told its version, which must happen before it is loaded.
Object.assign(globalThis, { SOURCE_DIGEST: sourceDigest() })
process.env.REFAB_CACHE = scratchFolder()
process.env.REFAB_CHIPDB = FABRIC
if (noFabric) {
  console.log('This needs the chip database.')
  process.exit()
}

const { jtagPort } = await import('#board/jtag/jtag-port.ts')
const { loadBitstream } = await import('#board/load.ts')
const { chainOf } = await import('#board/served/xc7-tap.ts')
const { runAsVectors } = await import('#board/xvc/client.ts')
const { relocate } = await import('#engines/xc7/slots')
const { NativeBitstreams } = await import('#flow/native/bitstreams.ts')
const { staticPeriodNs } = await import('#flow/native/native-build.ts')
const { planDesign } = await import('#flow/plan/design.ts')
const { runSynthesis } = await import('#flow/synthesis/synthesis.ts')
const { createContext } = await import('#host/context.ts')
const { createVirtualBoard } = await import('#library/board/attach.ts')
const { parseCommand, withConsole } = await import('#library/console/index.ts')
const { prepareProject } = await import('#library/console/project.ts')
const { createProject } = await import('#project/examples.ts')
const { parseProject, readProject } = await import('#project/project-file.ts')
const { NamedInstances } = await import('#runtime/console/named-instances.ts')

const JTAG_HZ = 30e6
const ROUNDS = 7

const root = scratchFolder()
await createProject(root, 'lights')
const context = createContext({ root, confined: false }, new AbortController().signal, () => {})
const { folder } = context
const design = await planDesign(folder, await readProject(folder), context)

async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now()
  await work()
  return performance.now() - start
}

async function measureSwaps(): Promise<void> {
  const chain = chainOf(createVirtualBoard(design.project.device))
  let clocks = 0
  const shift = async (count: number, tms: Uint8Array, tdi: Uint8Array) => {
    clocks += count
    return chain.shift(count, tms, tdi)
  }
  const port = await jtagPort({
    address: 'model',
    hz: JTAG_HZ,
    run: (all) => runAsVectors(all, shift),
    close: async () => {},
  })
  const { implementation, staticDesign, modules } = await prepareProject(design, port, context)
  await loadBitstream(port, staticDesign.bitstream, 'static')
  const named = new NamedInstances(port, implementation, modules, context)
  await named.instances.findBus()

  const native = design.native!
  const bitstreams = new NativeBitstreams(design.project, native, native.staticDesign!)
  const rows = []
  await named.start('door', 'last', 0)
  for (const module of ['pwm', 'crc32', 'sorter']) {
    const before = clocks
    await named.stop('last')
    const { bytes } = await named.start(module, 'last', 0)
    const place = native.places[named.instances.partitionOf('last')!]!
    const template = bitstreams.templateOf(module, place)!
    const { relocating, encoding } = await race(15 * ROUNDS, {
      relocating: () => relocate(bitstreams.base, template, place.position),
      encoding: () => bitstreams.partial(template, place),
    })
    const [bits, cycles] = [8 * bytes!, clocks - before]
    const linkMs = (1000 * bits) / JTAG_HZ
    rows.push([module, bits, cycles, cycles / bits, relocating / linkMs, encoding / linkMs])
  }
  const headings = [
    'Module',
    "Partial's bits",
    'TCK cycles',
    'Ratio',
    'Relocation over link time',
    'With encoding',
  ]
  printTable('A swap over JTAG: isolate, load, check and connect', headings, rows)
}

async function measureEdits(): Promise<void> {
  const rows: (string | number)[][] = []
  await withConsole({}, context, async (session) => {
    for (const [module, from] of [
      ['pwm', 'count + 1'],
      ['crc32', "32'hedb88320"],
    ] as const) {
      const path = join(root, `rtl/${module}.v`)
      const original = readFileSync(path, 'utf8')
      await session.execute(parseCommand(`start ${module}`)!)
      const [alone, whole]: [number[], number[]] = [[], []]
      for (let round = 1; round <= ROUNDS; round++) {
        const text = original.replace(from, `${from} + ${2 * round}`)
        writeFileSync(path, text)
        whole.push(await milliseconds(() => session.execute(parseCommand('rebuild')!)))
        alone.push(
          await milliseconds(() =>
            runSynthesis([{ name: 'm.v', path, text, compiled: true }], undefined, false),
          ),
        )
      }
      rows.push([module, median(alone), median(whole), median(whole) / median(alone)])
    }
  })
  printTable(
    'From an edit to the module running on the virtual board',
    ['Module', 'Synthesis, ms', 'rebuild, ms', 'Ratio'],
    rows,
  )
}

async function measureClocks(): Promise<void> {
  const rows = []
  for (const [board, slots] of [
    ['basys3', 2],
    ['basys3', 4],
    ['basys3', 8],
    ['basys3', 15],
    ['zedboard', 8],
    ['zedboard', 24],
  ] as const) {
    const spec = {
      format: 1,
      board,
      flow: 'native',
      runtime: { slots },
      modules: { pwm: { sources: 'rtl/pwm.v', pins: { lamp: 'led0' } } },
    }
    const { native, system } = await planDesign(folder, parseProject(JSON.stringify(spec)), context)
    const own = staticPeriodNs(native!.staticDesign!)
    const withModule = Math.max(own, native!.modules.get('pwm')!.timing!.minPeriodNs)
    rows.push([
      board,
      native!.area.slots.length,
      native!.staticDesign!.resources.lut,
      own,
      withModule,
      system.clockMHz,
    ])
  }
  printTable(
    'The bus, by routes',
    ['Board', 'Slots', 'Static LUTs', 'Static period, ns', 'With a module, ns', 'Clock, MHz'],
    rows,
  )
}

const PARTS = { swaps: measureSwaps, edits: measureEdits, clocks: measureClocks }
for (const [name, measure] of Object.entries(PARTS))
  if (process.argv.length === 2 || process.argv.includes(name)) await measure()
