import { cpSync, existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { FABRIC, noChipdb } from '../support/chipdb.ts'
import { examplePath } from '../support/image-board.ts'
import { noBrowser, openFile, openIde } from '../support/ide.ts'
import { prioFolder } from '../support/prio.ts'
import { scratch } from '../support/scratch.ts'
import { keysOf } from './keys.ts'

describe.skipIf(noBrowser)('the run-time view', () => {
  test('by keys alone, steps through figure 1, and saves, compares and restores a tenant', async () => {
    const project = scratch()
    cpSync(examplePath('tenants'), project, { recursive: true })
    const page = await openIde(project)
    const keys = keysOf(page)
    const reaches = (text) => page.getByRole('timer').getByText(text).waitFor()
    const bar = (name) => page.getByRole('img', { name, exact: true }).waitFor()
    const task = (name) => page.getByRole('table', { name: 'Tasks' }).getByRole('row', { name }).innerText()
    const count = () =>
      page.getByRole('table', { name: 'Saved state' }).getByRole('row', { name: 'count' }).innerText()

    await page.getByRole('img', { name: /^Floorplan of/ }).waitFor()
    await keys.press('Alt+8')
    await page.getByText('Watch the schedule run').waitFor()
    await keys.push('Start paused')
    await keys.push('Run to the next event')
    await reaches('Paused at 3')
    await bar('Live floorplan. pblock_0: tenant-1. pblock_1: tenant-3')
    expect(await task('tenant-2')).toContain('preempted')

    await keys.push('Save tenant-1')
    await expect.poll(count).toMatch(/count\s+4\s+3/)
    await keys.push('Run to the next event')
    await reaches('Paused at 6')
    await keys.choose('Tasks')
    expect(await task('tenant-1')).toContain('dat_o=0x6')
    await keys.inspect('run-time-paused')
    await keys.push('Save tenant-1')
    await keys.pick('Snapshot', 'tenant-1 saved at 3')
    await keys.pick('Compare with', 'tenant-1 saved at 6')
    await expect.poll(count).toMatch(/count\s+4\s+3\s+6/)
    await keys.inspect('run-time-snapshots')

    await keys.push('Write this snapshot to a file')
    await keys.push('Restore')
    await keys.choose('Tasks')
    await expect.poll(() => task('tenant-1')).toContain('dat_o=0x3')
    await keys.push('Continue')
    await reaches('Finished at 12')
    await bar('tenant-2 waits from 3 to 6')
    await bar('tenant-2 in pblock_1 from 6 to 10')
    expect(await task('tenant-1')).toContain('dat_o=0x9')
    await keys.tip('tenant-2 waits from 3 to 6')
    await keys.inspect('run-time-finished')

    await keys.push('Stop and release the board')
    await page.getByText('Watch the schedule run').waitFor()
    expect(existsSync(join(project, 'snapshots/tenant_1_t3.ctx'))).toBe(true)
    await keys.command('snapshots/tenant_1_t3.ctx')
    await expect.poll(count).toMatch(/count\s+4\s+3/)
    await keys.type('Filter by name', 'nothing')
    await page.getByText('Nothing to list.').waitFor()
    await keys.type('Filter by name', 'count')
    await expect.poll(count).toMatch(/count\s+4\s+3/)
    await keys.inspect('snapshot-filtered')
  })

  test('of the positions in fine slots, which overlap, shows those in use', async () => {
    const project = scratch()
    cpSync(examplePath('lights'), project, { recursive: true })
    const page = await openIde(project)
    const keys = keysOf(page)
    await page.getByRole('rowheader', { name: 'slots_2_3' }).waitFor()
    expect(await page.getByRole('button', { name: /^Move / }).count()).toBe(0)
    await keys.press('Alt+8')
    await keys.push('Start paused')
    await keys.push('Run to the next event')
    const name = 'Live floorplan. slot_0: glow. slot_1: guard. slots_2_3: sort'
    await page.getByRole('img', { name, exact: true }).waitFor()
    expect(await page.getByRole('group', { name: 'Gantt chart' }).innerText()).not.toContain('slots_0_1')
    await keys.inspect('run-time-slots')
  })

  test('a damaged snapshot opens with the reason', async () => {
    const page = await openIde(
      scratch({ 'refab.yaml': 'format: 1\n', 'old.ctx': `REFABCTX${'x'.repeat(100)}` }),
    )
    await openFile(page, 'old.ctx')
    expect(await page.getByRole('alert').getByText('old.ctx').innerText()).toContain(
      'its checksum does not match',
    )
  })
})

describe.skipIf(noBrowser || noChipdb)('the run-time view with routed bitstreams', () => {
  async function startPaused(transfers, env?) {
    const project = prioFolder()
    const text = `
      format: 1
      device: xc7z020clg400
      static: static.bit
      modules: { gpio: { bitstream: gpio1.bit }, uart: { bitstream: uart1.bit } }
      schedule:
        - { module: gpio, start: 0, end: 10, ${transfers} }
        - { module: uart, start: 3, end: 6, priority: 1 }`
    writeFileSync(join(project, 'refab.yaml'), text)
    const page = await openIde(project, { env })
    const keys = keysOf(page)
    await page.getByRole('img', { name: /^Floorplan of/ }).waitFor()
    await keys.press('Alt+8')
    await keys.push('Start paused')
    await page.getByRole('timer').waitFor()
    return { page, keys }
  }

  test('shows the pins of a GPIO module, which lets them go while it is preempted', async () => {
    const transfers = 'transfers: [{ write: 0x41210004, value: 0 }, { write: 0x41210000, value: 0xa5 }]'
    const { page, keys } = await startPaused(transfers, { REFAB_CHIPDB: FABRIC })
    const pins = () => page.getByRole('region', { name: 'Driven pins' }).innerText()
    expect(await pins()).toMatch(/V17=1\s+V18=0/)
    await keys.inspect('run-time-pins')
    await keys.push('Run to the next event')
    await expect.poll(pins).not.toContain('V17')
    await keys.push('Run to the next event')
    await expect.poll(pins).toMatch(/V17=1\s+V18=0/)
  })

  test('says that their logic does not run without the chip database', async () => {
    const { page } = await startPaused('')
    expect(await page.getByText('their logic does not run').count()).toBe(1)
  })
})
