<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import { floorplanApi, type FreePlan } from '#shared/api/floorplan.ts'
import { describeScore, rejectionsOf, sliceRange } from '#shared/floorplan/types.ts'
import type { Interval } from '#shared/geometry.ts'
import BarChart from '../../components/BarChart.vue'
import ChoiceButtons from '../../components/ChoiceButtons.vue'
import DieLegend from '../../components/DieLegend.vue'
import EmptyState from '../../components/EmptyState.vue'
import IconButton from '../../components/IconButton.vue'
import LoadingState from '../../components/LoadingState.vue'
import RejectedTasks from '../../components/RejectedTasks.vue'
import SpaceTime from '../../components/SpaceTime.vue'
import TimeBar from '../../components/TimeBar.vue'
import { withoutOverlaps } from '../../components/die-drawing.ts'
import { isAlive, lastEnd, type Bar } from '../../components/task-drawing.ts'
import { connect } from '../../host/connection.ts'
import { useProject } from '../../state/project.ts'
import { seriesColour } from '../../state/theme.ts'
import { useViewJob } from '../../state/view-job.ts'
import DieStage from './DieStage.vue'
import PartitionTable from './PartitionTable.vue'
import { exportFloorplan, importXdc } from './file-actions.ts'
import { usePartitionEditing } from './partition-editing.ts'

const project = useProject()
const editing = usePartitionEditing()
const { move, findings, firstError, refusal } = editing
const freeing = useViewJob('Planning the free floorplan')

const kind = ref<'Partitions' | 'Free'>('Partitions')
const picture = ref<'Die' | 'Space-time'>('Die')
const freePlan = shallowRef<FreePlan>()
const free = computed(() => (kind.value === 'Free' ? freePlan.value : undefined))
const shown = computed(() => free.value ?? project.plan)

watch([kind, () => project.plan], async () => {
  if (kind.value !== 'Free') return void (freePlan.value = undefined)
  const text = project.document?.text.value
  freePlan.value =
    (await freeing.run((options) => connect(floorplanApi).free({ text }, options))) ?? freePlan.value
})

const barOf = computed(() => {
  const indexes = new Map(project.plan?.modules.map(({ name }, index) => [name, index]))
  const { schedule = [] } = shown.value ?? {}
  return (task: number, { start, end }: Interval = schedule[task]!): Bar => {
    const { module } = schedule[task]!
    return { start, end, label: module, colour: seriesColour(indexes.get(module) ?? 0) }
  }
})

/** Each region with its lane of the timeline. In the free floorplan, that has one task. */
const homes = computed(() => {
  if (free.value)
    return free.value.floorplan.regions.map((region, task) => ({
      name: '',
      region,
      lane: [barOf.value(task)],
    }))
  const { floorplan, stays = [] } = project.plan ?? {}
  return (floorplan?.partitions ?? []).map(({ name, region }, index) => ({
    name,
    region,
    lane: stays.flatMap((stay) => (stay.partition === index ? barOf.value(stay.task, stay) : [])),
  }))
})
const lanes = computed(() => homes.value.map(({ lane }) => lane))
const places = computed(() => {
  const all = homes.value.flatMap(({ name, region, lane }) => {
    const resident = lane.find((bar) => isAlive(bar, project.time))
    return resident || name
      ? { region, label: resident?.label ?? name, module: resident?.label, colour: resident?.colour }
      : []
  })
  return withoutOverlaps(all, ({ module }) => !!module)
})
const blocks = computed(() =>
  homes.value.flatMap(({ region, lane }) =>
    lane.flatMap((bar) => region.map((each) => ({ ...each, ...bar }))),
  ),
)
const rejections = computed(() =>
  (shown.value ? rejectionsOf(shown.value) : []).map(({ task, reason }) => ({
    ...barOf.value(task),
    reason,
  })),
)
const last = computed(() => lastEnd([...lanes.value.flat(), ...rejections.value]))

const charts = computed(() => {
  const scores = { Partitions: project.plan?.score, Free: free.value?.score }
  const rowsOf = (field: keyof FreePlan['score'], factor: number) =>
    Object.entries(scores).map(([name, score]) => ({
      name,
      value: (score?.[field] ?? 0) * factor,
      current: name === 'Free',
    }))
  return {
    'Work rejected, %': rowsOf('rejectedWork', 100),
    'Loaded, kB': rowsOf('bytes', 0.001),
    Implementations: rowsOf('implementations', 1),
  }
})
</script>

<template>
  <div v-if="project.die" class="view">
    <div class="toolbar">
      <strong>{{ project.die.part }}</strong>
      <ChoiceButtons v-model="kind" label="Kind of floorplan" :choices="['Partitions', 'Free']" />
      <ChoiceButtons v-model="picture" label="Picture" :choices="['Die', 'Space-time']" />
      <DieLegend v-if="picture === 'Die'" />
      <span class="spacer" />
      <div>
        <IconButton
          icon="folder-opened"
          label="Import pblocks from XDC"
          :aria-disabled="project.broken"
          @click="importXdc"
        />
        <IconButton
          icon="file-code"
          label="Export XDC"
          :aria-disabled="project.broken || kind === 'Free'"
          @click="exportFloorplan('fixed', 'xdc')"
        />
        <IconButton
          icon="file-media"
          label="Export SVG"
          :aria-disabled="project.broken"
          @click="exportFloorplan(kind === 'Free' ? 'free' : 'fixed', 'svg')"
        />
      </div>
    </div>
    <SpaceTime
      v-if="picture === 'Space-time'"
      :chip="project.die"
      :blocks="blocks"
      :last="last"
      :time="project.time"
    />
    <DieStage
      v-else
      :die="project.die"
      :plan="project.plan"
      :places="places"
      :editing="kind === 'Free' ? undefined : editing"
    />
    <div class="status" role="status" aria-label="Floorplan status">
      <span v-if="project.broken" class="warning">Out of date: see Problems</span>
      <span v-else-if="refusal" class="error">{{ refusal }}</span>
      <template v-else-if="move">
        <span v-if="!firstError" class="success"
          >{{ move.partition.name }} fits at {{ sliceRange(project.die, move.to) }}.
        </span>
        <span v-for="{ severity, message } in findings.slice(0, 2)" :key="message" :class="severity">
          {{ move.partition.name }} {{ message }}.{{ ' ' }}
        </span>
        <span v-if="findings.length === 0 && !move.committed" class="muted"
          >Shift and arrows resize, Enter pins, Esc cancels.</span
        >
      </template>
      <span v-else-if="shown" class="muted">{{ describeScore(shown.score) }}</span>
    </div>
    <TimeBar v-model="project.time" label="Time" :last="last" />
    <section v-if="project.plan" class="details" aria-label="Details" tabindex="0">
      <template v-if="kind === 'Free'">
        <p class="muted">
          Each task has a region of its own choosing. Vivado cannot build this, but it shows what fixed
          partitions cost.
        </p>
        <div v-if="free" class="charts">
          <div v-for="(rows, title) in charts" :key="title"><BarChart :title="title" :rows="rows" /></div>
        </div>
      </template>
      <PartitionTable
        v-else
        v-model="project.time"
        :plan="project.plan"
        :lanes="lanes"
        :rejected="rejections"
        :last="last"
        :editing="editing"
      />
      <RejectedTasks :rejections="rejections" @show="project.time = $event" />
    </section>
  </div>
  <LoadingState v-else-if="project.planning" title="Floorplanning…" />
  <EmptyState v-else icon="layout" title="No floorplan yet">
    Name a device and some modules in refab.yaml. Problems lists what is missing.
  </EmptyState>
</template>

<style scoped>
/* Its height is fixed and long text grows upward, so that the die holds still during a drag. */
.status {
  z-index: 1;
  flex: none;
  align-content: unsafe end;
  height: 22px;
  padding: 0 12px 2px;
  font-size: 12px;
  pointer-events: none;
}

.status > span {
  background: var(--surface);
}

.details {
  flex: none;
  max-height: 30%;
  padding: 0 12px;
  overflow: auto;
}

.details p {
  margin: 6px 0 -6px;
  font-size: 12px;
}

.charts {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 340px));
  gap: 20px;
  padding-bottom: 8px;
}

@container (width < 1000px) {
  .toolbar .legend {
    flex-basis: 100%;
    order: 1;
  }
}
</style>
