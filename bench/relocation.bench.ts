// ReCoBus's experiment and EPOCH's benchmarks on routed bitstreams. Any wrong result, or any fault in an audit, throws.
import { createHash } from 'node:crypto'
import { cpSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { sourceDigest } from '../build/source-digest.js'
import { FABRIC, noFabric } from './corpus.ts'
import { printTable, scratchFolder } from './measure.ts'
import { MIXERS, mixerProject, type MixerName } from './relocation-designs.ts'

// Unbuilt source gets no hits in the cache unless it is told its version, which must happen before it is loaded.
Object.assign(globalThis, { SOURCE_DIGEST: sourceDigest() })
process.env.REFAB_CACHE = scratchFolder()
process.env.REFAB_CHIPDB = FABRIC
if (noFabric) {
  console.log('This needs the chip database.')
  process.exit()
}

const { seededRandom } = await import('#engines/base/random')
const { registerValues } = await import('#engines/xc7/context')
const { planDesign } = await import('#flow/plan/design.ts')
const { createContext } = await import('#host/context.ts')
const { readProject } = await import('#project/project-file.ts')
const { RelocationRig } = await import('./relocation-rig.ts')

const OPERATIONS = 2000
const REPORT_EVERY = 100
const PREEMPTIONS = 8

function iterate<Value>(count: number, first: Value, next: (value: Value) => Value): Value {
  let value = first
  for (let done = 0; done < count; done++) value = next(value)
  return value
}

function sortedChecksum(): number {
  let state = 0x12345678
  const words = Array.from({ length: 24 }, () => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return state >>> 0
  })
  return words.sort((a, b) => a - b).reduce((sum, word) => (Math.imul(sum, 31) + word) >>> 0, 0)
}

const nextLfsr8 = (state: number): number =>
  ((state << 1) & 255) | (((state >> 7) ^ (state >> 5) ^ (state >> 4) ^ (state >> 3)) & 1)
const nextLfsr32 = (state: number): number => ((state >>> 1) ^ (state & 1 ? 0x80200003 : 0)) >>> 0
const sha256 = (bytes: Buffer): Buffer => createHash('sha256').update(bytes).digest()

interface Benchmark {
  register: string
  /** It is preempted within the first `busy` of its `length` steps, which are cycles or else bus writes. */
  length: number
  busy?: number
  countsWrites?: boolean
  expected(): number | bigint
}

const BENCHMARKS: Record<string, Benchmark> = {
  up_counter: { register: 'count', length: 45, countsWrites: true, expected: () => 45 % 16 },
  down_counter: { register: 'count', length: 45, countsWrites: true, expected: () => 15 - (45 % 16) },
  lfsr8: { register: 'state', length: 200, expected: () => iterate(200, 0x5a, nextLfsr8) },
  lfsr32: { register: 'state', length: 500, expected: () => iterate(500, 0xc0ffee01, nextLfsr32) },
  hash_chain: {
    register: 'digest',
    length: 16 * 72,
    expected: () => BigInt(`0x${iterate<Buffer>(16, Buffer.alloc(32), sha256).toString('hex')}`),
  },
  sorter: { register: 'result', length: 4600, busy: 3500, expected: sortedChecksum },
}

const root = scratchFolder()
for (const example of ['tenants', 'preemption'])
  cpSync(resolve(import.meta.dirname, `../resources/examples/${example}/rtl`), root, { recursive: true })
const benchmarkModules = Object.keys(BENCHMARKS).map((top) => [top, { sources: `${top}.v`, top }] as const)
for (const [name, text] of Object.entries(mixerProject({}, Object.fromEntries(benchmarkModules))))
  writeFileSync(join(root, name), text)
const context = createContext({ root, confined: false }, new AbortController().signal, () => {})
const design = await planDesign(context.folder, await readProject(context.folder), context)
const rig = await RelocationRig.open(design, context)
const { named } = rig
const random = seededRandom(1)
const templatesOf = (module: string): number => design.native!.modules.get(module)!.templates.length

/** Each time, another tenant overwrites it and runs for a while. */
async function interrupt(name: string, benchmark: Benchmark): Promise<(string | number)[]> {
  const { register, length, busy = length, countsWrites } = benchmark
  async function advance(steps: number): Promise<void> {
    if (!countsWrites) return rig.step(steps)
    for (let step = 0; step < steps; step++) await named.access({ instance: name, offset: 0 }, 0)
  }
  const positions = rig.slotsOf(name)
  let slot = (await named.start(name)).slot!
  const visited = new Set([slot])
  const moments = Array.from({ length: PREEMPTIONS }, () => random.between(1, busy - 1)).sort((a, b) => a - b)
  let done = 0
  for (const moment of moments) {
    await advance(moment - done)
    done = moment
    await named.suspend(name)
    await named.start(name === 'lfsr8' ? 'up_counter' : 'lfsr8', 'intruder', slot)
    await rig.step(random.between(1, 20))
    await named.stop('intruder')
    const others = positions.length > 1 ? positions.filter((each) => each !== slot) : positions
    slot = others[random.below(others.length)]!
    visited.add(slot)
    await named.resume(name, slot)
  }
  await advance(length - done)
  const found = registerValues((await named.instances.save(name)).snapshot)[register]!
  await named.stop(name)
  if (BigInt(found) !== BigInt(benchmark.expected()))
    throw new Error(`${name} ended with ${found}, and not 0x${benchmark.expected().toString(16)}.`)
  return [name, templatesOf(name), positions.length, PREEMPTIONS, visited.size, 'right']
}

const results = []
for (const [name, benchmark] of Object.entries(BENCHMARKS)) results.push(await interrupt(name, benchmark))
const headings = ['Design', 'Templates', 'First slots', 'Preemptions', 'First slots visited', 'Result']
printTable(`EPOCH's benchmarks, in ${design.native!.area.slots.length} slots`, headings, results)

const tours = []
for (const module of Object.keys(MIXERS) as MixerName[])
  tours.push([module, templatesOf(module), await rig.tour(module, random)])
printTable('Resumed at every position', ['Mixer', 'Templates', 'Positions, all right'], tours)

const kinds = Object.keys(rig.counts) as (keyof typeof rig.counts)[]
for (const kind of kinds) rig.counts[kind] = 0
for (let done = REPORT_EVERY; done <= OPERATIONS; done += REPORT_EVERY) {
  await rig.shuffle(REPORT_EVERY, random)
  console.log(`${done} operations, all right: ${JSON.stringify(rig.counts)}`)
}
printTable(`${OPERATIONS} random operations under traffic`, kinds, [kinds.map((kind) => rig.counts[kind])])
