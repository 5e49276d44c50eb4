<!-- Open for as long as it is mounted. It tells the value of the button that closed it, if one did. -->
<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'

const emit = defineEmits<{ close: [value: string] }>()
const dialog = useTemplateRef('dialog')

onMounted(() => dialog.value!.showModal())
defineExpose({ close: () => dialog.value?.close() })
</script>

<template>
  <dialog ref="dialog" @close="emit('close', dialog?.returnValue ?? '')"><slot /></dialog>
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
