import { describe, expect, test } from 'vitest'
import { DoesNotFit, DoesNotRoute, place, route } from '#engines/pnr'
import { HOP, SPECIAL, meshChip, meshDesign, randomDesign } from './mesh.ts'

function placementFaults({ sites, width }, { blocks }, placement) {
  const faults = []
  const bySite = sites.map(() => ({ bels: 0, controlSets: new Set() }))
  blocks.forEach(({ kinds, layouts, controlSets, fixed }, block) => {
    const { site: first, layout } = placement[block]
    if (fixed && (fixed.site !== first || fixed.layout !== layout)) faults.push(`${block} has moved`)
    layouts[layout].forEach((bels, part) => {
      const site = first + part * width
      if (!(sites[site]?.kind & kinds) || bySite[site].bels & bels) return faults.push(`${block} has no bel`)
      bySite[site].bels |= bels
      if (controlSets[part] && bySite[site].controlSets.add(controlSets[part]).size > 1)
        faults.push(`${block} has a wrong control set`)
    })
  })
  return faults
}

function routingFaults(chip, design, placement, { paths }) {
  const faults = []
  const drivers = new Map()
  design.terminalsAt(placement).forEach(({ sources, sinks }, net) =>
    sinks.forEach((ends, sink) => {
      const path = paths[net][sink]
      if (!sources.includes(path[0]) || !ends.includes(path.at(-1))) faults.push(`net ${net} has a wrong end`)
      path.slice(1).forEach((wire, step) => {
        if (!chip.driversOf(wire).includes(path[step])) faults.push(`no pip leads to ${wire}`)
        if ((drivers.get(wire) ?? `${net} ${path[step]}`) !== `${net} ${path[step]}`)
          faults.push(`${wire} has two drivers`)
        drivers.set(wire, `${net} ${path[step]}`)
      })
    }),
  )
  return faults
}

const distance = ({ sites }, a, b) =>
  Math.abs(sites[a.site].x - sites[b.site].x) + Math.abs(sites[a.site].y - sites[b.site].y)

describe('placing and routing', () => {
  test.each([1, 2, 3])('give a legal result on a crowded chip, seed %i', (seed) => {
    const chip = meshChip(9, 10, 4)
    const design = randomDesign(chip, 115, seed)
    const placement = place(chip, design, { seed })
    const routes = route(chip, design, placement, { seed })
    expect(placementFaults(chip, design, placement)).toEqual([])
    expect(routingFaults(chip, design, placement, routes)).toEqual([])
    expect(routes.rounds).toBeGreaterThan(3)
  })

  test('routes can be lengthened, and stay legal', () => {
    const chip = meshChip(9, 10, 4)
    const design = randomDesign(chip, 80, 1)
    const placement = place(chip, design, { seed: 1 })
    const first = route(chip, design, placement, { seed: 1 })
    const extraHops = first.paths
      .flat()
      .map((_, connection) => (connection % 9 === 0 ? 1 + (connection % 7) : 0))
    const longer = first.lengthen(
      new Map(
        first.paths
          .flat()
          .map((path, connection) => [path.at(-1), (extraHops[connection] - 0.5) * HOP])
          .filter(([, extra]) => extra > 0),
      ),
    )
    expect(routingFaults(chip, design, placement, longer)).toEqual([])
    const surplus = extraHops.flatMap((hops, connection) =>
      hops > 0 ? longer.paths.flat()[connection].length - first.paths.flat()[connection].length - hops : [],
    )
    expect(Math.min(...surplus)).toBe(0)
    expect(Math.max(...surplus)).toBeLessThan(5)
  })

  test('follow the seed', () => {
    const chip = meshChip(8, 8, 4)
    const design = randomDesign(chip, 40, 1)
    const run = (seed) => {
      const placement = place(chip, design, { seed })
      return { placement, paths: route(chip, design, placement, { seed }).paths }
    }
    expect(run(7)).toEqual(run(7))
    expect(run(7).placement).not.toEqual(run(8).placement)
  })

  test('a grid of blocks comes out within a third of its least wire length', () => {
    const side = 10
    const chip = meshChip(16, 16, 4)
    const neighbours = (block) =>
      [block % side > 0 ? block - 1 : [], block >= side ? block - side : []].flat()
    const design = meshDesign(chip, side * side, neighbours, () => ({ layouts: [[3]], share: 1 }))
    const placement = place(chip, design, { seed: 1 })
    const lengths = [...placement.keys()].flatMap((block) =>
      neighbours(block).map((other) => distance(chip, placement[block], placement[other])),
    )
    expect(lengths.reduce((sum, length) => sum + length)).toBeLessThan(1.34 * lengths.length)
  })

  test('the longest path is kept short, against nets that draw its blocks away', () => {
    const chip = meshChip(16, 16, 4)
    const corner = { site: 255, layout: 0 }
    // The path is 0, 4, 5. Blocks 1 to 3 lie in the far corner, and feed block 4 too.
    const fixed = [
      { site: 0, layout: 0 },
      corner,
      { site: 254, layout: 0 },
      { site: 239, layout: 0 },
      undefined,
      { site: 2, layout: 0 },
    ]
    const design = meshDesign(
      chip,
      6,
      (block) => [[], [], [], [], [0, 1, 2, 3], [4]][block],
      (block) => ({ fixed: fixed[block] }),
    )
    expect(distance(chip, place(chip, design, { seed: 1 })[4], fixed[0])).toBeLessThanOrEqual(2)
    design.timing.captures = []
    expect(distance(chip, place(chip, design, { seed: 1 })[4], corner)).toBeLessThanOrEqual(4)
  })

  test('routes keep off reserved wires, and reach fixed entries and exits', () => {
    const chip = meshChip(8, 8, 2)
    const design = meshDesign(chip, 1, () => [])
    const [entry, exit] = [chip.outputOf({ x: 0, y: 0 }, 1), chip.inputsOf({ x: 7, y: 0 }, 1)[0]]
    design.nets = [
      { name: () => 'in', driver: { x: 0, y: 0 }, sinks: [{ block: 0, rise: 0 }] },
      { name: () => 'out', driver: { block: 0, rise: 0 }, sinks: [{ x: 7, y: 0 }] },
    ]
    design.terminalsAt = ([{ site }]) => [
      { sources: [entry], sinks: [chip.inputsOf(chip.sites[site], 0)] },
      { sources: [chip.outputOf(chip.sites[site], 0)], sinks: [[exit]] },
    ]
    const placement = place(chip, design, { seed: 1 })
    expect(chip.sites[placement[0].site].y).toBe(0)
    const wall = (top) =>
      new Set(
        [...Array(chip.wireLimit).keys()].filter(
          (wire) => chip.isTrack(wire) && chip.positionOf(wire).x === 6 && chip.positionOf(wire).y < top,
        ),
      )
    placement[0].site = 3
    const routes = route(chip, design, placement, { seed: 1, reserved: wall(5) })
    expect(routingFaults(chip, design, placement, routes)).toEqual([])
    expect(routes.paths.flat(2).filter((wire) => wall(5).has(wire))).toEqual([])
    expect(() => route(chip, design, placement, { seed: 1, reserved: wall(8) })).toThrow(
      /no wires that may be used lead out to wire \d+ at 7,0/,
    )
  })

  test('a cancel ends them', () => {
    const chip = meshChip(8, 8, 4)
    const design = randomDesign(chip, 40, 1)
    const progress = (fraction) => {
      if (fraction > 0.2) throw new Error('cancelled')
    }
    expect(() => place(chip, design, { seed: 1, progress })).toThrow('cancelled')
    expect(() => route(chip, design, place(chip, design, { seed: 1 }), { seed: 1, progress })).toThrow(
      'cancelled',
    )
  })
})

describe('what runs out is named', () => {
  const chip = meshChip(4, 4, 4)
  test.each([
    [33, () => ({}), 'it needs 17 cells, and there are 16'],
    [
      10,
      (block) => (block > 0 ? { kinds: SPECIAL } : {}),
      'it needs 5 cells of the kind that block 1 needs, and there are 4',
    ],
    [
      17,
      (block) => ({ controlSets: [block + 1] }),
      /the cells ran out at block \d+, since the design has 17 sets of a clock/,
    ],
    [
      1,
      () => ({ layouts: [[1, 1, 1, 1, 1]], controlSets: [0, 0, 0, 0, 0] }),
      'at block 0, a chain that needs 5',
    ],
  ])('with %i blocks', (count, traits, message) => {
    const run = () =>
      place(
        chip,
        meshDesign(chip, count, () => [], traits),
        { seed: 1 },
      )
    expect(run).toThrow(DoesNotFit)
    expect(run).toThrow(message)
  })

  test('with too few tracks', () => {
    const narrow = meshChip(1, 24, 1)
    const design = meshDesign(narrow, 48, (block) => (block > 2 ? [block - 1, block >> 1, block % 3] : []))
    const run = () => route(narrow, design, place(narrow, design, { seed: 1 }), { seed: 1 })
    expect(run).toThrow(DoesNotRoute)
    expect(run).toThrow(
      /after \d+ rounds, more than one net still needs \d+ wires. They ran out at wire \d+ at 0,\d+, wanted by net \d+/,
    )
  })
})
