<script setup lang="ts">
import { computed, ref } from 'vue'
import { describeTime } from '#shared/run/wording.ts'
import ChoiceButtons from '../../components/ChoiceButtons.vue'
import CodIcon from '../../components/CodIcon.vue'
import EmptyState from '../../components/EmptyState.vue'
import IconButton from '../../components/IconButton.vue'
import { useBoardUse } from '../../state/board-use.ts'
import SnapshotInspector from '../snapshot/SnapshotInspector.vue'
import GanttChart from './GanttChart.vue'
import LiveFloorplan from './LiveFloorplan.vue'
import PinLevels from './PinLevels.vue'
import TaskTable from './TaskTable.vue'
import { useLiveRun } from './live-run.ts'

const [run, board] = [useLiveRun(), useBoardUse()]
/** Matters only where the view is too narrow for both. */
const pane = ref<'Tasks' | 'Snapshots'>('Tasks')

const choices = computed(() =>
  (run.state?.snapshots ?? []).map(({ id, task, time, reason }) => ({
    id,
    label: `${run.state!.tasks[task]!.name} ${reason} at ${describeTime(time)}`,
  })),
)
const status = computed(() => (run.state?.over ? 'Finished' : run.playing ? 'Running' : 'Paused'))

async function save(task: number): Promise<void> {
  await run.save(task)
  if (!run.fault) pane.value = 'Snapshots'
}
</script>

<template>
  <div v-if="run.setup && run.state" class="view">
    <div class="toolbar">
      <button
        type="button"
        class="primary toggle"
        :aria-disabled="run.state.over"
        @click="run.playing ? run.pause() : run.play()"
      >
        <CodIcon :name="run.playing ? 'debug-pause' : 'debug-continue'" />
        {{ run.playing ? 'Pause' : 'Continue' }}
      </button>
      <span>
        <IconButton
          icon="debug-step-over"
          label="Run to the next event"
          :aria-disabled="run.playing || run.state.over"
          @click="run.step"
        />
        <IconButton
          icon="debug-restart"
          label="Start again"
          @click="run.start(!run.playing && !run.state.over)"
        />
        <IconButton icon="debug-stop" label="Stop and release the board" @click="run.stop" />
      </span>
      <select v-if="!run.setup.secondsPerUnit" v-model="run.speed" aria-label="Speed">
        <option v-for="speed in [0.25, 1, 4]" :key="speed" :value="speed">{{ speed }}×</option>
      </select>
      <span role="timer" aria-label="Run">
        {{ status }} at <span class="mono">{{ describeTime(run.state.time) }}</span>
      </span>
      <span class="spacer" />
      <span
        v-if="run.setup.simulated"
        class="muted"
        title="These have no routing. A real board needs Vivado, or flow: native with the chip database."
      >
        Simulation images
      </span>
      <span v-else class="muted">{{ run.setup.board }}</span>
    </div>
    <p v-if="run.fault" class="notice error" role="alert">{{ run.fault }}</p>
    <p v-else-if="run.outdated" class="notice warning">
      Out of date: refab.yaml has changed since this run began.
    </p>
    <p v-else-if="run.setup.executed === false" class="notice warning">
      The board holds the bitstreams, but their logic does not run. That needs the chip database, which the
      Board view installs.
    </p>

    <div class="pictures">
      <LiveFloorplan :setup="run.setup" :state="run.state" />
      <GanttChart :setup="run.setup" :state="run.state" />
    </div>

    <PinLevels v-if="run.state.pins" :pins="run.state.pins" />

    <div class="switch toolbar">
      <ChoiceButtons
        v-model="pane"
        label="Details"
        :choices="['Tasks', 'Snapshots']"
        :counts="{ Snapshots: choices.length }"
        quiet
      />
    </div>
    <div class="details" :class="pane.toLowerCase()">
      <TaskTable class="task-pane" :tasks="run.state.tasks" @save="save" />
      <div class="snapshot-pane">
        <SnapshotInspector
          v-if="run.inspected !== undefined"
          v-model="run.inspected"
          :choices="choices"
          :load="run.inspect"
        >
          <span class="spacer" />
          <button type="button" title="Set the task back to this state" @click="run.restore(run.inspected)">
            <CodIcon name="history" /> Restore
          </button>
          <IconButton icon="save" label="Write this snapshot to a file" @click="run.keep(run.inspected)" />
        </SnapshotInspector>
        <p v-else class="muted hint">
          No snapshot yet. Save a running task, or wait for one to be preempted.
        </p>
      </div>
    </div>
  </div>

  <EmptyState v-else-if="run.starting" icon="watch" title="Preparing the run">
    Modules are synthesised and loaded. The status bar shows how far this has come.
    <template #actions><button type="button" @click="run.stop">Cancel</button></template>
  </EmptyState>
  <EmptyState v-else icon="debug-alt" title="Watch the schedule run">
    Play it live on the {{ board.address }} board, pause it, and save, inspect and restore any task. A task
    with a higher priority in refab.yaml preempts one with a lower.
    <template #actions>
      <button type="button" class="primary" @click="run.start(false)"><CodIcon name="play" /> Start</button>
      <button type="button" @click="run.start(true)">Start paused</button>
    </template>
  </EmptyState>
</template>

<style scoped>
.toggle {
  min-width: 112px;
}

.pictures,
.details {
  display: grid;
  flex: 1 1 0;
  grid-template: minmax(0, 1fr) / minmax(0, 2fr) minmax(0, 3fr);
  min-height: 0;
}

.pictures {
  border-bottom: 1px solid var(--border);
}

.details {
  flex-grow: 1.15;
  grid-template-columns: minmax(0, 1.15fr) minmax(0, 1fr);
}

.snapshot-pane {
  display: flex;
  border-left: 1px solid var(--border);
}

.hint {
  margin: auto;
  padding: 12px;
  text-align: center;
}

.switch {
  display: none;
  min-height: 0;
  padding: 3px 6px;
}

@container (width < 1000px) {
  .switch {
    display: flex;
  }

  .details {
    grid-template-columns: minmax(0, 1fr);
  }

  .snapshot-pane {
    border: 0;
  }

  .tasks > .snapshot-pane,
  .snapshots > .task-pane {
    display: none;
  }
}
</style>
