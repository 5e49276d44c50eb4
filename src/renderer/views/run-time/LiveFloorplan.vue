<script setup lang="ts">
import { computed } from 'vue'
import { Group, Layer, Rect, Text } from 'vue-konva'
import type { LiveSetup, LiveState } from '#shared/api/live.ts'
import DieLayer from '../../components/DieLayer.vue'
import ZoomStage from '../../components/ZoomStage.vue'
import { dieSize, toCanvas, withoutOverlaps } from '../../components/die-drawing.ts'
import { ON_SERIES, seriesColour, useTheme } from '../../state/theme.ts'

const { setup, state } = defineProps<{ setup: LiveSetup; state: LiveState }>()
const { token } = useTheme()

const MIN_LABEL_PIXELS = 10

const positions = computed(() =>
  setup.partitions.map(({ name, region }, index) => {
    const task = state.tasks.findIndex(
      (each) => each.state === 'running' && each.spans.at(-1)?.partition === name,
    )
    const resident = state.residents[index]
    return {
      name,
      region,
      isInUse: !!resident,
      text: state.tasks[task]?.name ?? (resident ? `${resident}, idle` : 'empty'),
      fill: task < 0 ? token('surface') : seriesColour(task),
      ink: task < 0 ? token('muted') : ON_SERIES,
      boxes: region.map((rectangle) => toCanvas(setup.die, rectangle)),
    }
  }),
)
const partitions = computed(() => withoutOverlaps(positions.value, ({ isInUse }) => isInUse))
const label = computed(
  () => `Live floorplan. ${partitions.value.map(({ name, text }) => `${name}: ${text}`).join('. ')}`,
)
</script>

<template>
  <ZoomStage v-slot="{ scale }" v-bind="dieSize(setup.die)" :label="label">
    <DieLayer :die="setup.die" :scale="scale" />
    <Layer :config="{ listening: false }">
      <template v-for="{ name, text, fill, ink, boxes } in partitions" :key="name">
        <Group v-for="({ x, y, width, height }, index) in boxes" :key="index" :config="{ x, y }">
          <Rect :config="{ width, height, fill, stroke: token('text'), strokeWidth: 1.2 / scale }" />
          <Text
            v-if="width * scale >= MIN_LABEL_PIXELS"
            :config="{
              ...{ y: height, width: height, height: width, rotation: -90 },
              ...{ text, fill: ink, align: 'center', verticalAlign: 'middle', wrap: 'none', ellipsis: true },
              fontFamily: token('sans'),
              fontSize: Math.min(12 / scale, width * 0.8),
            }"
          />
        </Group>
      </template>
    </Layer>
  </ZoomStage>
</template>
