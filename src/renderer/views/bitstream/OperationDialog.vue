<script setup lang="ts">
import { computed, onUnmounted, reactive, ref, shallowRef, useId, useTemplateRef, watch } from 'vue'
import { formatProblem } from '#shared/problems.ts'
import ModalDialog from '../../components/ModalDialog.vue'
import { useJobs } from '../../state/jobs.ts'
import { useOutput } from '../../state/output.ts'
import { useProblems } from '../../state/problems.ts'
import { useProjectFiles } from '../../state/project-files.ts'
import { useTabs } from '../../state/tabs.ts'
import type { Source } from './opened-bitstream.ts'
import {
  OPERATIONS,
  OUTPUT_FIELDS,
  type Field,
  type Operation,
  type OperationName,
  type Outcome,
  type Values,
} from './operations.ts'

const props = defineProps<{ source: Source; start: OperationName; preset: Values; targets: string[] }>()
const emit = defineEmits<{ close: []; imported: [] }>()

const JOB = 'Bitstream operation'
const [jobs, problems, files, tabs, output] = [
  useJobs(),
  useProblems(),
  useProjectFiles(),
  useTabs(),
  useOutput(),
]
const dialog = useTemplateRef('dialog')
const id = useId()
const name = ref(props.start)
const values = reactive<Values>({ ...props.preset })
const outcome = shallowRef<Outcome>()

const operation = computed((): Operation => OPERATIONS[name.value])
const fields = computed(() => ({ ...operation.value.fields, ...(operation.value.suffix && OUTPUT_FIELDS) }))
const replaces = computed(() => {
  const path = (operation.value.suffix ? values.output : name.value === 'memory' ? values.image : '')?.trim()
  return !outcome.value && !!path && files.paths.includes(path.replace(/^(\.\/)+/, ''))
})

function choicesOf({ choices = [] }: Field): readonly string[] {
  if (choices === 'targets') return props.targets
  return choices instanceof RegExp
    ? files.paths.filter((path) => choices.test(path) && path !== props.source.file)
    : choices
}

function forget(): void {
  outcome.value = undefined
  problems.set(JOB, [])
}

watch(
  operation,
  ({ suffix }) => {
    forget()
    const [, stem, extension = '.bit'] = /^(.*?)(?:(\.(?:bit|bin|rbt|mcs|frm))|\.\w+)?(?:\.gz)?$/i.exec(
      props.source.file,
    )!
    values.for = ''
    values.output = `${stem}_${suffix}${extension}`
    for (const [key, field] of Object.entries(fields.value))
      values[key] ??= (field.choices && field.none === undefined && choicesOf(field)[0]) || ''
  },
  { immediate: true },
)

// Not on the form's input event: a redraw between that and a select's change event takes the choice back.
watch(values, forget)

async function run(): Promise<void> {
  forget()
  const [asked, given] = [name.value, { ...values }]
  const result = await jobs.run(JOB, (options) => operation.value.run(props.source, given, options))
  if (!result) return
  if (result.written) output.log(...result.lines)
  if (asked === 'importPart') emit('imported')
  // Under fields that were changed meanwhile, it would pass for their result.
  if (asked === name.value && JSON.stringify(given) === JSON.stringify(values)) outcome.value = result
}

function openResult(path: string): void {
  dialog.value!.close()
  tabs.editFile(path)
}

onUnmounted(forget)
</script>

<template>
  <ModalDialog ref="dialog" aria-label="Bitstream operation" @close="emit('close')">
    <form @submit.prevent="run">
      <div class="fields">
        <label :for="id">Operation</label>
        <select :id="id" v-model="name">
          <option v-for="({ title }, key) in OPERATIONS" :key="key" :value="key">{{ title }}</option>
        </select>
        <p class="muted">{{ operation.summary }}</p>
        <template v-for="(field, key) in fields" :key="`${name}${key}`">
          <label v-if="field.flag" class="flag">
            <input v-model="values[key]" type="checkbox" true-value="yes" false-value="" /> {{ field.label }}
          </label>
          <template v-else>
            <label :for="`${id}${key}`">{{ field.label }}</label>
            <select
              v-if="field.choices"
              :id="`${id}${key}`"
              v-model="values[key]"
              :required="field.none === undefined"
            >
              <option v-if="field.none !== undefined" value="">{{ field.none }}</option>
              <option v-else-if="choicesOf(field).length === 0" value="" disabled>
                There is none to choose
              </option>
              <option v-for="choice in choicesOf(field)" :key="choice">{{ choice }}</option>
            </select>
            <input
              v-else
              :id="`${id}${key}`"
              v-model="values[key]"
              type="text"
              spellcheck="false"
              :placeholder="field.placeholder"
              :required="field.none === undefined"
            />
          </template>
        </template>
      </div>
      <div class="outcome" role="status">
        <p v-if="replaces" class="warning">That file exists, and will be replaced.</p>
        <p v-for="problem in problems.of(JOB)" :key="problem.message" :class="problem.severity">
          {{ formatProblem(problem) }}
        </p>
        <p v-for="line in outcome?.lines" :key="line">{{ line }}</p>
      </div>
      <div
        v-if="outcome?.rows?.length"
        class="rows"
        role="region"
        aria-label="Rows of the result"
        tabindex="0"
      >
        <table class="data mono" aria-label="Result">
          <tr v-for="(row, index) in outcome.rows" :key="index">
            <td v-for="(cell, column) in row" :key="column">{{ cell }}</td>
          </tr>
        </table>
      </div>
      <div class="actions">
        <button v-if="outcome?.written" type="button" @click="openResult(outcome.written)">
          Open the result
        </button>
        <span class="spacer" />
        <button type="button" @click="dialog?.close()">Close</button>
        <button class="primary" :aria-disabled="jobs.running.has(JOB)">
          {{ replaces ? 'Replace' : operation.suffix ? 'Write' : 'Run' }}
        </button>
      </div>
    </form>
  </ModalDialog>
</template>

<style scoped>
dialog {
  width: 560px;
  margin-top: 9vh;
}

.fields {
  display: grid;
  grid-template-columns: 96px minmax(0, 1fr);
  align-items: center;
  gap: 8px 10px;
}

.fields > p,
.flag {
  grid-column: 2;
  margin: 0;
}

.flag {
  display: flex;
  align-items: center;
  gap: 4px;
}

.outcome p {
  margin: 10px 0 0;
  overflow-wrap: anywhere;
}

.rows {
  max-height: 36vh;
  margin-top: 10px;
  overflow: auto;
  border: 1px solid var(--border);
  border-radius: 5px;
  background: var(--surface);
}

.rows td {
  vertical-align: top;
}

.rows td:not(:last-child) {
  white-space: nowrap;
}
</style>
