<!-- One configuration: which cells matter, what each algorithm makes of it, and the writes one by one. -->
<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import { cellArrayApi, type Trial } from '#shared/api/cell-array.ts'
import { percent, plural } from '#shared/wording.ts'
import { formatProblem } from '#shared/problems.ts'
import CellArrayCanvas from '../../components/CellArrayCanvas.vue'
import EmptyState from '../../components/EmptyState.vue'
import IconButton from '../../components/IconButton.vue'
import LoadingState from '../../components/LoadingState.vue'
import { connect } from '../../host/connection.ts'
import { askOutput } from '../../state/ask-output.ts'
import { useJobs } from '../../state/jobs.ts'
import TrialTable from './TrialTable.vue'
import WriteList from './WriteList.vue'
import { useAnalysis } from './analysis.ts'
import { coneColours, firstWrites, KINDS, reachOf, stepColours, WRITTEN_NOW } from './cell-colours.ts'

const { cal, sym = undefined } = defineProps<{ cal: string; sym?: string }>()
const jobs = useJobs()
const { job, inspection, trials, output, cone } = useAnalysis(() => ({ cal, sym }))

const picked = shallowRef<Trial>()
const trial = computed({
  get: () =>
    trials.value.find((each) => each === picked.value) ??
    trials.value.findLast(({ unused }) => unused === 'keep'),
  set: (chosen) => (picked.value = chosen),
})
const steps = computed(() => trial.value?.steps ?? [])

/** From 1, or 0 for the whole configuration. A cone and a write are never shown together. */
const step = ref(0)
watch(trial, () => (step.value = 0))
watch(output, (name) => name && (step.value = 0))
watch(step, (number) => number > 0 && (output.value = ''))

const write = computed(() => steps.value[step.value - 1])
const reach = computed(() => (write.value ? reachOf(write.value, inspection.value!) : []))
const first = computed(() => firstWrites(steps.value, inspection.value!))
const colours = computed(() =>
  write.value
    ? stepColours(inspection.value!, first.value, step.value, reach.value)
    : coneColours(inspection.value!, cone.value),
)
const marks = computed(() => inspection.value?.outputs.map(({ at }) => at))
const traced = computed(() => inspection.value?.outputs.find(({ name }) => name === output.value))
const legend = computed(() =>
  Object.entries(KINDS)
    .map(([kind, look]) => ({
      ...look,
      count: inspection.value!.cells.filter((each) => each === kind).length,
    }))
    .filter(({ count }) => count > 0),
)

const status = computed(() => {
  if (write.value)
    return `${write.value.text}: ${write.value.what}${write.value.cube ? `, at ${plural(reach.value.length, 'cell')}` : ''}`
  if (traced.value && cone.value)
    return `${traced.value.name}, at ${traced.value.place}, depends on ${plural(cone.value.length, 'cell')}`
  if (!sym) return 'With no .sym file, every written bit matters'
  const { written, needed } = inspection.value!.bits
  return `The outputs need ${needed} of ${written} written bits (${percent(needed / Math.max(1, written))})`
})

function pick(index: number): void {
  const { name } = inspection.value!.outputs[index]!
  output.value = output.value === name ? '' : name
}

async function save(): Promise<void> {
  const { algorithm, effort, unused } = trial.value!
  const file = await askOutput(
    'Save the compressed configuration as',
    cal.replace(/\.cal(\.gz)?$/i, '.small.cal'),
  )
  if (!file) return
  await jobs.run(`Compressing ${cal}`, (options) =>
    connect(cellArrayApi).compress({ cal, sym, output: file, algorithm, effort, unused }, options),
  )
}
</script>

<template>
  <div class="view">
    <div class="toolbar">
      <slot />
      <span class="spacer" />
      <button type="button" class="primary" :aria-disabled="!trial || job.running.value" @click="save">
        Save compressed…
      </button>
    </div>
    <EmptyState v-if="!inspection && job.errors.value[0]" icon="error" title="This cannot be read yet">
      {{ formatProblem(job.errors.value[0]) }}
    </EmptyState>
    <LoadingState v-else-if="!inspection" title="Reading…" />
    <template v-else>
      <div class="view-body">
        <div class="picture">
          <CellArrayCanvas
            :width="inspection.width"
            :height="inspection.height"
            :colours="colours"
            :marks="marks"
            :regions="traced && [{ ...traced.at, width: 1, height: 1, colour: WRITTEN_NOW }]"
            :label="`${cal} on the cell array`"
            @pick="pick"
          />
          <ul class="legend muted" aria-label="Cells">
            <li v-for="{ label, meaning, colour, count } in legend" :key="label" :title="meaning">
              <i class="swatch" :style="{ background: colour() }" /> {{ count }} {{ label }}
            </li>
            <li v-if="write"><i class="swatch" :style="{ background: WRITTEN_NOW }" /> this write</li>
            <li v-else-if="sym"><i class="swatch output" /> output</li>
          </ul>
        </div>
        <section class="sidebar" aria-label="Algorithms and writes" tabindex="0">
          <h3 class="heading">Algorithms</h3>
          <TrialTable v-model="trial" :trials="trials" />
          <p v-if="job.running.value" class="muted">Compressing…</p>
          <p v-else-if="trial" class="muted">
            From {{ trial.counts.input }} writes, {{ trial.counts.control }} of them to control registers and
            state.
            <template v-if="trial.counts.loopBreaking"
              >Breaking loops takes {{ trial.counts.loopBreaking }}.</template
            >
          </p>
          <template v-if="sym">
            <h3 class="heading">Cone</h3>
            <select v-model="output" aria-label="Output">
              <option value="">Choose an output, or click its dot</option>
              <option v-for="{ name } in inspection.outputs" :key="name">{{ name }}</option>
            </select>
          </template>
          <h3 class="heading">Writes</h3>
          <WriteList v-model="step" :steps="steps" />
        </section>
      </div>
      <div class="toolbar stepper">
        <IconButton icon="chevron-left" label="Previous write" :aria-disabled="step === 0" @click="step--" />
        <input v-model.number="step" type="range" aria-label="Write" min="0" :max="steps.length" />
        <IconButton
          icon="chevron-right"
          label="Next write"
          :aria-disabled="step >= steps.length"
          @click="step++"
        />
        <span class="mono count">{{ step }} / {{ steps.length }}</span>
        <span class="ellipsis" role="status" aria-label="Shown" :title="status">{{ status }}</span>
      </div>
    </template>
  </div>
</template>

<style scoped>
.picture {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
}

.legend {
  padding: 0 12px 6px;
}

.swatch.output {
  width: 7px;
  height: 7px;
  border-radius: 50%;
  background: var(--text);
}

.sidebar {
  width: clamp(310px, 30%, 400px);
}

.sidebar p {
  margin: 6px 0 0;
  font-size: 12px;
}

.sidebar select {
  width: 100%;
}

.stepper {
  flex-wrap: nowrap;
  gap: 4px;
  min-height: 32px;
  padding-block: 2px;
  border-top: 1px solid var(--border);
  font-size: 12px;
}

.stepper input {
  flex: none;
  width: 22%;
}

.count {
  flex: none;
  min-width: 11ch;
}
</style>
