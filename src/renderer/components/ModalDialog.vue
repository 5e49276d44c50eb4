<!-- Open for as long as it is mounted. It tells the value of the button that closed it, if one did. -->
<script setup lang="ts">
import { useMutationObserver } from '@vueuse/core'
import { onMounted, useTemplateRef } from 'vue'

const emit = defineEmits<{ close: [value: string] }>()
const dialog = useTemplateRef('dialog')

onMounted(() => dialog.value!.showModal())
// The close event comes up to a frame late, and would then close a dialog that a quick key has opened since.
useMutationObserver(dialog, () => dialog.value!.open || emit('close', dialog.value!.returnValue), {
  attributeFilter: ['open'],
})
defineExpose({ close: () => dialog.value?.close() })
</script>

<template>
  <dialog ref="dialog"><slot /></dialog>
</template>

<style scoped>
dialog {
  padding: 18px;
  border: 1px solid var(--border);
  border-radius: 9px;
  background: var(--panel);
  color: inherit;
  box-shadow: 0 16px 48px #0005;
}

dialog::backdrop {
  background: #0004;
}

:slotted(.actions) {
  display: flex;
  justify-content: end;
  gap: 8px;
  margin-top: 16px;
}
</style>
