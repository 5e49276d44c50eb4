// Everything that is written for a bus.
import type { RegisterEntry } from '#engines/adapters'
import { hierarchyOf } from '#engines/netlist/rtl'
import { legalIdentifiers } from '#engines/base/text'
import type { BusModule } from '#shared/bus/types.ts'
import type { Die } from '#shared/device/die.ts'
import type { Region } from '#shared/geometry.ts'
import { busCircuit } from '../hardware/recobus.ts'
import { BUS_INSTANCE } from '../hardware/system.ts'
import { requestLines } from '../modules.ts'
import type { Bus } from '../parameters.ts'
import { firstSlotOf, requestLineOf } from '../partitions.ts'
import { sampleVectors } from '../simulation/recordings.ts'
import { vhdlBench } from '../testbench/vectors.ts'
import { verilogBench } from '../testbench/verilog-bench.ts'
import { cHeader, type NamedSlot } from './c-header.ts'
import { slotConstraints } from './constraints.ts'
import { busVerilog, busVhdl, templateCircuit, verilogFile, vhdlFile, type Shape } from './hdl.ts'

export const SLOT_CONSTRAINTS = 'recobus.xdc'

export interface BusDesign {
  bus: Bus
  modules: BusModule[]
  die: Die
  /** Only in a project. */
  partitions?: { name: string; region: Region }[]
  /** The path to the bus's instance in the static design, with its closing slash. */
  cellPrefix?: string
  /** By module. */
  registers?: Map<string, RegisterEntry[]>
}

function namedSlots({ bus, modules, partitions }: BusDesign): NamedSlot[] {
  if (partitions) {
    return partitions.map(({ name }, index) => ({
      name,
      slot: firstSlotOf(bus, index),
      requestLine: bus.masters ? requestLineOf(bus, index) : undefined,
    }))
  }
  const lines = requestLines(bus, modules)
  return modules.flatMap(({ name, slot }) =>
    slot === undefined ? [] : { name, slot, requestLine: lines.get(name) },
  )
}

/** One for each whole number of bytes, one for a master, and one for each module that the file names. */
function templates({ bus, modules }: BusDesign): [string, string][] {
  const identifiers = legalIdentifiers(modules.map(({ name }) => name))
  const shapes: [string, Shape][] = [
    ...Array.from({ length: bus.dataWidth / 8 }, (_, byte): [string, Shape] => [
      `slave_${8 * byte + 8}`,
      { width: 8 * byte + 8, master: false },
    ]),
    ...(bus.masters
      ? [[`master_${bus.dataWidth}`, { width: bus.dataWidth, master: true }] as [string, Shape]]
      : []),
    ...modules.map((module, index): [string, Shape] => [`module_${identifiers[index]}`, module]),
  ]
  return shapes.flatMap(([name, shape]): [string, string][] => {
    const circuits = hierarchyOf(templateCircuit(bus, `${name}_wrapper`, name, shape))
    return [
      [`templates/${name}.v`, verilogFile(circuits)],
      [`templates/${name}.vhd`, vhdlFile(circuits)],
    ]
  })
}

export const busVerilogOf = (bus: Bus): string => busVerilog(busCircuit(bus))

/** The constraints are left out if the slots do not fit on the die. */
export function busSources(design: BusDesign): Map<string, string> {
  const { bus, modules, die, partitions } = design
  const macro = busCircuit(bus)
  const constraints = slotConstraints(
    die,
    bus,
    partitions?.map(({ region }) => region) ?? [],
    partitions && `${design.cellPrefix ?? ''}${BUS_INSTANCE}`,
  )
  const files = new Map([
    ['recobus.v', busVerilog(macro)],
    ['recobus.vhd', busVhdl(macro)],
    ['recobus.h', cHeader(bus, modules, namedSlots(design), design.registers)],
  ])
  if (constraints) files.set(SLOT_CONSTRAINTS, constraints.verilog).set('recobus_vhdl.xdc', constraints.vhdl)
  // A project has a wrapper for each of its modules instead.
  for (const [path, text] of partitions ? [] : templates(design)) files.set(path, text)
  return files.set('tb/recobus_tb.v', verilogBench(bus, macro)).set('tb/recobus_tb.vhd', vhdlBench(macro))
}

/** The sources, and the vectors, which take a simulation to make. */
export function busFiles(design: BusDesign): Map<string, string> {
  return busSources(design).set('tb/vectors.txt', sampleVectors(design.bus, busCircuit(design.bus)))
}
