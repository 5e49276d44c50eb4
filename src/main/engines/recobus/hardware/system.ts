// The bus with modules in its slots.
import {
  RtlModule,
  concat,
  constant,
  slice,
  type Expression,
  type Outline,
  type Signal,
} from '#engines/netlist/rtl'
import type { Bus } from '../parameters.ts'
import { busCircuit } from './recobus.ts'
import { modulePins } from './slot-array.ts'
import { sharedPins } from './wrapper.ts'

export const BUS_INSTANCE = 'recobus_0'

export interface Occupant {
  instance: string
  wrapper: Outline
  slot: number
  slots: number
  /** Beside those that come from the bus, or in their place. */
  inputs?: Record<string, Expression>
}

/** Stands between each slot and what it gets from its module. */
export type Tap = (system: RtlModule, pin: string, slot: number, value: Expression) => Expression

/** The bus's other ports face the modules. */
export const isStaticSide = (port: string): boolean => !/^(slot|shared)_/.test(port)

/** A net for each of the bus's inputs from the modules, by its port. */
export const slotInputs = (system: RtlModule, bus: Bus): Record<string, Signal> =>
  Object.fromEntries(
    Object.entries(modulePins(bus).fromModule).map(([pin, width]) => [
      `slot_${pin}_i`,
      system.net(`all_${pin}s`, width * bus.slots),
    ]),
  )

/** Instantiates the wrappers between the bus's outputs and the nets of `slotInputs`. Gives the outputs of each. */
export function addOccupants(
  system: RtlModule,
  bus: Bus,
  { fromBus, fromModules }: Record<'fromBus' | 'fromModules', Record<string, Signal>>,
  occupants: Occupant[],
  tap?: Tap,
): Record<string, Signal>[] {
  const { toModule, fromModule } = modulePins(bus)
  const outputs = occupants.map(({ instance, wrapper, slot, slots, inputs }) => {
    const given = Object.fromEntries([
      ['clk_i', system.clock],
      ...Object.keys(sharedPins(bus)).map((pin) => [`${pin}_i`, fromBus[`shared_${pin}_o`]]),
      ...toModule.map((pin) => [`${pin}_i`, slice(fromBus[`slot_${pin}_o`]!, slot, slots)]),
    ])
    return system.instance(instance, wrapper, { ...given, ...inputs })
  })
  for (const [pin, width] of Object.entries(fromModule)) {
    const bySlot = Array.from({ length: bus.slots }, () => constant(width))
    occupants.forEach(({ slot, slots }, index) => {
      for (let lane = 0; lane < slots; lane++)
        bySlot[slot + lane] = slice(outputs[index]![`${pin}_o`]!, lane * width, width)
    })
    const tapped = bySlot.map((value, slot) => tap?.(system, pin, slot, value) ?? value)
    system.drive(fromModules[`slot_${pin}_i`]!, concat(...tapped))
  }
  return outputs
}

/** Its ports are those of the bus's static side. */
export function systemCircuit(
  bus: Bus,
  name: string,
  summary: string[],
  occupants: Occupant[],
  tap?: Tap,
): RtlModule {
  const macro = busCircuit(bus)
  const system = new RtlModule(name, summary, macro.clock.name)
  const inputs: Record<string, Expression> = { [macro.clock.name]: system.clock }
  for (const { name: port, direction, width } of macro.ports) {
    if (direction === 'input' && isStaticSide(port)) inputs[port] ??= system.input(port, width)
  }
  const fromModules = slotInputs(system, bus)
  const fromBus = system.instance(BUS_INSTANCE, macro, { ...inputs, ...fromModules })
  for (const [port, value] of Object.entries(fromBus)) if (isStaticSide(port)) system.output(port, value)
  addOccupants(system, bus, { fromBus, fromModules }, occupants, tap)
  return system
}
