// A module inside its wrapper, as one netlist for a simulation image. The image keeps the module's own ports within
// reach, so that a task's `inputs` can stand in for the wrapper, and a run can show its outputs.
import { freshNets, linkNetlists, type Bit, type Netlist } from '#engines/netlist/core'
import { WRAPPER_PREFIX } from '#engines/xc7/context'
import { withOwnRegisterNames } from '#engines/xc7/primitives'
import type { Wiring } from './wiring.ts'

/** Starts the image's name for each port of the module. */
export const OWN_PORT = 'module '
/** While this input of the image is high, the module's inputs come from those ports and not from the wrapper. */
export const OVERRIDE_PORT = 'wrapper overridden'

/** An image of release 0.1.0 holds a bare module. */
export const isWrapped = ({ inputs }: Wiring): boolean => inputs.some(({ name }) => name === OVERRIDE_PORT)

/** `box` is the cell of `wrapper` that stands for the module, and `clock` the wrapper's clock port. */
export function wrapForSimulation(wrapper: Netlist, box: string, module: Netlist, clock: string): Netlist {
  const newNet = freshNets(wrapper)
  const override = newNet()
  const ports: Netlist['ports'] = {
    ...wrapper.ports,
    [OVERRIDE_PORT]: { direction: 'input', bits: [override] },
  }
  const cells = { ...wrapper.cells }
  const connections = { ...cells[box]!.connections }
  const clockNet = wrapper.ports[clock]!.bits[0]

  function overridden(name: string, wrapped: Bit, own: Bit): Bit {
    if (wrapped === clockNet) return wrapped
    const chosen = newNet()
    // A wide multiplexer takes no site in an image.
    cells[name] = {
      type: 'MUXF7',
      parameters: {},
      connections: { I0: [wrapped], I1: [own], S: [override], O: [chosen] },
    }
    return chosen
  }

  for (const [name, { direction, bits }] of Object.entries(module.ports)) {
    const given = connections[name] ?? []
    const own = bits.map((_, bit) => (direction === 'input' ? newNet() : (given[bit] ?? newNet())))
    const isClock = direction === 'input' && given.length > 0 && given.every((bit) => bit === clockNet)
    if (!isClock) ports[OWN_PORT + name] = { direction, bits: own }
    connections[name] =
      direction === 'input'
        ? own.map((net, bit) => overridden(`override ${name} ${bit}`, given[bit] ?? '0', net))
        : own
  }
  cells[box] = { ...cells[box]!, connections }
  // The module's own names for its registers must win, so the wrapper keeps only one, for all of its own.
  const registers = Object.values(wrapper.cells).flatMap(({ type, connections }) =>
    /^FD/.test(type) ? connections.Q! : [],
  )
  const netnames = { state: { hide_name: 0, bits: registers } }
  return linkNetlists(
    { ...wrapper, ports, cells, netnames },
    box,
    withOwnRegisterNames(module),
    WRAPPER_PREFIX,
  )
}
