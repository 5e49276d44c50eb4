<!-- A few choices of which one holds. They are radio buttons, so Tab stops once and the arrow keys choose. -->
<script setup lang="ts" generic="Choice extends string">
import { useId } from 'vue'

defineProps<{
  label: string
  choices: readonly Choice[]
  /** With no frame, as the heads of pages. */
  quiet?: boolean
  counts?: Partial<Record<Choice, number>>
}>()
const chosen = defineModel<Choice>({ required: true })
const group = useId()
</script>

<template>
  <div class="choices" :class="{ quiet }" role="radiogroup" :aria-label="label">
    <label v-for="choice in choices" :key="choice">
      <input v-model="chosen" type="radio" :name="group" :value="choice" />
      <span>{{ choice }}</span> <span v-if="counts?.[choice]" class="muted">{{ counts[choice] }}</span>
    </label>
  </div>
</template>

<style scoped>
.choices {
  display: flex;
  flex: none;
  gap: 2px;
  padding: 1px;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--surface);
}

.quiet {
  padding: 0;
  border: 0;
  background: none;
}

label {
  position: relative;
  display: flex;
  align-items: center;
  gap: 6px;
  height: 24px;
  padding: 0 9px;
  border-radius: 4px;
  white-space: nowrap;
}

label:hover {
  background: var(--raised);
}

label:has(:checked) {
  background: var(--selection);
}

span {
  position: relative;
  pointer-events: none;
}

input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  margin: 0;
  border-radius: inherit;
  appearance: none;
  cursor: pointer;
}
</style>
