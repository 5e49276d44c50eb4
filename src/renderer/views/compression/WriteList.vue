<!-- The writes around the current one. The slider below the array reaches them all from the keyboard. -->
<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import type { WriteStep } from '#shared/api/cell-array.ts'

const { steps } = defineProps<{ steps: WriteStep[] }>()
/** From 1, or 0 before the first. */
const step = defineModel<number>({ required: true })

const SHOWN = 17

const shown = computed(() => {
  const first = Math.max(0, Math.min(step.value - Math.ceil(SHOWN / 2), steps.length - SHOWN))
  return steps.slice(first, first + SHOWN).map((each, index) => ({ ...each, number: first + index + 1 }))
})

const list = useTemplateRef('list')
watch(step, () => list.value?.querySelector('[aria-current="true"]')?.scrollIntoView({ block: 'nearest' }), {
  flush: 'post',
})
</script>

<template>
  <ol ref="list" class="mono" aria-label="Writes">
    <li
      v-for="{ number, text, what, cube } in shown"
      :key="number"
      :aria-current="number === step"
      :class="{ muted: !cube && number !== step }"
      @click="step = number"
    >
      <span class="number">{{ number }}</span>
      <span>{{ text }}</span>
      <span class="ellipsis" :title="what">{{ what }}</span>
    </li>
  </ol>
</template>

<style scoped>
ol {
  margin: 0;
  padding: 0;
}

li {
  display: grid;
  grid-template-columns: 5ch 7ch 1fr;
  gap: 1.5ch;
  cursor: pointer;
}

li:hover {
  background: var(--raised);
}

li[aria-current='true'] {
  background: var(--selection);
}

.number {
  text-align: right;
}
</style>
