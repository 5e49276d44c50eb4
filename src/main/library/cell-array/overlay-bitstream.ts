// The overlay as a finished bitstream for a named board.
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { cyclesPerSecond, UNTIMED_REGISTERS, type ArraySize } from '#engines/xc6200/array'
import { implement } from '#flow/native/implement.ts'
import { openBoard } from '#io/boards.ts'
import { Folder } from '#io/folder.ts'
import type { JobContext } from '#io/job-context.ts'
import { writeOutputFolder } from '#io/output-folder.ts'
import { pinConstraints, resolvePin } from '#project/board-pins.ts'
import type { Overlay } from '#shared/api/cell-array.ts'
import type { Implemented } from '#shared/api/implement.ts'
import { InputError, warningAt, type Problem } from '#shared/problems.ts'
import type { DevelopmentBoard } from '#shared/project/development-board.ts'
import { overlayFiles } from './overlay.ts'

/**
 * It leaves the control logic time to cross a large array. A slow clock costs little, since a cycle of the array mostly
 * waits for a fixed time.
 */
const MAX_CLOCK_MHZ = 25
const CONSTRAINTS = 'refab_top.xdc'
const BITSTREAM = 'refab_top.bit'

interface Request {
  board: string
  size: ArraySize
  baud: number
  output: string
  seed?: number
  acceptTiming?: boolean
}

const UART_PORTS = ['uart_rx', 'uart_tx']

function constraints(board: DevelopmentBoard): string {
  if (!UART_PORTS.every((port) => board.pins.some(({ name }) => name === port)))
    throw new InputError(
      `The overlay needs a UART that reaches the fabric, and ${board.name} has none. ` +
        'Wire one to a header, and name its pins uart_rx and uart_tx in a board file of your own.',
    )
  const ports = ['clk', ...UART_PORTS].map((port) => ({ port, pin: resolvePin({ board }, port) }))
  const clock = `create_clock -period ${(1000 / board.clock.MHz).toFixed(3)} [get_ports clk]\n`
  // The configuration bank's voltage only guides Vivado's checks, and would be reported as passed over.
  return pinConstraints({ ...board, configVoltage: undefined }, ports) + clock
}

/** `implement` judges the setup time only of a clock at a pin, and so not of the divided one. */
function judgeDividedClock(
  { timing }: Implemented,
  clockMHz: number,
  isAccepted: boolean,
  context: JobContext,
): void {
  const periodNs = 1000 / clockMHz
  const missed = timing.clocks.find((clock) => clock.periodNs === undefined && clock.minPeriodNs > periodNs)
  if (!missed) return
  const message = `The overlay's clock has a period of ${periodNs} ns, but its control logic needs ${missed.minPeriodNs} ns.`
  if (!isAccepted)
    throw new InputError(`${message} Try a smaller array or another --seed, or give --accept-timing.`)
  context.warn(warningAt({}, message))
}

/** The array's loops, and a clock that no constraint names, are by design. */
const isExpected = ({ message }: Problem): boolean => /combinational loop|no create_clock/.test(message)

export async function implementOverlay(
  { board: name, size, baud, output, ...choices }: Request,
  context: JobContext,
): Promise<Overlay> {
  const board = await openBoard(context.folder, name)
  const halvings = Math.max(0, Math.ceil(Math.log2(board.clock.MHz / MAX_CLOCK_MHZ)))
  const clockMHz = board.clock.MHz / 2 ** halvings
  const options = { size, baud, clockHz: clockMHz * 1e6, native: { halvings } }
  const verilog = [...(await overlayFiles(options))].filter(([file]) => file.endsWith('.v'))
  await context.folder.checkOutputs(join(output, BITSTREAM))

  const root = await mkdtemp(join(tmpdir(), 'refab-overlay-'))
  try {
    const warn = (problem: Problem): void => (isExpected(problem) ? undefined : context.warn(problem))
    const folder = new Folder({ root, confined: true }, warn)
    for (const [file, text] of verilog) await folder.write(file, text)
    await folder.write(CONSTRAINTS, constraints(board))
    const sources = verilog.map(([file]) => file)
    const request = {
      sources,
      top: 'refab_top',
      device: board.part,
      xdc: CONSTRAINTS,
      output: BITSTREAM,
      ...choices,
    }
    const implemented = await implement(request, { ...context, folder, warn }, UNTIMED_REGISTERS)
    judgeDividedClock(implemented, clockMHz, !!choices.acceptTiming, context)

    await writeOutputFolder(
      context.folder,
      output,
      new Map([[BITSTREAM, await folder.readStored(BITSTREAM)]]),
      context,
    )
    const { part, resources, fmaxMHz, timing, seconds } = implemented
    return {
      files: [BITSTREAM],
      cyclesPerSecond: cyclesPerSecond(options),
      bitstream: { file: BITSTREAM, part, resources, clockMHz, fmaxMHz, clocks: timing.clocks, seconds },
    }
  } finally {
    await rm(root, { recursive: true, force: true })
  }
}
