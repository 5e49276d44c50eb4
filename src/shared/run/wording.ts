// How a run is told, in the terminal and in the IDE's output alike.
import type { RunResult, RunStep } from '../api/run.ts'
import { VIRTUAL_BOARD } from '../board/address.ts'
import { describeWord } from './console.ts'

/** A Circal module's states say more than its bus ports. */
export const describeOutputs = ({ outputs = {}, states }: Pick<RunStep, 'outputs' | 'states'>): string =>
  (states ?? Object.entries(outputs).map(([port, value]) => `${port}=${value}`)).join(' ')

/** Without the noise that adding fractions leaves. */
export const describeTime = (time: number): string => String(Number(time.toPrecision(12)))

const MAX_PINS_TOLD = 24

/** What routed logic has shown at a step, each part with its leading semicolon. */
function describeEvidence({ reads = [], pins = {} }: RunStep): string {
  const words = reads.map((read) => `; read ${describeWord(read)} at ${read.address}`)
  const levels = Object.entries(pins).map(([pin, level]) => `${pin}=${level}`)
  const more = levels.length > MAX_PINS_TOLD ? ` and ${levels.length - MAX_PINS_TOLD} more` : ''
  return (
    words.join('') + (levels.length > 0 ? `; pins ${levels.slice(0, MAX_PINS_TOLD).join(' ')}${more}` : '')
  )
}

export function describeStep(step: RunStep): string {
  const { time, module, name, partition, outcome, bytes, by, from, bus } = step
  const address = bus ? `, at bus address ${bus.address}` : ''
  const ports = describeOutputs(step)
  const told = {
    loaded: `loaded into ${partition} (${bytes} bytes)${address}`,
    resident: `is in ${partition} already${bytes > 0 ? `, and is reset (${bytes} bytes)` : ''}${address}`,
    unbuilt: `would go into ${partition}, but has no bitstream yet`,
    rejected: 'has no partition',
    waiting: 'waits for a partition',
    preempted: `is preempted by ${by}${bytes > 0 ? `, and saved from ${partition} (${bytes} bytes)` : ''}`,
    lifted: `makes room for ${by}, and is saved from ${partition} (${bytes} bytes)`,
    resumed: `resumes in ${partition}${from ? `, moved from ${from}` : ''} (${bytes} bytes)${address}`,
    finished: `finishes in ${partition}${ports && `: ${ports}`}`,
  }
  return `t=${describeTime(time)}  ${name ? `${name} (${module})` : module} ${told[outcome]}${describeEvidence(step)}`
}

export function describeEnding({ board, part, verified, simulated, executed, flow }: RunResult): string {
  if (!verified) return 'Nothing was loaded: the project has no bitstreams yet.'
  if (simulated && flow === 'native')
    return `The modules ran unrouted on a virtual ${part}, since placing and routing needs the chip database: refab chipdb install`
  if (simulated) {
    return (
      `The modules ran on a virtual ${part} from simulation images, and its frames read back as loaded. ` +
      'Such images have no routing: for a real board, Vivado must still place and route the design.'
    )
  }
  const where = board === VIRTUAL_BOARD ? `virtual ${part}` : `${part} at ${board}`
  const readback = `Read back from the ${where}: its frames equal the static design with the partials laid over it.`
  if (executed) return `${readback} Their logic ran in Refab's model of the device.`
  return board === VIRTUAL_BOARD
    ? `${readback} Their logic did not run, which needs the chip database: refab chipdb install`
    : readback
}
