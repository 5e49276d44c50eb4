// The self-test's own native project: three small modules, in the fewest slots that let every check be made.
import { describeRegion, type Device } from '#engines/xc7/device'
import { chooseArea, regionOfSlots, type Slot } from '#engines/xc7/slots'
import { planDesign } from '#flow/plan/design.ts'
import type { NativeDesign } from '#flow/native/native-design.ts'
import { requireChipMap } from '#io/chip-database.ts'
import { Folder } from '#io/folder.ts'
import { installedPath } from '#io/installation.ts'
import { lookUpPart } from '#io/parts.ts'
import { parseProject, type Project } from '#project/project-file.ts'
import type { BackEnd } from '#runtime/plan.ts'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'
import type { DevelopmentBoard } from '#shared/project/development-board.ts'
import { nativeBackEnd } from '../run/native-back-end.ts'

const MODULES = ['counter', 'lut_memory', 'block_memory'] as const
export type TestModule = (typeof MODULES)[number]

/** Slow enough that a fault in Refab's timing model is not taken for a false belief. */
const CLOCK_MHZ = 25

/** Indexes into the back end's partitions. */
export interface TestPlaces {
  /** For the counter. `twin` lies beside `home` and has the same kinds of column. `unlike` has SLICEMs for their SLICELs. */
  home: number
  twin: number
  unlike: number
  lutMemory: number
  blockMemory: number
}

export interface TestDesign {
  device: Device
  board: DevelopmentBoard
  native: NativeDesign
  backEnd: BackEnd
  places: TestPlaces
}

function servesChecks(slots: Slot[]): boolean {
  const adjoin = slots.every(({ x, y }, index) => y === slots[0]!.y && x === slots[0]!.x + 2 * index)
  const hasTwins = slots.some(({ columns }, index) => columns === 'LM' && slots[index + 1]?.columns === 'LM')
  const hasSliceM = slots.some(({ columns }) => columns.startsWith('M'))
  return adjoin && hasTwins && hasSliceM && slots.some(({ columns }) => columns.includes('B'))
}

/** They lie within the area that a user's project would get. */
function chooseSlots(device: Device): Slot[] {
  const { slots } = chooseArea(device, { keepOut: [], needs: [] })
  for (let count = 1; count <= slots.length; count++) {
    for (let first = 0; first + count <= slots.length; first++) {
      const run = slots.slice(first, first + count)
      if (servesChecks(run)) return run
    }
  }
  throw new InputError(
    `The self-test needs adjoining slots with SLICELs, SLICEMs and block RAM, and the ${device.part} has none.`,
  )
}

export function testProject(board: DevelopmentBoard): Project {
  const { device } = lookUpPart(board.part)
  const project = parseProject(
    JSON.stringify({
      format: 1,
      device: board.part,
      flow: 'native',
      bus: { clockMHz: CLOCK_MHZ },
      floorplan: { area: [describeRegion(device, regionOfSlots(device, chooseSlots(device)))] },
      modules: Object.fromEntries(MODULES.map((name) => [name, { sources: [`${name}.v`] }])),
      schedule: MODULES.map((module, index) => ({ module, start: index, end: index + 1 })),
    }),
  )
  return { ...project, board }
}

export function choosePlaces({ area, places, choices }: NativeDesign): TestPlaces {
  /** The kinds of column that the shape's plain logic lies in. */
  function logicColumns(place: number): string {
    const { shape, position } = places[place]!
    const columns = position.slots.map((slot) => area.slots[slot]!.columns).join('')
    return [...columns].filter((_, index) => shape[index] === 'L').join('')
  }
  const forCounter = choices.get('counter')!
  for (const home of forCounter.filter((place) => logicColumns(place).startsWith('L'))) {
    const alike = forCounter.filter((place) => places[place]!.shape === places[home]!.shape)
    const twin = alike.find(
      (place) => places[place]!.slot === places[home]!.slot + 1 && logicColumns(place) === logicColumns(home),
    )
    const unlike = alike.find((place) => logicColumns(place).startsWith('M'))
    if (twin === undefined || unlike === undefined) continue
    // In the counter's slot, whose SLICELs are known to work by then.
    const lutMemory = choices.get('lut_memory')!.find((place) => places[place]!.slot === places[home]!.slot)
    if (lutMemory === undefined) continue
    return { home, twin, unlike, lutMemory, blockMemory: choices.get('block_memory')![0]! }
  }
  throw new Error("The self-test's templates do not reach the slots that its checks need")
}

export async function buildTestDesign(board: DevelopmentBoard, job: Job): Promise<TestDesign> {
  const project = testProject(board)
  requireChipMap(project.device, 'The self-test')
  const folder = new Folder({ root: installedPath('resources', 'selftest'), confined: false }, job.warn)
  const design = await planDesign(folder, project, job)
  // This is what makes it harmless to have taken the board for another with the same part.
  if (design.system.pinned.some(({ pin }) => pin !== board.clock))
    throw new Error("The self-test's design uses a pin other than the oscillator's")
  const native = design.native!
  const backEnd = nativeBackEnd(design, native)
  return { device: project.device, board, native, backEnd, places: choosePlaces(native) }
}
