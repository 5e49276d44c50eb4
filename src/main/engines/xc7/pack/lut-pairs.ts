// The plain LUTs. Two that have at most five inputs between them can share a lane.
import type { NamedCell } from './circuit.ts'
import { isLut, lutInputs } from './luts.ts'
import { controlsOf, isFlipFlop } from './registers.ts'
import { DUAL_INPUTS, countInputs, laneOf, outputOf, type Packing } from './slices.ts'

/** A pair saves routes for the inputs that it shares. With fewer than this, it only holds the placer back. */
const LEAST_SHARED = 3
/** A partner is looked for among this many loads of each input. */
const MAX_LOADS_TRIED = 40

/** `tightly` pairs all that can be paired. */
export function packLuts(packing: Packing, tightly: boolean): void {
  const { circuit, packed } = packing
  packing.removeUnread()
  const luts = packing.remaining(isLut)
  const inputsOf = new Map(luts.map((lut) => [lut, lutInputs(lut)]))
  const controlsAfter = (lut: NamedCell): string | undefined => {
    const load = circuit.loadsOf(outputOf(lut)).find(({ cell, port }) => port === 'D' && isFlipFlop(cell))
    return load && controlsOf(load.cell).key
  }

  /** How many inputs they share, or -1 if they cannot be a pair. */
  function affinity(lut: NamedCell, other: NamedCell): number {
    const [own, others] = [inputsOf.get(lut)!, inputsOf.get(other)]
    if (!others || other === lut || packed.has(other) || others.length > DUAL_INPUTS) return -1
    const count = countInputs(own, others)
    if (count > DUAL_INPUTS || own.includes(outputOf(other)) || others.includes(outputOf(lut))) return -1
    const shared = own.length + others.length - count
    if (shared < (tightly ? 0 : LEAST_SHARED)) return -1
    const [first, second] = [controlsAfter(lut), controlsAfter(other)]
    return first && second && first !== second ? -1 : shared
  }

  const single: NamedCell[] = []
  const add = (...cells: NamedCell[]): void => {
    for (const cell of cells) packed.add(cell)
    // The second output is the slower, so the LUT with more loads gets the first.
    const [O6, O5] = cells.sort(
      (a, b) => circuit.loadsOf(outputOf(b)).length - circuit.loadsOf(outputOf(a)).length,
    )
    packing.clusters.push([{ lanes: [laneOf(O6, O5)] }])
  }
  for (const lut of luts) {
    if (packed.has(lut)) continue
    const inputs = inputsOf.get(lut)!
    let best = { partner: lut, shared: -1 }
    for (const net of inputs.length <= DUAL_INPUTS ? inputs : []) {
      for (const { cell } of circuit.loadsOf(net).slice(0, MAX_LOADS_TRIED)) {
        const shared = affinity(lut, cell)
        if (shared > best.shared) best = { partner: cell, shared }
      }
    }
    if (best.partner === lut) single.push(lut)
    else add(lut, best.partner)
  }
  single.forEach((lut, index) => {
    if (packed.has(lut)) return
    const partner =
      tightly && single.slice(index + 1, index + MAX_LOADS_TRIED).find((other) => affinity(lut, other) >= 0)
    if (partner) add(lut, partner)
    else add(lut)
  })
}
