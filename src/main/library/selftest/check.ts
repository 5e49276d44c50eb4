import type { Rig } from './rig.ts'

/** The trial of one belief about the chip. */
export interface Check {
  name: string
  belief: string
  /** The checks of the other beliefs that this trial rests on. Unless they have passed, it could blame the wrong one. */
  needs: string[]
  /** Throws an InputError if the belief is false. */
  run(rig: Rig): Promise<void>
}
