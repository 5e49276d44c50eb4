import { z } from 'zod'
import { busSchema } from './bus.ts'
import { filePath, orEmpty } from './common.ts'
import { floorplanSchema } from './floorplan.ts'
import { moduleSchema } from './module.ts'
import { runtimeSchema } from './runtime.ts'
import { taskSchema } from './schedule.ts'
import { systemSchema } from './system.ts'

export const PROJECT_FORMAT = 1
const FLOWS = ['vivado', 'native'] as const

export const projectSchema = z.strictObject({
  format: z.literal(PROJECT_FORMAT),
  device: orEmpty(z.string().optional()).describe('The part. It may be left out if there is a board.'),
  board: orEmpty(filePath.optional()).describe(
    'A development board by name, or a YAML file that describes one.',
  ),
  flow: orEmpty(z.enum(FLOWS).default('vivado')).describe('Whether Vivado or Refab places and routes.'),
  system: orEmpty(systemSchema.optional()),
  static: orEmpty(filePath.optional()),
  modules: z
    .record(z.string(), moduleSchema)
    .refine((modules) => Object.keys(modules).length > 0, 'is empty.'),
  schedule: orEmpty(z.array(taskSchema).optional()),
  floorplan: orEmpty(floorplanSchema.prefault({})),
  bus: orEmpty(busSchema.prefault({})),
  runtime: orEmpty(runtimeSchema.optional()),
})

/** A native slot carries a whole word, its bus is pipelined to meet the clock, and a module's window is 32 KiB or more. */
const NATIVE_BUS = { multiSlot: false, pipelined: true, addressWidth: 20 }

/** For a project as it is written, before it is checked. */
export function withFlowDefaults(written: Record<string, unknown>): unknown {
  const { flow, bus = null } = written
  const takesDefaults = flow === 'native' && typeof bus === 'object' && !Array.isArray(bus)
  return takesDefaults ? { ...written, bus: { ...NATIVE_BUS, ...bus } } : written
}

export type WrittenProject = z.output<typeof projectSchema>

/** Where the file leaves the device to its board, it is filled in. */
export type ProjectSpec = WrittenProject & { device: string }
