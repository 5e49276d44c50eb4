// `refab build` from nothing, and again with its results cached.
import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { longSchedule } from './long-schedule.ts'
import { CLI, printTable, race, scratchFolder } from './measure.ts'

const scratch = scratchFolder()
const refab = (...args: string[]): unknown =>
  execFileSync(process.execPath, [CLI, ...args], {
    cwd: scratch,
    stdio: 'ignore',
    env: { ...process.env, REFAB_CACHE: join(scratch, 'cache') },
  })

refab('new', 'example', '--example', 'audio')
mkdirSync(join(scratch, 'long'))
writeFileSync(join(scratch, 'long', 'refab.yaml'), longSchedule(2000))

const PROJECTS = {
  example: 'The example audio: three modules through Yosys',
  long: '2,000 tasks of 40 modules, sized by resources',
}
const rows = []
for (const [folder, title] of Object.entries(PROJECTS)) {
  const { first } = await race(1, { first: () => refab('build', folder) })
  const { again } = await race(3, { again: () => refab('build', folder) })
  rows.push([title, first, again, again / first])
}
printTable('Building', ['Project', 'First (ms)', 'Again (ms)', 'Ratio'], rows)
