<script setup lang="ts">
import type { DebugSession } from '#shared/api/circal-debugger.ts'
import { seriesColour } from '../../state/theme.ts'
import StateGraph from './StateGraph.vue'
import type { Frame } from './run.ts'

const { session, frame } = defineProps<{ session: DebugSession; frame: Frame }>()

function extentOf(index: number): string {
  const { states } = frame.pictures[index]!.graph
  const total = session.processes[index]!.states
  if (!frame.statistics) return states.length < total ? `${states.length} of ${total} states shown` : ''
  return `${states.filter(({ role }) => role === 'loaded').length} of ${total} states loaded`
}
</script>

<template>
  <div class="processes">
    <div v-if="frame.statistics" class="legend muted">
      <span><i class="swatch current" /> current</span>
      <span><i class="swatch loaded" /> loaded</span>
      <span><i class="swatch boundary" /> boundary</span>
      <span><i class="swatch absent" /> not loaded</span>
    </div>
    <section
      v-for="({ name }, index) in session.processes"
      :key="name"
      :aria-label="name"
      :class="{ wide: frame.pictures[index]!.graph.states.length > 3 }"
    >
      <header>
        <i class="swatch" :style="{ background: seriesColour(index) }" />
        <strong class="ellipsis">{{ name }}</strong>
        <span class="mono ellipsis">{{ frame.states[index] }}</span>
        <span v-if="frame.refusedBy.includes(name)" class="error">refused</span>
        <span class="spacer" />
        <span class="muted ellipsis">{{ extentOf(index) }}</span>
      </header>
      <StateGraph :name="name" :graph="frame.pictures[index]!.graph" :current="frame.states[index]!" />
    </section>
  </div>
</template>

<style scoped>
.processes {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(290px, 100%), 1fr));
  grid-auto-rows: max-content;
  column-gap: 20px;
  padding: 0 12px;
  overflow: hidden auto;
  container-type: size;
}

section {
  min-width: 0;
  padding: 6px 0;
  border-bottom: 1px solid var(--border);
}

.wide,
.legend {
  grid-column: 1 / -1;
}

header {
  display: flex;
  align-items: center;
  gap: 8px;
}

.legend {
  padding-top: 6px;
}

.current {
  background: var(--accent);
}

.loaded {
  border: 1px solid var(--accent);
  background: var(--selection);
}

.boundary {
  border: 1.5px dashed var(--warning);
}

.absent {
  border: 1px solid var(--border);
}
</style>
