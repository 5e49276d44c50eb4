// Fine slots: every module at every position on every part, the time of each step, and delay against the number of slots.
import { seededRandom } from '#engines/base/random'
import type { Netlist } from '#engines/netlist/core'
import { PORTS, encodePartial, loadMilliseconds } from '#engines/xc7/bitstream'
import { parsePart } from '#engines/xc7/device'
import {
  chooseArea,
  implementModule,
  isTooTight,
  positionsOf,
  relocate,
  relocateSnapshot,
  shapeName,
  shapesFor,
  slotCount,
  timeModule,
  type Shape,
  type SlotArea,
  type Template,
} from '#engines/xc7/slots'
import type { Resources } from '#shared/device/resources.ts'
import { chipDatabase } from './chip-database.ts'
import { noFabric } from './corpus.ts'
import { printTable, race, scratchFolder } from './measure.ts'
import { SlotBoard } from './slot-board.ts'
import { TARGETS, buildStatic, socketWith, withSocket } from './slot-designs.ts'
import {
  MODULE_NAMES,
  randomData,
  simulateSource,
  synthesiseModule,
  type ModuleName,
} from './slot-modules.ts'
import { syntheticNetlist } from './synthetic-designs.ts'

if (noFabric) {
  console.log('This needs the chip database beside the corpus.')
  process.exit()
}

const socket = socketWith(8)
const root = scratchFolder()
const DATA = randomData(48)
/** A module is moved after this many cycles. A block RAM's last word and a DSP's register are lost, and are read again within the next. */
const MOVE = { at: 24, unsettled: 8 }
const JTAG = PORTS.find(({ name }) => name === 'JTAG')!

/** Processor time, which other work on the machine changes less than it does the clock's. */
async function timed<T>(work: () => T | Promise<T>): Promise<[T, seconds: number]> {
  const before = process.cpuUsage()
  const result = await work()
  const { user, system } = process.cpuUsage(before)
  return [result, (user + system) / 1e6]
}

interface Module {
  name: ModuleName
  netlist: Netlist
  resources: Resources
  expected: string[]
  templates: Map<string, Template>
}

function templateOf(module: Pick<Module, 'netlist' | 'templates'>, shape: Shape): Template {
  const { netlist, templates } = module
  if (!templates.has(shapeName(shape)))
    templates.set(shapeName(shape), implementModule(chipDatabase(), netlist, { socket, shape, seed: 1 }))
  return templates.get(shapeName(shape))!
}

async function buildModules(): Promise<Module[]> {
  const area = chooseArea(parsePart('xc7a35t').device)
  const modules: Module[] = []
  const rows = []
  // The first run loads Yosys.
  await synthesiseModule(root, 'tiny', socket)
  for (const name of MODULE_NAMES) {
    const start = performance.now()
    const netlist = await synthesiseModule(root, name, socket)
    const synthesis = performance.now() - start
    const { resources } = templateOf({ netlist, templates: new Map() }, { columns: 'BMLMLMDL', rows: 1 })
    const module = {
      name,
      netlist,
      resources,
      expected: simulateSource(root, name, DATA),
      templates: new Map(),
    }
    const shape = shapesFor(area, resources)[0]!
    const { own } = await race(3, {
      own: () => implementModule(chipDatabase(), netlist, { socket, shape, seed: 1 }),
    })
    const period = templateOf(module, shape).timing.clocks[0]!.minPeriodNs
    rows.push([name, resources.lut, shapeName(shape), synthesis, own, own / synthesis, period])
    modules.push(module)
  }
  printTable(
    'Modules',
    ['Module', 'LUTs', 'Shape', 'Synthesis, ms', 'Implementation, ms', 'Ratio', 'Period, ns'],
    rows,
  )
  return modules
}

/** Those of the fewest slots. */
function smallestShapes(area: SlotArea, { resources }: Module): Shape[] {
  const shapes = shapesFor(area, resources)
  return shapes.filter((shape) => slotCount(shape) === slotCount(shapes[0]!))
}

/** Each is loaded among whatever the others have left, run, moved to a random position, and run to the end. */
async function tryEveryPosition(part: keyof typeof TARGETS, modules: Module[]): Promise<(string | number)[]> {
  const area = chooseArea(parsePart(part).device)
  const [system, seconds] = await timed(() => buildStatic(part, area, socket))
  const board = new SlotBoard(system)
  await board.start()
  const random = seededRandom(1)
  const trials = modules
    .flatMap((module) =>
      smallestShapes(area, module).map((shape) => ({ module, template: templateOf(module, shape) })),
    )
    .flatMap((each) =>
      positionsOf(area, each.template.shape).map((position) => ({ ...each, position, rank: random.next() })),
    )
    .sort((a, b) => a.rank - b.rank)
  const counts = { faults: board.audit().length, wrong: 0 }
  for (const { module, template, position } of trials) {
    const positions = positionsOf(area, template.shape)
    const target = positions[random.below(positions.length)]!
    board.flush()
    await board.load(template, position)
    counts.faults += board.audit().length
    for (const [cycle, data] of DATA.entries()) {
      if (cycle === MOVE.at) {
        await board.restore(
          relocateSnapshot(system.base, template, await board.save(template, position), target),
          target,
        )
        counts.faults += board.audit().length
      }
      board.clock(data)
      const isUnsettled = cycle >= MOVE.at && cycle < MOVE.at + MOVE.unsettled
      if (!isUnsettled && board.read((cycle < MOVE.at ? position : target).socket) !== module.expected[cycle])
        counts.wrong++
    }
  }
  if (counts.faults + counts.wrong > 0) process.exitCode = 1
  const templates = new Set(trials.map(({ template }) => template)).size
  return [part, area.slots.length, seconds, templates, trials.length, counts.faults, counts.wrong]
}

async function timeRelocation(modules: Module[]): Promise<void> {
  const area = chooseArea(parsePart('xc7z020').device, {
    maxSlots: 8,
    needs: modules.map(({ resources }) => resources),
  })
  const { base } = buildStatic('xc7z020', area, socket)
  const rows = []
  for (const module of modules) {
    const template = templateOf(module, smallestShapes(area, module)[0]!)
    const position = positionsOf(area, template.shape)[0]!
    const frames = relocate(base, template, position)
    const times = await race(41, {
      relocating: () => relocate(base, template, position),
      encoding: () => encodePartial(frames, { reset: true, compress: true }),
    })
    const { byteLength } = encodePartial(frames, { reset: true, compress: true }).container.words
    const link = loadMilliseconds(byteLength, JTAG)
    rows.push([
      module.name,
      byteLength,
      link,
      times.relocating,
      times.encoding,
      times.relocating / link,
      (times.relocating + times.encoding) / link,
    ])
  }
  printTable(
    'Relocation on an xc7z020, to a compressed partial',
    ['Module', 'Bytes', 'JTAG, ms', 'Relocating, ms', 'Encoding, ms', 'Relocating / JTAG', 'Both / JTAG'],
    rows,
  )
}

function fillOneSlot(): void {
  const rows = [400, 500, 600, 700, 750].map((luts) => {
    const periods = [1, 2, 3].flatMap((seed) => {
      const netlist = withSocket(syntheticNetlist(luts, 32, seed), 'synthetic', socket)
      try {
        const shape = { columns: 'LL', rows: 1 }
        return implementModule(chipDatabase(), netlist, { socket, shape, seed }).timing.clocks[0]!.minPeriodNs
      } catch (error) {
        if (!isTooTight(error)) throw error
        return []
      }
    })
    return [luts, `${periods.length} of 3`, periods.length > 0 ? Math.max(...periods) : '']
  })
  printTable('One slot of 800 LUTs', ['LUTs', 'Routed', 'Worst period, ns'], rows)
}

function delayAgainstSlots(tiny: Module): void {
  const rows = [2, 4, 8, 12, 16, 24].map((maxSlots) => {
    const area = chooseArea(parsePart('xc7z020').device, { maxSlots })
    const { design } = buildStatic('xc7z020', area, socket)
    const crossings = smallestShapes(area, tiny).map(
      (shape) => timeModule(design, templateOf(tiny, shape), positionsOf(area, shape)).minPeriodNs,
    )
    return [maxSlots, design.timing.clocks[0]!.minPeriodNs, Math.max(...crossings)]
  })
  printTable(
    'Periods on an xc7z020',
    ['Slots', 'Static design, ns', 'With the module tiny at its worst position, ns'],
    rows,
  )
}

const modules = await buildModules()
await timeRelocation(modules)
fillOneSlot()
delayAgainstSlots(modules[0]!)
const rows = []
for (const part of Object.keys(TARGETS) as (keyof typeof TARGETS)[])
  rows.push(await tryEveryPosition(part, modules))
printTable(
  'Every position',
  ['Part', 'Slots', 'Static design, s', 'Templates', 'Positions', 'Faults in audits', 'Wrong outputs'],
  rows,
)
