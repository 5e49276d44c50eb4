<!-- The algorithms side by side, with the columns of table 1 of Li and Hauck. -->
<script setup lang="ts">
import { useId } from 'vue'
import type { Trial } from '#shared/api/cell-array.ts'
import { percent } from '#shared/wording.ts'

defineProps<{ trials: Trial[] }>()
const chosen = defineModel<Trial | undefined>({ required: true })
const group = useId()

const nameOf = ({ algorithm, effort, unused }: Trial): string =>
  [algorithm, effort === 'fast' && 'fast', unused === 'free' && 'free'].filter(Boolean).join(', ')
</script>

<template>
  <table class="data" aria-label="Algorithms">
    <thead>
      <tr>
        <th>Algorithm</th>
        <th class="number" title="Writes to the configuration">Config</th>
        <th class="number" title="Writes to the wildcard registers">Wild</th>
        <th class="number" title="All output writes over all input writes">Ratio 1</th>
        <th class="number" title="The same without the control writes">Ratio 2</th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="trial in trials"
        :key="nameOf(trial)"
        :class="{ chosen: trial === chosen }"
        @click="chosen = trial"
      >
        <td>
          <label
            :title="
              trial.unused === 'free' ? 'May overwrite locations that the file leaves alone' : undefined
            "
          >
            <input type="radio" :name="group" :checked="trial === chosen" @change="chosen = trial" />
            {{ nameOf(trial) }}
          </label>
        </td>
        <td class="number">{{ trial.counts.configuration }}</td>
        <td class="number">{{ trial.counts.wildcard }}</td>
        <td class="number">{{ percent(trial.counts.ratio1) }}</td>
        <td class="number bar" :style="{ '--share': percent(Math.min(1, trial.counts.ratio2)) }">
          {{ percent(trial.counts.ratio2) }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  font-size: 12px;
  white-space: nowrap;
}

table.data :is(th, td) {
  padding-inline: 4px;
}

tbody tr,
label {
  cursor: pointer;
}

label {
  display: flex;
  align-items: center;
  gap: 6px;
}

input {
  margin: 0;
}

.chosen {
  background: var(--selection);
}

.bar {
  background: linear-gradient(var(--accent), var(--accent)) left bottom / var(--share) 2px no-repeat;
}
</style>
