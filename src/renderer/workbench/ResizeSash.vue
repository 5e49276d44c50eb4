<!-- The top or right edge of its parent, which a drag or the arrow keys move. -->
<script setup lang="ts">
import { clamp } from '@vueuse/core'
import { arrowOf } from '../components/arrow-keys.ts'

const { edge, least, most } = defineProps<{
  label: string
  edge: 'top' | 'right'
  least: number
  most: number
}>()
const size = defineModel<number>({ required: true })

const KEY_PIXELS = 24

function move(right: number, up: number): void {
  size.value = clamp(size.value + (edge === 'top' ? up : right), least, most)
}

function onPointer(event: PointerEvent): void {
  const sash = event.target as Element
  if (!sash.hasPointerCapture(event.pointerId)) return
  const { x, y, width, height } = sash.getBoundingClientRect()
  move(event.clientX - x - width / 2, y + height / 2 - event.clientY)
}

function onKey(event: KeyboardEvent): void {
  const [right = 0, up = 0] = arrowOf(event) ?? []
  move(right * KEY_PIXELS, up * KEY_PIXELS)
}
</script>

<template>
  <div
    class="sash"
    :class="edge"
    role="separator"
    tabindex="0"
    :aria-label="label"
    :aria-orientation="edge === 'top' ? 'horizontal' : 'vertical'"
    :aria-valuenow="size"
    :aria-valuemin="least"
    :aria-valuemax="most"
    @pointerdown.prevent="($event.target as Element).setPointerCapture($event.pointerId)"
    @pointermove="onPointer"
    @keydown="onKey"
  />
</template>

<style scoped>
.sash {
  position: absolute;
  z-index: 2;
}

.sash:hover {
  background: var(--accent);
}

.top {
  inset: -2px 0 auto;
  height: 4px;
  cursor: ns-resize;
}

.right {
  inset: 0 -2px 0 auto;
  width: 4px;
  cursor: ew-resize;
}
</style>
