<script setup lang="ts">
import CodIcon from '../components/CodIcon.vue'
import IconButton from '../components/IconButton.vue'
import { connected } from '../host/connection.ts'
import { useBoardUse } from '../state/board-use.ts'
import { useJobs } from '../state/jobs.ts'
import { useOutput } from '../state/output.ts'
import { useProblems } from '../state/problems.ts'
import { useProjectFiles } from '../state/project-files.ts'
import { useProject } from '../state/project.ts'

const [jobs, output, problems, project] = [useJobs(), useOutput(), useProblems(), useProject()]
const board = useBoardUse()
</script>

<template>
  <footer>
    <button type="button" class="quiet" title="Show the problems" @click="output.panel = 'Problems'">
      <CodIcon name="error" :class="{ error: problems.errors > 0 }" /> {{ problems.errors }}
      <CodIcon name="warning" /> {{ problems.all.length - problems.errors }}
    </button>
    <span v-for="[title, job] in jobs.running" :key="title" class="unhurried" role="status">
      <progress :value="job.fraction" :aria-label="title" />
      <span class="ellipsis">{{ job.message }}</span>
      <IconButton icon="close" :label="`Cancel: ${title}`" @click="job.cancel" />
    </span>
    <span class="spacer" />
    <span v-if="!connected" class="error" role="alert"><CodIcon name="debug-disconnect" /> Disconnected</span>
    <button v-if="!connected" type="button" class="quiet" @click="useProjectFiles().refresh()">
      Reconnect
    </button>
    <span v-if="project.die"><CodIcon name="chip" /> {{ project.die.part }}</span>
    <span title="The board that Run uses"><CodIcon name="plug" /> {{ board.address }}</span>
  </footer>
</template>

<style scoped>
footer,
footer > span {
  display: flex;
  align-items: center;
  gap: 5px;
  min-width: 0;
}

footer {
  flex: none;
  gap: 14px;
  height: 26px;
  padding: 0 12px 0 6px;
  border-top: 1px solid var(--border);
  background: var(--panel);
  color: var(--muted);
  font-size: 12px;
}

button {
  height: 24px;
}

progress {
  width: 60px;
  accent-color: var(--accent);
}
</style>
