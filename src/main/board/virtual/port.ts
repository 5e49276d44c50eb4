import type { Device } from '#engines/xc7/device'
import type { ConfigurationPort } from '../port.ts'
import { openVirtualBridge } from '../served/virtual-bridge.ts'
import { VirtualBoard } from './board.ts'

/** A virtual board, reached directly and not through a cable. */
export function virtualPort(device: Device, board = new VirtualBoard(device)): ConfigurationPort {
  async function write(words: Uint32Array): Promise<void> {
    for (let index = 0; index < words.length; index++) board.writeWord(words[index]!)
  }
  return {
    virtual: true,
    idcode: async () => board.idcode,
    write,
    async read(count) {
      const words = new Uint32Array(count)
      for (let index = 0; index < count; index++) words[index] = board.readWord()
      return words
    },
    async load(words, kind, transfer) {
      transfer?.changing?.()
      if (kind === 'full') board.program()
      await write(words)
    },
    async setClock(running) {
      if (running) board.startClock()
      else board.stopClock()
      return true
    },
    bus: () => openVirtualBridge(board),
    close: async () => {},
  }
}
