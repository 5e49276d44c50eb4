import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { clientOn } from '../support/api.ts'
import { scratch } from '../support/scratch.ts'
import { app, dialog, seen } from './electron-stand-in.ts'

vi.mock('electron', () => import('./electron-stand-in.ts'))

let window
beforeAll(async () => {
  process.argv = [
    'electron',
    '.',
    scratch({ 'refab.yaml': 'format: 1\ndevice: xc7z010\nmodules: { a: { resources: { lut: 1 } } }\n' }),
  ]
  await import('../../src/main/desktop/index.ts')
  await import('../../src/preload/index.ts')
  window = await vi.waitUntil(() => seen.windows.find(({ url }) => url), 60_000)
})
afterAll(() => seen.windows.forEach((each) => each.emit('closed')))

test('the page is sandboxed, and can neither navigate nor open windows', () => {
  expect(window.options.webPreferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
  })
  expect(existsSync(window.options.webPreferences.preload)).toBe(true)
  const preventDefault = vi.fn()
  window.webContents.emit('will-navigate', { preventDefault })
  expect(preventDefault).toHaveBeenCalled()
  expect(window.openHandler()).toEqual({ action: 'deny' })
})

test('the page comes with a strict content policy, and no other file comes at all', async () => {
  const load = (path) => seen.protocols.get('refab')({ url: window.url + path })
  expect((await load('')).headers.get('Content-Security-Policy')).toContain("default-src 'self'")
  expect((await load('../../package.json')).status).toBe(404)
})

const connect = (update) => clientOn(seen.exposed.refabChannel, update)

test('a job travels over the bridge to a worker, and reports its progress', async () => {
  const updates = []
  const host = connect((_, update) => updates.push(update))
  expect(await host.invoke(0, 'project.build', {})).toMatchObject({
    status: 'done',
    value: { part: 'xc7z010' },
  })
  expect(updates).toContainEqual({ kind: 'progress', message: 'Generating files' })
})

test('a project made through the dialog opens in a window, and is then a recent one', async () => {
  const root = join(scratch(), 'new one')
  dialog.showSaveDialog = async () => ({ filePath: root })
  const created = connect().invoke(0, 'window.create', { example: 'audio' })
  await expect(created).resolves.toMatchObject({ status: 'done' })
  expect(existsSync(join(root, 'refab.yaml'))).toBe(true)
  expect((await connect().invoke(0, 'window.about', {})).value.recent[0]).toBe(root)

  const count = seen.windows.length
  await connect().invoke(0, 'window.open', { recent: root })
  expect([seen.windows.length, seen.windows.at(-1).shown]).toEqual([count, true])
})

test('a file that the system opens is shown in the project above it', async () => {
  const project = scratch({ 'refab.yaml': '', 'logic/a.circal': '' })
  const count = seen.windows.length
  app.emit('second-instance', {}, ['electron', '.', 'logic/a.circal'], project)
  await vi.waitUntil(() => seen.windows[count]?.url, 60_000)
  expect((await connect().invoke(0, 'files.list', {})).value.root).toBe(project)
  expect((await connect().invoke(0, 'window.about', {})).value.file).toBe('logic/a.circal')
})

test('quitting waits for the hosts of closed windows', async () => {
  const [preventDefault, quit] = [vi.fn(), vi.spyOn(app, 'quit')]
  seen.windows.pop().emit('closed')
  app.emit('will-quit', { preventDefault })
  expect([preventDefault.mock.calls.length, quit.mock.calls.length]).toEqual([1, 0])
  await vi.waitUntil(() => quit.mock.calls.length > 0, 60_000)
  app.emit('will-quit', { preventDefault })
  expect(preventDefault).toHaveBeenCalledOnce()
})
