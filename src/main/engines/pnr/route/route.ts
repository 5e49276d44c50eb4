// Runs the rounds of negotiation until no wire has two nets, or until there is no hope of that.
import type { Architecture, Wire } from '../architecture.ts'
import type { PackedDesign, Place, Progress } from '../design.ts'
import { Negotiation } from './negotiation.ts'

export interface RouteOptions {
  seed: number
  /** Wires that no net may pass through. */
  reserved?: ReadonlySet<Wire>
  progress?: Progress
}

export interface Routes {
  /** By net and by sink: the wires from one of the net's sources to one of the sink's. */
  paths: Wire[][][]
  rounds: number
  /**
   * Routes again, so that the paths that end at these wires take at least so much longer, where the wires allow it. Others
   * may have to make way. Only the latest routes can be lengthened. Throws `DoesNotRoute` if the wires run out.
   */
  lengthen(extraDelays: ReadonlyMap<Wire, number>): Routes
}

const MAX_ROUNDS = 400
/** It gives up after this many rounds in which the overuse has not fallen by a tenth. */
const PATIENCE = 40
/** It also gives up if, after so many rounds, this share of the most overuse is left and is at least so many wires. */
const HOPELESS = { rounds: 16, share: 0.2, wires: 200 }
const PRESSURE = { first: 0.4, growth: 1.45, most: 2000 }
/** In these first rounds, a connection near the longest path is routed again even if nothing is in its way. */
const TIMING_ROUNDS = 12
const NEAR_LONGEST = 0.9
/** No criticality is above this, so only what is in another's way is routed again. */
const ONLY_OVERUSED = 1
const POLISH = { passes: 8, rounds: 12, nearLongest: 0.96, pressure: 30, growth: 1.6 }

/** Gives the number of rounds that it took. The pressure starts as it would be in round `first`. */
function negotiate(negotiation: Negotiation, first: number, progress: Progress): number {
  const doneBy = (rounds: number): number => 1 - 0.75 ** rounds
  let least = { overuse: Infinity, round: first }
  let most = 0
  for (let round = first; ; round++) {
    const pressure = Math.min(PRESSURE.most, PRESSURE.first * PRESSURE.growth ** round)
    const nearLongest = round < TIMING_ROUNDS ? NEAR_LONGEST : ONLY_OVERUSED
    const overused = negotiation.round(pressure, nearLongest, (fraction) =>
      progress(doneBy(round + fraction)),
    )
    const rounds = round + 1 - first
    if (overused.length === 0 && round >= 2) return rounds
    if (overused.length < 0.9 * least.overuse) least = { overuse: overused.length, round }
    most = Math.max(most, overused.length)
    const isHopeless =
      rounds >= HOPELESS.rounds && least.overuse > Math.max(HOPELESS.wires, HOPELESS.share * most)
    if (isHopeless || round - least.round >= PATIENCE || rounds === MAX_ROUNDS)
      throw negotiation.explain(overused, rounds)
  }
}

/**
 * The last rounds push some connections onto detours, which then make the longest path. So the longest paths take the
 * wires that they want, the others make way, and the best of the legal results is kept.
 */
function polish(negotiation: Negotiation, progress: () => void): void {
  let best = { badness: negotiation.badness, restore: negotiation.save() }
  for (let pass = 0; pass < POLISH.passes; pass++) {
    let overused = negotiation.round(POLISH.pressure, POLISH.nearLongest, progress)
    for (let round = 1; overused.length > 0 && round < POLISH.rounds; round++)
      overused = negotiation.round(POLISH.pressure * POLISH.growth ** round, ONLY_OVERUSED, progress)
    if (overused.length > 0) break
    if (negotiation.badness < best.badness)
      best = { badness: negotiation.badness, restore: negotiation.save() }
  }
  best.restore()
}

/** Equal seeds give equal routes. Throws `DoesNotRoute` if the wires run out. */
export function route(
  architecture: Architecture,
  design: PackedDesign,
  placement: Place[],
  { seed, reserved = new Set(), progress = () => {} }: RouteOptions,
): Routes {
  const negotiation = new Negotiation(architecture, design, placement, reserved, seed)
  const routesAfter = (rounds: number): Routes => ({
    paths: negotiation.paths(),
    rounds,
    lengthen(extraDelays) {
      negotiation.demandDelays(extraDelays)
      return routesAfter(rounds + negotiate(negotiation, TIMING_ROUNDS, progress))
    },
  })
  const rounds = negotiate(negotiation, 0, progress)
  if (negotiation.badness > 0) polish(negotiation, () => progress(1))
  return routesAfter(rounds)
}
