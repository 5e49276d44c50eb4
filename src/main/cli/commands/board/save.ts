import type { Command } from 'commander'
import { handlers } from '#host/areas/context.ts'
import { addContextOptions, moreRanges, overLink, type ContextOptions } from '../../options/board.ts'
import { printResult } from '../../printing.ts'

interface Options extends ContextOptions {
  output: string
  region?: string
  bitstream?: string
  ll?: string
  module?: string
}

export function define(command: Command): void {
  command
    .description('save the state of a running module as a snapshot')
    .requiredOption('-o, --output <file>', 'the snapshot to write, as FILE.ctx')
    .option(
      '--region <range>',
      'such as SLICE_X40Y50:SLICE_X43Y99; without it, that of the bitstream',
      moreRanges,
    )
    .option('--bitstream <file>', 'what the region was loaded with, so that only frames with state are read')
    .option('--ll <file>', 'its logic-location file, which names the registers')
    .option('--module <name>', 'the name to record')
  addContextOptions(command).action(async ({ json, ll, ...options }: Options) => {
    if (!options.region && !options.bitstream) command.error('error: give --region, --bitstream or both')
    const result = await overLink(options, (context) => handlers.save({ ...options, locations: ll }, context))
    printResult(result, { json }, ({ module, region, file, frames, framesMoved, words }) => [
      `Saved ${module ? `${module} in ` : ''}${region} to ${file}: read ${framesMoved} of its ${frames} frames, in ${words} words.`,
    ])
  })
}
