// A virtual board with the static design of slot-designs.ts. It runs what it extracts from the frames that it is sent.
import { restoreContext, saveContext } from '#board/context/transfer.ts'
import { loadBitstream } from '#board/load.ts'
import type { ConfigurationPort } from '#board/port.ts'
import { VirtualBoard } from '#board/virtual/board.ts'
import { virtualPort } from '#board/virtual/port.ts'
import { encodeFull, encodePartial } from '#engines/xc7/bitstream'
import { findPackagePads } from '#engines/xc7/chipdb'
import type { Snapshot } from '#engines/xc7/context'
import { copyFrames, overlayFrames, type Frames } from '#engines/xc7/device'
import { auditFrames } from '#engines/xc7/extract'
import { emptySlots, relocate, type SlotPosition, type Template } from '#engines/xc7/slots'
import type { Fault } from '#shared/bitstream/audit.ts'
import { chipDatabase } from './chip-database.ts'
import { INPUT_BITS, type buildStatic } from './slot-designs.ts'

type System = ReturnType<typeof buildStatic>

/** The static design's registers between a pad and a socket, at the most. */
const PIPELINE = 4

export class SlotBoard {
  readonly port: ConfigurationPort
  /** What is loaded. */
  residents: SlotPosition[] = []
  readonly #system: System
  readonly #board: VirtualBoard
  /** All that has been written. */
  readonly #frames: Frames
  readonly #pads: { data: string[]; clockEnable: string; slots: string[]; out: string[] }

  constructor(system: System) {
    const { device, map, packageName, pins, base } = system
    const pads = findPackagePads(chipDatabase(), device, packageName)!
    const inputs = pins.in.slice(INPUT_BITS.unregistered).map((pin) => pads.get(pin)!)
    this.#system = system
    this.#board = new VirtualBoard(device, () => map)
    this.#frames = copyFrames(base)
    this.port = virtualPort(device, this.#board)
    this.#pads = {
      data: inputs.splice(0, INPUT_BITS.data),
      clockEnable: inputs.shift()!,
      slots: inputs,
      out: pins.out.slice(0, 32).map((pin) => pads.get(pin)!),
    }
    for (const pin of pins.in) this.#board.drivePad(pads.get(pin)!, 0)
  }

  async start(): Promise<void> {
    await loadBitstream(this.port, encodeFull(this.#system.base), 'static')
  }

  /** One partial loads the module, and empties what it leaves of the modules that it overlaps. */
  async load(template: Template, position: SlotPosition): Promise<void> {
    const frames = emptySlots(this.#system.base, this.#displace(position))
    overlayFrames(frames, relocate(this.#system.base, template, position))
    await this.write(frames)
  }

  async write(frames: Frames): Promise<void> {
    overlayFrames(this.#frames, frames)
    await loadBitstream(this.port, encodePartial(frames, { reset: true }), 'partial')
  }

  async save(template: Template, position: SlotPosition): Promise<Snapshot> {
    const { device, base } = this.#system
    const { region } = position
    const module = { region, frames: relocate(base, template, position), registers: template.registers }
    return (await saveContext(this.port, { device, region, module }, { stop: false })).snapshot
  }

  async restore(snapshot: Snapshot, position: SlotPosition): Promise<void> {
    const overlapped = this.#displace(position)
    if (overlapped.length > 0) await this.write(emptySlots(this.#system.base, overlapped))
    overlayFrames(this.#frames, snapshot.frames)
    await restoreContext(this.port, snapshot, 'snapshot', { stop: false })
  }

  audit(): Fault[] {
    return auditFrames(this.#system.map, this.#frames.words).faults
  }

  /** Fills the static design's registers with zeros, as they are at the start. It clocks the modules too. */
  flush(): void {
    for (let cycle = 0; cycle < PIPELINE; cycle++) this.clock(0)
  }

  /** Gives every module one clock. */
  clock(data: number): void {
    const board = this.#board
    this.#pads.data.forEach((pad, bit) => board.drivePad(pad, (data >> bit) & 1 ? 1 : 0))
    board.drivePad(this.#pads.clockEnable, 1)
    board.run(1)
    board.drivePad(this.#pads.clockEnable, 0)
  }

  /** A slot's `dat_o`, in binary. */
  read(socket: number): string {
    const board = this.#board
    board.drivePad(this.#pads.slots[socket]!, 1)
    board.run(PIPELINE)
    const levels = this.#pads.out.map((pad) => board.padLevel(pad))
    board.drivePad(this.#pads.slots[socket]!, 0)
    return levels.reverse().join('')
  }

  /** Gives the regions of the modules that must go. */
  #displace(position: SlotPosition): SlotPosition['region'] {
    const overlapped = this.residents.filter(({ slots }) =>
      slots.some((slot) => position.slots.includes(slot)),
    )
    this.residents = [...this.residents.filter((each) => !overlapped.includes(each)), position]
    return overlapped.flatMap(({ region }) => region)
  }
}
