import { expect, test } from 'vitest'
import { refabJson } from '../../support/cli.ts'
import { systemProject } from '../../support/systems.ts'

test('a schedule that is known beforehand is planned offline in a drawn area, and that plan is run', async () => {
  const adding = (name, value) => {
    const transfers = [
      { write: 0, value },
      { read: 0, expect: 100 + value },
    ]
    return { name, module: 'total', start: 1, end: 9, transfers }
  }
  // Placed as they arrive, the brief task would keep one of the long ones out.
  const schedule = [
    { name: 'brief', module: 'pwm', start: 0, end: 2 },
    adding('first', 1),
    adding('second', 2),
  ]
  const floorplan = { area: 'SLICE_X36Y50:SLICE_X43Y99' }
  const folder = systemProject({ flow: 'native', runtime: undefined, floorplan, schedule })
  const built = await refabJson(folder, 'build', '--run')
  expect([built.implementation.slots, built.floorplan.rejected]).toEqual([2, [0]])
  const ended = built.run.steps.filter(({ outcome }) => outcome === 'finished')
  expect(ended.map(({ name, reads }) => [name, reads[0].value])).toEqual([
    ['first', 101],
    ['second', 102],
  ])
  for (const { task, partition } of ended)
    expect(built.floorplan.partitions.find(({ name }) => name === partition).tasks).toEqual([task])
})
