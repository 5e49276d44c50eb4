// A virtual board at the far end of docs/serial-protocol.md, where the Zynq agent would be.
import { encodeBusReply, parseBusRequest } from '../serial/bus-payloads.ts'
import { encodeFrame, frameReader, type Frame } from '../serial/framing.ts'
import {
  BUFFER_WORDS,
  Code,
  FarEndFlag,
  FarEndKind,
  PROTOCOL_VERSION,
  SendStep,
  SerialCommand,
  SerialStatus,
  bytesOfWords,
  wordsOfBytes,
} from '../serial/protocol.ts'
import { compress, expand } from '../serial/zero-runs.ts'
import type { VirtualBoard } from '../virtual/board.ts'
import { Mailbox } from './mailbox.ts'
import { VirtualBus } from './virtual-bus.ts'

const PAYLOAD_LIMIT = 32768
const NOTHING = Buffer.alloc(0)

type Answer = Omit<Frame, 'sequence'>
/** Gives its reply, or undefined for a payload that it cannot take. */
type Command = (payload: Buffer) => Buffer | Promise<Buffer> | undefined

const refusal = (status: number): Answer => ({ code: Code.REPLY | status, payload: NOTHING })

function commandsOf(board: VirtualBoard): Record<number, Command> {
  const buffer = new Uint32Array(BUFFER_WORDS)
  const mailbox = new Mailbox(board)
  const bus = new VirtualBus(board)
  return {
    [SerialCommand.BUS](payload) {
      const request = parseBusRequest(payload)
      return request && bus.carryOut(request).then((reply) => encodeBusReply(request.transfers, reply))
    },
    [SerialCommand.IDLE](payload) {
      return payload.length === 4 ? bytesOfWords([bus.idle(payload.readUInt32BE(0))]) : undefined
    },
    [SerialCommand.MAILBOX](payload) {
      if (payload.length !== 4) return undefined
      const reply = bytesOfWords([mailbox.read()])
      mailbox.write(payload.readUInt32BE(0))
      return reply
    },
    [SerialCommand.IDENTIFY]({ length }) {
      if (length !== 0) return undefined
      const flags = FarEndFlag.COMPRESSION | FarEndFlag.VIRTUAL | FarEndFlag.MAILBOX | FarEndFlag.BUS
      const common = [
        PROTOCOL_VERSION,
        FarEndKind.CONFIGURATION_PORT,
        flags,
        PAYLOAD_LIMIT >> 8,
        PAYLOAD_LIMIT,
      ]
      return Buffer.from([...common, ...bytesOfWords([board.idcode])])
    },
    [SerialCommand.PUT](payload) {
      const words = wordsOfBytes(payload)
      if (payload.length % 4 !== 0 || !(words[0]! + words.length - 1 <= BUFFER_WORDS)) return undefined
      buffer.set(words.subarray(1), words[0])
      return NOTHING
    },
    [SerialCommand.GET](payload) {
      const [offset = 0, count = 0] = wordsOfBytes(payload)
      if (payload.length !== 8 || 4 * count > PAYLOAD_LIMIT || offset + count > BUFFER_WORDS) return undefined
      return bytesOfWords(buffer.subarray(offset, offset + count))
    },
    [SerialCommand.SEND](payload) {
      const [count = 0] = wordsOfBytes(payload)
      if (payload.length !== 5 || count > BUFFER_WORDS || payload[4]! > SendStep.CLEAR + SendStep.CONNECT)
        return undefined
      if (payload[4]! & SendStep.CLEAR) board.program()
      for (let index = 0; index < count; index++) board.writeWord(buffer[index]!)
      return NOTHING
    },
    [SerialCommand.RECEIVE](payload) {
      const [count = 0] = wordsOfBytes(payload)
      if (payload.length !== 4 || count > BUFFER_WORDS) return undefined
      for (let index = 0; index < count; index++) buffer[index] = board.readWord()
      return NOTHING
    },
    [SerialCommand.CLOCK](payload) {
      if (payload.length !== 1 || payload[0]! > 1) return undefined
      if (payload[0]) board.startClock()
      else board.stopClock()
      return NOTHING
    },
  }
}

/** Gives the function to feed with the bytes that arrive. */
export function virtualAgent(
  board: VirtualBoard,
  send: (bytes: Uint8Array) => void,
): (bytes: Uint8Array) => void {
  const commands = commandsOf(board)
  let kept: { sequence: number; wire: Buffer } | undefined
  let working = false

  function execute({ code, payload }: Frame): Answer | Promise<Answer> {
    const command = commands[code & Code.VALUE]
    if (!command) return refusal(SerialStatus.UNKNOWN_COMMAND)
    const expanded = code & Code.COMPRESSED ? expand(payload, PAYLOAD_LIMIT) : payload
    const reply = expanded && command(expanded)
    if (!reply) return refusal(SerialStatus.BAD_PAYLOAD)
    if (reply instanceof Promise)
      return reply.then(
        (finished) => ({ code: Code.REPLY, payload: finished }),
        () => refusal(SerialStatus.HARDWARE_FAILED),
      )
    const packed = (code & Code.VALUE) === SerialCommand.GET ? compress(reply) : undefined
    return { code: Code.REPLY | (packed ? Code.COMPRESSED : 0), payload: packed ?? reply }
  }

  function keepAndSend(sequence: number, answer: Answer): void {
    working = false
    kept = { sequence, wire: encodeFrame({ sequence, ...answer }) }
    send(kept.wire)
  }

  // Like the real one, it does not hear what arrives while it works.
  return frameReader((request) => {
    const { sequence, code, payload } = request
    if (working || code & Code.REPLY || payload.length > PAYLOAD_LIMIT) return
    if (kept?.sequence === sequence && code !== SerialCommand.IDENTIFY) return send(kept.wire)
    const answer = execute(request)
    if (!(answer instanceof Promise)) return keepAndSend(sequence, answer)
    working = true
    void answer.then((finished) => keepAndSend(sequence, finished))
  })
}
