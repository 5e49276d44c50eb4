// The beliefs that saving, restoring and moving a module's flip-flops rest on.
import { registerValues } from '#engines/xc7/context'
import type { Check } from './check.ts'
import { PATTERNS, counterAt, exerciseCounter, expectValue, writeValue } from './counter.ts'
import type { Rig } from './rig.ts'

/** What a snapshot gives for the counter's value, after each of the patterns is written to it. */
async function capturePatterns(rig: Rig, patterns: number[]): Promise<number[]> {
  const unit = counterAt(rig, 'home')
  await rig.start(unit)
  const captured: number[] = []
  for (const pattern of patterns) {
    await writeValue(rig, unit, pattern)
    captured.push(Number(registerValues(await rig.save(unit)).value))
  }
  return captured
}

async function moveCounter(rig: Rig, to: 'twin' | 'unlike', value: number): Promise<void> {
  const source = counterAt(rig, 'home')
  const target = counterAt(rig, to)
  await rig.start(source)
  await writeValue(rig, source, value)
  const snapshot = await rig.save(source)
  await rig.load(target)
  await rig.restore(target, rig.design.backEnd.moveState!('counter', snapshot, target.place, source.place))
  await expectValue(rig, target, 'The value after the move', value)
}

export const STATE_CHECKS: Check[] = [
  {
    name: 'capture',
    belief: 'GCAPTURE copies each flip-flop into its bit of the frames',
    needs: ['readback'],
    async run(rig) {
      const captured = await capturePatterns(rig, PATTERNS)
      rig.evidence.read('The captured values', captured)
      // Only the changes are compared, which leaves the polarity to the next check.
      const changes = (values: number[]): number[] => values.slice(1).map((value) => value ^ values[0]!)
      rig.evidence.expect(
        'The bits that changed since the first capture',
        changes(captured),
        changes(PATTERNS),
      )
    },
  },
  {
    name: 'polarity',
    belief: 'A captured bit is the inverse of its flip-flop, as an initial value is',
    needs: ['capture'],
    async run(rig) {
      const patterns = [0x96e1]
      rig.evidence.expect('The captured value', await capturePatterns(rig, patterns), patterns)
    },
  },
  {
    name: 'masked-restore',
    belief: "A restore's control frames keep its GRESTORE from a neighbour that has been captured",
    needs: ['capture', 'masked-reset'],
    async run(rig) {
      const neighbour = counterAt(rig, 'home')
      const unit = counterAt(rig, 'twin')
      await rig.load(unit)
      // The save opens the neighbour's columns. A restore that reached them would bring the older value back.
      await capturePatterns(rig, [0x1234])
      await writeValue(rig, neighbour, 0xedcb)
      await rig.writeState(unit, rig.initialState(unit))
      await expectValue(rig, neighbour, "The neighbour's value after the restore", 0xedcb)
    },
  },
  {
    name: 'restore',
    belief: 'GRESTORE gives each flip-flop the value that was saved',
    needs: ['polarity', 'masked-restore'],
    async run(rig) {
      const unit = counterAt(rig, 'home')
      await rig.start(unit)
      await writeValue(rig, unit, 0xb46d)
      const snapshot = await rig.save(unit)
      await writeValue(rig, unit, 0x4b92)
      // The second capture leaves the later value in the frames, so only a restore that writes them can pass.
      await rig.save(unit)
      await rig.restore(unit, snapshot)
      await expectValue(rig, unit, 'The value after the restore', 0xb46d)
    },
  },
]

export const RELOCATION_CHECKS: Check[] = [
  {
    name: 'relocation',
    belief: 'A module and its state work in another slot with the same kinds of column',
    needs: ['restore'],
    run: (rig) => moveCounter(rig, 'twin', 0x7e18),
  },
  {
    name: 'slicem',
    belief: 'A module built for SLICELs works in SLICEMs if four frames of its LUTs change places',
    needs: ['masked-reset'],
    async run(rig) {
      const unit = counterAt(rig, 'unlike')
      await rig.start(unit)
      await exerciseCounter(rig, unit)
    },
  },
  {
    name: 'slicem-restore',
    belief: 'State that was saved in SLICELs can be restored in SLICEMs',
    needs: ['relocation', 'slicem'],
    run: (rig) => moveCounter(rig, 'unlike', 0x29d7),
  },
]
