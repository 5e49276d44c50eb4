import { readFile, readdir } from 'node:fs/promises'
import { NO_CLOCK_GATE, setClock } from '#board/clock.ts'
import { discover } from '#board/discover.ts'
import { readStatus } from '#board/exchange.ts'
import { inspect } from '#board/inspect.ts'
import { UNCHANGED, withBoardState } from '#board/link/link.ts'
import { readBack } from '#board/readback.ts'
import { serveBoard, type Serving } from '#board/served/serve-board.ts'
import { Status, encodeFull, encodePartial, formatOfName } from '#engines/xc7/bitstream'
import { parseRanges, partNameOf } from '#engines/xc7/device'
import { writeBitstream } from '#io/bitstream-file.ts'
import { deviceForIdcode, deviceNamed } from '#io/parts.ts'
import { writeOutputFolder } from '#io/output-folder.ts'
import { installedPath } from '#io/installation.ts'
import type { boardApi } from '#shared/api/board.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import { version } from '../../../../package.json' with { type: 'json' }
import { loadFiles, verifyFiles } from '#library/board/load-files.ts'
import { deviceOn, onBoard, traffic } from '#library/board/session.ts'
import { recogniseStatic } from '#library/board/static-design.ts'
import { createVirtualBoard } from '#library/board/attach.ts'
import type { Handlers } from '../context.ts'

const SHOWN_TRAFFIC_LINES = 300
const LOG_MARK = '# Traffic of Refab'

let ownBoard: Promise<Serving> | undefined

async function stopOwnBoard(): Promise<true> {
  const stopping = ownBoard
  ownBoard = undefined
  await (await stopping?.catch(() => undefined))?.close()
  return true
}

export const handlers: Handlers<typeof boardApi> = {
  list: discover,

  status: ({ board }, context) =>
    onBoard({ board, purpose: 'Status' }, context, async (port) => {
      const found = await inspect(port)
      const idcode = await port.idcode()
      const device = deviceForIdcode(idcode)
      const known =
        device && found.state === 'running' ? await recogniseStatic(port, device, context) : undefined
      return { board, part: device?.part ?? partNameOf(idcode), ...found, staticDesign: known?.path }
    }),

  load: loadFiles,
  verify: verifyFiles,

  async readback({ board, region, output }, context) {
    formatOfName(output)
    await context.folder.checkOutputs(output)
    const frames = await onBoard({ board, purpose: 'Readback' }, context, async (port) => {
      const device = await deviceOn(port)
      const read = await readBack(
        port,
        device,
        region === undefined ? undefined : parseRanges(device, region),
        context,
      )
      if (!((await withBoardState(UNCHANGED, () => readStatus(port))) & Status.DONE))
        context.warn(warningAt({}, 'The board is not configured, so these frames are not a running design.'))
      return read
    })
    await writeBitstream(
      context.folder,
      output,
      region === undefined ? encodeFull(frames) : encodePartial(frames, { reset: false }),
    )
    return {
      part: frames.device.part,
      output,
      frames: frames.written.reduce((sum, written) => sum + written, 0),
    }
  },

  clock: ({ board, running }, context) =>
    onBoard({ board, purpose: running ? 'Clock start' : 'Clock stop' }, context, async (port) => {
      if (!running && port.clockCaveat) context.warn(warningAt({}, port.clockCaveat))
      const unknown = 'It is not known whether the clock is running.'
      if (await withBoardState(unknown, () => setClock(port, running))) return { running }
      throw new InputError(NO_CLOCK_GATE)
    }),

  async startVirtual(input, { log }) {
    const device = deviceNamed(input.device)
    ownBoard = stopOwnBoard().then(() => serveBoard(createVirtualBoard(device), { xvc: 0 }, log))
    return { part: device.part, addresses: (await ownBoard).addresses }
  },

  stopVirtual: stopOwnBoard,

  traffic: async () => traffic.lines().slice(-SHOWN_TRAFFIC_LINES),

  async saveTraffic({ output }, { folder }) {
    const existing = (await folder.exists(output)) ? Buffer.from(await folder.readStored(output)) : undefined
    if (existing?.length && existing.toString('latin1', 0, LOG_MARK.length) !== LOG_MARK)
      throw new InputError(
        `${output} exists and is not a traffic log, so it is kept. Choose another name for the log.`,
      )
    const heading = [
      `${LOG_MARK} ${version} on ${process.platform} ${process.arch}, Node ${process.versions.node}, ${new Date().toISOString()}`,
      '# Each line has the time, > toward the board or < from it, the length, and the first bytes.',
    ]
    await folder.write(output, `${[...heading, ...traffic.lines()].join('\n')}\n`)
    return true
  },

  udevRules: () => readFile(installedPath('build', '60-refab.rules'), 'utf8'),

  async sources({ of, output }, context) {
    const files = new Map<string, Uint8Array>()
    for (const name of await readdir(installedPath('resources', of)))
      files.set(name, await readFile(installedPath('resources', of, name)))
    await writeOutputFolder(context.folder, output, files, context)
    return { files: [...files.keys()] }
  },
}
