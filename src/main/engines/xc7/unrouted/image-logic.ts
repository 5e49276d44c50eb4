// A simulation image as cells for the simulator: its wiring, with the tables and the contents that its frames hold now.
import { bitsParameter, numberedPorts, numberParameter, type Bit, type Cell } from '#engines/netlist/core'
import type { Device, Site } from '#engines/xc7/device'
import { bitOf, bramBit, flipFlopBit, lutBit, placeOfBit } from '#engines/xc7/features'
import {
  BLOCK_RAM_PINS,
  SIDES,
  contentParameters,
  type PlacedLogic,
  type StoredBits,
} from '#engines/xc7/primitives'
import type { Column } from '#shared/device/die.ts'
import type { Region } from '#shared/geometry.ts'
import { assignSites, type Sites } from './sites.ts'
import { DATA_BITS, FixedGate, HIGH, LUT_BITS, Timing, type DspWiring, type Wiring } from './wiring.ts'

/** What the image is placed among. */
export interface ImageSurroundings {
  device: Device
  region: Region
  /** Every frame of the device. */
  words: Uint32Array
  /** Starts the name of every cell. */
  prefix: string
  /** The netlist's bit for a net of the wiring. */
  bit(net: number): Bit
  /** Every register has this clock, unless logic makes its own. */
  clock: Bit
}

const FIXED_TABLES: Record<number, string> = { [FixedGate.MUX]: '11001010', [FixedGate.XOR]: '00000110' }

/** Pins have one net of the wiring, or a bus of them. */
type Pins = Record<string, number | number[] | undefined>

class ImageCells {
  readonly byColumn = new Map<Column, PlacedLogic>()
  readonly #wiring: Wiring
  readonly #at: ImageSurroundings
  readonly #sites: Sites
  /** By flip-flop. */
  readonly #madeClocks: Map<number, number>
  #count = 0

  constructor(wiring: Wiring, at: ImageSurroundings) {
    this.#wiring = wiring
    this.#at = at
    this.#sites = assignSites(at.device, at.region, wiring)
    this.#madeClocks = new Map(wiring.madeClocks as [number, number][] | undefined)
    this.#addGates()
    wiring.flipFlops.forEach((_, index) => this.#addFlipFlop(index))
    wiring.blockRams.forEach((_, index) => this.#addBlockRam(index))
    wiring.dsps.forEach((dsp, index) => this.#addDsp(dsp, this.#sites.dsps[index]!))
  }

  #add(
    column: Column,
    type: string,
    parameters: Cell['parameters'],
    pins: Pins,
    clocks: string[] = [],
    stored?: Omit<StoredBits, 'cell'>,
  ): void {
    const connections: Cell['connections'] = Object.fromEntries(
      clocks.map((port) => [port, [this.#at.clock]]),
    )
    for (const [port, nets] of Object.entries(pins))
      if (nets !== undefined) connections[port] = [nets].flat().map((net) => this.#at.bit(net))
    if (!this.byColumn.has(column)) this.byColumn.set(column, { cells: new Map(), stored: [] })
    const logic = this.byColumn.get(column)!
    const cell = `${this.#at.prefix}${this.#count++}`
    logic.cells.set(cell, { type, parameters, connections })
    if (stored) logic.stored.push({ cell, ...stored })
  }

  #read(places: Int32Array): Uint8Array {
    return Uint8Array.from(places, (place) => bitOf(this.#at.words, place))
  }

  #addGates(): void {
    const { gates, writes, shifts, fallingLuts } = this.#wiring
    const { device, region } = this.#at
    const anyColumn = device.rows[region[0]!.y]![region[0]!.x]!
    for (const [source = 0, output, ...inputs] of gates) {
      if (source === FixedGate.DSP) continue
      if (source < 0) {
        this.#add(
          anyColumn,
          'LUT3',
          { INIT: FIXED_TABLES[source]! },
          { ...numberedPorts('I', inputs.slice(0, 3)), O: output },
        )
        continue
      }
      const { site, lut } = this.#sites.luts[source]!
      const table = Int32Array.from({ length: LUT_BITS }, (_, bit) =>
        placeOfBit(lutBit(device, site, lut, bit)),
      )
      const addMemory = (type: string, pins: Pins, places: Int32Array[]): void => {
        const parameters = {
          INIT: bitsParameter(this.#read(places[0]!)),
          IS_CLK_INVERTED: `${Number(fallingLuts.includes(source))}`,
        }
        this.#add(site.column, type, parameters, pins, ['CLK'], { kind: 'lut-memory', places: () => places })
      }
      const shift = shifts.find(([each]) => each === source)
      const ports = writes.filter(([each]) => each === source)
      if (shift) {
        const [, CE, D] = shift
        const places = [1, 0].map((odd) => table.filter((_, bit) => bit % 2 === odd))
        addMemory('SRLC32E', { CE, D, A: inputs.slice(1), Q: output }, places)
      } else if (ports.length > 0) {
        // With two write ports the LUT is two memories, and its top input is tied to choose one.
        const half = ports.length > 1 ? Number(inputs[5] === HIGH) : undefined
        const [, WE, I, ...address] = ports[half ?? 0]!
        const pins = { WE, I, ...numberedPorts('WADR', address), ...numberedPorts('RADR', inputs), O: output }
        if (half === undefined) addMemory('RAMD64E', pins, [table])
        else addMemory('RAMD32', pins, [table.subarray(32 * half, 32 * (half + 1))])
      } else {
        this.#add(
          site.column,
          'LUT6',
          { INIT: bitsParameter(this.#read(table)) },
          { ...numberedPorts('I', inputs), O: output },
        )
      }
    }
  }

  #addFlipFlop(index: number): void {
    const [Q, D, enable, reset, resetLevel = 0, timing = 0] = this.#wiring.flipFlops[index]!
    const { site, flipFlop } = this.#sites.flipFlops[index]!
    const places = () => [Int32Array.of(placeOfBit(flipFlopBit(this.#at.device, site, flipFlop)))]
    const stored = { kind: 'flip-flop', places } as const
    const resetPort = (timing & Timing.ASYNCHRONOUS ? ['CLR', 'PRE'] : ['R', 'S'])[resetLevel]!
    const pins = { Q, D, [resetPort]: reset }
    if (timing & Timing.LATCH)
      return this.#add(site.column, `LD${resetPort[0]}E`, {}, { ...pins, G: enable, GE: HIGH }, [], stored)
    const parameters = { IS_C_INVERTED: timing & Timing.FALLING ? '1' : '0' }
    const C = this.#madeClocks.get(index)
    this.#add(site.column, `FD${resetPort[0]}E`, parameters, { ...pins, C, CE: enable }, ['C'], stored)
  }

  #addBlockRam(index: number): void {
    const { kind, ports } = this.#wiring.blockRams[index]!
    const site = this.#sites.blockRams[index]!
    const placesOf = (vector: 'data' | 'parity', length: number): Int32Array =>
      Int32Array.from({ length }, (_, bit) => placeOfBit(bramBit(this.#at.device, site, vector, bit)))
    const data = placesOf('data', DATA_BITS[kind])
    const parity = placesOf('parity', DATA_BITS[kind] / 8)
    const parameters: Cell['parameters'] = {
      SIM_COLLISION_CHECK: 'NONE',
      ...contentParameters('INIT', this.#read(data)),
      ...contentParameters('INITP', this.#read(parity)),
    }
    const pins: Pins = {}
    ports.forEach((port, number) => {
      const side = SIDES[number]!
      const names = BLOCK_RAM_PINS[side]
      /** The widest word is shared between the pins of both sides. */
      const eachSide = <T>(
        dataBits: T[],
        parityBits: T[],
        take: (side: string, data: T[], parity: T[]) => void,
      ): void => {
        if (dataBits.length === 0) return
        const sides = dataBits.length > DATA_BITS[kind] / 1024 ? SIDES : [side]
        const part = (bits: T[], at: number): T[] =>
          bits.slice((at * bits.length) / sides.length, ((at + 1) * bits.length) / sides.length)
        sides.forEach((each, at) => take(each, part(dataBits, at), part(parityBits, at)))
      }
      eachSide(port.dataIn, port.parityIn, (each, nets, parityNets) =>
        Object.assign(pins, { [`DI${each}DI`]: nets, [`DIP${each}DIP`]: parityNets }),
      )
      eachSide(port.dataOut, port.parityOut, (each, nets, parityNets) =>
        Object.assign(pins, { [`DO${each}DO`]: nets, [`DOP${each}DOP`]: parityNets }),
      )
      for (const [name, value] of [
        ['INIT', port.initial],
        ['SRVAL', port.resetTo],
      ] as const)
        eachSide(
          value.slice(0, port.dataOut.length),
          value.slice(port.dataOut.length),
          (each, bits, parityBits) =>
            (parameters[`${name}_${each}`] = bitsParameter([...bits, ...parityBits])),
        )
      parameters[`READ_WIDTH_${side}`] = numberParameter(port.dataOut.length + port.parityOut.length)
      parameters[`WRITE_WIDTH_${side}`] = numberParameter(port.dataIn.length + port.parityIn.length)
      parameters[`WRITE_MODE_${side}`] = port.writeMode
      parameters[`DO${side}_REG`] = port.register ? '1' : '0'
      for (const role of ['enable', 'address', 'writeEnables', 'reset'] as const)
        pins[names[role]] = port[role]
      pins[names.registerEnable] = port.register?.enable
      pins[names.registerReset] = port.register?.reset
    })
    const clocks = SIDES.map((side) => BLOCK_RAM_PINS[side].clock)
    const places = () => [Int32Array.from([...data, ...parity])]
    this.#add(site.column, `${kind}E1`, parameters, pins, clocks, { kind: 'block-ram', places })
  }

  #addDsp(dsp: DspWiring, { column }: Site): void {
    const parameters: Cell['parameters'] = { USE_DPORT: dsp.preAdder ? 'TRUE' : 'FALSE' }
    const controls = {
      OPMODE: dsp.operation,
      ALUMODE: dsp.aluMode,
      INMODE: dsp.inputMode,
      CARRYIN: dsp.carryIn,
      CARRYINSEL: [],
    }
    const pins: Pins = {
      A: dsp.a.nets,
      B: dsp.b.nets,
      C: dsp.c.nets,
      D: dsp.d.nets,
      P: dsp.p.nets,
      PCIN: dsp.cascadeIn,
      ...controls,
    }
    for (const name of Object.keys(controls)) parameters[`${name}REG`] = '0'
    const registers = { A: dsp.a, B: dsp.b, C: dsp.c, D: dsp.d, AD: dsp.preAdder, M: dsp.product, P: dsp.p }
    for (const [name, register] of Object.entries(registers)) {
      const enables = register?.enables ?? []
      parameters[`${name}REG`] = numberParameter(enables.length)
      if (name !== 'AD') pins[`RST${name}`] = register?.reset
      if (name === 'A' || name === 'B')
        Object.assign(pins, { [`CE${name}1`]: enables[0], [`CE${name}2`]: enables.at(-1) })
      else pins[`CE${name}`] = enables[0]
    }
    for (const { operand, stage, nets } of dsp.taps) {
      parameters[`${operand.toUpperCase()}CASCREG`] = numberParameter(stage)
      pins[`${operand.toUpperCase()}COUT`] = nets
    }
    this.#add(column, 'DSP48E1', parameters, pins, ['CLK'])
  }
}

/** Throws if the wiring does not fit its region. */
export const imageLogic = (wiring: Wiring, at: ImageSurroundings): Map<Column, PlacedLogic> =>
  new ImageCells(wiring, at).byColumn
