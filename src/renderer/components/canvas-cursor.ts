import type Konva from 'konva'

type Listener = (event: Konva.KonvaEventObject<MouseEvent>) => void

/** For `v-on` of a Konva node, which has no style of its own. */
export function cursorOver(cursor: string): Record<string, Listener> {
  const show =
    (shape: string): Listener =>
    ({ target }) =>
      void (target.getStage()!.container().style.cursor = shape)
  return { mouseover: show(cursor), mouseout: show('') }
}
