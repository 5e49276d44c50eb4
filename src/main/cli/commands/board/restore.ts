import type { Command } from 'commander'
import { handlers } from '#host/areas/context.ts'
import { addContextOptions, overLink, type ContextOptions } from '../../options/board.ts'
import { printResult } from '../../printing.ts'

export function define(command: Command): void {
  command
    .description('load a snapshot, so that its module runs on from where it was saved')
    .argument('<file>', 'the snapshot')
    .option('--to <site>', 'the lower left site of another region with the same columns')
  addContextOptions(command).action(
    async (file: string, { json, ...options }: ContextOptions & { to?: string }) => {
      const result = await overLink(options, (context) => handlers.restore({ ...options, file }, context))
      printResult(result, { json }, ({ module, region, framesMoved, words }) => [
        `Restored ${module ?? file} in ${region}: wrote ${framesMoved} frames, in ${words} words.`,
      ])
    },
  )
}
