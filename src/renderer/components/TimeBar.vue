<!-- A scrubber with playback. Time runs smoothly from 0 to `last`; steps go one at a time. -->
<script setup lang="ts">
import { useRafFn } from '@vueuse/core'
import IconButton from './IconButton.vue'

const { last, label } = defineProps<{ last: number; label: 'Time' | 'Step' }>()
const value = defineModel<number>({ required: true })

const PLAY_MS = 15_000
const STEP_MS = 500
const first = label === 'Step' ? 1 : 0

let sinceStep = 0
const { pause, resume, isActive } = useRafFn(
  ({ delta }) => {
    let advance = (last * delta) / PLAY_MS
    if (label === 'Step') {
      sinceStep += delta
      advance = sinceStep >= STEP_MS ? 1 : 0
      sinceStep %= STEP_MS
    }
    const next = Math.min(last, value.value + advance)
    value.value = next
    if (next === last) pause()
  },
  { immediate: false },
)

function toggle(): void {
  if (isActive.value) return pause()
  if (value.value >= last) value.value = first
  resume()
}
</script>

<template>
  <div class="toolbar time-bar">
    <IconButton
      :icon="isActive ? 'debug-pause' : 'play'"
      :label="isActive ? 'Pause' : 'Play'"
      @click="toggle"
    />
    <label class="spacer">
      {{ label }}
      <input
        v-model.number="value"
        class="spacer"
        type="range"
        :min="first"
        :max="last"
        :step="label === 'Step' ? 1 : 'any'"
      />
    </label>
    <span class="mono">{{ value.toFixed(label === 'Step' ? 0 : 1) }} / {{ last }}</span>
  </div>
</template>

<style scoped>
.time-bar {
  flex-wrap: nowrap;
  min-height: 32px;
  padding-block: 2px;
  border-top: 1px solid var(--border);
}

label {
  display: flex;
  gap: 10px;
  min-width: 0;
}

input {
  min-width: 0;
}

.mono {
  min-width: 13ch;
  text-align: right;
  white-space: nowrap;
}
</style>
