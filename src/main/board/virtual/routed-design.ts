// A routed bitstream at work: its extracted cells, and what a board puts around them.
import type { Bit, Cell, NetlistPort } from '#engines/netlist/core'
import { hasMarkAt } from '#engines/xc7/bitstream'
import { BLOCK_LOGIC, FRAME_WORDS, dataRuns, type Device } from '#engines/xc7/device'
import { Extraction, INTERNAL_OSCILLATOR, findUnmodelled, usedPorts } from '#engines/xc7/extract'
import { firstFrame, type ChipMap } from '#engines/xc7/features'
import type { Unmodelled } from '#shared/bitstream/audit.ts'
import type { Column } from '#shared/device/die.ts'
import type { OutsideLevels } from './pads.ts'
import { Processor } from './processor/processor.ts'
import { RunningDesign } from './running-design.ts'
import type { ImageHost } from './running-images.ts'

/** The columns of a simulation image hold no routing, and count as blank here. */
export const holdsImage = ({ device, words }: Pick<ImageHost, 'device' | 'words'>, column: Column): boolean =>
  hasMarkAt(words, firstFrame(device, column, BLOCK_LOGIC) * FRAME_WORDS)

export const hasRoutedFrames = (memory: Pick<ImageHost, 'device' | 'words'>, columns: Set<Column>): boolean =>
  dataRuns(memory.device, [...columns]).some(
    ({ column, frameIndex, count }) =>
      !holdsImage(memory, column) &&
      memory.words.subarray(frameIndex * FRAME_WORDS, (frameIndex + count) * FRAME_WORDS).some(Boolean),
  )

export const columnsOfFrames = ({ frameMap }: Device, frames: Iterable<number>): Set<Column> =>
  new Set(Array.from(frames, (frameIndex) => frameMap.runAt(frameIndex)!.column))

/** The output of a global buffer that logic enables. */
function gatedOutput({ type, connections }: Cell): Bit | undefined {
  const isGated = ['CE0', 'CE1'].some((pin) => typeof connections[pin]?.[0] === 'number')
  return type === 'BUFGCTRL' && isGated ? connections.O![0] : undefined
}

export class RoutedDesign extends RunningDesign {
  /** The frames that the logic was extracted from. A capture or a running memory does not change them. */
  readonly loaded: Uint32Array
  readonly #host: ImageHost
  readonly #extraction: Extraction
  #isFirst = true

  constructor(host: ImageHost, map: ChipMap, outside: OutsideLevels, processor: Processor | undefined) {
    super(host.simulator, outside, processor)
    this.#host = host
    this.loaded = new Uint32Array(host.words.length)
    this.#extraction = new Extraction(map, this.loaded, host.nets)
  }

  /** Extracts the written columns again. The rest of the device keeps its cells and their state. */
  update(written: ReadonlySet<Column>, writtenFrames: ReadonlySet<number>, started: boolean): void {
    const { device, words, cells } = this.#host
    const columns = this.#isFirst ? device.rows.flat() : [...written]
    for (const { column, frameIndex, count } of dataRuns(device, columns)) {
      const [start, end] = [frameIndex * FRAME_WORDS, (frameIndex + count) * FRAME_WORDS]
      if (holdsImage(this.#host, column)) this.loaded.fill(0, start, end)
      else this.loaded.set(words.subarray(start, end), start)
    }
    const changes = this.#extraction.update(this.#isFirst ? undefined : columns)
    const { map } = this.#extraction.configuration
    const placed = changes.map(({ tile, before, after }) => ({
      column: map.columnAt(tile.x, tile.y),
      before,
      after,
    }))
    cells.replace(placed, writtenFrames, started)

    for (const { tile, before, after } of changes) {
      this.clockTree.count(before?.cells.values() ?? [], -1)
      this.clockTree.count(after?.cells.values() ?? [], 1)
      this.pads.replace(before?.pads ?? [], after?.pads ?? [])
      for (const name of before?.ports.keys() ?? []) this.ports.delete(name)
      for (const [name, port] of after?.ports ?? []) this.ports.set(name, port)
      if (tile.tileClass.name === 'PS') this.processor!.connect(this.ports)
      for (const cell of after?.cells.values() ?? []) this.gatedClock ??= gatedOutput(cell)
      if (tile.tileClass.name === 'CFG') this.boundaryScan.connect()
    }
    this.#isFirst = false
    this.connectOscillators()
  }

  signals(): Record<string, Map<string, Bit[]>> {
    return { blocks: new Map([...this.#blockPorts()].map(([name, { bits }]) => [name, bits])) }
  }

  /** The ports in use, other than pads. */
  #blockPorts(): Map<string, NetlistPort> {
    const pads = new Set(this.pads.inUse.map(({ name }) => name))
    return new Map([...usedPorts(this.#extraction)].filter(([name]) => !pads.has(name)))
  }

  unmodelled(): Unmodelled[] {
    const inputs = [...this.#blockPorts()].filter(([, { direction }]) => direction === 'input')
    const idle = inputs.filter(
      ([name]) => !/^BSCAN/.test(name) && name !== INTERNAL_OSCILLATOR && !Processor.drives(name),
    )
    return [
      ...findUnmodelled(this.#extraction),
      ...idle.map(([name]) => ({ site: 'PS7', what: `the output ${name}` })),
    ]
  }
}
