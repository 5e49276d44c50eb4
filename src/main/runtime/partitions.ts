// What the board's partitions hold, and the loads, saves and restores that change it.
import { createHash } from 'node:crypto'
import {
  canonicalFrameBytes,
  columnsIn,
  differingAddresses,
  emptyFrames,
  frameView,
  layeredView,
  putFrame,
  type FrameView,
  type Frames,
} from '#engines/xc7/device'
import { cutFrames, relocateBitstream, shiftBetween } from '#engines/xc7/bitstream'
import { captureLimits, moveSnapshot, withCopiesSelected, type Snapshot } from '#engines/xc7/context'
import { hex, plural } from '#engines/base/text'
import type { RunResult } from '#shared/api/run.ts'
import { regionsOverlap, sameRegion, type Region } from '#shared/geometry.ts'
import type { Job } from '#shared/job.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import { loadBitstream } from '#board/load.ts'
import { isClockHeld, withClockStopped } from '#board/clock.ts'
import { captureAll, restoreContext, saveContext } from '#board/context/transfer.ts'
import type { ConfigurationPort } from '#board/port.ts'
import { readBack } from '#board/readback.ts'
import { verifyFrames } from '#board/verify.ts'
import type { Loadable, ModuleImage, Implementation } from './plan.ts'

const WORD_BYTES = 4

const mismatch = (frames: number, first: string): InputError =>
  new InputError(`Readback differs from what was loaded in ${plural(frames, 'frame')}, first at ${first}.`)

/** A module as it is just after a load into `target`. */
export function initialState(
  { module, bitstream, region, registers }: ModuleImage,
  target: Region,
): Snapshot {
  const built = { module, region, registers, frames: cutFrames(bitstream.view, region) }
  return moveSnapshot(built, shiftBetween(region, target))
}

export class Partitions {
  /** By partition. */
  readonly residents: (ModuleImage | undefined)[]
  readonly #port: ConfigurationPort
  readonly #implementation: Implementation
  readonly #job: Job
  readonly #expected: Frames
  /** By partition. */
  readonly #initials: Map<ModuleImage, Snapshot>[]
  /** Those that no load has touched since the static design's. */
  readonly #untouched: Set<number>
  /** Those whose frames are on the board, whole or after a failed load in part. */
  readonly #filled = new Set<number>()
  /** Every frame that a partial has written since the static design's. */
  readonly #overlay: Frames
  readonly #warned = new Set<string>()

  constructor(port: ConfigurationPort, implementation: Implementation, job: Job) {
    this.residents = implementation.partitions.map(() => undefined)
    this.#initials = implementation.partitions.map(() => new Map())
    this.#untouched = new Set(implementation.partitions.keys())
    this.#port = port
    this.#implementation = implementation
    this.#job = job
    this.#expected = emptyFrames(implementation.device)
    this.#overlay = emptyFrames(implementation.device)
  }

  async loadStatic(): Promise<void> {
    const { staticDesign } = this.#implementation
    if (staticDesign) await this.#load(staticDesign, `Loading ${staticDesign.file}`)
  }

  /** A resident module is not loaded again. If state matters, the last task's is replaced with the initial one. */
  async start(
    partition: number,
    image: ModuleImage,
  ): Promise<{ outcome: 'loaded' | 'resident'; bytes: number }> {
    if (this.residents[partition] !== image)
      return { outcome: 'loaded', bytes: await this.#enter(partition, image) }
    const bytes = this.#implementation.managed
      ? await this.#writeState(this.#initial(partition), image.file, false)
      : 0
    return { outcome: 'resident', bytes }
  }

  async save(partition: number): Promise<{ snapshot: Snapshot; bytes: number }> {
    const { device, method } = this.#implementation
    const module = this.#initial(partition)
    const request = { device, region: module.region, module }
    const { snapshot, words } = await saveContext(this.#port, request, { method, signal: this.#job.signal })
    return { snapshot: withCopiesSelected(snapshot), bytes: WORD_BYTES * words }
  }

  /** The module's own partial goes first, because Vivado's are built to replace another module safely. */
  async restore(
    partition: number,
    saved: { partition: number; image: ModuleImage; snapshot: Snapshot },
  ): Promise<number> {
    const { partitions, moveState, imageFor, limitsOf } = this.#implementation
    const { snapshot } = saved
    const image = moveState ? imageFor(saved.image.module, partition)! : saved.image
    const moved =
      moveState?.(image.module, snapshot, partition, saved.partition) ??
      moveSnapshot(snapshot, shiftBetween(snapshot.region, partitions[partition]!.region))
    if (!this.#warned.has(image.module)) {
      this.#warned.add(image.module)
      for (const limit of limitsOf?.(image.module) ?? captureLimits(moved))
        this.#job.warn(warningAt(image.at, `${image.module} ${limit}`))
    }
    return withClockStopped(this.#port, async () => {
      const loaded = this.residents[partition] === image ? 0 : await this.#enter(partition, image)
      return loaded + (await this.#writeState(moved, `the state of ${image.module}`, true))
    })
  }

  /** To be called before a region is written. */
  forget(region: Region): void {
    this.#implementation.partitions.forEach((other, index) => {
      if (!regionsOverlap(other.region, region)) return
      this.residents[index] = undefined
      this.#untouched.delete(index)
    })
  }

  /** Throws unless the board holds what was loaded, apart from the cells that running logic or a capture changes. */
  async verify(logicRan: boolean): Promise<Pick<RunResult, 'verified' | 'framesSha256'>> {
    const { staticDesign, device, managed } = this.#implementation
    if (!staticDesign) return { verified: false }
    this.#job.progress('Reading the frames back')
    const watcher = { signal: this.#job.signal }
    const isSeriesOfLoads = !managed && this.#port.virtual
    if (isSeriesOfLoads && !logicRan) {
      const wrong = differingAddresses(this.#expected, await readBack(this.#port, device, undefined, watcher))
      if (wrong.length > 0) throw mismatch(wrong.length, hex(wrong[0]!))
    } else {
      const { differingFrames, addresses } = await verifyFrames(
        this.#port,
        frameView(this.#expected),
        watcher,
      )
      if (differingFrames > 0) throw mismatch(differingFrames, addresses[0]!)
    }
    if (!isSeriesOfLoads) return { verified: true }
    return {
      verified: true,
      framesSha256: createHash('sha256').update(canonicalFrameBytes(this.#expected)).digest('hex'),
    }
  }

  #initial(partition: number): Snapshot {
    const image = this.residents[partition]!
    const known = this.#initials[partition]!
    if (!known.has(image))
      known.set(image, initialState(image, this.#implementation.partitions[partition]!.region))
    return known.get(image)!
  }

  async #writeState(snapshot: Snapshot, name: string, stop: boolean): Promise<number> {
    this.#audit(frameView(snapshot.frames), name)
    await this.#guardOthers()
    const { words } = await restoreContext(this.#port, snapshot, name, {
      method: this.#implementation.method,
      resident: true,
      stop,
    })
    this.#note(frameView(snapshot.frames))
    return WORD_BYTES * words
  }

  /**
   * A partial's control frames are believed to keep its GRESTORE from the other columns. Should they not, a capture
   * just before, with the clock stopped, makes that restore change nothing there.
   */
  async #guardOthers(): Promise<void> {
    if (this.#implementation.system && isClockHeld(this.#port)) await captureAll(this.#port)
  }

  async #enter(partition: number, image: ModuleImage): Promise<number> {
    const { partitions, shortened } = this.#implementation
    const { name, region } = partitions[partition]!
    const shift = shiftBetween(image.region, region)
    const isMoved = shift.dx !== 0 || shift.dy !== 0
    const bitstream = isMoved ? relocateBitstream(image.bitstream, shift) : image.bitstream
    const held = this.#untouched.has(partition) ? 'static' : this.residents[partition]
    const isHeldInPlace = held === 'static' || (held && sameRegion(held.region, region))
    const sent = isMoved ? undefined : await shortened?.(image, isHeldInPlace ? held : undefined)
    const emptied = await this.#emptyOverlapped(partition)
    this.#audit(bitstream.view, image.file)
    this.forget(region)
    this.#filled.add(partition)
    await this.#guardOthers()
    const bytes = await this.#load(
      { file: image.file, bitstream },
      `Loading ${image.module} into ${name}`,
      sent,
    )
    this.residents[partition] = image
    return emptied + bytes
  }

  /** What a load would leave of a wider module has routes that nothing drives, so that module is taken out first. */
  async #emptyOverlapped(partition: number): Promise<number> {
    const { device, partitions, emptying } = this.#implementation
    const covered = new Set(columnsIn(device, partitions[partition]!.region))
    let bytes = 0
    for (const other of this.#filled) {
      const { region, name } = partitions[other]!
      const columns = columnsIn(device, region)
      if (!columns.some((column) => covered.has(column))) continue
      if (emptying && !columns.every((column) => covered.has(column))) {
        const empty = { file: `the empty ${name}`, bitstream: emptying(region) }
        this.#audit(empty.bitstream.view, empty.file)
        this.forget(region)
        await this.#guardOthers()
        bytes += await this.#load(empty, `Emptying ${name}`)
      }
      this.#filled.delete(other)
    }
    return bytes
  }

  /** No frames of Refab's own making reach silicon unless the whole chip, with them in it, audits clean. */
  #audit(frames: FrameView, name: string): void {
    const { findFaults } = this.#implementation
    const [fault] = (!this.#port.virtual && findFaults?.(layeredView(frameView(this.#overlay), frames))) || []
    if (fault)
      throw new InputError(
        `${name} ${fault} It was not loaded, and the board is as it was. This is a fault in Refab.`,
      )
  }

  /** `sent` has the effect of the file's own stream. */
  async #load({ bitstream, file }: Loadable, message: string, sent = bitstream): Promise<number> {
    const { signal, progress } = this.#job
    progress(message)
    await loadBitstream(this.#port, sent, file, {
      signal,
      progress: (_, fraction) => progress(message, fraction),
    })
    this.#note(bitstream.view, bitstream.kind === 'partial')
    return sent.container.words.byteLength
  }

  #note(written: FrameView, isPartial = true): void {
    for (const frameIndex of this.#expected.written.keys()) {
      const frame = written.at(frameIndex)
      if (frame) putFrame(this.#expected, frameIndex, frame)
      if (frame && isPartial) putFrame(this.#overlay, frameIndex, frame)
    }
  }
}
