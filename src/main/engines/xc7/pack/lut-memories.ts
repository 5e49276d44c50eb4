// LUT RAM and shift registers. All the RAM of a slice is written at the address on lane D's inputs.
import { groupBy } from '#engines/base/collections'
import type { Bit } from '#engines/netlist/core'
import { busOf } from '#engines/xc7/primitives'
import { pinOf, type NamedCell } from './circuit.ts'
import { isInverted } from './registers.ts'
import { LANES, cellsOf, laneOf, type Lane, type Packing } from './slices.ts'

export const addressOf = (ram: NamedCell, port: 'RADR' | 'WADR'): Bit[] =>
  busOf(ram, port, ram.type === 'RAMD32' ? 5 : 6)

export const writeEnableOf = (memory: NamedCell): Bit =>
  pinOf(memory, memory.type === 'SRLC32E' ? 'CE' : 'WE')

/** Equal for the memories that may share a slice. */
export function memoryKey(memory: NamedCell): string {
  const address = memory.type === 'SRLC32E' ? [] : addressOf(memory, 'WADR')
  return JSON.stringify([
    memory.type,
    pinOf(memory, 'CLK'),
    isInverted(memory, 'CLK'),
    writeEnableOf(memory),
    address,
  ])
}

/** Two RAMD32 that are read at one address are the halves of one LUT. The upper takes its data from the bypass pin. */
function lanesOf(rams: NamedCell[]): Lane[] {
  if (rams[0]!.type === 'RAMD64E') return rams.map((ram) => laneOf(ram))
  const byAddress = groupBy(rams, (ram) => JSON.stringify(addressOf(ram, 'RADR')))
  return [...byAddress.values()].flatMap((alike) =>
    alike.flatMap((upper, index) =>
      index % 2 === 1
        ? []
        : { ...laneOf(upper, alike[index + 1]), bypass: { net: pinOf(upper, 'I'), reader: upper } },
    ),
  )
}

/** A RAM that nothing reads, which is there for its address pins. */
function addressLane({ circuit }: Packing, model: NamedCell): Lane {
  const read = Object.fromEntries(addressOf(model, 'WADR').map((net, bit) => [`RADR${bit}`, net]))
  const pins = { ...model.connections, ...read, I: '1', O: 'x' }
  return lanesOf([
    circuit.add(model.name, model.type, { ...model.parameters, INIT: '0' }, pins, model.attributes),
  ])[0]!
}

export function packLutMemories(packing: Packing): void {
  packing.removeUnread()
  for (const memory of packing.remaining(({ type }) => type === 'SRLC32E'))
    packing.clusters.push([{ lanes: [laneOf(memory)], memory }])

  const unpacked = packing.remaining(({ type }) => /^RAMD(32|64E)$/.test(type))
  for (const rams of groupBy(unpacked, memoryKey).values()) {
    const memory = rams[0]!
    const written = JSON.stringify(addressOf(memory, 'WADR'))
    const canLead = ({ O6 }: Lane): boolean => JSON.stringify(addressOf(O6 as NamedCell, 'RADR')) === written
    const all = lanesOf(rams)
    const [leaders, others] = [all.filter(canLead), all.filter((lane) => !canLead(lane))]
    while (leaders.length + others.length > 0) {
      const last = leaders.shift() ?? addressLane(packing, memory)
      const rest = others.splice(0, LANES - 1)
      rest.push(...leaders.splice(0, others.length > 0 ? 0 : LANES - 1 - rest.length))
      const empty = Array.from({ length: LANES - 1 - rest.length }, () => laneOf(undefined))
      const lanes = [...empty, ...rest, last]
      for (const cell of lanes.flatMap(cellsOf)) packing.packed.add(cell)
      packing.clusters.push([{ lanes, memory }])
    }
  }
}
