// The beliefs that loading rests on.
import { verifyFrames } from '#board/verify.ts'
import { readStatus } from '#board/exchange.ts'
import { Status } from '#engines/xc7/bitstream'
import type { Check } from './check.ts'
import { countDuring, counterAt, exerciseCounter, expectValue, writeValue } from './counter.ts'
import type { Rig } from './rig.ts'

const STEPS = [1, 37]
const RUNNING = Status.DONE | Status.EOS

/** Loads the slot beside a counter that is counting. */
async function loadBesideCounter(rig: Rig, reset: boolean, value: number): Promise<void> {
  const neighbour = counterAt(rig, 'home')
  await rig.start(neighbour)
  await writeValue(rig, neighbour, value)
  await rig.control.setClock(true)
  await countDuring(rig, neighbour, () => rig.load(counterAt(rig, 'twin'), reset))
  await expectValue(rig, neighbour, "The neighbour's value after the load", value)
}

export const LOAD_CHECKS: Check[] = [
  {
    name: 'bitstream',
    belief: 'The chip takes a full bitstream that Refab made, and starts up',
    needs: [],
    async run(rig) {
      await rig.loadStatic()
      rig.evidence.expect('DONE and EOS', [(await readStatus(rig.port)) & RUNNING], [RUNNING])
    },
  },
  {
    name: 'bridge',
    belief: 'The static design runs from the oscillator, and JTAG reaches its registers',
    needs: ['bitstream'],
    async run(rig) {
      await rig.findBus()
      const found = await rig.control.digests()
      const built = rig.design.native.system.digests
      rig.evidence.expect('The digests', [found.interface, found.build], [built.interface, built.build])
      for (const running of [false, true]) {
        await rig.control.setClock(running)
        const isRunning = await rig.control.isClockRunning()
        rig.evidence.expect("The clock's register", [Number(isRunning)], [Number(running)])
      }
    },
  },
  {
    name: 'partial',
    belief: 'A partial that Refab made loads into a slot, and its module works',
    needs: ['bridge'],
    async run(rig) {
      const unit = counterAt(rig, 'home')
      await rig.start(unit)
      await exerciseCounter(rig, unit)
    },
  },
  {
    name: 'clock-gate',
    belief: 'A step gives the modules exactly its number of cycles',
    needs: ['partial'],
    async run(rig) {
      const unit = counterAt(rig, 'home')
      await rig.start(unit)
      // The transfers that start and end the count open the gate too.
      const ofTransfers = await countDuring(rig, unit, async () => {})
      for (const cycles of STEPS) {
        const counted = await countDuring(rig, unit, () => rig.control.step(cycles))
        rig.evidence.expect(`The count around a step of ${cycles}`, [counted], [ofTransfers + cycles])
      }
    },
  },
  {
    name: 'readback',
    belief: 'Frames read back as they were written',
    needs: ['partial'],
    async run(rig) {
      const unit = counterAt(rig, 'home')
      await rig.start(unit)
      const { frames, differingFrames, addresses } = await verifyFrames(
        rig.port,
        rig.imageOf(unit).bitstream.view,
      )
      if (differingFrames > 0) rig.evidence.read('Addresses of frames that differ', addresses.map(Number))
      rig.evidence.expect(`Frames that differ, of ${frames}`, [differingFrames], [0])
    },
  },
  {
    name: 'neighbour',
    belief: 'A module runs on while the frames of the next slot are written',
    needs: ['partial'],
    run: (rig) => loadBesideCounter(rig, false, 0xc3a5),
  },
  // A reset that is not masked upsets the bus too, so every check that brings in another module rests on this one.
  {
    name: 'masked-reset',
    belief: "A partial's control frames keep its shutdown and reset from a running neighbour",
    needs: ['neighbour'],
    run: (rig) => loadBesideCounter(rig, true, 0x5a3c),
  },
]
