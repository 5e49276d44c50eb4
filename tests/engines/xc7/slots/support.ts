import { parsePart } from '#engines/xc7/device'
import * as slots from '#engines/xc7/slots'
import { socketWith, withSocket } from '../../../../bench/slot-designs.ts'
import { syntheticNetlist } from '../../../../bench/synthetic-designs.ts'
import { chipDatabase } from '../../../support/chipdb.ts'

export const { device } = parsePart('xc7a35t')
export const socket = socketWith(6)

export const implement = (netlist, columns, rows = 1, options = {}) =>
  slots.implementModule(chipDatabase(), netlist, { socket, shape: { columns, rows }, seed: 1, ...options })
export const synthetic = (luts, name = 'synthetic') =>
  withSocket(syntheticNetlist(luts, 20, luts), name, socket)
