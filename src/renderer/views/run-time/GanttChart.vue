<!-- A row for each partition, and one for each task that has had to wait. -->
<script setup lang="ts">
import { computed } from 'vue'
import type { LiveSetup, LiveState } from '#shared/api/live.ts'
import { describeTime } from '#shared/run/wording.ts'
import { withoutOverlaps } from '../../components/die-drawing.ts'
import { roundStep } from '../../components/round-step.ts'
import { ON_SERIES, seriesColour } from '../../state/theme.ts'

const { setup, state } = defineProps<{ setup: LiveSetup; state: LiveState }>()

const MAX_TICKS = 10

const axis = computed(() => {
  const last = Math.max(setup.horizon, state.time)
  const step = roundStep(last / MAX_TICKS)
  const count = Math.ceil(last / step - 1e-9)
  return { end: count * step, ticks: Array.from({ length: count + 1 }, (_, tick) => tick * step) }
})
const share = (time: number): string => `${(100 * time) / axis.value.end}%`

const rows = computed(() => {
  const bars = state.tasks.flatMap(({ name, spans }, task) =>
    spans.map(({ start, end, partition }) => ({
      task,
      partition,
      text: partition ? name : 'waits',
      title: `${name} ${partition ? `in ${partition}` : 'waits'} from ${describeTime(start)} to ${describeTime(end)}`,
      style: { left: share(start), width: share(end - start), '--colour': seriesColour(task) },
    })),
  )
  const waits = bars.filter(({ partition }) => !partition)
  const lanes = setup.partitions.map(({ name, region }) => ({
    name,
    region,
    bars: bars.filter(({ partition }) => partition === name),
  }))
  const narrowest = withoutOverlaps(lanes, () => false)
  return [
    ...lanes.filter((lane) => lane.bars.length > 0 || narrowest.includes(lane)),
    ...[...new Set(waits.map(({ task }) => task))].map((task) => ({
      name: state.tasks[task]!.name,
      bars: waits.filter((bar) => bar.task === task),
    })),
  ]
})
</script>

<template>
  <div class="gantt" role="group" aria-label="Gantt chart" tabindex="0" :style="{ '--on-series': ON_SERIES }">
    <span />
    <div class="axis muted" aria-hidden="true">
      <span v-for="tick in axis.ticks" :key="tick" :style="{ left: share(tick) }">{{
        describeTime(tick)
      }}</span>
    </div>
    <template v-for="({ name, bars }, row) in rows" :key="row">
      <span class="label ellipsis muted" :title="name">{{ name }}</span>
      <div class="lane" :style="{ backgroundSize: `${100 / (axis.ticks.length - 1)}% 100%` }">
        <span
          v-for="({ partition, text, title, style }, index) in bars"
          :key="index"
          class="bar"
          :class="{ waits: !partition }"
          role="img"
          :aria-label="title"
          :title="title"
          :style="style"
        >
          <span class="ellipsis">{{ text }}</span>
        </span>
        <span class="now" :style="{ left: share(state.time) }" />
      </div>
    </template>
  </div>
</template>

<style scoped>
.gantt {
  display: grid;
  grid-auto-rows: minmax(26px, 56px);
  grid-template: 20px / fit-content(110px) 1fr;
  column-gap: 10px;
  align-content: start;
  padding: 10px 20px 10px 12px;
  overflow: auto;
  border-left: 1px solid var(--border);
  font-size: 12px;
}

.label {
  align-self: center;
}

.axis,
.lane {
  position: relative;
}

.axis > span {
  position: absolute;
  font-size: 11px;
  transform: translateX(-50%);
}

.lane {
  border-right: 1px solid var(--border);
  background-image: linear-gradient(to right, var(--border) 1px, transparent 1px);
}

.bar {
  position: absolute;
  top: 12%;
  display: flex;
  align-items: center;
  justify-content: center;
  height: 76%;
  border-radius: 4px;
  background: var(--colour);
  color: var(--on-series);
  box-shadow: inset -1px 0 var(--surface);
}

.bar.waits {
  border: 1px dashed var(--colour);
  background: color-mix(in srgb, var(--colour) 16%, var(--surface));
  color: var(--text);
  box-shadow: none;
}

.now {
  position: absolute;
  height: 100%;
  border-left: 1.5px solid var(--text);
}
</style>
