// Routes a connection that must take some least time. A search for the cheapest path cannot do that, since it reaches
// each wire by the shortest way. So the path's end is grown backward from the sink, one wire at a time, until the cheapest
// way to that end is slow enough.
import type { NetRouter } from './net-router.ts'
import type { WireGraph, WireIndex } from './wire-graph.ts'

const MAX_SEARCHES = 400
/** A path that is slower than it must be by more than this share is kept only if no better one is found. */
const EXCESS = 0.25

/** It crosses no more wires of other nets than the cheapest path does. If none is slow enough, it is the slowest seen. */
export function findDetour(
  router: NetRouter,
  graph: WireGraph,
  sinks: WireIndex[],
  leastDelay: number,
): Int32Array | undefined {
  const cheapest = router.search(sinks, 0)
  if (!cheapest) return undefined
  const countTaken = (path: Int32Array): number => path.filter((wire) => router.isTaken(wire)).length
  const mostTaken = countTaken(cheapest)
  let best = { path: cheapest, delay: graph.delayOf(cheapest) }
  let searches = 0
  const isDone = (): boolean =>
    searches === MAX_SEARCHES || (best.delay >= leastDelay && best.delay <= (1 + EXCESS) * leastDelay)

  function grow(choices: WireIndex[], end: WireIndex[]): void {
    const usable = choices.filter((wire) => !router.isInTree(wire) && router.priceOf(wire) < Infinity)
    for (const wire of usable.sort((a, b) => router.priceOf(a) - router.priceOf(b))) {
      if (isDone()) return
      searches++
      const start = router.search([wire], 0)
      const path = start && Int32Array.of(...start, ...end)
      if (!path || countTaken(path) > mostTaken) continue
      const delay = graph.delayOf(path)
      const isBetter =
        best.delay < leastDelay ? delay > best.delay : delay >= leastDelay && delay < best.delay
      if (isBetter) best = { path, delay }
      if (delay >= leastDelay) continue
      // No path may pass through its own end, so that is priced out of reach for now.
      const history = router.history[wire]!
      router.history[wire] = Infinity
      grow(graph.driversOf(wire), [wire, ...end])
      router.history[wire] = history
    }
  }
  grow(sinks, [])
  return best.path
}
