// What a restore will not bring back, for a module whose netlist is known. `captureLimits` has only frames to go by.
import { parameterNumber, type Cell, type Netlist } from '#engines/netlist/core'
import { DSP_LIMIT, blockRamLimit } from '#engines/xc7/context'
import { SIDES } from './block-ram-ports.ts'
import { hasOutputRegister, isBlockRam } from './last-read.ts'

/** Each is there unless its parameter is 0 (UG479). */
const DSP_REGISTERS = [
  'A',
  'B',
  'C',
  'D',
  'AD',
  'M',
  'P',
  'INMODE',
  'OPMODE',
  'ALUMODE',
  'CARRYIN',
  'CARRYINSEL',
]

const isRegisteredDsp = (cell: Cell): boolean =>
  cell.type === 'DSP48E1' && DSP_REGISTERS.some((name) => parameterNumber(cell, `${name}REG`, 1) > 0)

/** Each is a sentence that goes on from the module's name. `keepsLastRead` says that `withLastReadKept` made it. */
export function netlistLimits({ cells }: Netlist, keepsLastRead: boolean): string[] {
  const rams = Object.values(cells).filter(isBlockRam)
  const isRegistered = rams.some((ram) => SIDES.some((side) => hasOutputRegister(ram, side)))
  const losesRead = isRegistered || (rams.length > 0 && !keepsLastRead)
  return [
    ...(Object.values(cells).some(isRegisteredDsp) ? [DSP_LIMIT] : []),
    ...(losesRead ? [blockRamLimit(isRegistered)] : []),
  ]
}
