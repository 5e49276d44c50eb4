// The placer and the router: their quality beside Vivado's, in a small full region, and as designs grow.
import { execFileSync } from 'node:child_process'
import { NetNames } from '#engines/netlist/core'
import { parsePart } from '#engines/xc7/device'
import { Extraction, auditFrames } from '#engines/xc7/extract'
import { layOut, mendHold, verify } from '#engines/xc7/native'
import { analyseTiming } from '#engines/xc7/timing'
import { InputError } from '#shared/problems.ts'
import { chipMapOf, corpusFrames } from './chip-database.ts'
import { noCorpus, noFabric } from './corpus.ts'
import { median, printTable } from './measure.ts'
import { moduleSetting, syntheticNetlist } from './synthetic-designs.ts'
import { occupiedArea, prepareReplacement, surroundingsOf } from './vivado-netlists.ts'

if (noCorpus || noFabric) {
  console.log('This needs the corpus and the chip database beside it.')
  process.exit()
}

const SEEDS = [1, 2, 3]

/** Each size runs in a process of its own, which prints its CPU seconds and its peak memory. */
function measureSize(luts: number): void {
  const map = chipMapOf(parsePart('xc7a100t').device)
  const netlist = syntheticNetlist(luts, 32, 1)
  const start = process.cpuUsage()
  layOut(map, netlist, {
    ...moduleSetting(map, { x: 2, y: 0, width: 50, height: 200 }, 32, 'csg324', 'E3'),
    seed: 1,
  })
  const { user, system } = process.cpuUsage(start)
  console.log(JSON.stringify([(user + system) / 1e6, process.resourceUsage().maxRSS / 1000]))
}

function compareWithVivado(): void {
  const rows = [
    'z020_prio_static.bit',
    'z010_adder_full.bit',
    'z010_multiplier_full.bit',
    'z010_fpga_manager.bin',
  ].map((name) => {
    const frames = corpusFrames(name)
    const map = chipMapOf(frames.device)
    const theirs = new Extraction(map, frames.words, new NetNames())
    theirs.update()
    const [path, { switches, luts }] = [analyseTiming(theirs).longestPathNs, auditFrames(map, frames.words)]
    const { netlist, entries, ...setting } = prepareReplacement(frames, 'clg400', ['K17', 'L16', 'H16'])
    const area = occupiedArea(theirs)
    const runs = SEEDS.map((seed) => {
      const { layout, timing } = mendHold(
        layOut(map, netlist, { ...setting, keepOut: surroundingsOf(area), seed }),
        (each) => verify(map, each.words, { ...each, entries }),
      )
      return {
        path: timing.longestPathNs / path,
        switches: auditFrames(map, layout.words).switches / switches,
      }
    })
    const paths = runs.map((run) => run.path)
    const size = `${area.width} x ${area.height}`
    return [
      name,
      luts,
      size,
      path,
      median(paths),
      Math.max(...paths),
      median(runs.map((run) => run.switches)),
    ]
  })
  printTable(
    `Vivado's netlists, placed and routed again in the rectangle that its cells occupy, with the same pins, with ${SEEDS.length} seeds. Both sides are timed by Refab.`,
    [
      'Bitstream',
      'LUTs',
      'Area',
      "Vivado's longest path (ns)",
      'Ours against it, median',
      'Worst',
      "Switches against Vivado's",
    ],
    rows,
  )
}

function fillRegion(): void {
  const map = chipMapOf(parsePart('xc7a35t').device)
  const region = { x: 2, y: 50, width: 2, height: 50 }
  const rows = [0.8, 0.9].map((share) => {
    const used = SEEDS.flatMap((seed) => {
      try {
        const setting = moduleSetting(map, region, 16, 'csg324', 'E3')
        return layOut(map, syntheticNetlist(share * 800, 16, seed), { ...setting, seed }).resources.lut
      } catch (error) {
        if (error instanceof InputError) return []
        throw error
      }
    })
    return [share * 800, `${used.length} of ${SEEDS.length}`, used.length > 0 ? median(used) / 800 : '']
  })
  printTable(
    'A region of 2 x 50 tiles has 800 LUTs. Only the wires that never leave it are used.',
    ['LUTs of the design', 'Routed', "Share of the region's LUTs in use"],
    rows,
  )
}

function grow(): void {
  const measure = (luts: number): [number, number] =>
    JSON.parse(execFileSync(process.execPath, [import.meta.filename, `${luts}`], { encoding: 'utf8' })) as [
      number,
      number,
    ]
  const sizes = [2000, 6000, 20_000].map((luts) => [luts, ...measure(luts)] as const)
  printTable(
    'From the netlist to the frames, for synthetic designs on an xc7a100t.',
    ['LUTs', 'CPU seconds', 'Against the first', 'Peak MB'],
    sizes.map(([luts, seconds, peak]) => [luts, seconds, seconds / sizes[0]![1], peak]),
  )
}

if (process.argv[2]) measureSize(Number(process.argv[2]))
else for (const table of [compareWithVivado, fillRegion, grow]) table()
