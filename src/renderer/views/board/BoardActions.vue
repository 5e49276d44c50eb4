<script setup lang="ts">
import { computed, reactive, ref, watchEffect } from 'vue'
import { parseDocument } from 'yaml'
import CodIcon from '../../components/CodIcon.vue'
import { askOutput } from '../../state/ask-output.ts'
import { useBoardUse } from '../../state/board-use.ts'
import { useProject } from '../../state/project.ts'
import { useProjectFiles } from '../../state/project-files.ts'
import { LOADABLE_FILES } from '../bitstream/file-kinds.ts'
import { useBoard } from './board-store.ts'

const [board, use, project, projectFiles] = [useBoard(), useBoardUse(), useProject(), useProjectFiles()]
const bitstreams = computed(() => projectFiles.paths.filter((path) => LOADABLE_FILES.test(path)))
const file = ref<string>()
const region = ref('')
const settings = reactive({ verify: true, bram: false })
watchEffect(() => {
  if (bitstreams.value.includes(file.value ?? '')) return
  const staticDesign = parseDocument(project.document?.text.value ?? '').get('static')
  file.value = bitstreams.value.find((path) => path === staticDesign) ?? bitstreams.value[0]
})

async function readBack(): Promise<void> {
  const output = await askOutput('Save the frames as:', 'readback.bit')
  if (output) await board.readBack(output, region.value.trim() || undefined)
}
</script>

<template>
  <div>
    <h2 class="heading">Load</h2>
    <form v-if="file" @submit.prevent="board.load(file, settings)">
      <div class="row">
        <select v-model="file" class="spacer" aria-label="Bitstream">
          <option v-for="path in bitstreams" :key="path">{{ path }}</option>
        </select>
        <button :aria-disabled="!!board.job" class="primary"><CodIcon name="arrow-down" /> Load</button>
        <button
          :aria-disabled="!!board.job"
          type="button"
          title="Compare the board with this file"
          @click="board.verify(file, settings.bram)"
        >
          Verify
        </button>
      </div>
      <div class="row settings">
        <label><input v-model="settings.verify" type="checkbox" /> Verify after loading</label>
        <label title="Stop the clock first if the design is using its block RAM.">
          <input v-model="settings.bram" type="checkbox" /> Verify block RAM too
        </label>
        <label
          title="Those that seem to be of another design, or to follow another load. This holds for Run too."
          ><input v-model="use.force" type="checkbox" /> Force doubtful partials</label
        >
      </div>
    </form>
    <p v-else class="muted">The project has no bitstreams yet. Add a .bit or .bin file to its folder.</p>

    <div class="others">
      <div class="spacer">
        <h2 class="heading">Read back</h2>
        <form class="row" @submit.prevent="readBack">
          <input
            v-model="region"
            type="text"
            class="spacer"
            aria-label="Region to read back"
            placeholder="All, or SLICE_X40Y50:SLICE_X43Y99"
            spellcheck="false"
          />
          <button :aria-disabled="!!board.job"><CodIcon name="arrow-up" /> Read back…</button>
        </form>
      </div>
      <div>
        <h2 class="heading">Fabric clock</h2>
        <div class="row">
          <button
            :aria-disabled="!!board.job"
            type="button"
            aria-label="Stop the clock"
            @click="board.setClock(false)"
          >
            <CodIcon name="debug-pause" /> Stop
          </button>
          <button
            :aria-disabled="!!board.job"
            type="button"
            aria-label="Start the clock"
            @click="board.setClock(true)"
          >
            <CodIcon name="play" /> Start
          </button>
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.row,
label {
  display: flex;
  align-items: center;
  gap: 6px;
}

.settings,
.others {
  display: flex;
  flex-wrap: wrap;
  gap: 0 20px;
}

.settings {
  margin-top: 6px;
}

.others > .spacer {
  min-width: 260px;
}

p {
  margin: 0;
}
</style>
