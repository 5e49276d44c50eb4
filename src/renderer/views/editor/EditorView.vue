<script setup lang="ts">
import CodeEditor from '../../components/CodeEditor.vue'
import UnopenedFile from '../../components/UnopenedFile.vue'
import { useOpenedText } from '../../state/opened-text.ts'
import { useTabs } from '../../state/tabs.ts'

const { path } = defineProps<{ path: string }>()
const tabs = useTabs()
const { document, failure } = useOpenedText(() => path)
</script>

<template>
  <CodeEditor
    v-if="document"
    :model="document.model"
    :label="path"
    :reveal="tabs.target?.file === path ? tabs.target : undefined"
    @revealed="tabs.target = undefined"
  />
  <UnopenedFile v-else :path="path" :failure="failure" />
</template>
