<script setup lang="ts">
import { COLUMN_STYLES } from './die-drawing.ts'

const entries = new Map(Object.values(COLUMN_STYLES).map(({ token, label }) => [token, label]))
</script>

<template>
  <ul class="legend muted" aria-label="Column kinds">
    <li v-for="[token, label] in entries" :key="token">
      <span class="swatch" :style="{ background: `var(--${token})` }" /> {{ label }}
    </li>
  </ul>
</template>
