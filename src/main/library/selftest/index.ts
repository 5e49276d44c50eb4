// `refab board selftest`: tries on a board each thing that Refab believes of the chip.
import { parseAddress } from '#board/link/address.ts'
import { checkIdcode } from '#board/load.ts'
import type { ConfigurationPort } from '#board/port.ts'
import { hex } from '#engines/base/text'
import { describeRegion } from '#engines/xc7/device'
import { regionOfSlots } from '#engines/xc7/slots'
import { isBoardFile } from '#io/boards.ts'
import { CODE_VERSION } from '#io/cache.ts'
import type { JobContext } from '#io/job-context.ts'
import { lookUpPart } from '#io/parts.ts'
import { keepSelftest } from '#io/selftest-results.ts'
import type { SelftestReport } from '#shared/board/selftest.ts'
import { InputError, problemsOf, warningAt } from '#shared/problems.ts'
import type { DevelopmentBoard } from '#shared/project/development-board.ts'
import { attachBoard } from '../board/attach.ts'
import { deviceOn, onBoard } from '../board/session.ts'
import { buildTestDesign, type TestDesign } from './design.ts'
import { findNamedBoard, onlyBoardWith } from './development-board.ts'
import { runChecks, type Findings } from './run-checks.ts'

export interface SelftestRequest {
  board: string
  for?: string
  /** A folder. */
  project?: string
  output: string
  /** Refab's own. */
  version: string
}

const PURPOSE = 'Self-test'

/** The link is let go again, since the build that follows is slow. */
async function identify(request: SelftestRequest, context: JobContext): Promise<DevelopmentBoard> {
  const { kind } = parseAddress(request.board)
  if (kind === 'serial')
    throw new InputError('The self-test tries the JTAG bridge, so it needs usb or xvc://, and not serial.')
  const named = await findNamedBoard(request, context)
  if (kind === 'virtual') {
    if (named) return named
    throw new InputError('The board "virtual" can be any part. Name a development board with --for.')
  }
  return onBoard({ board: request.board, purpose: PURPOSE }, context, async (port) => {
    if (named) {
      const ending = 'Name the right board with --for.'
      await checkIdcode(port, lookUpPart(named.part).device, `A self-test of ${named.name}`, ending)
      return named
    }
    const device = await deviceOn(port)
    const board = onlyBoardWith(device)
    context.log(
      `Taking the board for a ${board.name}, the only one with an ${device.part} that Refab knows. The self-test drives no pin.`,
    )
    return board
  })
}

function describeDesign({ device, native }: TestDesign): SelftestReport['design'] {
  const slots = native.area.slots.map((slot) => ({
    sites: describeRegion(device, regionOfSlots(device, [slot])),
    columns: slot.columns,
  }))
  return { slots, clockMHz: native.system.clockMHz }
}

export async function runSelftest(request: SelftestRequest, context: JobContext): Promise<SelftestReport> {
  const address = parseAddress(request.board)
  const board = await identify(request, context)
  await context.folder.checkOutputs(request.output)
  const design = await buildTestDesign(board, context)
  const examine = async (
    port: ConfigurationPort,
  ): Promise<Findings & { idcode: string; virtual: boolean }> => ({
    idcode: hex(await port.idcode()),
    virtual: port.virtual,
    ...(await runChecks(port, design, context)),
  })
  const findings =
    address.kind === 'virtual'
      ? await examine((await attachBoard(address, design.device, context)).port)
      : await onBoard({ board: request.board, purpose: PURPOSE }, context, examine)

  const { version, platform } = process
  const report: SelftestReport = {
    format: 1,
    date: new Date().toISOString().slice(0, 'YYYY-MM-DD'.length),
    versions: { refab: request.version, source: CODE_VERSION, node: version, platform },
    developmentBoard: isBoardFile(board.name) ? `a board file for ${board.part}` : board.name,
    part: design.device.part,
    link: address.kind,
    design: describeDesign(design),
    ...findings,
  }
  await keepSelftest(report).catch((error: unknown) =>
    context.warn(
      warningAt({}, `The result could not be kept for later loads: ${problemsOf(error)[0]!.message}`),
    ),
  )
  await context.folder.save(request.output, `${JSON.stringify(report, null, 2)}\n`)
  return report
}
