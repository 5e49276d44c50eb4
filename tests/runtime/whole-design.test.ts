// The Verilog that dfx.tcl reads, whole in Icarus, driven through JTAG by the real manager. Icarus has no frames, so a
// virtual board keeps those, and each load, capture and restore is acted out on the partition in the simulation.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { jtagPort } from '#board/jtag/jtag-port.ts'
import { virtualPort } from '#board/virtual/port.ts'
import { controlAddress, partitionOutline, requestAddress } from '#engines/recobus'
import { createContext } from '#host/context.ts'
import { prepareRun } from '#library/run/prepare.ts'
import { playSchedule } from '#runtime/play.ts'
import { refabJson } from '../support/cli.ts'
import { readText } from '../support/scratch.ts'
import { systemProject } from '../support/systems.ts'
import { buildTapRig } from '../support/tap-rig.ts'
import { lacks } from '../support/tools.ts'

const MODULES = ['total', 'pwm']
const CYCLES_PER_UNIT = 50
const schedule = [
  {
    module: 'total',
    start: 0,
    end: 4,
    transfers: [{ write: 0, value: 20 }, { write: 0, value: 3 }, { read: 0, expect: 123 }, { read: 4 }],
  },
  {
    module: 'pwm',
    start: 1,
    end: 2,
    priority: 1,
    transfers: [
      { write: 0, value: 9 },
      { read: 0, expect: 9 },
    ],
  },
]

/** One partition that can be either wrapper, or X while it loads. A load leaves the total's registers as noise. */
function partitionModel({ bus, lines }) {
  const { ports } = partitionOutline(bus, lines, '')
  const outputs = ports.filter(({ direction }) => direction === 'output')
  const instance = (module) =>
    `${module}_wrapper ${module} (${ports.map(({ name, direction }) => `.${name}(${direction === 'output' ? `${module}_${name}` : name})`)});`
  return `module partition_0 (${ports.map(({ name, direction, width }) => `${direction} [${width - 1}:0] ${name}`)});
    integer loaded = -1, edges = 0;
    always @(posedge clk_i) edges = edges + 1;
    ${outputs.map(({ name, width }) => `wire [${width - 1}:0] total_${name}, pwm_${name};`).join('\n')}
    ${MODULES.map(instance).join('\n')}
    ${outputs.map(({ name }) => `assign ${name} = loaded == 0 ? total_${name} : loaded == 1 ? pwm_${name} : 'bx;`).join('\n')}
  endmodule`
}

const PARTITION = 'top.system.partition_0'
const STATE = `{${PARTITION}.total.core.core.sum, ${PARTITION}.total.core.core.age}`
const COMMANDS = {
  load: `${PARTITION}.loaded = -1; #200 ${PARTITION}.loaded = value; if (value == 1) ${STATE} = 32'hdeadbeef;`,
  capture: `captured = ${STATE};`,
  // As on silicon, an asynchronous reset wins over a restore.
  restore: `if (${PARTITION}.total.core.core.rst_n) ${STATE} = captured;`,
  edges: `$write("%0d", ${PARTITION}.edges);`,
}

describe.skipIf(lacks('iverilog'))('the static design in Icarus', () => {
  let prepared, startRig, context

  beforeAll(async () => {
    const folder = systemProject({ schedule, runtime: { slots: 1, cyclesPerUnit: CYCLES_PER_UNIT } })
    await refabJson(folder, 'build')
    context = createContext({ root: folder, confined: false }, new AbortController().signal, () => {})
    prepared = await prepareRun('virtual', context)
    const read = [...new Set(readText(folder, 'out/dfx.tcl').match(/\bbus\/[\w/]+\.v\b/g))]
    const wrappers = read.filter((path) => path.startsWith('bus/modules/'))
    const renamed = wrappers.map((path) =>
      readText(folder, `out/${path}`).replace(
        'module partition_0 ',
        `module ${/(\w+)_pblock/.exec(path)[1]}_wrapper `,
      ),
    )
    writeFileSync(
      join(folder, 'partition.v'),
      [partitionModel(prepared.design.system.settings), ...renamed].join('\n'),
    )
    const statics = read.filter((path) => !wrappers.includes(path) && path !== 'bus/partitions.v')
    startRig = await buildTapRig(folder, {
      sources: [...statics.map((path) => `out/${path}`), 'partition.v', 'pwm.v', 'total.v'],
      design:
        "reg [31:0] captured; wire led; refab_top top (.clk(clock), .sw0(1'b0), .sw2(1'b1), .led0(led));",
      commands: COMMANDS,
    })
  })

  /** `isLeftOut` says which transfers never reach the design. */
  async function play({ isLeftOut = () => false, secondsPerUnit } = {}) {
    const rig = startRig()
    onTestFinished(rig.close)
    const { plan } = prepared
    const [frames, jtag] = [virtualPort(plan.device), await jtagPort(rig.cable)]
    const streams = MODULES.map((module) => plan.imageFor(module, 0).bitstream.container.words)
    const edgesAt = []
    async function actOut(command, value) {
      await rig.command(command, value)
      edgesAt.push([command, Number(await rig.command('edges'))])
      await rig.command('runCycles', 20)
    }
    const port = {
      ...frames,
      async load(words, kind, transfer) {
        await frames.load(words, kind, transfer)
        if (kind === 'partial')
          await (streams.includes(words) ? actOut('load', streams.indexOf(words)) : actOut('restore'))
      },
      async read(count) {
        const isFirstSave = count > 100 && !edgesAt.some(([command]) => command === 'capture')
        if (isFirstSave) await actOut('capture')
        return frames.read(count)
      },
      async bus(options) {
        const link = await jtag.bus(options)
        const harmless = { address: controlAddress('signature') }
        return {
          ...link,
          transfer: (all) => link.transfer(all.map((each) => (isLeftOut(each) ? harmless : each))),
        }
      },
    }
    const result = await playSchedule(
      { port },
      { ...plan, secondsPerUnit },
      { ...context, step() {}, checkpoint() {} },
    )
    return { ...result, edgesAt }
  }

  test('a module is loaded, used, preempted and resumed, and gets exactly its cycles', async () => {
    const { steps } = await play()
    expect(steps.map(({ module, outcome }) => `${module} ${outcome}`)).toEqual([
      ...['total loaded', 'total preempted', 'pwm loaded', 'pwm finished'],
      ...['total resumed', 'total finished'],
    ])
    // A transfer to this module takes two cycles and two more after its answer. The age is read in the fourth's second.
    const age = 4 * CYCLES_PER_UNIT + 3 * 4 + 1
    expect(steps.at(-1).reads.map(({ value }) => value)).toEqual([123, age])
  })

  test('a clock that runs freely is stopped from the save until the next module is in', async () => {
    const { steps, edgesAt } = await play({ secondsPerUnit: 0 })
    expect(steps.at(-1).reads[0].value).toBe(123)
    const [loaded, captured, replaced, reloaded, restored] = edgesAt.map(([, edges]) => edges)
    expect(edgesAt.map(([command]) => command)).toEqual(['load', 'capture', 'load', 'load', 'restore'])
    expect([captured > loaded, replaced, reloaded > replaced, restored]).toEqual([
      true,
      captured,
      true,
      reloaded,
    ])
  })

  const isCommand = ({ address }) =>
    address === requestAddress(prepared.plan.bus.bus, prepared.plan.bus.bus.ownAddress)
  test.each([
    [
      'the write that selects a module',
      (each) => isCommand(each) && each.value === 0b001001,
      /read 0x0+ at 0x0+, but/,
    ],
    ['the isolation', (each) => isCommand(each) && each.value === 0b010001, /but 0x0+9 was expected/],
    [
      'the stop of the clock',
      ({ address, value }) => address === controlAddress('clock') && value === 0,
      /does not stop/,
    ],
    [
      'keeping the state',
      ({ address, value }) => address === controlAddress('keep') && value === 1,
      /read 0x0+64 at/,
    ],
  ])('the run fails without %s', async (_, isLeftOut, message) => {
    await expect(play({ isLeftOut })).rejects.toThrow(message)
  })
})
