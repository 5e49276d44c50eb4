import { randomInt } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { InputError } from '#shared/problems.ts'
import type { MailboxLink } from '../port.ts'
import type { Bench } from './bench.ts'
import { EXTRACT, NOT_EXTRACTED, WORKING, messageReader, wordsOfMessage, type Reply } from './mail.ts'

const POLL_MS = 2
/** A board says when it is working, so this many zero words in a row mean that it has no mailbox. */
const MAX_SILENT_POLLS = 500

const EXTRACTION_LIMIT_MS = 600_000

/** Has the board extract what it was loaded with, so that its logic runs and later exchanges are prompt. */
export async function awaitExtraction(mailbox: MailboxLink): Promise<void> {
  if ((await mailbox(0)) === NOT_EXTRACTED) await mailbox(EXTRACT, EXTRACTION_LIMIT_MS)
}

/** The bench of a virtual board at the far end of a link. */
export function remoteBench(mailbox: MailboxLink, signal: AbortSignal): Bench {
  async function call<Result>(request: object, stop?: AbortSignal): Promise<Result> {
    const id = randomInt(2 ** 31)
    let reply: Reply | undefined
    const take = messageReader((message) => {
      if ((message as Reply | null)?.id === id) reply = message as Reply
    })
    for (const word of wordsOfMessage({ id, ...request })) take(await mailbox(word))
    for (let silent = 0; !reply;) {
      signal.throwIfAborted()
      if (stop?.aborted) {
        // A new request ends the board's work on this one.
        await call({ method: 'executes' })
        stop.throwIfAborted()
      }
      const word = await mailbox(0)
      take(word)
      silent = word === 0 ? silent + 1 : 0
      if (silent > MAX_SILENT_POLLS)
        throw new InputError('The virtual board does not show its pins. Serve it with this version of Refab.')
      if (word === 0 || word === WORKING) await sleep(POLL_MS)
    }
    if (reply.error !== undefined) throw new InputError(reply.error)
    return reply.result as Result
  }
  return {
    executes: () => call({ method: 'executes' }),
    summary: () => call({ method: 'summary' }),
    step: (cycles, stop) => call({ method: 'step', cycles }, stop),
    gateClock: (running) => call({ method: 'gateClock', running }),
    drive: (pad, level) => call({ method: 'drive', pad, level }),
    rest: (pad, level) => call({ method: 'rest', pad, level }),
    levels: (pads) => call({ method: 'levels', pads }),
    access: (address, data) => call({ method: 'access', address, data }),
  }
}
