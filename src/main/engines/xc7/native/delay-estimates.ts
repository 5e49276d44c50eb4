// The delay of a good route over each distance, worked out from the lengths of the general routing's wires.
import { wireDelay } from '#engines/xc7/timing'

/** A wire of each kind, and the columns and rows that it spans. Only the short ones can reach an input pin. */
const SHORT = [
  ['SNG_E0[0]', 1, 0],
  ['SNG_N0[0]', 0, 1],
  ['DBL_EE0[0]', 2, 0],
  ['DBL_NN0[0]', 0, 2],
  ['DBL_NE0[0]', 1, 1],
] as const
const MEDIUM = [
  ['QUAD_EE0[0]', 4, 0],
  ['HEX_NN0[0]', 0, 6],
  ['HEX_NE0[0]', 2, 4],
] as const
const LONG = [
  ['LH[0]', 12, 0],
  ['LVB[0]', 0, 12],
  ['LV[0]', 0, 18],
] as const

/** A route has to find a pin of its own, and often a turn, that the shortest way does not offer. */
const DETOUR = 0.5

/** It stops growing, since the router gives a critical sink of a large net a way of its own. */
export const estimateBranchDelay = (sinks: number): number => Math.min(0.5, 0.05 * Math.sqrt(sinks - 1))

/** Gives the delay at `columns + rows * width`. */
export function estimateDelays(width: number, height: number): Float32Array {
  const hop = wireDelay(SHORT[0][0])
  const timed = (wires: readonly (readonly [string, number, number])[], extra: number) =>
    wires.map(([name, columns, rows]) => ({ delay: wireDelay(name) + extra, columns, rows }))
  const short = timed(SHORT, 0)
  // A long line is reached and left by other wires, which may not lead the right way.
  const all = [...short, ...timed(MEDIUM, 0), ...timed(LONG, hop)]
  const anyEnd = new Float32Array(width * height)
  const leastAfter = (wires: typeof all, x: number, y: number): number =>
    Math.min(
      ...wires.map(({ delay, columns, rows }) =>
        columns <= x && rows <= y ? delay + anyEnd[x - columns + (y - rows) * width]! : Infinity,
      ),
    )
  const pin = wireDelay('IMUX_IMUX[8]') + DETOUR * hop
  return anyEnd.map((_, at) => {
    if (at === 0) return pin
    const [x, y] = [at % width, Math.floor(at / width)]
    anyEnd[at] = leastAfter(all, x, y)
    return pin + Math.min(leastAfter(short, x, y), anyEnd[at] + hop)
  })
}
