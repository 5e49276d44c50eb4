<!-- Figures side by side, as a table with a bar in each row. -->
<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber } from './task-drawing.ts'

const { rows } = defineProps<{ title: string; rows: { name: string; value: number; current?: boolean }[] }>()
const largest = computed(() => Math.max(...rows.map(({ value }) => value)) || 1)
</script>

<template>
  <h3 class="heading">{{ title }}</h3>
  <table class="chart" :aria-label="title">
    <tr v-for="{ name, value, current } in rows" :key="name" :class="{ current }">
      <th scope="row">{{ name }}</th>
      <td class="track" aria-hidden="true"><div :style="{ width: `${(100 * value) / largest}%` }" /></td>
      <td>{{ formatNumber(value) }}</td>
    </tr>
  </table>
</template>

<style scoped>
.chart {
  width: 100%;
  border-collapse: collapse;
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  text-align: right;
  white-space: nowrap;
}

th {
  color: var(--muted);
  font-weight: 450;
  text-align: left;
}

.track {
  width: 100%;
  padding: 0 6px;
}

.track div {
  min-width: 1px;
  height: 11px;
  border-radius: 2px;
  background: var(--muted);
  opacity: 0.6;
}

.current th {
  color: var(--text);
}

.current .track div {
  background: var(--accent);
  opacity: 1;
}
</style>
