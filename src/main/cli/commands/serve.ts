import { once } from 'node:events'
import type { Command } from 'commander'
import { startServer } from '../../serve/server.ts'
import { PROJECT_ARGUMENT } from '../options/project.ts'
import { wholeNumber } from '../options/values.ts'
import { interruption } from '../terminal.ts'

export function define(command: Command): void {
  command
    .description('serve the IDE to a browser on this machine, and print its URL')
    .argument(...PROJECT_ARGUMENT)
    .option('--port <n>', 'the port to listen on; 0 picks a free one', wholeNumber(0, 65535), 0)
    .action(async (dir: string, { port }: { port: number }) => {
      const stopped = once(interruption(), 'abort')
      const server = await startServer(dir, port)
      console.log(server.url)
      await stopped
      await server.close()
    })
}
