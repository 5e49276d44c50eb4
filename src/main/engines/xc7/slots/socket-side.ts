// One socket on a die, as the static design or the module sees it. In that design's netlist its bits are ports.
import type { Bit, Netlist } from '#engines/netlist/core'
import type { Grid, Node } from '#engines/xc7/chipdb'
import type { ConfigurationWriter } from '#engines/xc7/features'
import type { Periphery, Terminal } from '#engines/xc7/periphery'
import type { SocketBit } from './socket.ts'
import type { OpenWire } from './socket-drivers.ts'
import { budgetAt, type SocketWires } from './socket-timing.ts'
import { idleExitPips, socketTerminal, type Side, type SocketPlace } from './wires.ts'

export class SocketSide {
  readonly #grid: Grid
  readonly #place: SocketPlace
  readonly #bits: (SocketBit & { terminal: Terminal; isRead: boolean })[]
  readonly #prefix: string

  /** `prefix` starts the names of the ports. */
  constructor(grid: Grid, side: Side, place: SocketPlace, bits: SocketBit[], prefix: string) {
    this.#grid = grid
    this.#place = place
    this.#prefix = prefix
    this.#bits = bits.map((bit) => ({
      ...bit,
      terminal: socketTerminal(grid, place, bit, side),
      isRead: (bit.direction === 'input') === (side === 'module'),
    }))
  }

  /** Those that the other side drives. */
  get readWires(): Node[] {
    return this.#bits.filter(({ isRead }) => isRead).map(({ terminal }) => terminal.wire)
  }

  /** Makes the socket's wires the starts and the ends of routes. */
  connect({ sources, sinks }: Periphery, packed: Netlist, clock: Bit, periodNs: number): void {
    for (const bit of this.#bits) {
      const net = this.#netOf(packed, bit)
      const terminal = { ...bit.terminal, timing: { clock, delay: budgetAt(bit.isRead, periodNs) } }
      if (!bit.isRead) sinks.push({ ...terminal, net, cell: this.#prefix + bit.port })
      else if (typeof net === 'number') sources.set(net, terminal)
    }
  }

  wiresIn(packed: Netlist): SocketWires {
    const wiresOf = (wanted: SocketBit['direction']): OpenWire[] =>
      this.#bits
        .filter(({ direction }) => direction === wanted)
        .map((bit) => ({
          wire: bit.terminal.wire,
          name: `${this.#prefix}${bit.port}[${bit.bit}]`,
          net: this.#netOf(packed, bit),
        }))
    return { inputs: wiresOf('input'), outputs: wiresOf('output') }
  }

  driveIdleExits(writer: ConfigurationWriter): void {
    for (const pip of idleExitPips(this.#grid, this.#place, this.#bits)) writer.setPip(pip)
  }

  #netOf({ ports }: Netlist, { port, bit }: SocketBit): Bit {
    return ports[this.#prefix + port]!.bits[bit]!
  }
}
