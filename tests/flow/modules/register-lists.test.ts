import { expect, test } from 'vitest'
import { cHeader } from '../../../src/main/engines/recobus/exports/c-header.ts'
import { registerMapSections } from '#flow/modules/register-report.ts'
import { projectBus } from '#flow/plan/bus-design.ts'
import { scratch } from '../../support/scratch.ts'
import { lacks } from '../../support/tools.ts'
import { runCleanly } from '../../support/verilog.ts'
import { STATED, adaptIn, projectOf } from './support.ts'

const adaptTwo = () =>
  adaptIn(
    projectOf(
      [
        `a: { sources: a.v, ${STATED} }`,
        `a_b: { sources: b.v, ${STATED} }`,
        `"<c>": { sources: b.v, ${STATED} }`,
      ],
      {
        'a.v': 'module a (input [32:0] key, output b_c); endmodule',
        'b.v': 'module b (input first, output c); endmodule',
      },
    ),
  )

test.skipIf(lacks('gcc'))('the C header gives each register a name of its own', async () => {
  const { project, adapters } = await adaptTwo()
  const { bus, modules } = projectBus(project, 1)
  const registers = new Map([...adapters].map(([name, adapter]) => [name, adapter.registers]))
  const folder = scratch({
    'recobus.h': cHeader(bus, modules, [], registers),
    'main.c': `#include <stdio.h>
      #include "recobus.h"
      int main(void) { return !printf("%u %u %u", RECOBUS_REG_A_KEY, RECOBUS_REG_A_B_C, RECOBUS_REG_A_B_C_2); }`,
  })
  await runCleanly(folder, 'gcc', '-std=c99', '-Wall', '-pedantic', '-o', 'main', 'main.c')
  expect(await runCleanly(folder, './main')).toBe('0 8 4')
})

test("the report has a table of each module's registers", async () => {
  const [{ title, html }] = registerMapSections((await adaptTwo()).adapters)
  expect(title).toBe('Register maps')
  expect(html).toContain(
    '<td>0x008</td><td>b_c</td><td class="number">1</td><td>read</td><td>Shows the output b_c</td>',
  )
  expect(html).not.toContain('<c>')
})
