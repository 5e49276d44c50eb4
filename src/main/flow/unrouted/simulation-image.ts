// Bitstreams that only the virtual board can run.
import {
  SIMULATION_MARK,
  encodeFull,
  encodePartial,
  refreshEcc,
  writeLogicLocations,
  type BitHeader,
  type Bitstream,
} from '#engines/xc7/bitstream'
import { registersIn, type NamedRegister } from '#engines/xc7/context'
import { FRAME_WORDS, emptyFrames, putFrame, type Device, type Frames } from '#engines/xc7/device'
import { flipFlopLocations, memoryLocations, siteFrames, type ImageContents } from '#engines/xc7/unrouted'
import type { Region } from '#shared/geometry.ts'
import { writeWiring } from '#board/virtual/wiring-frames.ts'

export interface SimulationImage {
  bitstream: Bitstream
  registers: NamedRegister[]
  /** The text of its .ll file. */
  logicLocations(): string
}

/** With no date, so that equal modules give equal files. */
const headerFor = ({ part }: Device): BitHeader => ({ design: 'refab_simulation', part, date: '', time: '' })

/** Throws an InputError whose message completes "It cannot be simulated, because …". */
export function simulationImage(device: Device, region: Region, circuit: ImageContents): SimulationImage {
  const { frames, sites } = siteFrames(device, region, circuit)
  writeWiring(frames, region, circuit.wiring)
  refreshEcc(frames)
  const flipFlops = flipFlopLocations(device, circuit, sites)
  return {
    bitstream: encodePartial(frames, { header: headerFor(device), reset: region, compress: true }),
    registers: registersIn(device, region, flipFlops),
    logicLocations: () =>
      writeLogicLocations(device, [...flipFlops, ...memoryLocations(device, circuit, sites)]),
  }
}

/** A full bitstream that holds nothing but the mark, since a board takes partials only once it is configured. */
export function simulatedStaticDesign(device: Device): Bitstream {
  const frames = emptyFrames(device)
  const marked = new Uint32Array(FRAME_WORDS)
  marked.set(SIMULATION_MARK)
  putFrame(frames, 0, marked)
  return fullSimulationImage(frames)
}

export function fullSimulationImage(frames: Frames): Bitstream {
  refreshEcc(frames)
  return encodeFull(frames, { header: headerFor(frames.device), compress: true })
}
