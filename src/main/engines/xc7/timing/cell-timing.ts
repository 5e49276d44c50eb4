// Which model gives the paths through each primitive. The figures are Project X-Ray's, unless a model says otherwise.
import { parameterText, type Cell } from '#engines/netlist/core'
import { blockRam } from './block-ram-timing.ts'
import { CellPaths, type CellTiming } from './cell-paths.ts'
import { NO_DELAY, delay, steady } from './corners.ts'
import { dsp } from './dsp-timing.ts'
import { processor } from './processor-timing.ts'
import { SLICE_TIMING } from './slice-timing.ts'
import { wireDelay } from './wire-delays.ts'

/** As Vivado reports it. */
const GLOBAL_ENABLE = steady(0.159, 0.159)
const GLOBAL_BUFFER = delay(0.096, 0.026)
/** A global buffer gets its clock before the registers that it feeds, so its enable is due this long before their edge. */
export const GLOBAL_ENABLE_LEAD =
  GLOBAL_ENABLE.setup +
  GLOBAL_BUFFER.slow +
  wireDelay('GCLK_HROW[0]') +
  wireDelay('LCLK[0]') +
  wireDelay('IMUX_CLK[0]')
const ROW_ENABLE = steady(0.275, 0.18)

function globalBuffer(paths: CellPaths): void {
  for (const side of [0, 1]) {
    if (!paths.mayBe(`S${side}`, '1') || !paths.mayBe(`CE${side}`, '1')) continue
    paths.arc(`I${side}`, 'O', GLOBAL_BUFFER)
    paths.capture(`CE${side}`, `I${side}`, GLOBAL_ENABLE)
  }
}

function gatedBuffer(paths: CellPaths): void {
  paths.arc('I', 'O', delay(0.127, 0.02))
  if (parameterText(paths.cell, 'CE_TYPE', 'SYNC') === 'SYNC') paths.capture('CE', 'I', ROW_ENABLE)
}

/** One that divides makes a clock of its own. */
function regionalBuffer(paths: CellPaths): void {
  const divisor = parameterText(paths.cell, 'BUFR_DIVIDE', 'BYPASS').trim()
  if (divisor === 'BYPASS') paths.arc('I', 'O', delay(0.511, 0.092))
  else if (divisor === '1') paths.arc('I', 'O', delay(0.982, 0.27))
}

/** Extraction's BUF and INV stand for a wire, or for the inverter that is part of a pin. */
const passOn = (paths: CellPaths): void => paths.arc('I', 'O', NO_DELAY)

/** As Vivado reports it for LVCMOS33. */
const PAD_INPUT = delay(1.46, 0.23)

const MODELS: Record<string, (paths: CellPaths) => void> = {
  ...SLICE_TIMING,
  RAMB18E1: blockRam,
  RAMB36E1: blockRam,
  DSP48E1: dsp,
  PS7: processor,
  BUF: passOn,
  INV: passOn,
  IBUF: (paths) => paths.arc('I', 'O', PAD_INPUT),
  IOBUF: (paths) => paths.arc('IO', 'O', PAD_INPUT),
  BUFGCTRL: globalBuffer,
  BUFHCE: gatedBuffer,
  BUFMRCE: gatedBuffer,
  BUFR: regionalBuffer,
}

/** Constants, output buffers and clock managers have no paths. */
export function cellTiming(cell: Cell): CellTiming {
  const paths = new CellPaths(cell)
  MODELS[cell.type]?.(paths)
  return paths.timing
}
