// From Verilog and its pins to a checked bitstream of a whole chip.
import type { Bit, Netlist } from '#engines/netlist/core'
import {
  encodeFull,
  formatOfName,
  refreshEcc,
  writeLogicLocations,
  type Bitstream,
} from '#engines/xc7/bitstream'
import { dataRuns, emptyFrames, type Device } from '#engines/xc7/device'
import type { Extraction } from '#engines/xc7/extract'
import { writeFasm } from '#engines/xc7/fasm'
import {
  layOut,
  locateMemories,
  locateRegisters,
  verify,
  type Layout,
  type LayoutOptions,
  type Stage,
} from '#engines/xc7/native'
import { CellError } from '#engines/xc7/pack'
import { PERIPHERAL_TYPES, planPeriphery, readPinConstraints } from '#engines/xc7/periphery'
import { writeBitstream } from '#io/bitstream-file.ts'
import { requireChipMap } from '#io/chip-database.ts'
import type { JobContext } from '#io/job-context.ts'
import { lookUpPart, lookUpPins } from '#io/parts.ts'
import { XDC_LIMIT } from '#project/floorplan-settings.ts'
import { IMPLEMENTED_MARK } from '#shared/bitstream/native.ts'
import type { ImplementRequest, Implemented } from '#shared/api/implement.ts'
import { InputError, isError, warningAt } from '#shared/problems.ts'
import type { ChipMap } from '#engines/xc7/features'
import { sourcePosition } from '../synthesis/cell-sources.ts'
import { synthesise } from '../synthesis/synthesis.ts'
import { gatherSources, type SourceFile } from '../synthesis/verilog-sources.ts'
import { judgeTiming, timeLayout } from './timing.ts'

/** For each step: what it is called, and the shares of the whole at which it starts and ends. */
const STEPS: Record<Stage | 'check', [message: string, from: number, to: number]> = {
  pack: ['Packing', 0, 0.08],
  place: ['Placing', 0.08, 0.5],
  route: ['Routing', 0.5, 0.8],
  encode: ['Encoding', 0.8, 0.85],
  check: ['Checking the bitstream', 0.85, 1],
}

/** Flip-flops, by any of the flattened names of the nets that they drive. No path from or to them is timed. */
export interface FalsePathPatterns {
  from: RegExp
  to: RegExp
}

const netsNamed = ({ netnames }: Netlist, pattern: RegExp): Set<Bit> =>
  new Set(Object.entries(netnames).flatMap(([name, { bits }]) => (pattern.test(name) ? bits : [])))

/** Tells of each step, and keeps the time that it takes. */
function followSteps({ signal, progress }: JobContext) {
  const seconds: Implemented['seconds'] = { synthesis: 0, pack: 0, place: 0, route: 0, encode: 0, check: 0 }
  let current: keyof typeof seconds = 'synthesis'
  let since = performance.now()
  let reached = 0
  function report(step: keyof typeof STEPS, fraction: number): void {
    const now = performance.now()
    seconds[current] += (now - since) / 1000
    ;[current, since] = [step, now]
    signal.throwIfAborted()
    const [message, from, to] = STEPS[step]
    // Mending hold goes back to routing, but the bar does not.
    reached = Math.max(reached, from + fraction * (to - from))
    progress(message, reached)
  }
  return { seconds, report }
}

function layOutWithPlaces(
  map: ChipMap,
  netlist: Netlist,
  options: LayoutOptions,
  sources: SourceFile[],
): Layout {
  try {
    return layOut(map, netlist, options)
  } catch (error) {
    if (!(error instanceof CellError)) throw error
    throw new InputError(error.message, sourcePosition(error.cell.attributes?.src, sources))
  }
}

/** With no date, so that equal designs give equal files. The stream is decoded again and compared with the frames. */
function toBitstream(device: Device, words: Uint32Array, design: string, packageName: string): Bitstream {
  const frames = emptyFrames(device)
  frames.words.set(words)
  for (const { frameIndex, count } of dataRuns(device)) frames.written.fill(1, frameIndex, frameIndex + count)
  refreshEcc(frames)
  return encodeFull(frames, {
    header: {
      design: `${design};${IMPLEMENTED_MARK}`,
      part: `${device.part.slice('xc'.length)}${packageName}`,
      date: '',
      time: '',
    },
  })
}

export async function implement(
  request: ImplementRequest,
  context: JobContext,
  falsePaths?: FalsePathPatterns,
): Promise<Implemented> {
  const { folder } = context
  const { xdc, output } = request
  const { seconds, report } = followSteps(context)
  const { device, packageName } = lookUpPart(request.device)
  const map = requireChipMap(device, 'Placing and routing')
  const pads = lookUpPins(device, packageName)
  formatOfName(output)
  const stem = output.replace(/\.\w+(\.gz)?$/i, '')
  const files = [output, `${stem}.fasm`, `${stem}.ll`]
  const constraints = await folder.readText(xdc, XDC_LIMIT)
  const sources = await gatherSources(
    folder,
    request.sources.map((path) => ({ path, at: {} })),
  )
  await folder.checkOutputs(...files)

  const netlist = await synthesise(sources, request.top, request.top ?? request.sources[0]!, context, {
    pads: true,
  })
  const { pins, periods, problems } = readPinConstraints(constraints, netlist, map, packageName!)
  const placedProblems = problems.map((problem) => ({ ...problem, file: xdc }))
  for (const problem of placedProblems) if (!isError(problem)) context.warn(problem)
  if (problems.some(isError)) throw new InputError(placedProblems.filter(isError))

  const options: LayoutOptions = {
    peripheralTypes: PERIPHERAL_TYPES,
    planPeriphery: (packed) => planPeriphery(map, packageName!, packed, pins),
    periods: new Map([...periods].map(([net, { nanoseconds }]) => [net, nanoseconds])),
    falsePaths: falsePaths && {
      from: netsNamed(netlist, falsePaths.from),
      to: netsNamed(netlist, falsePaths.to),
    },
    seed: request.seed ?? 1,
    progress: report,
  }
  const first = layOutWithPlaces(map, netlist, options, sources)
  for (const message of first.warnings) context.warn(warningAt({}, message))
  function check(layout: Layout): Extraction {
    report('check', 0)
    return verify(map, layout.words, layout)
  }
  const clockPads = [...pins].map(([net, { pin }]) => ({
    net,
    pad: pads.get(pin)!,
    period: periods.get(net)?.nanoseconds,
  }))
  const { layout, extraction, timing } = timeLayout(first, check, clockPads)
  judgeTiming(timing, { xdc, isAccepted: !!request.acceptTiming }, context)
  const bitstream = toBitstream(device, layout.words, netlist.top, packageName!)
  report('check', 1)

  await writeBitstream(folder, output, bitstream)
  await folder.save(files[1]!, writeFasm(map, layout.words).text)
  const locations = [...locateRegisters(layout, extraction), ...locateMemories(layout, extraction)]
  await folder.save(files[2]!, writeLogicLocations(device, locations))
  const slowest = Math.max(0, ...timing.clocks.map(({ minPeriodNs }) => minPeriodNs))
  return {
    part: device.part,
    top: netlist.top,
    files,
    resources: layout.resources,
    fmaxMHz: slowest > 0 ? Number((1000 / slowest).toFixed(1)) : null,
    timing,
    seconds,
  }
}
