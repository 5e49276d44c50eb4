// What a project that preempts must decide, to run from Vivado's bitstreams as it does in simulation.
import { listOf } from '#engines/base/text'
import { describeTime } from '#shared/run/wording.ts'
import type { Design } from '../plan/design.ts'
import { placesOnline, simulateOnlineSchedule } from '../plan/online.ts'

const MAX_NAMED = 3

/** Vivado's partials move only where the user says so, though simulation images move wherever the columns allow. */
function moveStep({ project, problem, floorplan: { partitions } }: Design): string[] {
  const simulated = simulateOnlineSchedule(project.device, problem, partitions, { moves: true })
  const moves = simulated.flatMap((each) =>
    each.kind === 'resume' && each.partitionIndex !== each.from ? each : [],
  )
  if (moves.length === 0 || project.spec.runtime?.compatible) return []

  // A task that moves twice takes its first partition's frames to the third, so partitions that moves join form one group.
  let groups: number[][] = []
  for (const { from, partitionIndex } of moves) {
    const joined = groups.filter((group) => group.includes(from) || group.includes(partitionIndex))
    groups = [
      ...groups.filter((group) => !joined.includes(group)),
      [...new Set([...joined.flat(), from, partitionIndex])],
    ]
  }
  const corners = (group: number[]): string =>
    `[${group.map((partitionIndex) => /^\w+/.exec(partitions[partitionIndex]!.sites)![0]).join(', ')}]`
  const movers = [...new Set(moves.map(({ task }) => project.spec.schedule![task]!))]
  const names = [...new Set(movers.map(({ name, module }) => name ?? module))]
  const named = listOf(names.length > MAX_NAMED ? [...names.slice(0, MAX_NAMED), 'others'] : names)
  const staying = simulateOnlineSchedule(project.device, problem, partitions, { moves: false })
  const [usual, changed] = [simulated, staying].map((run) => describeTime(run.at(-1)!.time))
  const ending = usual === changed ? '' : `, and the run will end at ${changed}, not ${usual}`
  return [
    `Decide whether tasks may move. In simulation, ${named} ${names.length > 1 ? 'resume' : 'resumes'} in another partition. ` +
      `Once Vivado has built the modules, a preempted task will wait for its own${ending}. To allow the move, give ` +
      'the partitions the same pins and static routing, which dfx.tcl does not do, and add to runtime in refab.yaml: ' +
      `compatible: [${groups.map(corners).join(', ')}]`,
  ]
}

export function preemptionSteps(design: Design): string[] {
  return placesOnline(design.project) ? moveStep(design) : []
}
