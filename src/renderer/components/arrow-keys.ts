const STEPS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}

/** Undefined for any other key. */
export const arrowOf = ({ key }: KeyboardEvent): [right: number, up: number] | undefined => STEPS[key]
