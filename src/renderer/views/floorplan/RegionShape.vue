<!-- A region on the die, with its name along its longer side. -->
<script setup lang="ts">
import { computed } from 'vue'
import { Rect, Text } from 'vue-konva'
import type { Rectangle } from '#shared/geometry.ts'
import { translucent } from '../../components/task-drawing.ts'
import { ON_SERIES, useTheme } from '../../state/theme.ts'

const {
  box,
  scale,
  label,
  colour = undefined,
} = defineProps<{
  /** On the canvas. */
  box: Rectangle
  scale: number
  label: string
  /** None for an empty partition. */
  colour?: string
}>()
const { token } = useTheme()

const text = computed(() => {
  const { x, y, width, height } = box
  const upright = width * scale < 7 * label.length + 8 && width < height
  return {
    ...(upright
      ? { x, y: y + height, width: height, height: width, rotation: -90 }
      : { ...box, rotation: 0 }),
    text: label,
    align: 'center',
    verticalAlign: 'middle',
    wrap: 'none',
    ellipsis: true,
    fontFamily: token('sans'),
    fontSize: Math.min(12 / scale, width * 0.85),
    fill: colour ? ON_SERIES : token('text'),
  }
})
</script>

<template>
  <Rect
    :config="{
      ...box,
      fill: colour ?? translucent(token('surface'), 60),
      opacity: 0.9,
      stroke: token('text'),
      strokeWidth: 1.2 / scale,
    }"
  />
  <Text :config="text" />
</template>
