import {
  SLOT_CONSTRAINTS,
  arrangeInPartitions,
  busFiles,
  busSources,
  delayCurves,
  designedModules,
  estimateBus,
  simulateBus,
  type BusDesign,
} from '#engines/recobus'
import { BUS_FILE_LIMIT, isBlank, parseBusFile, projectBus, projectBusDesign } from '#flow/plan/bus-design.ts'
import type { Folder } from '#io/folder.ts'
import { writeOutputFolder } from '#io/output-folder.ts'
import { tidyText } from '#io/text.ts'
import type { BusDraft, busApi } from '#shared/api/bus.ts'
import { warningAt } from '#shared/problems.ts'
import { PROJECT_FILE } from '#shared/project/file-names.ts'
import type { JobContext, Handlers } from '../context.ts'

// A bus file needs none of what reads and floorplans a project, so that is loaded only for one.
const projectFile = () => import('#project/project-file.ts')

async function readBus(path: string, context: JobContext): Promise<BusDesign> {
  const { folder } = context
  if (path !== PROJECT_FILE) {
    const text = await folder.readText(path, BUS_FILE_LIMIT)
    if (isBlank(text))
      context.warn(warningAt({ file: path }, 'the file is empty, so this is the default bus.'))
    return parseBusFile(text, path)
  }
  const { planDesign } = await import('#flow/plan/design.ts')
  const project = await (await projectFile()).readProject(folder)
  return projectBusDesign(await planDesign(folder, project, context, { routes: false }))
}

async function parseDraft(folder: Folder, { path, text, partitions }: BusDraft): Promise<BusDesign> {
  if (!partitions) return parseBusFile(tidyText(text), path)
  const project = await (await projectFile()).parseProjectIn(folder, tidyText(text))
  const design = { ...projectBus(project, partitions.length), die: project.device, partitions }
  return { ...design, modules: arrangeInPartitions(design.bus, design.modules, partitions) }
}

export const handlers: Handlers<typeof busApi> = {
  async estimate({ path, clockMHz }, context) {
    const { bus } = await readBus(path, context)
    return estimateBus({ ...bus, clockMHz: clockMHz ?? bus.clockMHz })
  },

  async generate({ path, output }, context) {
    const design = await readBus(path, context)
    const files = busFiles(design)
    if (!files.has(SLOT_CONSTRAINTS)) {
      const message = `${design.bus.slots} slots do not fit the free CLBLM columns of ${design.die.part}, so there is no XDC. Name a larger device.`
      context.warn(warningAt({ file: path }, message))
    }
    await writeOutputFolder(context.folder, output, files, context)
    return { files: [...files.keys()] }
  },

  async draw(draft, { folder }) {
    const design = await parseDraft(folder, draft)
    const { bus, modules } = design
    return {
      parameters: bus,
      lanes: bus.lanes,
      ownAddress: bus.ownAddress,
      modules: designedModules(bus, modules, draft.partitions),
      partitions: draft.partitions?.map(({ name }) => name),
      estimate: estimateBus(bus),
      curves: delayCurves(bus),
      files: Object.fromEntries(busSources(design)),
    }
  },

  async simulate(draft, { folder }) {
    const { bus, modules } = await parseDraft(folder, draft)
    return simulateBus(bus, modules)
  },
}
