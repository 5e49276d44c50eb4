import { z } from 'zod'
import { filePath, oneOrMore, orEmpty } from './common.ts'

/** The user's part of the static design. */
export const systemSchema = z
  .strictObject({
    sources: oneOrMore(filePath)
      .optional()
      .describe('Static logic of your own: Verilog, VHDL, headers, .xci files and netlists.'),
    top: z
      .string()
      .regex(/^[A-Za-z_][\w$]*$/, 'must be a plain identifier: letters, digits and underscores.')
      .optional()
      .describe('Your static module. If it instantiates refab_system, it is the top of the whole design.'),
    parameters: orEmpty(
      z
        .record(
          z.string(),
          z.union([z.number(), z.string(), z.boolean()], { error: 'must be a number, text, true or false.' }),
        )
        .optional(),
    ).describe('Values for the parameters of top.'),
    pins: orEmpty(z.record(z.string(), oneOrMore(z.string().trim().min(1))).optional()).describe(
      "The board's pin for each port of top, or a list of them with the lowest bit first.",
    ),
    constraints: oneOrMore(filePath)
      .optional()
      .describe('XDC files that Vivado reads for the static design.'),
    processor: z.boolean().optional().describe('On a Zynq, lets the processor master the bus.'),
  })
  .refine(({ sources, top }) => sources || !top, 'has a top but no sources. Add the files that define it.')
