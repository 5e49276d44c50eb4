<!-- Says why a view is empty, or why what it shows is `stale`. -->
<script setup lang="ts">
import { computed } from 'vue'
import { formatProblem } from '#shared/problems.ts'
import EmptyState from '../../components/EmptyState.vue'
import LoadingState from '../../components/LoadingState.vue'
import type { ViewJob } from '../../state/view-job.ts'

const { job } = defineProps<{ job: ViewJob; stale: boolean }>()
const error = computed(() => job.errors.value[0] && formatProblem(job.errors.value[0]))
</script>

<template>
  <EmptyState v-if="!stale && error" icon="error" title="This cannot be placed yet">{{ error }}</EmptyState>
  <LoadingState v-else-if="!stale" title="Placing…" />
  <div v-else-if="error" class="notice warning" role="alert">Out of date: {{ error }}</div>
</template>
