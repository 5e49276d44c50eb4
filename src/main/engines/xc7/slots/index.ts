// Fine slots on a real die: a static design that is built once, and modules that are built once for each shape and then
// go to any position. docs/slots.md has the geometry and the reasons. Every result is JSON and typed arrays.
//
// With no chip database:
//   chooseArea(device, { maxSlots, keepOut, needs }) or areaOfRegion(device, region)   -> SlotArea
//   shapesFor(area, resources)       -> Shape[], smallest first. Try them in turn, or build several for more positions
//   positionsOf(area, shape)         -> { slot, slots, socket, region }[]
//
// With it. Neither needs the other's result, only the same socket with its ports in the same order:
//   implementStatic(map, netlist, { area, socket, slotCells, packageName, pins, periods, periodNs, seed })   -> StaticDesign
//   implementModule(database, netlist, { socket, shape, periodNs, seed })   -> Template, the same for every device
//     It throws DoesNotFit or DoesNotRoute (of #engines/pnr) if the next shape may do. `isTooTight` tests for both.
//
// With none again, where base = staticFrames(device, staticDesign), or the decoded view of the static bitstream:
//   encodeFull(base)                                  the static bitstream, with every slot empty
//   relocate(base, template, position)                -> Frames, for encodePartial(frames, { reset: true })
//   { region: position.region, frames, registers: template.registers }   is then the module's Snapshot at reset
//   emptySlots(base, region)                          -> Frames that remove what is there. See regionOfSlots
//   relocateSnapshot(base, template, snapshot, to)    -> Snapshot at another position of the same template
//   transferSnapshot(base, from, snapshot, to, position)   -> the same, at a position of any template of the module
//   timeModule(staticDesign, template, positions)     -> fmax and hold, at the worst of the positions
//
// To export:
//   slotTableWords(base, area), templateWords(template)   what resources/relocate/refab_relocate.{c,h} reads
//   busMacroFasm(map, base, area)                         the static design's routes within the slots
//
// Traps:
// - `base` is always the static design as it was built, and never what the board holds now.
// - A partial may be written over empty slots, or over modules that it covers wholly. What it would leave of a wider module
//   has undriven routes. So empty that module first, or in the same partial: overlayFrames(emptySlots(...), relocate(...)).
// - The outputs of a slot that is no module's socket are 0 if it is empty, but carry any signal under a wider module.
// - Neither function judges timing. Look at StaticDesign.timing and at timeModule.
export { areaOfRegion, regionOfSlots, type Slot, type SlotArea } from './area.ts'
export { chooseArea, type AreaWishes } from './choose-area.ts'
export { busMacroFasm, slotTableWords, templateWords } from './exports.ts'
export { implementModule, isTooTight, type ModuleOptions } from './module.ts'
export { emptySlots, relocate, relocateSnapshot, type StaticFrames } from './relocate.ts'
export {
  positionsOf,
  shapeName,
  shapeResources,
  shapesFor,
  slotCount,
  type Shape,
  type SlotPosition,
} from './shapes.ts'
export { CLOCK_PORT, type Socket } from './socket.ts'
export { timeModule, type ModuleTiming } from './socket-timing.ts'
export { implementStatic, staticFrames, type StaticDesign, type StaticOptions } from './static-design.ts'
export { transferSnapshot } from './template-state.ts'
export type { Template } from './template.ts'
