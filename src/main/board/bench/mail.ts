// The bench of a virtual board that another process serves. JTAG and the serial protocol each have one 32-bit register
// for it, the mailbox. A message is a line of JSON in ASCII, four characters to a word, and a zero byte is no character.
import { z } from 'zod'

const pad = z.string().max(64)
const word = z.int().min(0).max(0xffffffff)

export const requestSchema = z.intersection(
  z.object({ id: z.number() }),
  z.discriminatedUnion('method', [
    z.object({ method: z.literal(['executes', 'summary']) }),
    z.object({ method: z.literal('step'), cycles: z.int().min(0) }),
    z.object({ method: z.literal('gateClock'), running: z.boolean() }),
    z.object({ method: z.literal('drive'), pad, level: z.literal([0, 1, 'x', 'z']) }),
    z.object({ method: z.literal('rest'), pad, level: z.literal([0, 1]) }),
    z.object({ method: z.literal('levels'), pads: z.array(pad) }),
    z.object({ method: z.literal('access'), address: word, data: word.optional() }),
  ]),
)
export type Request = z.output<typeof requestSchema>

export interface Reply {
  id: number
  result?: unknown
  error?: string
}

/** Four line breaks, which a board gives until it has its reply. */
export const WORKING = 0x0a0a0a0a

/**
 * A board gives the first while it holds frames that it has yet to extract, and extracts them when it is sent the
 * second. It answers nothing meanwhile, so it does that only when a client is ready to wait.
 */
export const NOT_EXTRACTED = 0x0a000a00
export const EXTRACT = 0x0a00000a

const MAX_LINE_LENGTH = 1 << 20

/** It starts with a line break too, which ends whatever an earlier sender left half written. */
export function wordsOfMessage(message: object): number[] {
  const ascii = JSON.stringify(message).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
  const bytes = Buffer.from(`\n${ascii}\n\0\0\0`, 'latin1')
  return Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readUInt32BE(4 * index))
}

/** Gives the function to feed with words. A line that is not JSON is dropped. */
export function messageReader(take: (message: unknown) => void): (word: number) => void {
  let line = ''
  function endLine(): void {
    const text = line
    line = ''
    let message: unknown
    try {
      message = JSON.parse(text)
    } catch {
      return
    }
    take(message)
  }
  return (word) => {
    for (const shift of [24, 16, 8, 0]) {
      const character = String.fromCharCode((word >>> shift) & 255)
      if (character === '\n') endLine()
      else if (character !== '\0' && line.length < MAX_LINE_LENGTH) line += character
    }
  }
}
