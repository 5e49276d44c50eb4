import type { Command } from 'commander'

export function define(command: Command): void {
  command
    .description('load, read back and inspect boards')
    .addHelpText('after', '\nA board is virtual, usb[:SERIAL], xvc://HOST:PORT or serial:PATH[?baud=N].')
}
