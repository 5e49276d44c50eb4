<!-- One lane of a timeline. It is a canvas, which only a change of its bars redraws. Pressing it moves the time. -->
<script setup lang="ts">
import { useDevicePixelRatio, useElementSize } from '@vueuse/core'
import { useTemplateRef, watchPostEffect } from 'vue'
import { drawLabel, type Bar } from '../../components/task-drawing.ts'
import { ON_SERIES, useTheme } from '../../state/theme.ts'

const { bars, last } = defineProps<{ bars: Bar[]; last: number }>()
const time = defineModel<number>({ required: true })

const { token } = useTheme()
const canvas = useTemplateRef('canvas')
const { width, height } = useElementSize(useTemplateRef('lane'))
const { pixelRatio } = useDevicePixelRatio()

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d')
  if (!context) return
  context.canvas.width = width.value * pixelRatio.value
  context.canvas.height = height.value * pixelRatio.value
  context.scale(pixelRatio.value, pixelRatio.value)
  context.font = `11px ${token('sans')}`
  for (const { start, end, colour, label } of bars) {
    const length = Math.max(((end - start) / last) * width.value - 1, 0.7)
    const box = { x: (start / last) * width.value, y: 0, width: length, height: height.value }
    context.fillStyle = colour
    context.fillRect(box.x, box.y, box.width, box.height)
    context.fillStyle = ON_SERIES
    drawLabel(context, label, box, 11)
  }
})

function scrub(event: PointerEvent): void {
  if (event.buttons === 1) time.value = Math.max(0, Math.min(1, event.offsetX / width.value)) * last
}
</script>

<template>
  <div ref="lane" class="lane" aria-hidden="true">
    <canvas ref="canvas" @pointerdown="scrub" @pointermove="scrub" />
    <div class="cursor" :style="{ left: `${Math.min(100, (100 * time) / (last || 1))}%` }" />
  </div>
</template>

<style scoped>
.lane {
  position: relative;
  height: 17px;
  background: var(--panel);
}

canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  cursor: col-resize;
}

.cursor {
  position: absolute;
  inset-block: -4px;
  border-left: 1.5px solid var(--text);
  pointer-events: none;
}
</style>
