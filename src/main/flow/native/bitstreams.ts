// The bitstreams of a native build: the static design, and a template relocated to any of its positions.
import { encodeFull, encodePartial, type BitHeader, type Bitstream } from '#engines/xc7/bitstream'
import {
  emptySlots,
  relocate,
  shapeName,
  staticFrames,
  type StaticDesign,
  type StaticFrames,
  type Template,
} from '#engines/xc7/slots'
import type { Project } from '#project/project-file.ts'
import { NATIVE_MARK } from '#shared/bitstream/native.ts'
import type { Region } from '#shared/geometry.ts'
import type { NativeBuild } from './native-build.ts'
import type { ShapedPlace } from './positions.ts'

export class NativeBitstreams {
  /** The static design as it was built, with every slot empty. */
  readonly base: StaticFrames
  readonly #project: Project
  readonly #build: NativeBuild

  constructor(project: Project, build: NativeBuild, staticDesign: StaticDesign) {
    this.base = staticFrames(project.device, staticDesign)
    this.#project = project
    this.#build = build
  }

  templateOf(module: string, { shape }: ShapedPlace): Template | undefined {
    return this.#build.modules.get(module)?.templates.find((each) => shapeName(each.shape) === shape)?.routed
  }

  staticDesign(): Bitstream {
    return encodeFull(this.base, { header: this.#header(this.#build.system.top), compress: true })
  }

  partial(template: Template, { position }: ShapedPlace): Bitstream {
    const encoding = {
      header: this.#header(this.#build.system.top, 'PARTIAL=TRUE'),
      reset: position.region,
      compress: true,
    }
    return encodePartial(relocate(this.base, template, position), encoding)
  }

  /** Takes whatever module is there out of some slots. */
  emptying(region: Region): Bitstream {
    const encoding = {
      header: this.#header(this.#build.system.top, 'PARTIAL=TRUE'),
      reset: region,
      compress: true,
    }
    return encodePartial(emptySlots(this.base, region), encoding)
  }

  /** With no date, so that equal designs give equal files. */
  #header(...fields: string[]): BitHeader {
    const { device, packageName } = this.#project
    return {
      design: [...fields, NATIVE_MARK].join(';'),
      part: `${device.part.slice('xc'.length)}${packageName}`,
      date: '',
      time: '',
    }
  }
}
