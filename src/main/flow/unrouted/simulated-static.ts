// The static design as a full bitstream that only the virtual board can run.
import { writeStaticImage } from '#board/virtual/static-frames.ts'
import type { Bit, Netlist } from '#engines/netlist/core'
import { BUS_INSTANCE } from '#engines/recobus'
import type { Bitstream } from '#engines/xc7/bitstream'
import { emptyFrames } from '#engines/xc7/device'
import { lowerStaticDesign } from '#engines/xc7/unrouted'
import type { Folder } from '#io/folder.ts'
import type { Job } from '#shared/job.ts'
import { InputError } from '#shared/problems.ts'
import type { Design } from '../plan/design.ts'
import { staticNetlist } from '../system/netlists.ts'
import type { SystemPlan } from '../system/system-plan.ts'
import { fullSimulationImage } from './simulation-image.ts'

/** By their names in waveforms: the ports of the bus that show a transfer. */
const BUS_SIGNALS = {
  strobe: 'shared_strobe_o',
  write: 'shared_write_o',
  address: 'shared_address_o',
  write_data: 'shared_data_o',
  read_data: 'side_data_o',
  done: 'side_done_o',
  selected: 'slot_select_o',
  isolated: 'slot_isolated_o',
}

function busSignals({ netnames }: Netlist, { cellPrefix }: SystemPlan): Record<string, Bit[]> {
  const path = `${cellPrefix.replace('/', '.')}${BUS_INSTANCE}.`
  return Object.fromEntries(
    Object.entries(BUS_SIGNALS).flatMap(([name, port]) => {
      const bits = netnames[path + port]?.bits
      return bits ? [[name, bits]] : []
    }),
  )
}

export async function simulateStaticDesign(
  folder: Folder,
  { project, system }: Design,
  job: Job,
): Promise<Bitstream> {
  const netlist = await staticNetlist(folder, project, system, job)
  const frames = emptyFrames(project.device)
  try {
    const image = lowerStaticDesign(netlist, {
      regions: new Map(system.sockets.map(({ cell, region }) => [cell, region])),
      padName: (port, bit) =>
        system.pinned.find((each) => each.port === port && each.bit === bit)?.pin.pin ??
        (netlist.ports[port]!.bits.length > 1 ? `${port}[${bit}]` : port).toUpperCase(),
      signals: busSignals(netlist, system),
    })
    writeStaticImage(frames, image)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError(`The static design cannot be simulated: ${error.message}`, project.atKey('system'))
  }
  return fullSimulationImage(frames)
}
