import { z } from 'zod'
import { filePath, name, oneOrMore, orEmpty } from './common.ts'

const count = z.int().min(0).optional()

const partition = z.preprocess(
  (value) => (typeof value === 'string' ? { sites: value } : value),
  z.strictObject({
    sites: oneOrMore(z.string()).describe('One range such as SLICE_X40Y50:SLICE_X43Y99, or a list of them.'),
    modules: orEmpty(
      z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(name)).default([]),
    ).describe('The modules that are pinned here. Others may still use it.'),
  }),
)

export const floorplanSchema = z.strictObject({
  goal: z
    .literal(['bytes', 'area'])
    .default('bytes')
    .describe(
      'What to save once as little work as possible is rejected: configuration bytes, or the area of the partitions.',
    ),
  headroom: z
    .number()
    .min(0)
    .max(4)
    .default(0.1)
    .describe('Spare LUTs and flip-flops, as a share of what each module needs.'),
  reserve: orEmpty(
    z.strictObject({ lut: count, lutram: count, ff: count, bram: count, dsp: count }).prefault({}),
  ).describe("What is left for the static design. The default is 5% of the part's LUTs and flip-flops."),
  maxPartitions: z.int().min(1).optional().describe('The planner opens no partition beyond this number.'),
  keepOut: orEmpty(
    z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(z.string())).default([]),
  ).describe('Site ranges that no partition may meet.'),
  partitions: orEmpty(z.record(z.string(), partition).default({})).describe(
    'Partitions that you place yourself, by pblock name.',
  ),
  area: orEmpty(oneOrMore(z.string()).optional()).describe(
    'For the native flow: the site ranges that are cut into slots.',
  ),
  import: orEmpty(oneOrMore(filePath).optional()).describe('XDC files whose pblocks become partitions.'),
  links: orEmpty(
    z
      .array(z.strictObject({ from: name, to: name, weight: z.number().min(0).max(1e6).default(1) }))
      .default([]),
  ).describe('Wires from a module to another module or to a site. The planner keeps them short.'),
})
