<!-- The cell array, with row 0 at the bottom. `colours` is indexed by y * width + x. -->
<script setup lang="ts">
import type Konva from 'konva'
import { computed } from 'vue'
import { Circle, Group, Label, Layer, Rect, Shape, Tag, Text } from 'vue-konva'
import type { Rectangle } from '#shared/geometry.ts'
import { ON_SERIES, useTheme } from '../state/theme.ts'
import ZoomStage from './ZoomStage.vue'
import { cursorOver } from './canvas-cursor.ts'

const props = defineProps<{
  width: number
  height: number
  colours: (string | undefined)[]
  regions?: (Rectangle & { label?: string; colour: string })[]
  /** Cells with a dot, which can be clicked. */
  marks?: { x: number; y: number }[]
  label: string
}>()
const emit = defineEmits<{ pick: [mark: number] }>()
const { token } = useTheme()

/** In cells. */
const GAP = 0.1
const LABEL_PIXELS = 10

const cells = computed(() => {
  const { width, height, colours } = props
  const blank = token('hard-block')
  return {
    sceneFunc(context: Konva.Context): void {
      for (let index = 0; index < width * height; index++) {
        context.fillStyle = colours[index] ?? blank
        context.fillRect(
          (index % width) + GAP / 2,
          height - 1 - Math.floor(index / width) + GAP / 2,
          1 - GAP,
          1 - GAP,
        )
      }
    },
  }
})
</script>

<template>
  <ZoomStage v-slot="{ scale }" :width="width" :height="height" :label="label">
    <Layer :config="{ listening: false }">
      <Shape :config="cells" />
      <Group
        v-for="(region, index) in regions"
        :key="index"
        :config="{ x: region.x, y: height - region.y - region.height }"
      >
        <Rect
          :config="{
            width: region.width,
            height: region.height,
            stroke: region.colour,
            strokeWidth: 1.5 / scale,
          }"
        />
        <Label
          v-if="
            region.label &&
            Math.min(region.height / 2, region.width / region.label.length) * scale > LABEL_PIXELS * 0.7
          "
          :config="{ y: region.height - (LABEL_PIXELS + 2) / scale, scaleX: 1 / scale, scaleY: 1 / scale }"
        >
          <Tag :config="{ fill: region.colour }" />
          <Text
            :config="{
              text: region.label,
              padding: 1,
              fontSize: LABEL_PIXELS,
              fontFamily: token('sans'),
              fill: ON_SERIES,
            }"
          />
        </Label>
      </Group>
    </Layer>
    <Layer v-if="marks" v-on="cursorOver('pointer')">
      <Circle
        v-for="({ x, y }, index) in marks"
        :key="index"
        :config="{
          x: x + 0.5,
          y: height - y - 0.5,
          radius: 0.24,
          fill: token('text'),
          stroke: token('surface'),
          strokeWidth: 0.08,
          hitStrokeWidth: 0.5,
        }"
        @pointerclick="emit('pick', index)"
      />
    </Layer>
  </ZoomStage>
</template>
