import { BrowserWindow, dialog } from 'electron'
import { createHost } from '#host/host.ts'
import { installedPath, noteRecentProject, projectOf } from '#host/projects.ts'
import { IPC_CHANNEL } from '#shared/ipc.ts'
import { windowHandlers } from './dialogs.ts'

export const SCHEME = 'refab'
const PAGE = `${SCHEME}://workbench/`

const windowsByRoot = new Map<string, BrowserWindow>()
/** Of windows that have closed. One may still be finishing a load. */
export const closingHosts = new Set<Promise<void>>()

/** `path` is a project folder, or a file to show in its project. */
export async function openWindow(path: string): Promise<void> {
  const { root, file } = await projectOf(path)
  // Failing to remember a project is no reason not to open it.
  await noteRecentProject(root).catch(() => {})
  const existing = windowsByRoot.get(root)
  if (existing && !file) return existing.show()

  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 560,
    webPreferences: {
      preload: installedPath('out', 'preload', 'index.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
    },
  })
  windowsByRoot.set(root, window)
  const page = window.webContents
  page.on('will-navigate', (event) => event.preventDefault())
  page.setWindowOpenHandler(() => ({ action: 'deny' }))
  // Unlike a browser, Electron shows nothing when a page objects to being closed.
  page.on('will-prevent-unload', (event) => {
    const choice = dialog.showMessageBoxSync(window, {
      message: 'Some files have unsaved changes.',
      buttons: ['Cancel', 'Close anyway'],
    })
    if (choice === 1) event.preventDefault()
  })

  const host = createHost({ root, confined: false }, { window: windowHandlers(window, file, openWindow) })
  let disconnect = (): void => {}
  // Each load of the page numbers its calls afresh, and so gets a connection of its own.
  page.on('did-navigate', () => {
    disconnect()
    page.ipc.removeAllListeners(IPC_CHANNEL)
    disconnect = host.connect({
      post: (message) => page.send(IPC_CHANNEL, message),
      listen: (listener) =>
        page.ipc.on(IPC_CHANNEL, (event, message: unknown) => {
          if (event.senderFrame?.url.startsWith(PAGE) && typeof message === 'string') listener(message)
        }),
    })
  })
  window.on('closed', () => {
    if (windowsByRoot.get(root) === window) windowsByRoot.delete(root)
    disconnect()
    const closed = host.close().finally(() => closingHosts.delete(closed))
    closingHosts.add(closed)
  })
  await window.loadURL(PAGE)
}
