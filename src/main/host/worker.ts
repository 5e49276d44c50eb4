// The entry point of every worker thread.
import { parentPort } from 'node:worker_threads'
import { heldLinks } from '#board/link/lock.ts'
import { createContext } from './context.ts'
import { dispatch } from './dispatch.ts'
import type { FromWorker, ToWorker } from './worker-thread.ts'

// A cancel may end this thread by force. If V8 is then compiling WebAssembly in the background, as it does for Yosys,
// it aborts the whole process. Compiling in the foreground leaves no such moment.
declare const WebAssembly: {
  Module: new (bytes: ArrayBuffer) => object
  compileStreaming(source: Response | Promise<Response>): Promise<object>
}
WebAssembly.compileStreaming = async (source) => new WebAssembly.Module(await (await source).arrayBuffer())

const port = parentPort!
const send = (message: FromWorker): void => port.postMessage(message)
const running = new Map<number, AbortController>()

heldLinks.on('change', (links) => send({ links }))
port.on('message', ({ id, call }: ToWorker) => {
  if (!call) return running.get(id)?.abort()
  const controller = new AbortController()
  running.set(id, controller)
  const context = createContext(call.workspace, controller.signal, (update) => send({ id, update }))
  void dispatch(call.method, call.input, context).then((reply) => {
    running.delete(id)
    send({ id, reply })
  })
})
