<!-- Monaco on a document's `model`, or read-only on `text` in `language`. -->
<script setup lang="ts">
import { onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watchEffect } from 'vue'
import type { Position } from '#shared/problems.ts'
import { monaco } from '../monaco.ts'
import { useTheme } from '../state/theme.ts'

const props = defineProps<{
  label: string
  model?: monaco.editor.ITextModel
  text?: string
  language?: string
  reveal?: Position
}>()
const emit = defineEmits<{ revealed: [] }>()
const element = useTemplateRef('element')
const editor = shallowRef<monaco.editor.IStandaloneCodeEditor>()
const ownModel = monaco.editor.createModel('')

onMounted(() => {
  editor.value = monaco.editor.create(element.value!, {
    model: null,
    ariaLabel: props.label,
    automaticLayout: true,
    // With the EditContext API, the clipboard's keys stop working once a dialog has given the focus back.
    editContext: false,
    fixedOverflowWidgets: true,
    fontFamily: useTheme().token('mono'),
    fontSize: 12.5,
    lineNumbersMinChars: 3,
    minimap: { enabled: false },
    padding: { top: 8 },
    // To Monaco, nearly all of YAML is strings.
    quickSuggestions: { other: 'on', strings: 'on', comments: 'off' },
    wordBasedSuggestions: 'off',
    scrollBeyondLastLine: false,
    stickyScroll: { enabled: false },
    tabSize: 2,
    wordWrap: props.model ? 'on' : 'off',
  })
})

watchEffect(() => {
  ownModel.setValue(props.text ?? '')
  monaco.editor.setModelLanguage(ownModel, props.language ?? 'plaintext')
})

watchEffect(() => {
  editor.value?.setModel(props.model ?? ownModel)
  editor.value?.updateOptions({ readOnly: !props.model })
})

watchEffect(
  () => {
    if (!editor.value || !props.reveal) return
    const { line, column = 1 } = props.reveal
    editor.value.layout()
    if (line !== undefined) {
      editor.value.setPosition({ lineNumber: line, column })
      editor.value.revealPositionInCenterIfOutsideViewport({ lineNumber: line, column })
    }
    editor.value.focus()
    emit('revealed')
  },
  { flush: 'post' },
)

onBeforeUnmount(() => {
  editor.value?.dispose()
  ownModel.dispose()
})
</script>

<template>
  <div ref="element" class="code-editor" />
</template>

<style scoped>
.code-editor {
  width: 100%;
  min-width: 0;
  height: 100%;
  overflow: hidden;
}
</style>
