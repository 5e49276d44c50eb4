// A template is routed and checked on the model die, so the wires there must join just as they do at any position.
import { expect, test } from 'vitest'
import { NO_NODE, nameOfWire, positionOfWire } from '#engines/xc7/chipdb'
import { parsePart } from '#engines/xc7/device'
import { modelDie } from '../../../../src/main/engines/xc7/slots/model-die.ts'
import { tilesOfRectangle, wiresOwnedBy } from '../../../../src/main/engines/xc7/slots/wires.ts'
import { chipDatabase, chipMapOf, noChipdb } from '../../../support/chipdb.ts'

/** Every pip of a switch box in the rectangle that is fed by a wire of the module's, by where that wire starts. */
function pipsWithin(grid, rectangle) {
  const { x: left, y: bottom, width, height } = tilesOfRectangle(rectangle)
  const own = wiresOwnedBy('module', grid, [rectangle])
  const pips = new Set()
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < height; y++) {
      const tile = grid.findTile(left + x, bottom + y, 'INT')
      tile.tileClass.muxes.pipSources.forEach((wire, pip) => {
        const source = grid.node(tile, wire)
        if (source === NO_NODE || !own.has(source)) return
        const position = positionOfWire(source)
        const from = [(position % grid.width) - left, Math.floor(position / grid.width) - bottom]
        pips.add(`${x} ${y} ${pip} from ${from} ${grid.database.wireNames[nameOfWire(source)]}`)
      })
    }
  }
  return pips
}

test.skipIf(noChipdb)('no wire turns back at the edge of a shape, as it would at the edge of a die', () => {
  const { map, rectangle } = modelDie(chipDatabase(), { columns: 'LM', rows: 1 })
  const onModel = pipsWithin(map.grid, rectangle)
  const onDie = pipsWithin(chipMapOf(parsePart('xc7a35t').device).grid, { x: 24, y: 1, width: 2, height: 1 })
  expect(onModel.size).toBeGreaterThan(100_000)
  expect([...onModel].filter((pip) => !onDie.has(pip)).slice(0, 5)).toEqual([])
})
