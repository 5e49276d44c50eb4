import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { refab } from '../support/cli.ts'
import { noBrowser, openIde, replaceText, screenshot } from '../support/ide.ts'
import { readText, scratch } from '../support/scratch.ts'

const SMALL = 'format: 1\ndevice: xc7a35tcpg236-1\nmodules:\n  a: { resources: { lut: 500 } }\n'

const partitions = (page) => page.getByRole('table', { name: 'Partitions' })
const editorText = (page) => page.locator('.monaco-editor .view-lines').first().innerText()
const picture = (page) => page.getByRole('img', { name: /^Floorplan of/ }).screenshot()

describe.skipIf(noBrowser)('the workbench', () => {
  test('opens the example on its floorplan, which follows an edit and is then built', async () => {
    const project = scratch()
    await refab(project, 'new', '.', '--example', 'audio')
    const page = await openIde(project)
    await partitions(page).getByText('pblock_1').waitFor()
    await screenshot(page, 'example')
    const before = { text: await partitions(page).innerText(), picture: await picture(page) }

    const added = 'modules:\n  fft: { resources: { lut: 6000, bram: 12, dsp: 30 } }'
    const edited = readText(project, 'refab.yaml')
      .replace('modules:', added)
      .replace('schedule:', 'schedule:\n  - { module: fft, start: 0, end: 100 }')
    await replaceText(page, edited)
    await partitions(page).getByText('fft').waitFor()
    expect(await partitions(page).innerText()).not.toBe(before.text)
    expect((await picture(page)).equals(before.picture)).toBe(false)

    await page.getByRole('button', { name: 'Build', exact: true }).click()
    await page
      .getByRole('log')
      .getByText(/Wrote \d+ files to out/)
      .waitFor()
    await page.getByRole('treeitem', { name: 'out' }).click()
    await screenshot(page, 'example-built')
    expect(readText(project, 'refab.yaml')).toBe(edited)
    expect(readText(project, 'out/floorplan.xdc')).toContain('# fft\ncreate_pblock')
  })

  test('the time slider shows who is resident', async () => {
    const schedule =
      '  b: { resources: { lut: 500 } }\nschedule: [{ module: a, start: 0, end: 5 }, { module: b, start: 5, end: 9 }]\n'
    const page = await openIde(scratch({ 'refab.yaml': SMALL + schedule }), { colorScheme: 'light' })
    await partitions(page).getByRole('cell', { name: 'a', exact: true }).waitFor()
    await page.getByRole('slider', { name: 'Time' }).fill('5')
    await partitions(page).getByRole('cell', { name: 'b', exact: true }).waitFor()
    expect(await partitions(page).getByRole('cell', { name: 'a', exact: true }).count()).toBe(0)
    await screenshot(page, 'light')
  })

  test('a problem is listed with its place, and its row puts the cursor there', async () => {
    const project = scratch({ 'refab.yaml': SMALL.replace('lut: 500', 'lut: x500') })
    const page = await openIde(project)
    await page.getByRole('button', { name: /must be a number, but is "x500". refab.yaml:4:26/ }).click()
    await screenshot(page, 'problem')
    await page.keyboard.press('Delete')
    await partitions(page).getByText('pblock_0').waitFor()
    await page.keyboard.press('Control+S')
    await expect.poll(() => readText(project, 'refab.yaml')).toBe(SMALL)
  })

  test('a change on disk is shown, but never replaces unsaved text or is replaced unasked', async () => {
    const project = scratch({ 'refab.yaml': SMALL })
    const page = await openIde(project)
    await partitions(page).getByText('pblock_0').waitFor()
    writeFileSync(join(project, 'refab.yaml'), `${SMALL}#first\n`)
    await expect.poll(() => editorText(page)).toContain('#first')

    await replaceText(page, `${SMALL}#mine\n`)
    writeFileSync(join(project, 'refab.yaml'), `${SMALL}#theirs\n`)
    await page.getByRole('button', { name: 'Build', exact: true }).click()
    await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click()
    expect(readText(project, 'refab.yaml')).toContain('#theirs')
    expect(await editorText(page)).toContain('#mine')
    expect(existsSync(join(project, 'out'))).toBe(false)

    await page.keyboard.press('Control+S')
    await page.getByRole('button', { name: 'Overwrite it' }).click()
    await expect.poll(() => readText(project, 'refab.yaml')).toContain('#mine')
  })
})
