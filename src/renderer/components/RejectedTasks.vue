<script setup lang="ts">
import { ref } from 'vue'
import type { Rejection } from './task-drawing.ts'

defineProps<{ rejections: Rejection[] }>()
defineEmits<{ show: [time: number] }>()

const PAGE = 50
const shown = ref(PAGE)
</script>

<template>
  <template v-if="rejections.length > 0">
    <h3 class="heading">Rejected: {{ rejections.length }}</h3>
    <ul aria-label="Rejected tasks">
      <li v-for="({ label, start, end, reason }, index) in rejections.slice(0, shown)" :key="index">
        <button type="button" class="quiet" title="Go to its start" @click="$emit('show', start)">
          <span>
            <strong>{{ label }}</strong> from {{ start }} to {{ end }}:
            <span class="muted">{{ reason }}.</span>
          </span>
        </button>
      </li>
    </ul>
    <button v-if="rejections.length > shown" type="button" @click="shown += 4 * PAGE">Show more</button>
  </template>
</template>

<style scoped>
ul {
  margin: 0 -6px 6px;
  padding: 0;
  list-style: none;
}

li button.quiet {
  width: 100%;
  height: auto;
  min-height: 24px;
  padding-block: 2px;
  font-size: 12px;
  text-align: left;
  white-space: normal;
  overflow-wrap: anywhere;
}
</style>
