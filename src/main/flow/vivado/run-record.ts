// The record that dfx.tcl writes as it finishes, of what its bitstreams were built from. docs/vivado.md has its format.

/** Where the script leaves its checkpoints, reports and bitstreams, inside the output folder. */
export const VIVADO_FOLDER = 'vivado'
export const RECORD_FILE = `${VIVADO_FOLDER}/built-from.txt`

export interface DfxInput {
  /** An `argument` is an XDC file on the script's command line. `settings` are the part and the lists of files. */
  origin: 'source' | 'generated' | 'argument' | 'settings'
  /** Its path from the output folder if it is generated, and otherwise from the project's. */
  name: string
  checksum: string
}

export interface RunRecord {
  inputs: DfxInput[]
  /** By the name of each partial, that of its .ll file, both without their extensions. */
  locations: Map<string, string>
  missedTiming: boolean
}

/** A line that is not understood is passed over. If it was an input's, the results then count as stale. */
export function parseRunRecord(text: string): RunRecord {
  const inputs = [...text.matchAll(/^(source|generated|argument|settings) ([\da-f]{8}) (.+)$/gm)].map(
    ([, origin, checksum, name]) => ({
      origin: origin as DfxInput['origin'],
      name: name!,
      checksum: checksum!,
    }),
  )
  const partials = [...text.matchAll(/^partial (\w+) (\w+)$/gm)]
  return {
    inputs,
    locations: new Map(partials.map(([, partial, locations]) => [partial!, locations!])),
    missedTiming: /^missed-timing /m.test(text),
  }
}
