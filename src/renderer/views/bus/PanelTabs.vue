<!-- A row of names above a panel. The default slot is told which one to show. -->
<script setup lang="ts">
import { computed } from 'vue'
import ChoiceButtons from '../../components/ChoiceButtons.vue'

const { names } = defineProps<{ names: string[]; label: string }>()
const wanted = defineModel<string>({ required: true })
const shown = computed(() => (names.includes(wanted.value) ? wanted.value : names[0]!))
</script>

<template>
  <div class="panel-tabs">
    <div class="toolbar">
      <ChoiceButtons
        :model-value="shown"
        :label="label"
        :choices="names"
        quiet
        @update:model-value="wanted = $event"
      />
    </div>
    <section :key="shown" :aria-label="`${shown} panel`" tabindex="0"><slot :shown="shown" /></section>
  </div>
</template>

<style scoped>
.panel-tabs {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
}

.toolbar {
  min-height: 0;
  padding: 2px 6px;
  background: var(--panel);
}

section {
  flex: 1;
  min-height: 0;
  overflow: auto;
}
</style>
