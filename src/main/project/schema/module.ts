import { z } from 'zod'
import { ROLES } from '#engines/adapters'
import { didYouMean } from '#engines/base/text'
import { filePath, oneOrMore, orEmpty } from './common.ts'

const count = z.int().min(0).default(0)

const resources = z.strictObject({
  lut: count,
  lutram: count,
  ff: count,
  /** A RAMB18 is a half. */
  bram: z.number().min(0).default(0),
  dsp: count,
})

const IDENTIFIER = /^[A-Za-z_][\w$]*$/
const NOT_AN_IDENTIFIER = 'must be a plain identifier: letters, digits and underscores.'

const MAX_TEXT = 4096

/** A Verilog string holds ASCII only, and YAML rounds a whole number that a double cannot hold. */
const parameterValue = z
  .union([z.number(), z.boolean(), z.string().max(MAX_TEXT)], 'must be a number, true, false or text.')
  .refine(
    (value) => typeof value !== 'string' || /^[ -~]*$/.test(value),
    'must be text of printable ASCII, on one line.',
  )
  .refine(
    (value) => typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER,
    "is too large to be read exactly. Write it as Verilog does, such as 64'h0123456789abcdef.",
  )

const USUAL_ROLES =
  'clock, reset, reset_n, irq, register, open, a signal of the bus such as stb or awvalid, or a whole number'

const portRole = z
  .union([z.int().min(-1), z.string().trim().toLowerCase()], `must be one of ${USUAL_ROLES}.`)
  .transform((role) => (typeof role === 'string' && /^\d{1,15}$/.test(role) ? Number(role) : role))
  .superRefine((role, context) => {
    if (typeof role !== 'string' || ROLES.includes(role)) return
    const hint = didYouMean(role, ROLES) || ` Write ${USUAL_ROLES}.`
    context.addIssue({
      code: 'custom',
      input: role,
      message: `is ${JSON.stringify(role.slice(0, 60))}, which is no role.${hint}`,
    })
  })

const byName = <Value extends z.ZodType>(value: Value) => orEmpty(z.record(z.string(), value).optional())

/** These say how a module's top is connected. */
const CONNECTION_KEYS = ['parameters', 'pins', 'ports', 'streams', 'addressing'] as const

export const moduleSchema = z
  .strictObject({
    sources: oneOrMore(filePath).optional(),
    circal: filePath.optional(),
    /** The Verilog module, or the Circal system. */
    top: z.string().regex(IDENTIFIER, NOT_AN_IDENTIFIER).optional(),
    report: filePath.optional(),
    resources: resources.optional(),
    /** One partial for each region that the module has been built for. */
    bitstream: oneOrMore(filePath).optional(),
    preemptible: z
      .boolean()
      .optional()
      .describe(
        'In the native flow, false keeps the module from being moved or preempted, which spares some logic.',
      ),
    parameters: byName(parameterValue)
      .superRefine((parameters = {}, context) => {
        for (const key of Object.keys(parameters).filter((each) => !IDENTIFIER.test(each)))
          context.addIssue({ code: 'custom', path: [key], input: parameters, message: NOT_AN_IDENTIFIER })
      })
      .describe('Values for the parameters or generics of top.'),
    pins: byName(oneOrMore(z.string().trim().min(1))).describe(
      "Ports that go to the board's pins, with one pin for each bit, the lowest first.",
    ),
    ports: byName(portRole).describe('For ports whose names do not say it: a role, a constant, or open.'),
    streams: byName(
      z
        .string()
        .trim()
        .regex(/^.+\.[^.]+$/, 'must name a module and its input stream, such as filter.s_axis.'),
    ).describe('Output streams that go straight to another module, each as MODULE.STREAM.'),
    addressing: orEmpty(z.enum(['byte', 'word']).optional()).describe(
      "What the address of the module's bus port counts.",
    ),
  })
  .refine(
    (module) => module.sources ?? module.circal ?? module.report ?? module.resources ?? module.bitstream,
    'has no size. Give it sources, a report, resources or a bitstream.',
  )
  .refine(
    (module) => !(module.sources && module.circal),
    'has both sources and a circal file. Keep one of them.',
  )
  .superRefine((module, context) => {
    if (module.sources) return
    const message = 'is for a module with sources, and this one has none.'
    for (const key of CONNECTION_KEYS)
      if (module[key] !== undefined) context.addIssue({ code: 'custom', path: [key], input: module, message })
  })
