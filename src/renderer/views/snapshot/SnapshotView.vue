<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue'
import { contextApi } from '#shared/api/context.ts'
import { connect } from '../../host/connection.ts'
import { watchFiles } from '../../state/file-watch.ts'
import { useProjectFiles } from '../../state/project-files.ts'
import SnapshotInspector from './SnapshotInspector.vue'
import { view } from './view.ts'

const { path } = defineProps<{ path: string }>()
const [api, files] = [connect(contextApi), useProjectFiles()]

const shown = ref(path)
const inspector = useTemplateRef('inspector')
const choices = computed(() =>
  [...new Set([path, ...files.paths.filter((each) => view.opens!.test(each))])].map((id) => ({
    id,
    label: id,
  })),
)
watchFiles(
  () => choices.value.map(({ id }) => id),
  () => inspector.value?.reload(),
)
</script>

<template>
  <div class="view">
    <SnapshotInspector
      ref="inspector"
      v-model="shown"
      :choices="choices"
      :load="(file) => api.inspect({ file })"
    />
  </div>
</template>
