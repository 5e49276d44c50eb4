<!-- The papers' placers on a plain grid: off line for a CSV file of tasks, and on line for a JSON trace. -->
<script setup lang="ts">
import { computed, ref } from 'vue'
import { filesApi } from '#shared/api/files.ts'
import { placementApi } from '#shared/api/placement.ts'
import EmptyState from '../../components/EmptyState.vue'
import IconButton from '../../components/IconButton.vue'
import UnopenedFile from '../../components/UnopenedFile.vue'
import { connect } from '../../host/connection.ts'
import { useJobs } from '../../state/jobs.ts'
import { useOpenedText } from '../../state/opened-text.ts'
import { useProjectFiles } from '../../state/project-files.ts'
import { useTabs } from '../../state/tabs.ts'
import { EDITOR } from '../registry.ts'
import OfflinePane from './OfflinePane.vue'
import OnlinePane from './OnlinePane.vue'
import { view } from './view.ts'

const { path = undefined } = defineProps<{ path?: string }>()
const [files, jobs, tabs] = [useProjectFiles(), useJobs(), useTabs()]

const SAMPLES = { tasks: 'tasks.csv', trace: 'trace.json' } as const

const picked = ref<string>()
const choices = computed(() => files.paths.filter((each) => /\.(csv|tsv|json)$/i.test(each)))
const chosen = computed(
  () =>
    path ??
    choices.value.find((each) => each === picked.value) ??
    choices.value.find((each) => view.opens!.test(each)),
)
const { document, failure } = useOpenedText(() => chosen.value)

async function addSample(kind: keyof typeof SAMPLES): Promise<void> {
  let name: string = SAMPLES[kind]
  for (let copy = 2; files.paths.includes(name); copy++) name = `${copy}.${SAMPLES[kind]}`
  await jobs.run('Making a sample', async (options) => {
    await connect(filesApi).save({ path: name, text: await connect(placementApi).sample({ kind }, options) })
    await files.refresh()
    picked.value = name
  })
}
</script>

<template>
  <div class="view">
    <div v-if="chosen || choices.length > 0" class="toolbar">
      <strong v-if="path" class="ellipsis">{{ path }}</strong>
      <select
        v-else
        aria-label="File"
        :value="chosen ?? ''"
        @change="picked = ($event.target as HTMLSelectElement).value"
      >
        <option value="" disabled>Choose a file</option>
        <option v-for="each in choices" :key="each">{{ each }}</option>
      </select>
      <template v-if="chosen">
        <IconButton icon="edit" label="Edit the file" @click="tabs.open(EDITOR, chosen)" />
        <span class="spacer" />
        <template v-if="!path">
          <button type="button" class="quiet" @click="addSample('tasks')">Sample tasks</button>
          <button type="button" class="quiet" @click="addSample('trace')">Sample trace</button>
        </template>
      </template>
    </div>
    <template v-if="chosen">
      <component
        :is="/\.json$/i.test(chosen) ? OnlinePane : OfflinePane"
        v-if="document"
        :key="chosen"
        :path="chosen"
        :text="document.text.value"
      />
      <UnopenedFile v-else :path="chosen" :failure="failure" />
    </template>
    <EmptyState v-else icon="package" title="Try placement algorithms on a grid">
      Off line, they place a CSV file with the columns name, width, height, start and end. On line, they
      follow a JSON trace of inserts and removals. Add such a file to the project, or start from a sample.
      <template #actions>
        <button type="button" class="primary" @click="addSample('tasks')">Sample tasks</button>
        <button type="button" @click="addSample('trace')">Sample trace</button>
      </template>
    </EmptyState>
  </div>
</template>
