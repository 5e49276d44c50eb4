// Electron's main process: one window for each project folder.
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { Menu, app, dialog, protocol } from 'electron'
import { createProject, recentProjects } from '#host/projects.ts'
import { workbenchFile } from '#host/workbench-files.ts'
import { formatProblem, problemsOf } from '#shared/problems.ts'
import { SCHEME, closingHosts, openWindow } from './window.ts'

/** Unpackaged, the first argument is the app's own folder. */
function pathsIn(argv: string[], cwd: string): string[] {
  const words = argv.slice(1).filter((word) => !word.startsWith('-'))
  return words.slice(app.isPackaged ? 0 : 1).map((word) => resolve(cwd, word))
}

async function defaultProject(): Promise<string> {
  const [latest] = await recentProjects()
  if (latest) return latest
  const example = join(app.getPath('home'), 'refab-example')
  if (!existsSync(example)) await createProject(example)
  return example
}

async function open(paths: string[]): Promise<boolean> {
  try {
    for (const path of paths.length > 0 ? paths : [await defaultProject()]) await openWindow(path)
    return true
  } catch (error) {
    dialog.showErrorBox('Refab', problemsOf(error).map(formatProblem).join('\n'))
    return false
  }
}

function start(): void {
  const wanted = pathsIn(process.argv, '.')
  // Workers and module scripts need a real origin, which file: does not give.
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ])
  app.on('window-all-closed', () => app.quit())
  app.on('will-quit', (event) => {
    if (closingHosts.size === 0) return
    event.preventDefault()
    void Promise.allSettled(closingHosts).then(() => app.quit())
  })
  app.on('second-instance', (_, argv, cwd) => void open(pathsIn(argv, cwd)))
  // On macOS a double-clicked file comes as this event, which may be before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault()
    if (app.isReady()) void open([path])
    else wanted.push(path)
  })
  void app.whenReady().then(async () => {
    // The workbench draws its own menus, but on macOS the clipboard keys work only through native ones.
    const roles = [{ role: 'appMenu' }, { role: 'editMenu' }, { role: 'windowMenu' }] as const
    Menu.setApplicationMenu(process.platform === 'darwin' ? Menu.buildFromTemplate([...roles]) : null)
    protocol.handle(SCHEME, async ({ url }) => {
      const file = await workbenchFile(new URL(url).pathname)
      return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 })
    })
    if (!(await open(wanted)) && !(await open([]))) app.quit()
  })
}

if (app.requestSingleInstanceLock()) start()
else app.quit()
