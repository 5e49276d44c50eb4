// A Zynq's processor as its fabric sees it (UG585): resets, AXI ports and memory. It runs no software.
import { hex } from '#engines/base/text'
import type { Cell, NetlistPort } from '#engines/netlist/core'
import { HIGH, LOW, type CellLibrary, type Level, type Simulator } from '#engines/netlist/simulator'
import { InputError } from '#shared/problems.ts'
import { axiMaster, type MasterState, type Transfer } from './axi-master.ts'
import { levelsOfNumber } from './axi-port.ts'
import { axiSlave } from './axi-slave.ts'
import type { ProcessorMemory } from './memory.ts'

const AXI_PORTS = [
  'MAXIGP0',
  'MAXIGP1',
  'SAXIGP0',
  'SAXIGP1',
  'SAXIHP0',
  'SAXIHP1',
  'SAXIHP2',
  'SAXIHP3',
  'SAXIACP',
]
const RESETS = ['FCLKRESETN', ...AXI_PORTS.map((name) => `${name}ARESETN`)]
/** They keep the 0 that their registers have after a reset. */
const GPIO = ['EMIOGPIOO', 'EMIOGPIOTN']

/** Each gigabyte of the address space: the memory, the two master ports, and the processor's own peripherals. */
const GIGABYTE = 2 ** 30
const ON_CHIP_MEMORY = 0xfffc0000

/** A real processor would wait for ever. */
const MAX_WAIT_CYCLES = 100_000
const RESPONSES = ['OKAY', 'EXOKAY', 'SLVERR', 'DECERR']

/** The fabric answered an access, but with an error. */
export class ResponseError extends InputError {}

export class Processor {
  readonly #memory: ProcessorMemory
  readonly #masters = new Map<string, MasterState>()
  readonly #simulator: () => Simulator
  #ports: ReadonlyMap<string, NetlistPort> = new Map()
  #inReset = true

  /** The simulator comes later, since it needs `models`. */
  constructor(memory: ProcessorMemory, simulator: () => Simulator) {
    this.#memory = memory
    this.#simulator = simulator
  }

  static drives(port: string): boolean {
    return /^(FCLK|[MS]AXI)/.test(port) || GPIO.includes(port)
  }

  readonly models: CellLibrary = {
    AXI_MASTER: (cell, builder) => axiMaster(cell, builder, this.#masters.get(cell.parameters.PORT!)!),
    AXI_SLAVE: (cell, builder) => axiSlave(cell, builder, this.#memory),
  }

  /** A port is in use if the design gives it a clock. */
  connect(ports: ReadonlyMap<string, NetlistPort>): void {
    this.#ports = ports
    const cells = AXI_PORTS.map((name): [string, Cell | undefined] => {
      const isMaster = name.startsWith('M')
      if (typeof ports.get(`${name}ACLK`)?.bits[0] !== 'number') {
        this.#masters.delete(name)
        return [name, undefined]
      }
      if (isMaster && !this.#masters.has(name)) this.#masters.set(name, {})
      const pins = [...ports].filter(([pin]) => pin.startsWith(name))
      const connections = Object.fromEntries(pins.map(([pin, { bits }]) => [pin.slice(name.length), bits]))
      return [name, { type: isMaster ? 'AXI_MASTER' : 'AXI_SLAVE', parameters: { PORT: name }, connections }]
    })
    this.#simulator().replaceCells(cells)
    this.#driveAll(GPIO, LOW)
    this.holdInReset(this.#inReset)
  }

  usesMaster(port: string): boolean {
    return this.#masters.has(port)
  }

  holdInReset(inReset: boolean): void {
    this.#inReset = inReset
    this.#driveAll(RESETS, inReset ? LOW : HIGH)
  }

  /**
   * Reads a word, or with `data` writes one, at an address of the processor. Each step of the generator asks for one
   * cycle of the fabric's clock.
   */
  *access(address: number, data?: number): Generator<void, Level[]> {
    if (address < GIGABYTE || address >= ON_CHIP_MEMORY) {
      if (data !== undefined) this.#memory.write(address, levelsOfNumber(data, 32))
      return this.#memory.read(address, 4)
    }
    const name = `MAXIGP${Math.floor(address / GIGABYTE) - 1}`
    const master = this.#masters.get(name)
    const what = `The ${data === undefined ? 'read of' : 'write to'} ${hex(address)}`
    if (!AXI_PORTS.includes(name))
      throw new InputError(
        `${hex(address)} is among the processor's own peripherals, which the virtual board does not model.`,
      )
    if (!master)
      throw new InputError(`${hex(address)} belongs to the port ${name}, which this design does not use.`)
    if (master.transfer)
      throw new InputError(`${name} is still waiting for an earlier answer. Load the full bitstream again.`)

    const transfer: Transfer = (master.transfer = { address, data })
    for (let cycle = 0; !transfer.ending; cycle++) {
      if (cycle === MAX_WAIT_CYCLES)
        throw new InputError(
          `${what} got no answer in ${MAX_WAIT_CYCLES} cycles. A real processor would hang.`,
        )
      yield
    }
    const { response } = transfer.ending
    if (response === 0) return transfer.ending.data
    throw new ResponseError(`${what} was answered with ${RESPONSES[response] ?? 'an unknown response'}.`)
  }

  #driveAll(ports: string[], level: Level): void {
    for (const name of ports)
      for (const bit of this.#ports.get(name)?.bits ?? []) this.#simulator().drive(bit, level)
  }
}
