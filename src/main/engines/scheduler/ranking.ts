/** For sorting lists of goals of one length: the first goal that differs decides, and less is better. */
export function compareRanks(a: readonly number[], b: readonly number[]): number {
  const goal = a.findIndex((value, index) => value !== b[index])
  return goal < 0 ? 0 : a[goal]! - b[goal]!
}

/** The best first. Equals keep their order. */
export function sortByRank<Item>(items: readonly Item[], rankOf: (item: Item) => number[]): Item[] {
  return items
    .map((item) => ({ item, rank: rankOf(item) }))
    .sort((a, b) => compareRanks(a.rank, b.rank))
    .map(({ item }) => item)
}
