import { z } from 'zod'
import { filePath, name } from './common.ts'

const level = z.int().min(0)

const word = z.int().min(0).max(0xffffffff)
const address = word.multipleOf(4)

const transferSchema = z
  .strictObject({
    write: address.optional().describe('The address to write `value` at.'),
    value: word.optional(),
    read: address.optional().describe('The address to read.'),
    expect: word.optional().describe('The run fails unless this is what is read.'),
  })
  .refine(
    ({ write, value, read, expect }) =>
      write === undefined
        ? read !== undefined && value === undefined
        : value !== undefined && read === undefined && expect === undefined,
    'must be { write: ADDRESS, value: VALUE }, or { read: ADDRESS } with or without expect.',
  )

export const taskSchema = z
  .strictObject({
    module: name,
    start: z.number().min(0),
    end: z.number(),
    name: name.optional().describe('What the task is called in a run.'),
    priority: z.int().optional().describe('A task may preempt one with a lower number. The default is 0.'),
    inputs: z
      .record(
        z.string(),
        z.preprocess((value) => (typeof value === 'number' ? [value] : value), z.array(level).min(1)),
      )
      .optional()
      .describe(
        'What the virtual board drives each input port with: a value, or a list that repeats, one a cycle.',
      ),
    events: filePath
      .optional()
      .describe('For a Circal module, in place of inputs: a trace file, which the virtual board plays once.'),
    transfers: z
      .array(transferSchema)
      .optional()
      .describe(
        'Words that are written and read as the task starts, at byte offsets in its module. The reads after the last write wait for its end.',
      ),
  })
  .superRefine(({ start, end, inputs, events, transfers }, context) => {
    if (transfers && (inputs || events)) {
      const message = `cannot be given with ${inputs ? 'inputs' : 'events'}, which take the module's ports away from the bus.`
      context.addIssue({ code: 'custom', path: ['transfers'], input: transfers, message })
    }
    if (inputs && events) {
      const message = 'cannot be given with inputs, since both drive the same ports.'
      context.addIssue({ code: 'custom', path: ['events'], input: events, message })
    }
    if (end > start) return
    context.addIssue({
      code: 'custom',
      path: ['end'],
      input: end,
      message: `must be after the start, ${start}, but is ${end}.`,
    })
  })

export type TaskSpec = z.output<typeof taskSchema>
