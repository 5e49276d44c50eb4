// Proof that a partial was taken to its end. The status register cannot give it: DONE is high before and after, and
// a stream that loses its sync word, or breaks off between two packets, never comes to its CRC check. So a write of
// an unused frame address goes in after that check, just before DESYNC, and is read back afterwards.
import { Command, PARKED_ADDRESS, PacketWriter, Register } from '#engines/xc7/bitstream'
import { readRegister } from './exchange.ts'
import type { ConfigurationPort } from './port.ts'

/** They name no frame, like the address next to them that Vivado's streams end on. */
const [BEFORE, AFTER] = [PARKED_ADDRESS + 1, PARKED_ADDRESS + 2]
const [COMMAND_HEADER] = new PacketWriter().command(Command.DESYNC).finish()

/** An address for another stream to end on. It is not the one in FAR now, which an earlier stream may have left. */
export async function freshFarSentinel(port: ConfigurationPort): Promise<number> {
  return (await readRegister(port, Register.FAR)) === AFTER ? BEFORE : AFTER
}

/** No document says that a device gives back an address that names no frame, so it is tried. */
export async function givesFarBack(port: ConfigurationPort): Promise<boolean> {
  const mark = new PacketWriter().sync().command(Command.NULL).write(Register.FAR, BEFORE)
  await port.write(mark.command(Command.DESYNC).finish())
  return (await readRegister(port, Register.FAR)) === BEFORE
}

export interface SentinelStream {
  words: Uint32Array
  /** To be asked after the words have been loaded. */
  wasTaken(): Promise<boolean>
}

export const withoutFarSentinel = (words: Uint32Array): SentinelStream => ({
  words,
  wasTaken: async () => true,
})

export async function withFarSentinel(port: ConfigurationPort, words: Uint32Array): Promise<SentinelStream> {
  const end = words.findLastIndex((word, at) => word === COMMAND_HEADER && words[at + 1] === Command.DESYNC)
  // A device that does not give the address back must not have all its loads called failures.
  if (!(await givesFarBack(port)) || end < 0) return withoutFarSentinel(words)

  const farSentinel = new PacketWriter().write(Register.FAR, AFTER).finish()
  const extended = new Uint32Array(words.length + farSentinel.length)
  extended.set(words.subarray(0, end))
  extended.set(farSentinel, end)
  extended.set(words.subarray(end), end + farSentinel.length)
  return { words: extended, wasTaken: async () => (await readRegister(port, Register.FAR)) === AFTER }
}
