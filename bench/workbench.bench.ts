// What a frame of the Floorplan view costs while time is scrubbed, in the Chromium that CHROMIUM names.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { chromium, type Page } from 'playwright-core'
import { longSchedule } from './long-schedule.ts'
import { CLI, printTable, scratchFolder } from './measure.ts'

const FRAMES = 240
const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium'
if (!existsSync(executablePath)) {
  console.log('Skipped: it needs the browser that CHROMIUM names.')
  process.exit()
}

/** Runs in the page, and moves the slider from end to end, a step for each frame. */
const SCRUB = `(async () => {
  const slider = document.querySelector('.time-bar input')
  for (let frame = 0; frame < ${FRAMES}; frame++) {
    slider.value = (slider.max * frame) / ${FRAMES}
    slider.dispatchEvent(new Event('input'))
    await new Promise(requestAnimationFrame)
  }
})()`

/** The main thread's processor time for a frame, in milliseconds, and the frames that were shown each second. */
async function scrub(page: Page, picture: string): Promise<[number, number]> {
  await page.getByRole('radio', { name: picture }).check()
  const devTools = await page.context().newCDPSession(page)
  await devTools.send('Performance.enable')
  const threadSeconds = async (): Promise<number> =>
    (await devTools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime')!.value
  await page.evaluate(SCRUB)
  const [before, start] = [await threadSeconds(), performance.now()]
  await page.evaluate(SCRUB)
  const seconds = (performance.now() - start) / 1000
  return [(1000 * ((await threadSeconds()) - before)) / FRAMES, FRAMES / seconds]
}

async function scrubBoth(tasks: number): Promise<[number, number][]> {
  const project = scratchFolder()
  writeFileSync(join(project, 'refab.yaml'), longSchedule(tasks))
  const env = { ...process.env, REFAB_CACHE: scratchFolder(), REFAB_STATE: scratchFolder() }
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0'], { cwd: project, env })
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] })
  try {
    const [url] = (await once(createInterface(server.stdout), 'line')) as [string]
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } })
    await page.goto(url)
    await page.getByRole('table', { name: 'Partitions' }).waitFor()
    return [await scrub(page, 'Die'), await scrub(page, 'Space-time')]
  } finally {
    await browser.close()
    server.kill()
    await once(server, 'exit')
  }
}

const [short, long] = [await scrubBoth(20), await scrubBoth(2000)]
printTable(
  'Scrubbing the Floorplan view at 1920 x 1080, with no GPU',
  ['Picture', '20 tasks (ms a frame)', '2,000 tasks (ms a frame)', 'Ratio', '2,000 tasks (frames a second)'],
  ['Die', 'Space-time'].map((picture, index) => {
    const [[few], [many, rate]] = [short[index]!, long[index]!]
    return [picture, few, many, many / few, rate]
  }),
)
