import type { Command } from 'commander'

export function define(command: Command): void {
  command.description('write parts of a native build: bitstreams, the bus macro, or firmware that relocates')
}
