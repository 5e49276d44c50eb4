import { selectWordsIn, type PartitionedBus } from '#engines/recobus'
import type { BusStep } from '#shared/api/run.ts'

const inHex = (address: bigint): string => `0x${address.toString(16).toUpperCase().padStart(4, '0')}`

/** An instance keeps one bus address from its first load to its end, wherever it runs in between. */
export class AddressBook<Key> {
  readonly #system: PartitionedBus
  /** Select values, by instance. */
  readonly #held = new Map<Key, number>()

  constructor(system: PartitionedBus) {
    this.#system = system
  }

  selectValueOf(key: Key): number | undefined {
    return this.#held.get(key)
  }

  /** False if the bus has no address left. */
  claim(key: Key, module: string): boolean {
    const value = this.#held.get(key) ?? this.#freeValue(module)
    if (value !== undefined) this.#held.set(key, value)
    return value !== undefined
  }

  /** Undefined for an instance with no address, or where the bus has no slots in that partition. */
  commands(key: Key, module: string, partition: number, action: 'connect' | 'isolate'): BusStep | undefined {
    const value = this.#held.get(key)
    if (value === undefined || partition >= this.#system.partitions) return undefined
    const words = selectWordsIn(this.#system, module, partition, value)!
    return {
      address: inHex(words.baseAddress),
      commandAddress: inHex(words.commandAddress),
      commands: words[action],
    }
  }

  release(key: Key): void {
    this.#held.delete(key)
  }

  /** The module's own, unless another of its instances has that. Then one that belongs to no module. */
  #freeValue(module: string): number | undefined {
    const { modules, bus } = this.#system
    const held = new Set(this.#held.values())
    const own = modules.find(({ name }) => name === module)?.address
    if (own !== undefined && !held.has(own)) return own
    const reserved = new Set(modules.flatMap(({ address, multicast }) => [address, ...multicast]))
    return [...Array(bus.ownAddress).keys()].find((value) => !held.has(value) && !reserved.has(value))
  }
}
