import type { Command } from 'commander'
import { handlers } from '#host/areas/bit.ts'
import { changing, outputOfChange, printWritten, type ChangeOptions } from '../../options/bitstream.ts'
import { wholeNumber } from '../../options/values.ts'
import { printResult } from '../../printing.ts'
import { terminalContext } from '../../terminal.ts'

export function define(command: Command): void {
  changing(command, 'image', 'new contents, from a .mem or .hex file')
    .description("read or change a block RAM's contents; with -o and no --set, save them as a .mem")
    .argument('<file>', 'a bitstream, or raw readback')
    .argument('<site>', 'such as RAMB36_X2Y10 or RAMB18_X2Y21')
    .option('--width <bits>', "of the port (default: that of the image's words, or 32)", wholeNumber(1, 72))
    .action(async (file: string, site: string, options: ChangeOptions & { width?: number }) => {
      if (options.set !== undefined) {
        const change = {
          ...options,
          file,
          site,
          contents: options.set,
          output: outputOfChange(command, options),
        }
        return printWritten(await handlers.setMemory(change, terminalContext()), options)
      }
      const memory = await handlers.memory({ ...options, file, site }, terminalContext())
      const saved = `Wrote ${options.output}: ${memory.words.length} words of ${memory.width} bits.`
      printResult(memory, options, ({ words }) => (options.output ? [saved] : words))
    })
}
