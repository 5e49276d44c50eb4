// The beliefs about LUT RAM, shift registers and block RAM.
import { readRuns } from '#board/readback.ts'
import { regionColumns } from '#engines/xc7/context'
import { BLOCK_CONTENT, frameAt, framesOfRun, putFrame, type Frames } from '#engines/xc7/device'
import { SAVE_DATA } from '#engines/xc7/features'
import { InputError } from '#shared/problems.ts'
import type { Check } from './check.ts'
import type { Rig, Unit } from './rig.ts'

type Words = [offset: number, value: number][]

/** What to write to a memory, and what it then gives. */
interface Contents {
  writes: Words
  reads: Words
}

const LUT_WORDS = [0, 5, 18, 31]
const LUT_BYTES = [0x0f, 0x33, 0x55, 0xe8]
const SHIFT_REGISTER = 128
const BLOCK_WORDS = [0, 341, 682, 1023]
const BLOCK_VALUES = [0x00ff, 0x0f0f, 0x3333, 0xd555]

function lutContents(inverted: boolean): Contents {
  const bytes = LUT_BYTES.map((byte) => (inverted ? byte ^ 0xff : byte))
  const ram: Words = bytes.map((byte, index) => [4 * LUT_WORDS[index]!, byte])
  const shifted: Words = bytes.map((byte) => [SHIFT_REGISTER, byte])
  const taps: Words = bytes.toReversed().map((byte, tap) => [SHIFT_REGISTER + 4 * tap, byte])
  return { writes: [...ram, ...shifted], reads: [...ram, ...taps] }
}

function blockContents(inverted: boolean): Contents {
  const words: Words = BLOCK_VALUES.map((value, index) => [
    4 * BLOCK_WORDS[index]!,
    inverted ? value ^ 0xffff : value,
  ])
  return { writes: words, reads: words }
}

const lutMemory = ({ design }: Rig): Unit => ({ module: 'lut_memory', place: design.places.lutMemory })
const blockMemory = ({ design }: Rig): Unit => ({ module: 'block_memory', place: design.places.blockMemory })

async function writeAndRead(rig: Rig, unit: Unit, contents: (inverted: boolean) => Contents): Promise<void> {
  await rig.start(unit)
  for (const { writes, reads } of [contents(false), contents(true)]) {
    await rig.write(unit, 'The contents', writes)
    await rig.expect(unit, 'The contents', reads)
  }
}

async function saveAndRestore(
  rig: Rig,
  unit: Unit,
  contents: (inverted: boolean) => Contents,
): Promise<void> {
  await rig.start(unit)
  await rig.write(unit, 'The contents to be saved', contents(false).writes)
  const snapshot = await rig.save(unit)
  await rig.write(unit, 'Other contents', contents(true).writes)
  await rig.restore(unit, snapshot)
  await rig.expect(unit, 'The contents after the restore', contents(false).reads)
}

function countMarks(frames: Frames, frameIndexes: number[]): number {
  const { blocks, word, mask } = SAVE_DATA
  const words = frameIndexes.flatMap((index) => blocks.map((first) => frameAt(frames, index)[first + word]!))
  return words.filter((each) => each & mask).length
}

/** Restores the contents as readback gives them, which a save never does. */
async function restoreUncleaned(rig: Rig): Promise<void> {
  const { device } = rig.design
  const unit = blockMemory(rig)
  await rig.start(unit)
  await rig.write(unit, 'The contents to be read back', blockContents(false).writes)
  const snapshot = await rig.save(unit)
  const runs = regionColumns(device, snapshot.region)
    .flatMap((column) => device.frameMap.runsOf(column))
    .filter(({ block }) => block === BLOCK_CONTENT)
  const frameIndexes = runs.flatMap((run) => framesOfRun(run))
  const raw = await readRuns(rig.port, device, runs)
  const marks = countMarks(raw, frameIndexes)
  rig.evidence.read(`The bits that readback set in ${frameIndexes.length} frames`, [marks])
  if (marks === 0) throw new InputError("Readback left that bit clear in all of the block RAM's frames.")

  for (const index of frameIndexes) putFrame(snapshot.frames, index, frameAt(raw, index))
  await rig.write(unit, 'Other contents', blockContents(true).writes)
  await rig.restore(unit, snapshot)
  await rig.expect(unit, 'The contents after a write with that bit set', blockContents(true).reads)
}

export const LUT_MEMORY_CHECKS: Check[] = [
  {
    name: 'lut-memory',
    belief: 'LUT RAM and shift registers that a partial has set up work',
    needs: ['masked-reset'],
    run: (rig) => writeAndRead(rig, lutMemory(rig), lutContents),
  },
  {
    name: 'lut-memory-restore',
    belief: 'With GLUTMASK_B set, readback gives their contents, and a restore brings those back',
    needs: ['lut-memory', 'restore'],
    run: (rig) => saveAndRestore(rig, lutMemory(rig), lutContents),
  },
]

export const BLOCK_RAM_CHECKS: Check[] = [
  {
    name: 'block-ram',
    belief: 'A block RAM that a partial has set up works',
    // The slices beside a column of block RAM are often SLICEMs.
    needs: ['slicem'],
    run: (rig) => writeAndRead(rig, blockMemory(rig), blockContents),
  },
  {
    name: 'block-ram-restore',
    belief: 'Readback gives its contents, and a restore brings those back',
    needs: ['block-ram', 'restore'],
    run: (rig) => saveAndRestore(rig, blockMemory(rig), blockContents),
  },
  {
    name: 'block-ram-bit',
    belief: 'Readback sets a bit in its frames, and it ignores a write that has that bit',
    needs: ['block-ram-restore'],
    run: restoreUncleaned,
  },
]
