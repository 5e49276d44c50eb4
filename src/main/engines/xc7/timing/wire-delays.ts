// What it takes a signal to pass a switch and the wire after it. Project X-Ray gives the switches' own delays, and the
// rest, which is the wires' resistance and capacitance, is fitted to Vivado's reports. See docs/timing.md.
import { NO_DELAY, delay, type Delay } from './corners.ts'

export interface WireTiming extends Delay {
  /** What each switch that the wire feeds adds, after the first. */
  branch: Delay
}

const wire = (slow: number, fast: number, branch = NO_DELAY): WireTiming => ({ slow, fast, branch })
const SHORT_BRANCH = delay(0.008, 0.012)
const LONG_BRANCH = delay(0.019, 0.02)

/** By a wire's name in the chip database. The first that matches counts. */
const WIRES: [RegExp, WireTiming][] = [
  [/^OUT\[/, wire(0.002, 0.003, delay(0.014, 0.012))],
  [/^SNG_[EW]/, wire(0.144, 0.053, SHORT_BRANCH)],
  [/^SNG_/, wire(0.14, 0.056, SHORT_BRANCH)],
  [/^DBL_(NN|SS)/, wire(0.143, 0.061, SHORT_BRANCH)],
  [/^DBL_(EE|WW)/, wire(0.163, 0.065, SHORT_BRANCH)],
  [/^DBL_/, wire(0.161, 0.048, SHORT_BRANCH)],
  [/^QUAD_/, wire(0.222, 0.093, LONG_BRANCH)],
  [/^HEX_(NN|SS)/, wire(0.219, 0.09, LONG_BRANCH)],
  [/^HEX_/, wire(0.2, 0.088, LONG_BRANCH)],
  [/^LH\[/, wire(0.4, 0.172, LONG_BRANCH)],
  [/^LV\[/, wire(0.355, 0.135, LONG_BRANCH)],
  [/^LVB\[/, wire(0.318, 0.13, LONG_BRANCH)],
  [/^IMUX_IMUX\[/, wire(0.139, 0.046)],
  [/^IMUX_(BYP|FAN)\[/, wire(0.178, 0.052)],
  [/^IMUX_(BYP|FAN)_BOUNCE/, wire(0.011, 0.009, SHORT_BRANCH)],
  [/^IMUX_GFAN\[/, wire(0.183, 0.06, SHORT_BRANCH)],
  [/^IMUX_(CTRL|CLK)\[/, wire(0.195, 0.053)],
  // The clock tree is taken to be balanced, so a few of its wires carry the delay of them all.
  [/^GCLK_HROW\[/, wire(0.6, 0.22)],
  [/^LCLK\[/, wire(0.65, 0.27)],
]
const FREE = wire(0, 0)

/** A wire that is not in the table adds nothing. */
export const wireTiming = (name: string): WireTiming =>
  WIRES.find(([pattern]) => pattern.test(name))?.[1] ?? FREE

/** From a slice's pins A1 to A6 to the point from which all take the same time through the LUT. */
export const LUT_INPUTS = [
  delay(0.525, 0.17),
  delay(0.508, 0.165),
  delay(0.37, 0.108),
  delay(0.303, 0.086),
  delay(0.132, 0.038),
  delay(0.015, 0.005),
]

/** For each of those pins, the numbers of the wires IMUX_IMUX that feed it in the eight LUTs of a tile. */
const LUT_WIRES = [
  [6, 7, 14, 15, 32, 33, 40, 41],
  [2, 3, 18, 19, 20, 29, 36, 45],
  [0, 1, 16, 17, 22, 23, 38, 39],
  [10, 11, 21, 26, 27, 28, 37, 44],
  [8, 9, 24, 25, 30, 31, 46, 47],
  [4, 5, 12, 13, 34, 35, 42, 43],
]
const LUT_INPUT_BY_WIRE = new Map(
  LUT_WIRES.flatMap((wires, pin) => wires.map((index) => [`IMUX_IMUX[${index}]`, LUT_INPUTS[pin]!])),
)

export const branchDelay = (name: string): number => wireTiming(name).branch.slow

/** For placing and routing, at the slow corner. A name does not tell the tile, so any IMUX is taken to feed a LUT. */
export const wireDelay = (name: string): number =>
  wireTiming(name).slow + (LUT_INPUT_BY_WIRE.get(name)?.slow ?? 0)
