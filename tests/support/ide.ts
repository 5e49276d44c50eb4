// The IDE in Chromium, through `refab serve`.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'
import { startRefabWith } from './cli.ts'
import { lacks, pathOf } from './tools.ts'

/** For `describe.skipIf`. */
export const noBrowser = lacks('chromium')

/** Chromium's own toolbar takes two seconds of CPU to draw. A second flag replaces Playwright's, so its features are here too. */
const UNUSED_FEATURES = [
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,InitialWebUI,WebUIReloadButton',
  'AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable',
  'LensOverlay,MediaRouter,PaintHolding,SuppressFullscreenFromUnfocusedView',
  'ThirdPartyStoragePartitioning,AvoidCorsURLLoaderRestartOnRedirect,TcpPortRandomizationWin,OptimizationHints',
  'NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch',
]

/** The test fails if the page throws or logs an error. `env` adds to the server's environment. */
export async function openIde(project, { colorScheme = 'dark', width = 1280, height = 720, env = {} } = {}) {
  const { line: url } = await startRefabWith({ cwd: project, env: { ...process.env, ...env } }, [
    'serve',
    '--port',
    '0',
  ])
  const browser = await chromium.launch({
    executablePath: pathOf('chromium'),
    args: ['--disable-gpu', '--disable-quic', `--disable-features=${UNUSED_FEATURES.join()}`],
  })
  const context = await browser.newContext({ colorScheme, viewport: { width, height } })
  context.setDefaultTimeout(90_000)
  const page = await context.newPage()
  const errors = []
  // Closing the page ends whatever the test is waiting for.
  const fail = (text) => errors.push(text) && page.close()
  page.on('pageerror', (error) => fail(error.stack))
  page.on('console', (message) => message.type() === 'error' && fail(message.text()))
  onTestFinished(async () => {
    const seen = [...errors]
    await browser.close()
    expect(seen).toEqual([])
  })
  await page.goto(url)
  return page
}

/** Keeps a screenshot if REFAB_SCREENSHOTS names a folder. */
export async function screenshot(page, name) {
  const folder = process.env.REFAB_SCREENSHOTS
  if (!folder) return
  mkdirSync(folder, { recursive: true })
  await page.screenshot({ path: join(folder, `${name}.png`) })
}

export const openView = (page, title) =>
  page.getByRole('navigation', { name: 'Views' }).getByRole('button', { name: title }).click()

export async function openFile(page, path) {
  await page.getByRole('treeitem').first().waitFor()
  await page.keyboard.press('Control+Shift+P')
  await page.getByRole('combobox', { name: 'Command or file' }).fill(path)
  await page
    .getByRole('listbox', { name: 'Matches' })
    .getByRole('option', { name: path, exact: true })
    .click()
}

/** Replaces all the text of the first visible editor, by pasting. */
export async function replaceText(page, text) {
  await page.locator('.monaco-editor .view-lines:visible').first().click()
  await page.keyboard.press('Control+A')
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
  await page.evaluate((value) => navigator.clipboard.writeText(value), text)
  await page.keyboard.press('Control+V')
}

/** Where a point of a ZoomStage's drawing is on the page. */
export async function pointOn(stage, x, y) {
  // Konva takes a new size, and learns what lies under the pointer, only in its next frame.
  await stage.evaluate(
    () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
  )
  const [left, top, scale] = (await stage.getAttribute('data-transform')).split(' ').map(Number)
  const box = await stage.boundingBox()
  return [box.x + left + x * scale, box.y + top + y * scale]
}
