// What is asked of every path within a clock. Each is a sum along the path, of which the greatest is the worst.
import type { Arc, Capture, PathStart } from './graph.ts'

export interface Check {
  launch(launch: PathStart): number
  arc(arc: Arc): number
  capture(capture: Capture): number
  /** Added if the path's two ends hang on different branches of the clock. */
  betweenBranches: number
}

const slowArc = ({ input, delay }: Arc): number => input.outputMux.slow + input.route.slow + delay.slow

/** Vivado's "Data Path Delay". It counts a slice's output mux with the next cell, and so the last one as setup time. */
export const DATA_PATH: Check = {
  launch: ({ delay }) => delay.slow,
  arc: slowArc,
  capture: ({ input }) => input.route.slow,
  betweenBranches: 0,
}

// The clock's wires are modelled at one speed, so the spread between their quickest and their slowest is a margin.
// These margins are typical of the skew in Vivado's reports, and the jitter is its default for a clock from a pad.
const JITTER = 0.035
const SETUP_SKEW = 0.04
const HOLD_SKEW = 0.015

/** The time that a path needs between its two edges. */
export const SETUP: Check = {
  launch: ({ clock, delay }) => clock.latency.slow + delay.slow,
  arc: slowArc,
  capture: ({ input, window, clock }) =>
    input.outputMux.slow + input.route.slow + window.setup - clock.latency.slow + SETUP_SKEW + JITTER,
  betweenBranches: 0.1,
}

/** By how much new data comes too early for the edge that launched it. */
export const HOLD: Check = {
  launch: ({ clock, delay }) => -clock.latency.fast - delay.fast,
  arc: ({ input, delay }) => -input.outputMux.fast - input.route.fast - delay.fast,
  capture: ({ input, window, clock }) =>
    clock.latency.fast + window.hold + HOLD_SKEW - input.outputMux.fast - input.route.fast,
  // Vivado's reports have from 0.18 to 0.35 in all. More than the least would fail designs that meet hold.
  betweenBranches: 0.17,
}
