// Topological order by depth-first search, which cuts only arcs that close a loop.

const UNSEEN = 0
const OPEN = 1
const DONE = 2

/** Nodes are whole numbers below `size`. Each of `ordered` comes after those that lead to it. */
export function orderArcs<Arc extends { from: number; to: number }>(
  size: number,
  arcs: Arc[],
): { ordered: Arc[]; cut: Arc[] } {
  // The arcs into each node, as linked lists.
  const firstArc = new Int32Array(size).fill(-1)
  const nextArc = new Int32Array(arcs.length)
  arcs.forEach(({ to }, arc) => {
    nextArc[arc] = firstArc[to]!
    firstArc[to] = arc
  })

  const states = new Uint8Array(size)
  const ordered: Arc[] = []
  const cut: Arc[] = []
  const stack: number[] = []
  for (let root = 0; root < size; root++) {
    if (states[root] === UNSEEN) stack.push(root)
    while (stack.length > 0) {
      const node = stack.at(-1)!
      states[node] = OPEN
      const arc = firstArc[node]! < 0 ? undefined : arcs[firstArc[node]!]
      if (!arc) states[stack.pop()!] = DONE
      else if (states[arc.from] === UNSEEN) stack.push(arc.from)
      else {
        ;(states[arc.from] === OPEN ? cut : ordered).push(arc)
        firstArc[node] = nextArc[firstArc[node]!]!
      }
    }
  }
  return { ordered, cut }
}
