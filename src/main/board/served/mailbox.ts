import { problemsOf } from '#shared/problems.ts'
import { localBench, type Bench } from '../bench/bench.ts'
import {
  EXTRACT,
  NOT_EXTRACTED,
  WORKING,
  messageReader,
  requestSchema,
  wordsOfMessage,
  type Reply,
  type Request,
} from '../bench/mail.ts'
import type { VirtualBoard } from '../virtual/board.ts'

function carryOut(bench: Bench, request: Request): Promise<unknown> {
  switch (request.method) {
    case 'executes':
    case 'summary':
      return bench[request.method]()
    case 'step':
      return bench.step(request.cycles)
    case 'gateClock':
      return bench.gateClock(request.running)
    case 'drive':
      return bench.drive(request.pad, request.level)
    case 'rest':
      return bench.rest(request.pad, request.level)
    case 'levels':
      return bench.levels(request.pads)
    case 'access':
      return bench.access(request.address, request.data)
  }
}

/** A client that has not asked for its reply for this long has gone, and its request is given up. */
const ABANDONED_MS = 5000

/** The board's end of the mailbox. It works on one request at a time, and a new one ends the one before. */
export class Mailbox {
  readonly #board: VirtualBoard
  #outgoing: number[] = []
  #working: { cancel: AbortController; watchdog: NodeJS.Timeout } | undefined

  constructor(board: VirtualBoard) {
    this.#board = board
  }

  read(): number {
    this.#working?.watchdog.refresh()
    return (
      this.#outgoing.shift() ?? (this.#working ? WORKING : this.#board.needsExtraction ? NOT_EXTRACTED : 0)
    )
  }

  write(word: number): void {
    if (word === EXTRACT) this.#board.logic?.simulator.settle()
    else this.#take(word)
  }

  readonly #take = messageReader((message) => {
    const { data: request } = requestSchema.safeParse(message)
    if (request) void this.#answer(request)
  })

  async #answer(request: Request): Promise<void> {
    this.#working?.cancel.abort()
    const cancel = new AbortController()
    const working = { cancel, watchdog: setTimeout(() => cancel.abort(), ABANDONED_MS).unref() }
    this.#working = working
    this.#outgoing = []
    const reply: Reply = { id: request.id }
    try {
      reply.result = await carryOut(localBench(this.#board, cancel.signal), request)
    } catch (error) {
      reply.error = problemsOf(error)[0]!.message
    }
    clearTimeout(working.watchdog)
    if (this.#working !== working) return
    this.#working = undefined
    this.#outgoing = wordsOfMessage(reply)
  }
}
