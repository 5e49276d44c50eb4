<!-- Signals against steps. Only the steps in sight are drawn, so a long trace costs nothing. -->
<script setup lang="ts">
import { clamp, useElementSize, useScroll } from '@vueuse/core'
import { computed, useTemplateRef, watch } from 'vue'
import type { Signal } from '#shared/waveform.ts'

const {
  signals,
  cursor = undefined,
  stepWidth = 36,
} = defineProps<{ signals: Signal[]; cursor?: number; stepWidth?: number }>()
const emit = defineEmits<{ select: [step: number] }>()

const [ROW, HIGH, LOW, NAMES, LETTER] = [22, 4, 18, 130, 6.8]

const element = useTemplateRef('element')
const { width } = useElementSize(element)
const { x: scrolled } = useScroll(element)
const length = computed(() => Math.max(0, ...signals.map(({ values }) => values.length)))
const inSight = computed(() => {
  const from = Math.floor(scrolled.value / stepWidth)
  const count = Math.min(Math.ceil((width.value || 0) / stepWidth) + 1, length.value - from)
  return Array.from({ length: Math.max(count, 0) }, (_, index) => from + index)
})

function traceOf({ values }: Signal) {
  const steps = inSight.value.filter((step) => step < values.length)
  const starts = steps.filter((step, index) => index === 0 || values[step] !== values[step - 1])
  const runs = starts.map((step, index) => ({
    value: values[step]!,
    left: step * stepWidth,
    right: (starts[index + 1] ?? steps.at(-1)! + 1) * stepWidth,
  }))
  const path = runs.map(({ value, left, right }, index) =>
    typeof value === 'boolean'
      ? `${index === 0 ? 'M' : 'L'}${left} ${value ? HIGH : LOW}H${right}`
      : `M${left} ${ROW / 2}L${left + 3} ${HIGH}H${right - 3}L${right} ${ROW / 2}L${right - 3} ${LOW}H${left + 3}Z`,
  )
  const labels = runs.flatMap(({ value, left, right }) => {
    if (typeof value === 'boolean') return []
    const room = Math.floor((right - left - 6) / LETTER)
    return {
      x: (left + right) / 2,
      value,
      text: value.length > room ? `${value.slice(0, Math.max(room - 1, 0))}…` : value,
    }
  })
  return { path: path.join(''), labels }
}

const traces = computed(() => signals.map(traceOf))

watch(
  () => cursor,
  (step) => {
    if (step === undefined) return
    const least = (step + 1) * stepWidth - (width.value - NAMES)
    element.value?.scrollTo({ left: Math.min(Math.max(scrolled.value, least), step * stepWidth) })
  },
  { flush: 'post' },
)

function select(event: MouseEvent): void {
  const { left } = (event.currentTarget as Element).getBoundingClientRect()
  emit('select', Math.floor((event.clientX - left) / stepWidth))
}

function onKey(event: KeyboardEvent): void {
  const now = cursor ?? 0
  const step = { ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: Infinity }[event.key]
  if (step === undefined) return
  event.preventDefault()
  emit('select', clamp(step, 0, length.value - 1))
}
</script>

<template>
  <div class="frame">
    <div
      ref="element"
      class="waveform mono"
      role="group"
      aria-label="Waveform"
      tabindex="0"
      aria-description="Left, Right, Home and End move the cursor"
      @keydown="onKey"
    >
      <div class="track">
        <div class="names" :style="{ width: `${NAMES}px`, lineHeight: `${ROW}px`, paddingTop: `${ROW}px` }">
          <div v-for="{ name } in signals" :key="name" class="ellipsis" :title="name">{{ name }}</div>
        </div>
        <svg
          :width="length * stepWidth"
          :height="(signals.length + 1) * ROW"
          aria-hidden="true"
          @click="select"
        >
          <rect v-if="cursor !== undefined" :x="cursor * stepWidth" :width="stepWidth" height="100%" />
          <g v-for="step in inSight" :key="step" :transform="`translate(${step * stepWidth})`">
            <line y2="100%" />
            <text class="step" :x="stepWidth / 2" y="15">{{ step }}</text>
          </g>
          <g
            v-for="({ path, labels }, row) in traces"
            :key="row"
            :transform="`translate(0 ${(row + 1) * ROW})`"
          >
            <path :d="path" />
            <text v-for="{ x, text, value } in labels" :key="x" :x="x" y="15">
              {{ text }}
              <title>{{ value }}</title>
            </text>
          </g>
        </svg>
      </div>
    </div>
  </div>
</template>

<style scoped>
/* Room for the focus ring, which the names would cover if it lay inside. */
.frame {
  min-height: 0;
  padding: 2px;
}

.waveform {
  height: 100%;
  overflow: auto;
  outline-offset: 0;
}

.track {
  display: flex;
  width: max-content;
}

.names {
  position: sticky;
  left: 0;
  padding-inline: 12px 6px;
  border-right: 1px solid var(--border);
  background: var(--surface);
}

rect {
  fill: var(--selection);
}

line {
  stroke: var(--border);
  opacity: 0.6;
}

path {
  fill: none;
  stroke: var(--success);
  stroke-width: 1.3;
}

text {
  fill: var(--text);
  font-size: 11px;
  text-anchor: middle;
}

.step {
  fill: var(--muted);
}
</style>
