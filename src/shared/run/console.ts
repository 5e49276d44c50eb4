/** "x" is a level that cannot be known, and "z" a pin that nothing drives or pulls. */
export type PinLevel = 0 | 1 | 'x' | 'z'

/** One that is suspended has no slot and no address. */
export interface InstanceSummary {
  name: string
  module: string
  slot?: number
  slots?: number
  /** On the bus, in hexadecimal. */
  address?: string
}

/** What one command of the console gives. */
export interface ConsoleResult {
  /** Its first word. */
  command: string
  /** Of `load`. */
  files?: string[]
  /** Of `start`, `suspend` and `resume`: the instance, its first slot and how many it has, and the bytes that it took. */
  name?: string
  slot?: number
  slots?: number
  bytes?: number
  /** The instances that were moved to make room for it. */
  moved?: { name: string; slot: number }[]
  /** Of `rebuild`: the instances whose modules had changed. */
  restarted?: string[]
  /** Of `list`. */
  instances?: InstanceSummary[]
  /** Of `read`. Bits that are unknown read as 0, and are set in `unknownBits`. */
  value?: number
  unknownBits?: number
  /** Of `get`, in the order in which they were asked for. */
  pins?: string[]
  levels?: PinLevel[]
}

/** In hexadecimal, with an x for each digit that has an unknown bit. */
export function describeWord({ value, unknownBits = 0 }: { value: number; unknownBits?: number }): string {
  const digits = [...value.toString(16).padStart(8, '0')]
  return `0x${digits.map((digit, at) => ((unknownBits >>> (28 - 4 * at)) & 15 ? 'x' : digit)).join('')}`
}

const describeSlots = ({ slot = 0, slots = 1 }: Pick<InstanceSummary, 'slot' | 'slots'>): string =>
  slots > 1 ? `${slots} slots from slot ${slot}` : `slot ${slot}`

function describeInstance(instance: InstanceSummary): string {
  const { name, module, slot, address } = instance
  const state =
    slot === undefined
      ? 'is suspended'
      : `is in ${describeSlots(instance)}${address ? `, at bus address ${address}` : ''}`
  return `${name}${name === module ? '' : ` (${module})`} ${state}`
}

/** As a terminal shows it. Most commands print nothing. */
export function describeResult(result: ConsoleResult): string[] {
  const { command, name, bytes, moved = [], instances, value, unknownBits, pins, levels } = result
  if (result.restarted)
    return [
      result.restarted.length > 0
        ? `Restarted ${result.restarted.join(', ')}.`
        : 'No running module has changed.',
    ]
  if (instances)
    return instances.length > 0 ? instances.map(describeInstance) : ['No module has been started.']
  if (name !== undefined)
    return [
      ...moved.map((each) => `${each.name} was moved to slot ${each.slot}`),
      `${name} ${command === 'suspend' ? 'was saved from' : 'is in'} ${describeSlots(result)} (${bytes} bytes)`,
    ]
  if (pins) return [pins.map((pin, index) => `${pin}=${levels![index]}`).join(' ')]
  return value === undefined ? [] : [describeWord({ value, unknownBits })]
}
