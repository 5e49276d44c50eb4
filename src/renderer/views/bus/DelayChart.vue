<!-- Delay against slots, as in the paper's figures 14 and 15. -->
<script setup lang="ts">
import { useElementSize } from '@vueuse/core'
import { computed, useTemplateRef } from 'vue'
import type { BusDrawing } from '#shared/api/bus.ts'
import { roundStep } from '../../components/round-step.ts'
import { seriesColour } from '../../state/theme.ts'

const { drawing } = defineProps<{ drawing: BusDrawing }>()
const { width, height } = useElementSize(useTemplateRef('plot'))
const [LEFT, RIGHT, TOP, BOTTOM] = [44, 14, 10, 22]

const period = computed(() => 1000 / drawing.parameters.clockMHz)
const counts = computed(() => drawing.curves[0]!.points.map(({ slots }) => slots))

const ticks = computed(() => {
  const longest = Math.max(...drawing.curves.map(({ points }) => points.at(-1)!.delayNs))
  const step = roundStep(longest / 5)
  return Array.from({ length: Math.ceil(longest / step) + 1 }, (_, index) => index * step)
})
const labelled = computed(() =>
  counts.value.filter((_, index) => index % Math.ceil(counts.value.length / 10) === 0),
)

function xOf(slots: number): number {
  const [first, last] = [counts.value[0]!, counts.value.at(-1)!]
  return LEFT + ((slots - first) / (last - first)) * (width.value - LEFT - RIGHT)
}
const yOf = (delay: number): number => TOP + (1 - delay / ticks.value.at(-1)!) * (height.value - TOP - BOTTOM)

/** A part-filled last group of slots is as slow as a full one. */
const ownSlots = computed(() => counts.value.find((slots) => slots >= drawing.parameters.slots)!)
</script>

<template>
  <figure>
    <div ref="plot" class="plot">
      <svg :width="width" :height="height" role="img" aria-label="Delay against slots">
        <g v-for="tick in ticks" :key="tick" :transform="`translate(0 ${yOf(tick)})`">
          <line :x1="LEFT" :x2="width - RIGHT" />
          <text :x="LEFT - 6" y="4" text-anchor="end">{{ tick }} ns</text>
        </g>
        <text v-for="slots in labelled" :key="slots" :x="xOf(slots)" :y="height - 6" text-anchor="middle">
          {{ slots }}
        </text>
        <text :x="0" :y="height - 6">slots</text>
        <g v-if="period <= ticks.at(-1)!" :transform="`translate(0 ${yOf(period)})`">
          <line class="period" :x1="LEFT" :x2="width - RIGHT" />
          <text :x="LEFT + 4" y="-4">{{ drawing.parameters.clockMHz }} MHz</text>
        </g>
        <polyline
          v-for="({ name, current, points }, index) in drawing.curves"
          :key="name"
          :points="points.map(({ slots, delayNs }) => `${xOf(slots)},${yOf(delayNs)}`).join(' ')"
          :stroke="seriesColour(index)"
          :stroke-width="current ? 3 : 1.4"
        />
        <circle
          v-if="drawing.estimate.delayNs !== null"
          :cx="xOf(ownSlots)"
          :cy="yOf(drawing.estimate.delayNs)"
          r="4.5"
        >
          <title>This bus: {{ drawing.estimate.delayNs }} ns</title>
        </circle>
      </svg>
    </div>
    <figcaption>
      <div v-for="({ name, current }, index) in drawing.curves" :key="name" :class="{ muted: !current }">
        <span class="swatch" :style="{ background: seriesColour(index) }" /> {{ name }}
      </div>
    </figcaption>
  </figure>
</template>

<style scoped>
figure {
  display: flex;
  flex: 1;
  gap: 8px;
  min-height: 130px;
  margin: 4px 12px 0;
}

.plot {
  position: relative;
  flex: 1;
}

svg {
  position: absolute;
}

figcaption {
  align-self: center;
  font-size: 12px;
}

line {
  stroke: var(--border);
}

line.period {
  stroke: var(--muted);
  stroke-dasharray: 4 3;
}

polyline {
  fill: none;
}

circle {
  fill: var(--text);
  stroke: var(--surface);
  stroke-width: 1.5;
}

text {
  fill: var(--muted);
  font-size: 11px;
}
</style>
