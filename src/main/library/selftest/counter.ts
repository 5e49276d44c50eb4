// The driver of resources/selftest/counter.v.
import type { Rig, Unit } from './rig.ts'

export const COUNTER = { value: 0, mixed: 4, up: 8, down: 12 }
export const VALUE_MASK = 0xffff

/** Between them, each bit is both 0 and 1, and no two bits are alike in all of them. */
export const PATTERNS = [0x00ff, 0x0f0f, 0x3333, 0x5555, 0xff00]

export const counterAt = (rig: Rig, place: 'home' | 'twin' | 'unlike'): Unit => ({
  module: 'counter',
  place: rig.design.places[place],
})

export const writeValue = (rig: Rig, unit: Unit, value: number): Promise<void> =>
  rig.write(unit, `The value of ${rig.imageOf(unit).file}`, [[COUNTER.value, value]])

export const expectValue = (rig: Rig, unit: Unit, what: string, value: number): Promise<void> =>
  rig.expect(unit, what, [
    [COUNTER.value, value],
    [COUNTER.mixed, ((value & ~(value >> 1)) ^ (value << 3)) & VALUE_MASK],
  ])

export async function exerciseCounter(rig: Rig, unit: Unit): Promise<void> {
  for (const pattern of PATTERNS) {
    await writeValue(rig, unit, pattern)
    await expectValue(rig, unit, 'The value and a function of it', pattern)
  }
}

/** Gives the cycles that the module counted around `work`, once its two counters are seen to agree. */
export async function countDuring(rig: Rig, unit: Unit, work: () => Promise<void>): Promise<number> {
  await rig.write(unit, 'The start of counting', [[COUNTER.up, 1]])
  await work()
  await rig.write(unit, 'The end of counting', [[COUNTER.down, 0]])
  const [up, down] = await rig.read(unit, [COUNTER.up, COUNTER.down])
  rig.evidence.expect('The counts upward and downward', [up!, down!], [up!.value, -up!.value & VALUE_MASK])
  return up!.value
}
