// A die that holds one shape and little else. A module is implemented on it, and not on a real one, so that the result
// depends on no device or position, and so that no step has a whole chip to set up.
import { buildGrid, tabulateDie, type Chip, type ChipDatabase } from '#engines/xc7/chipdb'
import { KINDS, buildDevice } from '#engines/xc7/device'
import { ChipMap } from '#engines/xc7/features'
import type { Rectangle } from '#shared/geometry.ts'
import { ROUTING_ONLY, shapeName, type Shape } from './shapes.ts'

/** With no pads in it, this kind of column has switch boxes and no sites. */
const EMPTY = 'I'
/** Every die has a configuration block, which takes six columns, and a spine. A socket's entries start in the last four. */
const WEST_COLUMNS = `${EMPTY.repeat(6)}FK${EMPTY.repeat(2)}`

/**
 * At a die's edge wires turn back, and a template must rest on no such turn. So these columns keep the eastern edge out of
 * reach, and the wires are cut at the top and the bottom.
 */
const EAST_COLUMNS = EMPTY.repeat(2)

export interface ModelDie {
  map: ChipMap
  /** Where the shape lies, in columns and rows of clock regions. */
  rectangle: Rectangle
}

export function modelDie(database: ChipDatabase, shape: Shape): ModelDie {
  const letters = WEST_COLUMNS + shape.columns.replaceAll(ROUTING_ONLY, EMPTY) + EAST_COLUMNS
  const chip: Chip = {
    columns: [...letters].map((letter) => KINDS[letter]!.kind),
    breaks: [],
    ioColumns: [],
    transceiverColumns: [],
    regions: shape.rows,
    configRegion: 1,
    clockRegion: 1,
    pcie2: [],
    pcie3: [],
    hasProcessor: false,
    stackable: false,
    noTurns: true,
  }
  const name = `shape ${shapeName(shape)}`
  const device = buildDevice(tabulateDie(chip), { name, idcode: 0 })
  const part = { name, chips: [chip], packages: new Map(), speeds: [], idcode: 0 }
  return {
    map: new ChipMap(device, part, buildGrid(database, chip)),
    rectangle: { x: WEST_COLUMNS.length, y: 0, width: shape.columns.length, height: shape.rows },
  }
}
