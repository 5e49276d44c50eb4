<script setup lang="ts">
import { useTemplateRef, watch } from 'vue'
import { askOutput } from '../../state/ask-output.ts'
import { useBoard } from './board-store.ts'

const board = useBoard()
const lines = useTemplateRef('lines')
watch([lines, () => board.traffic], () => lines.value?.scrollTo(0, lines.value.scrollHeight), {
  flush: 'post',
})

async function save(): Promise<void> {
  const output = await askOutput('Save the traffic as:', 'board-traffic.log')
  if (output) await board.saveTraffic(output)
}
</script>

<template>
  <div class="log">
    <div class="title">
      <h2 class="heading spacer">Traffic</h2>
      <button type="button" class="quiet" :aria-disabled="!!board.job" @click="save">
        Save for a bug report…
      </button>
    </div>
    <pre ref="lines" class="mono" role="region" aria-label="Traffic" tabindex="0">{{
      board.traffic.join('\n')
    }}</pre>
  </div>
</template>

<style scoped>
.log {
  display: flex;
  flex-direction: column;
  min-height: 0;
}

.title {
  display: flex;
  align-items: baseline;
}

pre {
  flex: 1 1 180px;
  min-height: 0;
  margin: 0;
  padding: 6px 10px;
  overflow: auto;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--panel);
}
</style>
