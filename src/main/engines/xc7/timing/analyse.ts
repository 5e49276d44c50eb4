// Static timing of a configuration: setup and hold, for the paths within each clock.
import { groupBy } from '#engines/base/collections'
import type { Extraction } from '#engines/xc7/extract'
import type { ClockTiming, PathStep, TimingReport } from '#shared/bitstream/timing.ts'
import type { CellPin } from './cell-paths.ts'
import { DATA_PATH, HOLD, SETUP, type Check } from './checks.ts'
import { buildGraph, type Capture, type FalsePaths, type Launch } from './graph.ts'
import type { PlacedCell } from './placed-cells.ts'
import { PathSearch, type Path } from './search.ts'

export interface TimingOptions {
  /** In nanoseconds, by the clock's name. */
  periods?: Map<string, number>
  /** By the names of the cells. */
  falsePaths?: FalsePaths<string>
  nameOf?: (cell: string) => string
}

/** The worst path from one edge of a clock to one edge. */
interface Finding extends Path {
  capture: Capture
  cost: number
  isBetweenEdges: boolean
}

const toPicosecond = (nanoseconds: number): number => Math.round(nanoseconds * 1000) / 1000 + 0

const worstBy = (findings: Finding[], cost: (finding: Finding) => number): Finding =>
  findings.reduce((worst, each) => (cost(each) > cost(worst) ? each : worst))

function listSteps(finding: Finding, corner: 'slow' | 'fast', nameOf: (cell: string) => string): PathStep[] {
  const { launch, arcs, capture } = finding
  const steps: PathStep[] = []
  const pinName = ({ cell }: PlacedCell, { port, bit }: CellPin): string =>
    cell.connections[port]!.length > 1 ? `${port}[${bit}]` : port
  const addCell = (placed: PlacedCell, pin: CellPin, delay: number): void =>
    void steps.push({
      kind: 'cell',
      name: nameOf(placed.name),
      type: placed.cell.type,
      pin: pinName(placed, pin),
      delayNs: toPicosecond(delay),
    })
  function addNet(delay: number): void {
    const { name, pin } = steps.at(-1) as PathStep & { kind: 'cell' }
    steps.push({ kind: 'net', name: `${name}/${pin}`, delayNs: toPicosecond(delay) })
  }

  addCell(launch.cell, launch.output, launch.delay[corner])
  for (const { cell, input, output, delay } of arcs) {
    addNet(input.route[corner])
    addCell(cell, output, input.outputMux[corner] + delay[corner])
  }
  addNet(capture.input.route[corner])
  addCell(capture.cell, capture.pin, 0)
  return steps
}

/** `extraction` must have been updated. A clock with no path from one of its registers to another is left out. */
export function analyseTiming(extraction: Extraction, options: TimingOptions = {}): TimingReport {
  const { periods, nameOf = (cell: string) => cell } = options
  const graph = buildGraph(extraction, options.falsePaths)
  const search = new PathSearch(graph)
  const arcCosts = new Map(
    [DATA_PATH, SETUP, HOLD].map((check) => [check, new Float64Array(graph.arcs.map(check.arc))]),
  )

  function findWorst(check: Check, launches: Launch[], captures: Capture[]): Finding[] {
    const findings: Finding[] = []
    for (const [falling, starts] of groupBy(launches, ({ clock }) => clock.falling)) {
      search.run(starts, check.launch, arcCosts.get(check)!)
      for (const isBetweenEdges of [false, true]) {
        let worst: { capture: Capture; cost: number; entry: number } | undefined
        for (const capture of captures) {
          if ((capture.clock.falling !== falling) !== isBetweenEdges) continue
          const { cost, entry } = search.worstAt(
            capture.input.net,
            capture.clock.branch,
            check.betweenBranches,
          )
          const total = cost + check.capture(capture)
          if (total > (worst?.cost ?? -Infinity)) worst = { capture, cost: total, entry }
        }
        if (worst) findings.push({ ...search.pathTo(worst.entry), ...worst, isBetweenEdges })
      }
    }
    return findings
  }

  function timeClock(name: string, launches: Launch[], captures: Capture[]): ClockTiming | undefined {
    const paths = findWorst(DATA_PATH, launches, captures)
    if (paths.length === 0) return undefined
    const longest = worstBy(paths, ({ cost }) => cost)

    const share = ({ isBetweenEdges }: Finding): number => (isBetweenEdges ? 0.5 : 1)
    const setups = findWorst(SETUP, launches, captures)
    const limiting = worstBy(setups, (each) => each.cost / share(each))
    const minPeriod = Math.max(0, limiting.cost / share(limiting))
    const period = periods?.get(name)

    const holdSlack = (each: Finding): number => (1 - share(each)) * (period ?? minPeriod) - each.cost
    const quickest = worstBy(findWorst(HOLD, launches, captures), (each) => -holdSlack(each))
    return {
      name,
      longestPathNs: toPicosecond(longest.cost),
      minPeriodNs: toPicosecond(minPeriod),
      ...(period !== undefined && {
        periodNs: period,
        worstSetupSlackNs: toPicosecond(Math.min(...setups.map((each) => period * share(each) - each.cost))),
      }),
      worstHoldSlackNs: toPicosecond(holdSlack(quickest)),
      path: listSteps(longest, 'slow', nameOf),
      setupPath: listSteps(limiting, 'slow', nameOf),
      holdPath: listSteps(quickest, 'fast', nameOf),
    }
  }

  const capturesByClock = groupBy(graph.captures, ({ clock }) => clock.name)
  const clocks = [...groupBy(graph.launches, ({ clock }) => clock.name)]
    .flatMap(([name, launches]) => timeClock(name, launches, capturesByClock.get(name) ?? []) ?? [])
    .sort((a, b) => b.longestPathNs - a.longestPathNs)
  return {
    longestPathNs: clocks[0]?.longestPathNs ?? 0,
    clocks,
    loops: [...new Set(graph.cutArcs.map(({ cell }) => nameOf(cell.name)))],
  }
}
