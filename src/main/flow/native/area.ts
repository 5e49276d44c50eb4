// The slots of a native project: those that the user has drawn, or as many as the die has room for.
import { parseRanges } from '#engines/xc7/device'
import { areaOfRegion, chooseArea, regionOfSlots, type SlotArea } from '#engines/xc7/slots'
import type { Project } from '#project/project-file.ts'
import type { Resources } from '#shared/device/resources.ts'
import { regionsOverlap, type Region } from '#shared/geometry.ts'
import { InputError, locating } from '#shared/problems.ts'
import type { SocketPlace } from '../system/system-plan.ts'

export function planArea({ device, spec, at }: Project, needs: Resources[], keepOut: Region): SlotArea {
  const { area } = spec.floorplan
  if (!area) {
    const maxSlots = spec.runtime?.slots
    const where = maxSlots === undefined ? at('flow') : at('runtime', 'slots')
    return locating(where, () => chooseArea(device, { maxSlots, keepOut, needs }))
  }
  const region = area.flatMap((range, index) =>
    locating(at('floorplan', 'area', index), () => parseRanges(device, range)),
  )
  if (regionsOverlap(region, keepOut))
    throw new InputError('the area meets a range of keepOut. Draw the two apart.', at('floorplan', 'area'))
  return locating(at('floorplan', 'area'), () => areaOfRegion(device, region))
}

/** Each slot is a partition of the bus. */
export const socketsOf = ({ device }: Project, { slots }: SlotArea): SocketPlace[] =>
  slots.map((slot, index) => ({ cell: `slot_${index}`, region: regionOfSlots(device, [slot]) }))
