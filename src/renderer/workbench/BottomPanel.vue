<script setup lang="ts">
import { useWindowSize } from '@vueuse/core'
import { computed, ref, useTemplateRef, watch } from 'vue'
import type { Problem } from '#shared/problems.ts'
import ChoiceButtons from '../components/ChoiceButtons.vue'
import CodIcon from '../components/CodIcon.vue'
import IconButton from '../components/IconButton.vue'
import { useOutput } from '../state/output.ts'
import { useProblems } from '../state/problems.ts'
import { useTabs } from '../state/tabs.ts'
import ResizeSash from './ResizeSash.vue'

const [output, problems, tabs] = [useOutput(), useProblems(), useTabs()]
const log = useTemplateRef('log')
const { height: windowHeight } = useWindowSize()
const share = ref(0.17)
const height = computed({
  get: () => Math.round(share.value * windowHeight.value),
  set: (pixels) => (share.value = pixels / windowHeight.value),
})

watch(
  [log, () => output.lines.at(-1), () => output.lines.length],
  () => log.value?.scrollTo(0, log.value.scrollHeight),
  { flush: 'post' },
)

const placeOf = ({ file, line, column }: Problem): string => [file, line, column].filter(Boolean).join(':')
</script>

<template>
  <section aria-label="Problems and output" :style="{ height: `${height}px` }">
    <ResizeSash
      v-model="height"
      label="Height of the panel"
      edge="top"
      :least="70"
      :most="Math.round(0.7 * windowHeight)"
    />
    <div class="bar">
      <ChoiceButtons
        v-if="output.panel"
        v-model="output.panel"
        label="List"
        :choices="['Problems', 'Output']"
        :counts="{ Problems: problems.all.length }"
        quiet
      />
      <span class="spacer" />
      <IconButton
        v-if="output.panel === 'Output'"
        icon="clear-all"
        label="Clear the output"
        @click="output.lines = []"
      />
      <IconButton icon="close" label="Close the panel" @click="output.panel = undefined" />
    </div>
    <pre
      v-if="output.panel === 'Output'"
      ref="log"
      class="mono content"
      role="log"
      aria-label="Output"
      tabindex="0"
      >{{ output.lines.join('\n') }}</pre>
    <ul v-else-if="problems.all.length > 0" class="content" aria-label="Problems">
      <li v-for="(problem, index) in problems.all" :key="index">
        <button type="button" class="quiet" @click="tabs.reveal(problem)">
          <CodIcon :name="problem.severity" :class="problem.severity" />
          <span
            >{{ problem.message }} <span class="muted">{{ placeOf(problem) }}</span></span
          >
        </button>
      </li>
    </ul>
    <p v-else class="content muted">No problems.</p>
  </section>
</template>

<style scoped>
section {
  position: relative;
  display: flex;
  flex: none;
  flex-direction: column;
  border-top: 1px solid var(--border);
}

.bar {
  display: flex;
  align-items: center;
  gap: 4px;
  padding: 4px 8px;
}

.content {
  flex: 1;
  margin: 0;
  padding: 0 14px 6px;
  overflow: auto;
  white-space: pre-wrap;
  list-style: none;
}

li button {
  align-items: start;
  width: 100%;
  height: auto;
  padding: 2px 0;
  text-align: left;
  white-space: normal;
}
</style>
