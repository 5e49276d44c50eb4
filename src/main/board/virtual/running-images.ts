// The simulation images in the configuration memory: finds them, and keeps the simulator in step with their frames.
import type { Bit, Cell, NetNames } from '#engines/netlist/core'
import { LOW, type Simulator } from '#engines/netlist/simulator'
import { regionColumns } from '#engines/xc7/context'
import type { Device } from '#engines/xc7/device'
import type { PlacedLogic } from '#engines/xc7/primitives'
import {
  ImagePorts,
  SOCKET_CLOCK,
  imageLogic,
  isWrapped,
  type Pins,
  type Wiring,
} from '#engines/xc7/unrouted'
import type { Column } from '#shared/device/die.ts'
import { regionsOverlap, sameRegion, type Region } from '#shared/geometry.ts'
import type { RunningCells } from './running-cells.ts'
import type { Socket, UnroutedDesign } from './unrouted-design.ts'
import { findWiring, unpackWiring, type PackedWiring } from './wiring-frames.ts'

interface Image {
  packed: PackedWiring
  wiring: Wiring
  columns: Column[]
  logic: Map<Column, PlacedLogic>
  ports: Pins
  /** Its clock ports, which logic may also read. None if a socket gives it its clock. */
  clocks: Bit[]
}

export interface ImageHost {
  device: Device
  words: Uint32Array
  nets: NetNames
  simulator: Simulator
  cells: RunningCells
  unrouted?: UnroutedDesign
}

/** By the net of an image's input: the bit of the socket that drives it. */
const socketInputs = ({ inputs }: Wiring, socket: Socket | undefined): Map<number, Bit> =>
  new Map(
    inputs.flatMap(({ name, nets }) =>
      (socket?.get(name) ?? []).slice(0, nets.length).map((bit, index) => [nets[index]!, bit] as const),
    ),
  )

/** The buffers from an image's outputs to its socket. Once they are gone, the socket's nets are unknown. */
function socketDrivers({ outputs }: Wiring, socket: Socket, bit: (net: number) => Bit): Cell[] {
  return outputs.flatMap(({ name, nets }) =>
    (socket.get(name) ?? []).slice(0, nets.length).map((output, index) => ({
      type: 'BUF',
      parameters: {},
      connections: { I: [bit(nets[index]!)], O: [output] },
    })),
  )
}

export class RunningImages {
  readonly #host: ImageHost
  /** By first column. */
  readonly #images = new Map<Column, Image>()
  readonly #clock: Bit

  constructor(host: ImageHost) {
    this.#host = host
    this.#clock = host.nets.net('image clock')
    host.simulator.drive(this.#clock, LOW)
  }

  get clocks(): Bit[] {
    const images = [...this.#images.values()]
    return images.length === 0 ? [] : [this.#clock, ...images.flatMap(({ clocks }) => clocks)]
  }

  pinsIn(region: Region): Pins | undefined {
    return [...this.#images.values()].find(({ packed }) => regionsOverlap(packed.region, region))?.ports
  }

  /** An image whose wiring is as it was keeps its flip-flops, whatever else of it was written. */
  update(written: ReadonlySet<Column>, writtenFrames: ReadonlySet<number>): void {
    const { device, words, cells } = this.#host
    for (const first of device.rows.flat()) {
      let known = this.#images.get(first)
      if (known && !known.columns.some((column) => written.has(column))) continue
      const packed = findWiring(device, words, first)
      if (
        known &&
        !(packed?.bytes.equals(known.packed.bytes) && sameRegion(packed.region, known.packed.region))
      ) {
        cells.replace(
          [...known.logic].map(([column, before]) => ({ column, before, after: undefined })),
          writtenFrames,
        )
        this.#images.delete(first)
        known = undefined
      }
      const image = packed && this.#read(first, packed, known)
      if (!image) continue
      this.#images.set(first, image)
      const changes = [...image.logic].map(([column, after]) => ({
        column,
        before: known?.logic.get(column),
        after,
      }))
      cells.replace(changes, writtenFrames)
    }
  }

  #read(first: Column, packed: PackedWiring, known: Image | undefined): Image | undefined {
    const { device, words, nets, simulator } = this.#host
    const prefix = `image ${first.x} ${first.y} `
    let socket: Socket | undefined
    let plugged = new Map<number, Bit>()
    const bit = (net: number): Bit => plugged.get(net) ?? (net < 2 ? `${net}` : nets.net(prefix + net))
    let wiring: Wiring
    let logic: Image['logic']
    try {
      wiring = known?.wiring ?? unpackWiring(packed.bytes)
      if (isWrapped(wiring)) socket = this.#host.unrouted?.socketIn(packed.region)
      plugged = socketInputs(wiring, socket)
      const clock = socket?.get(SOCKET_CLOCK)?.[0] ?? this.#clock
      logic = imageLogic(wiring, { device, region: packed.region, words, prefix, bit, clock })
    } catch {
      // It is partly overwritten. Like a damaged module on silicon, it does nothing of use.
      return undefined
    }
    if (socket) {
      if (!logic.has(first)) logic.set(first, { cells: new Map(), stored: [] })
      for (const [index, cell] of socketDrivers(wiring, socket, bit).entries())
        logic.get(first)!.cells.set(`${prefix}socket ${index}`, cell)
    }
    if (known) return { ...known, logic }

    // An image's nets start low, and one that nothing drives stays so.
    for (let net = 0; net < wiring.netCount; net++) if (!plugged.has(net)) simulator.drive(bit(net), LOW)
    const ports = new ImagePorts(simulator, wiring, bit)
    ports.rest(false)
    if (socket) ports.release()
    return {
      packed,
      wiring,
      columns: regionColumns(device, packed.region),
      logic,
      ports,
      clocks: socket ? [] : wiring.clocks.map(bit),
    }
  }
}
