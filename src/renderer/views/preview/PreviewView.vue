<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { ref, useTemplateRef } from 'vue'
import UnopenedFile from '../../components/UnopenedFile.vue'
import { useOpenedText } from '../../state/opened-text.ts'
import { useTabs } from '../../state/tabs.ts'
import { EDITOR } from '../registry.ts'

const { path } = defineProps<{ path: string }>()
const tabs = useTabs()
const { document, failure } = useOpenedText(() => path)
// A frame matches no :focus selector. The window loses the focus to it, a moment before it becomes the active element.
const [frame, focused] = [useTemplateRef('frame'), ref(false)]
useEventListener(['blur', 'focus'], () =>
  setTimeout(() => (focused.value = frame.value?.ownerDocument.activeElement === frame.value)),
)

/** Tab skips a frame that has no stop, and keys then cannot scroll it. The parser adds this to the page's own body. */
const TAB_STOP = '<body tabindex="0">'
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <span class="muted ellipsis spacer">{{ path }}</span>
      <button type="button" @click="tabs.open(EDITOR, path)">Show the source</button>
    </div>
    <!-- The empty sandbox runs no script, and the frame inherits the workbench's content policy. -->
    <iframe
      v-if="document"
      ref="frame"
      :class="{ focused }"
      sandbox=""
      :srcdoc="document.text.value + TAB_STOP"
      :title="path"
    />
    <UnopenedFile v-else :path="path" :failure="failure" />
  </div>
</template>

<style scoped>
iframe {
  flex: 1;
  min-height: 0;
  margin: 2px;
  border: 0;
  background: Canvas;
}

.focused {
  outline: 2px solid var(--accent);
}
</style>
