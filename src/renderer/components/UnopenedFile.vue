<script setup lang="ts">
import EmptyState from './EmptyState.vue'
import LoadingState from './LoadingState.vue'

defineProps<{ path: string; failure?: string }>()
</script>

<template>
  <EmptyState v-if="failure" icon="warning" title="This file cannot be shown">{{ failure }}</EmptyState>
  <LoadingState v-else :title="`Opening ${path}…`" />
</template>
