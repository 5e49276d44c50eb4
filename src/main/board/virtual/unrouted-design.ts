// A static design that came as a simulation image. Modules' images plug into its sockets.
import type { Bit, Cell } from '#engines/netlist/core'
import { SOCKET_CLOCK, type StaticImage } from '#engines/xc7/unrouted'
import type { Unmodelled } from '#shared/bitstream/audit.ts'
import type { Column } from '#shared/device/die.ts'
import { regionsOverlap, type Region } from '#shared/geometry.ts'
import type { OutsideLevels } from './pads.ts'
import type { Processor } from './processor/processor.ts'
import { RunningDesign } from './running-design.ts'
import type { ImageHost } from './running-images.ts'

export type Socket = Map<string, Bit[]>

export class UnroutedDesign extends RunningDesign {
  readonly #sockets: { region: Region; ports: Socket }[]
  readonly #signals: Map<string, Bit[]>

  /** Its cells count as lying in `column`, so a restore that reaches that column sets them to their initial values. */
  constructor(
    host: ImageHost,
    image: StaticImage,
    column: Column,
    outside: OutsideLevels,
    processor: Processor,
  ) {
    super(host.simulator, outside, 'MAXIGP0ACLK' in image.blocks ? processor : undefined)
    const own = (bit: Bit): Bit => (typeof bit === 'number' ? host.nets.net(`static ${bit}`) : bit)
    const owned = (buses: Record<string, Bit[]>): Map<string, Bit[]> =>
      new Map(Object.entries(buses).map(([name, bits]) => [name, bits.map(own)]))

    const cells = new Map<string, Cell>(
      image.cells.map((cell, index) => [
        `static ${index}`,
        { ...cell, connections: Object.fromEntries(owned(cell.connections)) },
      ]),
    )
    host.cells.replace([{ column, before: undefined, after: { cells, stored: [] } }], new Set())
    this.clockTree.count(cells.values(), 1)
    this.pads.replace(
      [],
      image.pads.map(({ name, net, isInput, driver }) => ({
        name,
        net: own(net) as number,
        isInput,
        driver: driver && { level: own(driver.level), release: own(driver.release) },
        pull: 'NONE',
      })),
    )
    for (const [name, bits] of owned(image.blocks)) this.ports.set(name, { direction: 'inout', bits })
    this.processor?.connect(this.ports)
    this.boundaryScan.connect()

    this.#sockets = image.sockets.map(({ region, ports }) => ({ region, ports: owned(ports) }))
    this.#signals = owned(image.signals)
    this.gatedClock = this.#sockets[0]?.ports.get(SOCKET_CLOCK)?.[0]
    this.connectOscillators()
  }

  /** A module that covers several sockets uses the first. */
  socketIn(region: Region): Socket | undefined {
    return this.#sockets.find((socket) => regionsOverlap(socket.region, region))?.ports
  }

  signals(): Record<string, Map<string, Bit[]>> {
    return { bus: this.#signals }
  }

  unmodelled(): Unmodelled[] {
    return []
  }
}
