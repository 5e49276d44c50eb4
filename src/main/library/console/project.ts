// What a console needs of a project: its implementation for the board, and its modules by name.
import type { ConfigurationPort } from '#board/port.ts'
import type { Design } from '#flow/plan/design.ts'
import { simulatedStaticDesign } from '#flow/unrouted/simulation-image.ts'
import type { BitstreamFile } from '#io/bitstream-file.ts'
import type { JobContext } from '#io/job-context.ts'
import type { ConsoleModule } from '#runtime/console/named-instances.ts'
import type { Implementation } from '#runtime/plan.ts'
import { InputError } from '#shared/problems.ts'
import type { PinNames } from '../board/pin-names.ts'
import { prepareImplementation, type PreparedImplementation } from '../run/implementation.ts'

export interface ConsoleProject {
  implementation: Implementation
  staticDesign: BitstreamFile
  modules: Map<string, ConsoleModule>
  pins: PinNames
}

function consoleModule(
  { system }: Design,
  { simulatedModules }: PreparedImplementation,
  name: string,
): ConsoleModule {
  const outputs = (system.lined.get(name) ?? []).flatMap(({ direction, bits }) =>
    direction === 'output' ? bits : [],
  )
  return {
    registers: new Map(system.adapters.get(name)?.registers.map((each) => [each.name, each.offset])),
    outputs: outputs.flatMap((junction) => (junction.kind === 'pin' ? junction.name : [])),
    whyUnbuilt() {
      const reason = simulatedModules.get(name)
      return typeof reason === 'string'
        ? `${name} cannot be simulated, because ${reason}.`
        : `${name} has no bitstream for that partition. Let Vivado build it, as refab build says.`
    },
  }
}

export async function prepareProject(
  design: Design,
  port: ConfigurationPort,
  context: JobContext,
): Promise<ConsoleProject> {
  const names = design.modules.map(({ name }) => name)
  const prepared = await prepareImplementation(
    design,
    { modules: names, isVirtual: port.virtual, managed: true },
    context,
  )
  const { implementation, pins } = prepared
  if (!implementation.staticDesign && !port.virtual)
    throw new InputError(
      'The project has no static design for a real board yet. refab build says how to get one.',
    )
  const staticDesign = implementation.staticDesign ?? {
    file: 'an empty static design',
    bitstream: simulatedStaticDesign(implementation.device),
  }
  const modules = new Map(names.map((name) => [name, consoleModule(design, prepared, name)]))
  return { implementation, staticDesign, modules, pins }
}
