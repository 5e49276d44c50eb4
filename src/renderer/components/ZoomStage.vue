<!-- A Konva stage that fits a drawing of `width` by `height`, and lets the pointer and the keys zoom and pan it. -->
<script setup lang="ts">
import { clamp, useElementSize } from '@vueuse/core'
import type Konva from 'konva'
import { computed, ref, useTemplateRef, watch } from 'vue'
import { Stage } from 'vue-konva'
import type { Rectangle } from '#shared/geometry.ts'
import IconButton from './IconButton.vue'
import { arrowOf } from './arrow-keys.ts'

const props = defineProps<{
  width: number
  height: number
  label: string
  /** A place in the drawing to keep in sight, and to zoom about from the keyboard. */
  follow?: Rectangle
  /** What the owner's keys do, if it takes the arrows. */
  keys?: string
}>()
/** The owner takes a key by preventing its default. */
const emit = defineEmits<{ key: [event: KeyboardEvent] }>()
defineSlots<{ default(props: { scale: number }): unknown }>()

const MARGIN = 18
const [PAN_PIXELS, ZOOM_STEP] = [40, 1.5]
const ZOOM_RANGE = [0.5, 200] as const

const box = useElementSize(useTemplateRef('element'))
/** Relative to the fitted view, so that it survives a resize. The focus is the share of the drawing at the centre. */
const view = ref({ zoom: 1, x: 0.5, y: 0.5 })
const fit = (): void => void (view.value = { zoom: 1, x: 0.5, y: 0.5 })
watch([() => props.width, () => props.height], fit)

const stage = computed(() => {
  // In a hidden tab the size is zero or NaN, and Konva takes neither.
  const [width, height] = [box.width.value || 1, box.height.value || 1]
  const fitted = Math.min((width - 2 * MARGIN) / props.width, (height - 2 * MARGIN) / props.height)
  const scale = Math.max(fitted, 1e-6) * view.value.zoom
  const x = width / 2 - view.value.x * props.width * scale
  const y = height / 2 - view.value.y * props.height * scale
  return { width, height, x, y, scaleX: scale, scaleY: scale, draggable: true }
})

function moveTo(zoom: number, x: number, y: number): void {
  const scale = (stage.value.scaleX / view.value.zoom) * zoom
  view.value = {
    zoom,
    x: (stage.value.width / 2 - x) / (props.width * scale),
    y: (stage.value.height / 2 - y) / (props.height * scale),
  }
}

function zoomBy(factor: number, about = { x: stage.value.width / 2, y: stage.value.height / 2 }): void {
  const zoom = clamp(view.value.zoom * factor, ...ZOOM_RANGE)
  const ratio = zoom / view.value.zoom
  moveTo(zoom, about.x - (about.x - stage.value.x) * ratio, about.y - (about.y - stage.value.y) * ratio)
}

function onWheel(event: WheelEvent): void {
  zoomBy(Math.exp(-event.deltaY / 500), { x: event.offsetX, y: event.offsetY })
}

function onDrag({ target }: Konva.KonvaEventObject<DragEvent>): void {
  if (target === target.getStage()) moveTo(view.value.zoom, target.x(), target.y())
}

const followed = computed(() => {
  if (!props.follow) return undefined
  const [{ x, y, width, height }, scale] = [props.follow, stage.value.scaleX]
  return { x: stage.value.x + (x + width / 2) * scale, y: stage.value.y + (y + height / 2) * scale }
})

const panBy = (right: number, down: number): void =>
  moveTo(view.value.zoom, stage.value.x + right, stage.value.y + down)

watch(
  () => JSON.stringify(props.follow),
  () => {
    if (!followed.value) return
    const [{ x, y }, { width, height }] = [followed.value, stage.value]
    panBy(clamp(x, MARGIN, width - MARGIN) - x, clamp(y, MARGIN, height - MARGIN) - y)
  },
)

function onKey(event: KeyboardEvent): void {
  const [arrow, isHeld] = [arrowOf(event), event.ctrlKey || event.metaKey]
  // With Ctrl, the other keys zoom the whole page.
  if (event.altKey || (isHeld && !arrow)) return
  if (!isHeld) emit('key', event)
  if (event.defaultPrevented) return
  if (arrow) panBy(-PAN_PIXELS * arrow[0], PAN_PIXELS * arrow[1])
  else if (['+', '='].includes(event.key)) zoomBy(ZOOM_STEP, followed.value)
  else if (event.key === '-') zoomBy(1 / ZOOM_STEP, followed.value)
  else if (event.key === '0') fit()
  else return
  event.preventDefault()
}

const help = computed(() => `${props.keys ?? 'Arrows pan'} · + − zoom · 0 fits`)
</script>

<template>
  <div ref="element" class="zoom-stage">
    <div
      class="canvas"
      role="img"
      tabindex="0"
      :aria-label="label"
      :aria-description="help"
      :data-transform="`${stage.x} ${stage.y} ${stage.scaleX}`"
      @wheel.prevent="onWheel"
      @keydown="onKey"
    >
      <Stage :config="stage" @dragmove="onDrag"><slot :scale="stage.scaleX" /></Stage>
    </div>
    <p class="help muted" aria-hidden="true">{{ help }}</p>
    <div class="controls">
      <IconButton icon="zoom-out" label="Zoom out" tabindex="-1" @click="zoomBy(1 / ZOOM_STEP)" />
      <IconButton icon="zoom-in" label="Zoom in" tabindex="-1" @click="zoomBy(ZOOM_STEP)" />
      <IconButton icon="screen-full" label="Fit to the window" tabindex="-1" @click="fit" />
    </div>
  </div>
</template>

<style scoped>
.zoom-stage {
  position: relative;
  flex: 1;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
}

.canvas {
  position: absolute;
  inset: 0;
}

/* The drawing would cover the element's own outline. */
.canvas:focus-visible::after {
  content: '';
  position: absolute;
  inset: 0;
  outline: inherit;
  outline-offset: inherit;
  pointer-events: none;
}

.help {
  position: absolute;
  bottom: 4px;
  left: 4px;
  max-width: calc(100% - 8px);
  margin: 0;
  padding: 0 6px;
  border-radius: 4px;
  background: var(--panel);
  font-size: 11px;
  pointer-events: none;
}

/* The buttons would hide a corner of the drawing from someone who has no use for them. */
.canvas:not(:focus-visible) ~ .help,
.zoom-stage:not(:hover) .controls {
  visibility: hidden;
}

.controls {
  position: absolute;
  right: 8px;
  bottom: 8px;
  display: flex;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--panel);
}
</style>
