<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import type { DockviewPanelApi } from 'dockview-vue'
import { computed, onMounted, useTemplateRef } from 'vue'
import CodIcon from '../components/CodIcon.vue'
import { useDocuments } from '../state/documents.ts'
import { useTabs, type Tab } from '../state/tabs.ts'
import { viewWithId } from '../views/registry.ts'

const SETTLE_MS = 100

const props = defineProps<{ params: { params: Tab; api: DockviewPanelApi } }>()
const { params: tab, api } = props.params
const [documents, tabs] = [useDocuments(), useTabs()]
const dirty = computed(() => documents.unsaved.some(({ path }) => path === tab.path))

// The dock scrolls to a new tab before it has any width, and before the overflow button takes some of the strip.
const element = useTemplateRef('element')
onMounted(() =>
  setTimeout(() => element.value?.scrollIntoView({ inline: 'nearest', block: 'nearest' }), SETTLE_MS),
)

// The dock's own Delete would close the tab without asking about unsaved text.
useEventListener(
  'keydown',
  (event) => {
    if (!['Delete', 'Backspace'].includes(event.key) || event.target !== element.value?.closest('.dv-tab'))
      return
    event.stopPropagation()
    void tabs.close(tab)
  },
  { capture: true },
)
</script>

<template>
  <div
    ref="element"
    class="tab"
    :title="tab.path"
    @auxclick.middle="tabs.close(tab)"
    @dblclick="tabs.toggleMaximised"
  >
    <CodIcon :name="viewWithId(tab.view).icon" />
    {{ api.title }}
    <!-- Not a button, which may not nest in a tab. The keyboard has the Close Tab command. -->
    <span class="close" :class="{ dirty }" title="Close" @pointerdown.stop @click.stop="tabs.close(tab)">
      <CodIcon :name="dirty ? 'circle-filled' : 'close'" />
    </span>
  </div>
</template>

<style scoped>
.tab {
  display: flex;
  align-items: center;
  gap: 6px;
  height: 100%;
  padding-left: 4px;
  white-space: nowrap;
}

.close {
  display: flex;
  padding: 2px;
  border-radius: 4px;
  opacity: 0.55;
}

.close:hover {
  background: var(--raised);
}

.close:is(:hover, .dirty) {
  opacity: 1;
}
</style>
