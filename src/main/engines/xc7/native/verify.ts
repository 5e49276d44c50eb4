// The check that every implementation must pass before it is saved.
import { NetNames, type Bit, type Cell, type NetlistPort } from '#engines/netlist/core'
import type { Wire } from '#engines/pnr'
import { Extraction, auditFrames, findUnmodelled } from '#engines/xc7/extract'
import type { ChipMap } from '#engines/xc7/features'
import { isOutput, type Circuit, type NamedCell } from '#engines/xc7/pack'
import { summariseFaults } from '#shared/bitstream/audit-wording.ts'
import { Comparison } from './compare.ts'

const MAX_DIFFERENCES_TOLD = 3

export interface Expected {
  circuit: Circuit
  /** For every cell: the name that extraction gives it. A cell whose pins become ports has their common start. */
  names: Map<NamedCell, string>
  /** The packed nets that come from no cell, by the names of the extracted ones. */
  entries?: Map<string, Bit>
  /** For a part of a design: the wires at which the rest drives a net of `entries`, and those at which it reads one. */
  openWires?: { entries: Map<Wire, string>; exits: Map<Wire, Bit> }
}

/** Gives the extraction. Throws if the frames have a fault, or hold any other circuit. That is never the user's fault. */
export function verify(
  map: ChipMap,
  words: Uint32Array,
  { circuit, names, entries = new Map(), openWires }: Expected,
): Extraction {
  const extraction = new Extraction(
    map,
    words,
    new NetNames(),
    new Set(names.values()),
    openWires && { entries: openWires.entries, exits: [...openWires.exits.keys()] },
  )
  extraction.update()
  const refuse = (reason: string): never => {
    throw new Error(`The bitstream failed Refab's own check, and was not saved: ${reason}.`)
  }
  const { faults } = auditFrames(map, words, extraction.routing)
  if (faults.length > 0) refuse(`it has ${summariseFaults(faults)}`)

  const cells = new Map<string, Cell>()
  const ports = new Map<string, NetlistPort>()
  for (const logic of extraction.logic.values()) {
    for (const [name, cell] of logic.cells) cells.set(name, cell)
    for (const [name, port] of logic.ports) ports.set(name, port)
  }
  const scanPins = [...names].flatMap(([cell, name]) =>
    Object.entries(cell.type === 'BSCANE2' ? cell.connections : {}).flatMap(([port, [net]]) =>
      net === undefined ? [] : { port: `${name}_${port}`, net, isSource: isOutput(cell, port) },
    ),
  )
  const netAt = (port: string): Bit => ports.get(port)?.bits[0] ?? 'x'
  const comparison = new Comparison(
    circuit,
    cells,
    new Map([...names].filter(([{ type }]) => type !== 'BSCANE2')),
    [
      ...scanPins.flatMap(({ port, net, isSource }): [Bit, Bit][] => (isSource ? [[netAt(port), net]] : [])),
      ...[...entries].map(([name, net]): [Bit, Bit] => [extraction.nets.net(name), net]),
    ],
  )
  for (const { port, net, isSource } of scanPins) if (!isSource) comparison.expect(netAt(port), net, port)
  for (const [wire, net] of openWires?.exits ?? [])
    comparison.expect(
      extraction.netFrom(extraction.routing.trace(wire).origin),
      net,
      map.grid.describeNode(wire),
    )
  const differences = [
    ...findUnmodelled(extraction).map(({ site, what }) => `${site} has ${what}`),
    ...comparison.differences,
  ]
  if (differences.length > 0) refuse(differences.slice(0, MAX_DIFFERENCES_TOLD).join('; '))
  return extraction
}
