<!-- What a view shows until it has its first result. -->
<script setup lang="ts">
import EmptyState from './EmptyState.vue'

defineProps<{ title: string }>()
</script>

<template>
  <EmptyState class="unhurried" icon="loading" :title="title" aria-busy="true" />
</template>

<style scoped>
:deep(.codicon) {
  animation: turn 1.2s linear infinite;
}

@keyframes turn {
  to {
    rotate: 1turn;
  }
}
</style>
