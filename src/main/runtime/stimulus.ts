// Drives the ports of simulated modules with their tasks' `inputs`, in place of their wrappers, and reads their outputs.
import { setImmediate } from 'node:timers/promises'
import { LOW, type Level } from '#engines/netlist/simulator'
import type { Pins } from '#engines/xc7/unrouted'
import type { RunStep } from '#shared/api/run.ts'
import type { Region } from '#shared/geometry.ts'
import type { VirtualBoard } from '#board/virtual/board.ts'
import type { PlannedTask } from './plan.ts'

export interface Stimulated extends Pick<PlannedTask, 'inputs' | 'inputsOnce' | 'statesFrom'> {
  region: Region
  /** The cycles that the task has had. */
  cycles: number
  /** Its ports are driven from here. Otherwise they are its wrapper's. */
  isDriven: boolean
}

/** So that a cancel is seen. */
const CYCLES_BETWEEN_BREAKS = 2000

/** A task's first cycle is its reset. Its inputs start with the second. */
function drive(pins: Pins, { inputs = {}, inputsOnce }: Stimulated, cycle: number): void {
  if (cycle <= 1) pins.rest(cycle === 0)
  if (cycle === 0) return
  for (const [port, values] of Object.entries(inputs))
    pins.drive(port, values[inputsOnce ? Math.min(cycle, values.length) - 1 : (cycle - 1) % values.length]!)
}

function attach(board: VirtualBoard, task: Stimulated): Pins | undefined {
  const pins = board.pinsIn(task.region)
  if (task.isDriven) pins?.rest(false)
  else pins?.release()
  return pins
}

/** Gives the function that sets the inputs of all of them for a cycle, counted from now. */
function attachAll(board: VirtualBoard, tasks: Stimulated[]): (cycle: number) => void {
  const driven = tasks.flatMap((task) => {
    const pins = attach(board, task)
    return pins && task.isDriven ? { pins, task } : []
  })
  return (cycle) => driven.forEach(({ pins, task }) => drive(pins, task, task.cycles + cycle))
}

/** For images on a static design with no clock gate, which run on the board's own clock. */
export async function runCycles(
  board: VirtualBoard,
  tasks: Stimulated[],
  count: number,
  signal: AbortSignal,
): Promise<void> {
  const driveFor = attachAll(board, tasks)
  for (let cycle = 0; cycle < count && tasks.length > 0; cycle++) {
    driveFor(cycle)
    board.run(1)
    if (cycle % CYCLES_BETWEEN_BREAKS < CYCLES_BETWEEN_BREAKS - 1) continue
    await setImmediate()
    signal.throwIfAborted()
  }
}

/**
 * Drives the tasks through the cycles that `work` lets pass the clock gate, and gives their number. The inputs of
 * the cycle after `expected` are not applied, since a latch or an asynchronous reset would act on them at once.
 */
export async function whileDriving(
  board: VirtualBoard,
  tasks: Stimulated[],
  work: () => Promise<unknown>,
  expected = Infinity,
): Promise<number> {
  const driveFor = attachAll(board, tasks)
  const { gatedClockListeners } = board.logic!
  let cycles = 0
  function onEdge(level: Level): void {
    if (level === LOW && ++cycles < expected) driveFor(cycles)
  }
  if (expected > 0) driveFor(0)
  gatedClockListeners.add(onEdge)
  await work().finally(() => gatedClockListeners.delete(onEdge))
  return cycles
}

/** What can be seen of a task from outside, without a clock cycle. */
export function observe(board: VirtualBoard, task: Stimulated): Pick<RunStep, 'outputs' | 'states'> {
  const pins = attach(board, task)
  if (!pins) return {}
  if (task.isDriven && task.cycles > 0) drive(pins, task, task.cycles - 1)
  const outputs = Object.fromEntries(
    [...pins.outputs()].map(([port, value]) => [port, `0x${value.toString(16)}`]),
  )
  const states = task.statesFrom?.((address) => {
    if (!task.isDriven) pins.rest(false)
    pins.drive('adr_i', address)
    return Number(pins.outputs().get('dat_o'))
  })
  if (!task.isDriven) pins.release()
  return { outputs, states }
}
