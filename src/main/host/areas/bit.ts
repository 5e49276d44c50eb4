import { Register, listPackets } from '#engines/bitstream'
import { PAD_SLOT } from '#engines/device'
import { didYouMean, hex } from '#engines/text'
import { checkFile } from '#project/bitstreams/check.ts'
import { diffFiles } from '#project/bitstreams/compare.ts'
import { describeFile } from '#project/bitstreams/describe.ts'
import { importPart } from '#project/bitstreams/imported-parts.ts'
import { frameOfFile, mapFile } from '#project/bitstreams/pictures.ts'
import { listTargets, relocateFile } from '#project/bitstreams/relocation.ts'
import { openStream } from '#project/bitstreams/session.ts'
import { changeMemory, changeSlice, readMemory, readSlice } from '#project/bitstreams/sites.ts'
import { blankFile, compressFile, convertFile, cutFile, mergeFiles } from '#project/bitstreams/transform.ts'
import type { bitApi } from '#shared/api/bit.ts'
import { InputError, warningAt } from '#shared/problems.ts'
import type { Handlers } from '../context.ts'

export const handlers: Handlers<typeof bitApi> = {
  info: describeFile,
  diff: diffFiles,
  targets: listTargets,
  check: checkFile,
  slice: readSlice,
  memory: readMemory,
  map: mapFile,
  frame: frameOfFile,
  convert: convertFile,
  cut: cutFile,
  blank: blankFile,
  merge: mergeFiles,
  relocate: relocateFile,
  compress: compressFile,
  setSlice: changeSlice,
  setMemory: changeMemory,

  async packets(request, context) {
    const { file, from, count } = request
    const register = request.register?.toUpperCase()
    if (register && !Object.hasOwn(Register, register))
      throw new InputError(
        `${request.register} is not a configuration register.${didYouMean(register, Object.keys(Register))}`,
      )
    const { container, survey } = await openStream(context, request)
    if (container.format === 'frm' || container.format === 'readback')
      throw new InputError('it holds bare frames, and no packets.', { file })
    if (survey.damage) context.warn(warningAt({ file }, survey.damage))
    return listPackets(container, from, count, register)
  },

  async importPart(files, { folder }) {
    const { part, idcode, frameMap, kindsUnknown } = await importPart(folder, files)
    const frames = frameMap.addresses
      .subarray(0, frameMap.fullSlots)
      .filter((address) => address !== PAD_SLOT).length
    return { part, idcode: hex(idcode), frames, sites: !kindsUnknown }
  },
}
