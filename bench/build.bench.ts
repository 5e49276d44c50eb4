// The default example through `refab build`: with Yosys running, and with its results cached.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { CLI, printTable, race, scratchFolder } from './measure.ts'

const scratch = scratchFolder()
const cache = join(scratch, 'cache')
const refab = (...args: string[]): unknown =>
  execFileSync(process.execPath, [CLI, ...args], {
    cwd: scratch,
    stdio: 'ignore',
    env: { ...process.env, REFAB_CACHE: cache },
  })

refab('new', 'example')
const { first, again } = await race(1, {
  first: () => refab('build', 'example'),
  again: () => refab('build', 'example'),
})
printTable(
  'Building the default example',
  ['First (ms)', 'Again (ms)', 'Ratio'],
  [[first, again, again / first]],
)
