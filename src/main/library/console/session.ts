// A console session: one open board, and the commands that act on it.
import type { Bench } from '#board/bench/bench.ts'
import type { Waveforms } from '#board/bench/waveforms.ts'
import type { ConfigurationPort } from '#board/port.ts'
import { hex, listOf } from '#engines/base/text'
import { isSimulationImage } from '#engines/xc7/bitstream'
import { findPackageName, writtenRegion, type Device } from '#engines/xc7/device'
import type { BitstreamFile } from '#io/bitstream-file.ts'
import { requireChipMap } from '#io/chip-database.ts'
import type { JobContext } from '#io/job-context.ts'
import type { Word } from '#runtime/bus-driver.ts'
import type { Address, ConsoleCommand } from '#runtime/console/commands.ts'
import { NamedInstances } from '#runtime/console/named-instances.ts'
import { restInputs } from '#runtime/task-runner.ts'
import { describeUnmodelled } from '#shared/bitstream/audit-wording.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import type { ConsoleResult } from '#shared/run/console.ts'
import { loadStack, readStack } from '../board/load-files.ts'
import { PinNames } from '../board/pin-names.ts'
import { complete } from './completion.ts'
import type { ConsoleProject } from './project.ts'

export interface ConsoleBoard {
  device: Device
  packageName: string | undefined
  port: ConfigurationPort
  /** Absent for a real board. */
  bench: Bench | undefined
  /** It outlasts the session. */
  lasts: boolean
  waveforms?: Waveforms
}

const describeAddress = ({ instance, offset }: Address): string =>
  `${instance === undefined ? '' : `${instance}+`}${typeof offset === 'number' ? hex(offset) : offset}`

export class ConsoleSession {
  readonly #board: ConsoleBoard
  readonly #context: JobContext
  #pins: PinNames
  #staticDesign: BitstreamFile | undefined
  /** Set for as long as the board holds the project's static design. */
  #named: NamedInstances | undefined
  #rebuild: (() => Promise<ConsoleProject>) | undefined
  /** What has been said of the running design, so that a partial repeats none of it. */
  readonly #said = new Set<string>()

  constructor(board: ConsoleBoard, context: JobContext) {
    this.#board = board
    this.#context = context
    this.#pins = new PinNames(board.device, board.packageName)
  }

  /** Loads a project's static design. On a virtual board its modules then get only the cycles that commands give. */
  async open(project: ConsoleProject, rebuild: () => Promise<ConsoleProject>): Promise<void> {
    const { implementation, staticDesign, modules, pins } = project
    this.#rebuild = rebuild
    const { port } = this.#board
    this.#pins = pins
    await restInputs(this.#board, implementation)
    await this.#load([staticDesign], false)
    const named = new NamedInstances(port, implementation, modules, this.#context)
    await named.instances.findBus()
    this.#named = named
    await named.instances.setStepped(named.instances.reachesBus && port.virtual)
    await this.#followDesign()
  }

  /** Leaves the clock running, and the modules with it. */
  async end(): Promise<void> {
    if (this.#board.lasts) await this.#named?.instances.setStepped(false)
  }

  /** `stop` ends a step early, and leaves the session fit to go on. */
  async execute(command: ConsoleCommand, stop?: AbortSignal): Promise<ConsoleResult> {
    const result = await this.#carryOut(command, stop)
    this.#board.waveforms?.sample()
    return { command: command.name, ...result }
  }

  complete(line: string): ReturnType<typeof complete> {
    return complete(line, { named: this.#named, pins: this.#pins.boardNames })
  }

  /** The instances, where the link reaches their bus. */
  get #onBus(): NamedInstances | undefined {
    return this.#named?.instances.reachesBus ? this.#named : undefined
  }

  async #load(stack: [BitstreamFile, ...BitstreamFile[]], force: boolean): Promise<void> {
    const { port, lasts, packageName } = this.#board
    const [first] = stack
    if (first.bitstream.kind === 'full') {
      await this.#named?.instances.setStepped(false)
      this.#named = undefined
    }
    for (const { file, bitstream } of stack) this.#named?.yieldRegion(writtenRegion(bitstream.view), file)
    await loadStack(port, stack, { staticDesign: this.#staticDesign, force, lasts }, this.#context)
    if (first.bitstream.kind === 'full') {
      this.#staticDesign = first
      this.#pins.isUnrouted = isSimulationImage(first.bitstream.container.words)
      this.#said.clear()
    }
    const builtFor = findPackageName(first.bitstream.container.header?.part)
    this.#pins.packageName = packageName ?? builtFor ?? this.#pins.packageName
    if (packageName && builtFor && builtFor !== packageName) {
      const message = `this was built for the package ${builtFor}, but the board has ${packageName}, whose pins may differ.`
      this.#sayOnce(message, () => this.#context.warn(warningAt({ file: first.file }, message)))
    }
  }

  /** To be called after each load, which may bring other clocks, blocks and signals. */
  async #followDesign(): Promise<void> {
    const { bench, waveforms } = this.#board
    if (!bench) return
    const { clockPads, unmodelled } = await bench.summary()
    const clocks = clockPads.map((pad) => this.#pins.pinOf(pad))
    if (clocks.length > 0 && !this.#onBus)
      this.#sayOnce(`The clock is on ${listOf(clocks)}. Use set to drive it yourself.`, this.#context.log)
    for (const each of unmodelled)
      this.#sayOnce(describeUnmodelled(each), (message) => this.#context.warn(warningAt({}, message)))
    waveforms?.follow((pad) => this.#pins.pinOf(pad), { byGatedClock: !!this.#onBus })
  }

  async #carryOut(command: ConsoleCommand, stop?: AbortSignal): Promise<Omit<ConsoleResult, 'command'>> {
    switch (command.name) {
      case 'load':
        await this.#load(await readStack(command.files, this.#context), command.force)
        await this.#followDesign()
        return { files: command.files }
      case 'start':
        return this.#instancesFor(command).start(command.module, command.instance, command.slot)
      case 'stop':
        await this.#instancesFor(command).stop(command.instance)
        return {}
      case 'suspend':
        return this.#instancesFor(command).suspend(command.instance)
      case 'resume':
        return this.#instancesFor(command).resume(command.instance, command.slot)
      case 'list':
        return { instances: this.#instancesFor(command).list() }
      case 'rebuild': {
        const named = this.#instancesFor(command)
        const { implementation, modules } = await this.#rebuild!()
        return { restarted: await named.adopt(implementation, modules) }
      }
      case 'clock':
        if (!this.#onBus)
          throw new InputError("clock needs a project, and the gate of Refab's static design.")
        await this.#onBus.instances.setStepped(!command.running)
        return {}
      case 'step':
        if (this.#onBus)
          await this.#onBus.instances.step(
            command.cycles,
            AbortSignal.any([this.#context.signal, ...(stop ? [stop] : [])]),
          )
        else await (await this.#benchFor(command.name)).step(command.cycles, stop)
        return {}
      case 'set':
        await (await this.#benchFor(command.name)).drive(this.#pins.padOf(command.pin), command.level)
        return {}
      case 'get': {
        const bench = await this.#benchFor(command.name)
        return {
          pins: command.pins,
          levels: await bench.levels(command.pins.map((pin) => this.#pins.padOf(pin))),
        }
      }
      case 'write':
        await this.#access(command)
        return {}
      case 'read': {
        const { value, unknownBits } = await this.#access(command)
        if (!unknownBits) return { value }
        const message = `The bits ${hex(unknownBits)} of the word at ${describeAddress(command.address)} are unknown, as those of a floating pin are.`
        this.#context.warn(warningAt({}, message))
        return { value, unknownBits }
      }
    }
  }

  #instancesFor({ name }: ConsoleCommand): NamedInstances {
    if (this.#named) return this.#named
    throw new InputError(
      `${name} needs a project, with its static design on the board. Start the console in a project's folder.`,
    )
  }

  async #access(command: ConsoleCommand & { address: Address; value?: number }): Promise<Word> {
    const { name, address, value } = command
    if (this.#onBus) return this.#onBus.access(address, value)
    if (address.instance !== undefined)
      throw new InputError(
        `${describeAddress(address)} needs a project on Refab's bus. In any other design, give the address as a number.`,
      )
    return (await this.#benchFor(name)).access(address.offset as number, value)
  }

  async #benchFor(command: string): Promise<Bench> {
    const { bench, device, lasts } = this.#board
    if (!bench) throw new InputError(`${command} works only on a virtual board.`)
    if (this.#pins.isUnrouted && (command === 'step' || (await bench.executes()))) return bench
    if (!lasts) requireChipMap(device, 'Executing a routed bitstream')
    else if (this.#staticDesign && !(await bench.executes()))
      throw new InputError(
        'The virtual board holds the design, but does not execute it. It needs the chip database where it is served: refab chipdb install',
      )
    return bench
  }

  #sayOnce(message: string, say: (message: string) => void): void {
    if (!this.#said.has(message)) say(message)
    this.#said.add(message)
  }
}
