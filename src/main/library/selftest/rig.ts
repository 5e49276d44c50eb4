// The steps that the checks are made of. The run-time manager is not used: it captures the chip before each restore, and
// stops the clock, so that a false belief does less harm. Here that would hide it.
import { restoreContext, saveContext } from '#board/context/transfer.ts'
import { readStatus } from '#board/exchange.ts'
import { loadBitstream } from '#board/load.ts'
import type { ConfigurationPort } from '#board/port.ts'
import { findControl, type SystemControl } from '#board/system/control.ts'
import { encodePartial, type Bitstream } from '#engines/xc7/bitstream'
import type { Snapshot } from '#engines/xc7/context'
import { frameView, layeredView, type FrameView } from '#engines/xc7/device'
import { findOwnFaults } from '#io/bitstream-audit.ts'
import { AddressBook } from '#runtime/addresses.ts'
import { BusDriver, type Word } from '#runtime/bus-driver.ts'
import { initialState } from '#runtime/partitions.ts'
import type { ModuleImage, Place } from '#runtime/plan.ts'
import { summariseFaults } from '#shared/bitstream/audit-wording.ts'
import { InputError } from '#shared/problems.ts'
import type { TestDesign, TestModule } from './design.ts'
import { EvidenceLog } from './evidence.ts'

const RESET_CYCLES = 16

/** It says nothing of the board, so it must not be blamed on a belief. */
export class AuditRefusal extends InputError {}

/** A module in a place. Every place is one slot. */
export interface Unit {
  module: TestModule
  place: number
}

export class Rig {
  readonly port: ConfigurationPort
  readonly design: TestDesign
  /** That of the check in progress. */
  evidence = new EvidenceLog()
  /** These three go by the slot's number. */
  readonly #held = new Map<number, FrameView>()
  readonly #connected = new Map<number, Unit>()
  readonly #addresses: AddressBook<number>
  #bus: BusDriver | undefined
  #isStaticAudited = false

  constructor(port: ConfigurationPort, design: TestDesign) {
    this.port = port
    this.design = design
    this.#addresses = new AddressBook(design.native.system.bus)
  }

  get control(): SystemControl {
    return this.#bus!.control
  }

  /** It empties every slot, and leaves the clock running. */
  async loadStatic(): Promise<void> {
    const { file, bitstream } = this.design.backEnd.staticDesign!
    const faults = this.#isStaticAudited ? [] : findOwnFaults(bitstream)!
    if (faults.length > 0) throw new AuditRefusal(`An audit of ${file} finds ${summariseFaults(faults)}.`)
    this.#isStaticAudited = true
    for (const slot of this.#held.keys()) this.#addresses.release(slot)
    this.#held.clear()
    this.#connected.clear()
    await this.#send(bitstream, file)
  }

  async findBus(): Promise<void> {
    const control = await findControl(this.port)
    if (!control)
      throw new InputError(
        `The bridge does not answer. Check that the board's oscillator runs, and is on the pin ${this.design.board.clock.pin}.`,
      )
    this.#bus = new BusDriver(control, this.design.native.system.bus)
  }

  imageOf({ module, place }: Unit): ModuleImage {
    return this.design.backEnd.imageFor(module, place)!
  }

  /** With `reset` false only the frames are written: no control frames, and no GRESTORE. The unit is left isolated. */
  async load(unit: Unit, reset = true): Promise<void> {
    const { bitstream, file } = this.imageOf(unit)
    await this.#isolate(unit)
    this.#audit(unit, bitstream.view, file)
    if (reset) await this.#send(bitstream, file)
    else await this.#send(encodePartial(bitstream.view, { reset: false }), `the frames of ${file}`)
  }

  /** Loads, resets and connects a unit, unless an earlier check has. The clock is stopped from then on. */
  async start(unit: Unit): Promise<void> {
    await this.control.setClock(false)
    const present = this.#connected.get(this.#placeOf(unit).slot)
    if (present?.module === unit.module && present.place === unit.place) return
    await this.load(unit)
    await this.control.step(RESET_CYCLES)
    await this.#connect(unit)
  }

  async #isolate(unit: Unit): Promise<void> {
    const { slot, socket } = this.#placeOf(unit)
    const present = this.#connected.get(slot)
    if (present) await this.#bus!.isolate(this.#addresses.commands(slot, present.module, socket, 'isolate')!)
    this.#connected.delete(slot)
    this.#addresses.release(slot)
  }

  /** Each word is a byte offset and a value. */
  async write(unit: Unit, what: string, words: [number, number][]): Promise<void> {
    this.evidence.wrote(
      what,
      words.map(([, value]) => value),
    )
    const transfers = words.map(([address, value]) => ({ address, value }))
    await this.#bus!.access(transfers, this.#windowOf(unit))
  }

  read(unit: Unit, offsets: number[]): Promise<Word[]> {
    const transfers = offsets.map((address) => ({ address }))
    return this.#bus!.access(transfers, this.#windowOf(unit))
  }

  async expect(unit: Unit, what: string, words: [number, number][]): Promise<void> {
    const offsets = words.map(([offset]) => offset)
    const values = words.map(([, value]) => value)
    this.evidence.expect(what, await this.read(unit, offsets), values)
  }

  initialState(unit: Unit): Snapshot {
    return initialState(this.imageOf(unit), this.#placeOf(unit).region)
  }

  async save(unit: Unit): Promise<Snapshot> {
    const module = this.initialState(unit)
    const request = { device: this.design.device, region: module.region, module }
    return (await saveContext(this.port, request, { stop: false })).snapshot
  }

  /** The unit must be loaded and isolated, and the clock stopped. */
  async writeState(unit: Unit, snapshot: Snapshot): Promise<void> {
    const name = `the state of ${this.imageOf(unit).file}`
    this.#audit(unit, frameView(snapshot.frames), name)
    await restoreContext(this.port, snapshot, name, { resident: true, stop: false })
    this.evidence.loaded(name, await readStatus(this.port))
  }

  /** The unit must be loaded, and the clock stopped. It is connected afterwards. */
  async restore(unit: Unit, snapshot: Snapshot): Promise<void> {
    await this.#isolate(unit)
    await this.#bus!.keepState(this.#placeOf(unit).socket)
    await this.writeState(unit, snapshot)
    await this.#connect(unit)
  }

  #placeOf({ place }: Unit): Place {
    return this.design.backEnd.partitions[place]!
  }

  #windowOf(unit: Unit): { select: number; owner: string } {
    return { select: this.#addresses.selectValueOf(this.#placeOf(unit).slot)!, owner: unit.module }
  }

  async #connect(unit: Unit): Promise<void> {
    const { slot, socket } = this.#placeOf(unit)
    this.#addresses.claim(slot, unit.module)
    await this.#bus!.connect(this.#addresses.commands(slot, unit.module, socket, 'connect')!, socket)
    this.#connected.set(slot, unit)
  }

  /** The whole chip must audit clean with these frames in the unit's slot. They then count as being there. */
  #audit(unit: Unit, frames: FrameView, name: string): void {
    const { slot } = this.#placeOf(unit)
    const others = [...this.#held].flatMap(([other, view]) => (other === slot ? [] : view))
    const [fault] = this.design.backEnd.findFaults!(layeredView(frames, ...others))
    if (fault) throw new AuditRefusal(`An audit finds that ${name} ${fault}`)
    this.#held.set(slot, frames)
  }

  /** No signal is passed on, so that a cancel never leaves half of a load. */
  async #send(bitstream: Bitstream, name: string): Promise<void> {
    await loadBitstream(this.port, bitstream, name)
    this.evidence.loaded(name, await readStatus(this.port))
  }
}
