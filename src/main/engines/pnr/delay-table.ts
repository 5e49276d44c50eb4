import type { Architecture } from './architecture.ts'
import type { Net } from './design.ts'

/** The architecture's estimates, at `columns + rows * width`. */
export function tabulateDelays({ width, height, estimateDelay }: Architecture): Float32Array {
  return Float32Array.from({ length: width * height }, (_, at) =>
    estimateDelay(at % width, Math.floor(at / width)),
  )
}

/** By connection. */
export function estimateBranchDelays({ estimateBranchDelay }: Architecture, nets: Net[]): Float32Array {
  return Float32Array.from(
    nets.flatMap(({ sinks }) => sinks.map(() => estimateBranchDelay?.(sinks.length) ?? 0)),
  )
}
